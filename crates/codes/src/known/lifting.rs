//! Dixon's lifting: a system of zeros and ones is solved modulo a high power of two,
//! its rational solution is read off, and that is reduced modulo N.

use super::Unsolved;
use super::elimination::{Column, Factors};
use cipherpress_algebra::{Ring, Scalars, from_words};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed};

/// The integers modulo `2^64`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Words;

impl Ring for Words {
    type Element = u64;

    fn scalars(&self) -> Scalars {
        Scalars::residues(BigUint::one() << 64, 0)
    }

    fn element(&self, words: &[u64]) -> u64 {
        words.first().copied().unwrap_or(0)
    }

    fn index(&self, a: &u64) -> BigUint {
        (*a).into()
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_add(*b)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_sub(*b)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_mul(*b)
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(a.wrapping_mul(x)));
        (a % 2 == 1).then(|| (0..6).fold(1, newton))
    }
}

pub(super) fn solve<R: Ring>(
    ring: &R,
    factors: &Factors<u64>,
    columns: &[Column],
    sums: &[R::Element],
) -> Result<Vec<R::Element>, Unsolved> {
    // Hadamard's bound on the determinant, and so Cramer's on the numerators.
    let weight = columns.first().map_or(1, Vec::len) as f64;
    let denominator_bits = (columns.len() as f64 * libm::log2(weight) / 2.0) as u64 + 2;
    let numerator_bits = denominator_bits + ring.scalars().order().bits() + 16;
    let steps = (numerator_bits + denominator_bits + 2).div_ceil(64) as usize;

    let sums: Vec<_> = sums.iter().map(|sum| ring.index(sum).to_u64_digits()).collect();
    let (mut carries, mut digits) = (vec![0i128; sums.len()], vec![Vec::new(); columns.len()]);
    for step in 0..steps {
        let pairs = carries.iter_mut().zip(&sums);
        pairs.for_each(|(carry, sum)| *carry += i128::from(sum.get(step).copied().unwrap_or(0)));
        let values = factors.solve(&Words, |cell| carries[cell] as u64);
        for ((column, digits), value) in columns.iter().zip(&mut digits).zip(values) {
            column.iter().for_each(|&(cell, _)| carries[cell] -= i128::from(value));
            digits.push(value);
        }
        carries.iter_mut().for_each(|carry| *carry >>= 64);
    }

    let (modulus, mut denominator): (BigInt, _) = (BigInt::one() << (64 * steps), BigInt::one());
    let element = |x: &BigInt| {
        let magnitude = ring.element(&x.magnitude().to_u64_digits());
        if x.is_negative() { ring.neg(&magnitude) } else { magnitude }
    };
    let mut inverse = ring.one();
    let value = |digits: &Vec<u64>| {
        // With the denominators so far cleared, Euclid's algorithm mostly stops at once.
        let scaled: BigInt = (BigInt::from(from_words(digits)) * &denominator) & (&modulus - 1);
        let ((mut a, mut b), (mut u, mut v)) =
            ((modulus.clone(), scaled), (BigInt::ZERO, BigInt::one()));
        while b.bits() > numerator_bits {
            let (quotient, rest) = a.div_rem(&b);
            (a, b, u, v) = (b, rest, v.clone(), u - quotient * v);
        }
        if v.is_negative() {
            (b, v) = (-b, -v);
        }
        if !v.is_one() {
            denominator *= v;
            inverse = ring.inverse(&element(&denominator)).ok_or(Unsolved::Dependent)?;
        }
        Ok(ring.mul(&element(&b), &inverse))
    };
    digits.iter().map(value).collect()
}
