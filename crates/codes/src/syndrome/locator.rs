//! From power sums to positions: Berlekamp–Massey, then the roots.

use super::{Entry, roots, vandermonde};
use cipherpress_algebra::polynomial::Polynomial;
use cipherpress_algebra::{BigRing, Ring};
use num_bigint::BigUint;
use num_integer::Integer;
use std::collections::BTreeSet;

/// The entries whose power sums, from the power 0 up, are each slot's sequence.
pub(super) fn decode<R: Ring>(
    ring: &R,
    slots: &[Vec<R::Element>],
    length: u64,
) -> Option<Vec<Entry<R::Element>>> {
    // Each slot shows the positions that are not zero in it. Most show none that are new.
    let (mut found, mut locator) = (BTreeSet::new(), vec![ring.one()]);
    let explains = |locator: &[R::Element], sums: &[R::Element]| {
        sums.windows(locator.len()).all(|window| ring.is_zero(&ring.dot(window, locator)))
    };
    for sums in slots {
        if !explains(&locator, sums) {
            found.extend(locate(ring, sums, length)?);
            locator = vandermonde::vanishing(ring, found.iter().copied());
            if 2 * found.len() > sums.len() || !explains(&locator, sums) {
                return None;
            }
        }
    }
    let positions: Vec<_> = found.iter().rev().map(|x| length - x).collect();
    let values = vandermonde::solve(ring, &positions, length, slots)?;
    Some(
        positions
            .into_iter()
            .zip(values)
            .map(|(position, slots)| Entry { position, slots })
            .collect(),
    )
}

/// The index of each `x` that occurs in `sums`.
fn locate<R: Ring>(ring: &R, sums: &[R::Element], length: u64) -> Option<Vec<u64>> {
    match recurrence(ring, sums) {
        Ok(locator) if 2 * (locator.len() - 1) <= sums.len() => roots::find(ring, &locator, length),
        Ok(_) => None,
        // A value is a multiple of a factor of N. Each factor then shows the entries that it can see.
        Err(non_unit) => {
            let modulus = ring.scalars().order().clone();
            let factor = ring.index(&non_unit).gcd(&modulus);
            let part = |factor: BigUint| {
                let sums: Vec<_> = sums.iter().map(|sum| ring.index(sum) % &factor).collect();
                locate(&BigRing::composite(factor, 0).ok()?, &sums, length)
            };
            Some([part(&modulus / &factor)?, part(factor)?].concat())
        }
    }
}

/// The least monic polynomial whose dot product with each window of `sums` is zero, or a zero divisor.
fn recurrence<R: Ring>(ring: &R, sums: &[R::Element]) -> Result<Polynomial<R>, R::Element> {
    let (mut current, mut previous) = (vec![ring.one()], vec![ring.one()]);
    // How many steps ago `previous` was replaced, and the inverse of its discrepancy then.
    let (mut gap, mut scale) = (1, ring.one());
    for n in 0..sums.len() {
        let degree = current.len() - 1;
        let discrepancy = ring.dot(&sums[n - degree..], &current);
        if !ring.is_zero(&discrepancy) {
            let grown = degree.max(n + 1 - degree);
            let mut next = [vec![ring.zero(); grown - degree], current.clone()].concat();
            let factor = ring.mul(&discrepancy, &scale);
            for (next, previous) in next.iter_mut().rev().skip(gap).zip(previous.iter().rev()) {
                *next = ring.sub(next, &ring.mul(&factor, previous));
            }
            if grown > degree {
                (previous, gap, scale) =
                    (current, 0, ring.inverse(&discrepancy).ok_or(discrepancy)?);
            }
            current = next;
        }
        gap += 1;
    }
    Ok(current)
}
