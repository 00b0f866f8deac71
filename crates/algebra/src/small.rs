use crate::{Error, Ring, Scalars};
use crypto_bigint::U64;
use crypto_primes::{Flavor, is_prime};
use num_bigint::BigUint;
use num_integer::Integer;

/// The integers modulo a number below `2^64`: F_2, F_p or Z_m.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SmallRing {
    modulus: u64,
    /// `⌊2^64 / modulus⌋`, for Barrett reduction.
    reciprocal: u64,
    prime: bool,
}

impl SmallRing {
    /// The integers modulo `modulus`, which is at least 2.
    pub fn new(modulus: u64) -> Result<Self, Error> {
        if modulus < 2 {
            return Err(Error::Modulus { needed: "at least 2" });
        }
        let reciprocal = ((1u128 << 64) / u128::from(modulus)) as u64;
        Ok(Self { modulus, reciprocal, prime: is_prime(Flavor::Any, &U64::from_u64(modulus)) })
    }

    /// The modulus.
    pub fn modulus(&self) -> u64 {
        self.modulus
    }

    /// `value` modulo the modulus.
    #[inline]
    pub fn reduce(&self, value: u128) -> u64 {
        let Ok(value) = u64::try_from(value) else {
            return (value % u128::from(self.modulus)) as u64;
        };
        // The estimate of the quotient is short by at most one.
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = value - quotient * self.modulus;
        rest.min(rest.wrapping_sub(self.modulus))
    }
}

impl Ring for SmallRing {
    type Element = u64;

    fn scalars(&self) -> Scalars {
        let modulus = self.modulus.into();
        if self.prime { Scalars::prime(modulus) } else { Scalars::residues(modulus, 0) }
    }

    #[inline]
    fn element(&self, words: &[u64]) -> u64 {
        words.iter().rev().fold(0, |high, &w| self.reduce(u128::from(high) << 64 | u128::from(w)))
    }

    fn index(&self, a: &u64) -> BigUint {
        (*a).into()
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.sub(a, &self.modulus.wrapping_sub(*b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(*b);
        difference.wrapping_add(if borrow { self.modulus } else { 0 })
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.reduce(u128::from(*a) * u128::from(*b))
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        if self.modulus < 1 << 24 {
            // Sums of 2^16 products fit a word, and the narrow products vectorise.
            let product =
                |(&a, &b): (&u64, &u64)| u64::from(a as u32).wrapping_mul((b as u32).into());
            let run =
                |(a, b): (&[u64], &[u64])| a.iter().zip(b).map(product).fold(0, u64::wrapping_add);
            return self
                .reduce(a.chunks(1 << 16).zip(b.chunks(1 << 16)).map(run).map(u128::from).sum());
        }
        let (mut low, mut high) = (0u128, 0u64);
        for (&a, &b) in a.iter().zip(b) {
            let carry;
            (low, carry) = low.overflowing_add(u128::from(a).wrapping_mul(b.into()));
            high = high.wrapping_add(carry.into());
        }
        self.element(&[low as u64, (low >> 64) as u64, high])
    }

    #[inline]
    fn write_index(&self, a: &u64, words: &mut [u64]) {
        words
            .iter_mut()
            .zip([*a].into_iter().chain(std::iter::repeat(0)))
            .for_each(|(to, word)| *to = word);
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        let modulus = i128::from(self.modulus);
        let euclid = i128::from(*a).extended_gcd(&modulus);
        (euclid.gcd == 1).then(|| euclid.x.rem_euclid(modulus) as u64)
    }
}
