use crate::{Error, Extension, Ring, Scalars, SmallRing};
use num_bigint::BigUint;

/// GF(2^m) for `m` below 64: the same field as [`Extension::new`] over F_2, with an element in one word.
#[derive(Clone, Debug)]
pub struct BinaryField {
    scalars: Scalars,
    degree: u32,
    polynomial: u64,
}

impl BinaryField {
    /// The field of `2^degree` elements.
    pub fn new(degree: usize) -> Result<Self, Error> {
        if degree > 63 {
            return Err(Error::Degree { degree, limit: 63 });
        }
        let scalars = Extension::new(SmallRing::new(2)?, degree)?.scalars();
        let polynomial =
            scalars.polynomial().iter().rev().fold(1, |high, c| high << 1 | u64::from(c.bit(0)));
        Ok(Self { scalars, degree: degree as u32, polynomial })
    }
}

impl Ring for BinaryField {
    type Element = u64;

    fn scalars(&self) -> Scalars {
        self.scalars.clone()
    }

    fn element(&self, words: &[u64]) -> u64 {
        words.first().map_or(0, |word| word & !(u64::MAX << self.degree))
    }

    fn index(&self, a: &u64) -> BigUint {
        (*a).into()
    }

    fn write_index(&self, a: &u64, words: &mut [u64]) {
        words.fill(0);
        words.iter_mut().take(1).for_each(|word| *word = *a);
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let when = |bit: u64, word: u64| (bit & 1).wrapping_neg() & word;
        (0..self.degree).rev().fold(0, |high, i| {
            high << 1 ^ when(high >> (self.degree - 1), self.polynomial) ^ when(b >> i, *a)
        })
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        (*a != 0).then(|| self.pow(a, &(self.scalars.order() - 2u8)))
    }
}
