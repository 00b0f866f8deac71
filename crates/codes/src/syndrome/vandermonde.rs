use cipherpress_algebra::Ring;
use cipherpress_algebra::polynomial::{self, Polynomial};
use rayon::prelude::*;

/// `Π (z − x)` over the elements with these indices.
pub(super) fn vanishing<R: Ring>(ring: &R, indices: impl Iterator<Item = u64>) -> Polynomial<R> {
    indices.fold(vec![ring.one()], |product, x| {
        polynomial::mul(ring, &product, &[ring.neg(&ring.element(&[x])), ring.one()])
    })
}

/// For each of the distinct `positions`, its value in each of the `sequences` of power sums.
///
/// Only the first `positions.len()` sums of each sequence are read.
pub fn solve<R: Ring>(
    ring: &R,
    positions: &[u64],
    length: u64,
    sequences: &[Vec<R::Element>],
) -> Option<Vec<Vec<R::Element>>> {
    let all = vanishing(ring, positions.iter().map(|position| length - position));
    let values = |position: &u64| {
        // This polynomial is zero at every other x, so it picks one term out of the sums.
        let x = ring.element(&[length - position]);
        let (others, _) = polynomial::div_rem(ring, all.clone(), &[ring.neg(&x), ring.one()]);
        let scale = ring.inverse(&polynomial::evaluate(ring, &others, &x))?;
        Some(sequences.iter().map(|sums| ring.mul(&ring.dot(&others, sums), &scale)).collect())
    };
    positions.par_iter().map(values).collect()
}
