use cipherpress_algebra::{Ring, Scalars, SmallRing};
use num_bigint::BigUint;

/// Where the sums of a flag or a limb live.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbols {
    ring: SmallRing,
    /// The ring is Z_4, but its two bits are summed apart, which makes it `F_2[x]/x²`.
    split: bool,
}

impl Symbols {
    /// `None` for a modulus below 2. With `split`, the modulus is that of each bit.
    pub(crate) fn new(modulus: u64, split: bool) -> Option<Self> {
        Some(Self { ring: SmallRing::new(if split { 4 } else { modulus }).ok()?, split })
    }
}

impl Ring for Symbols {
    type Element = u64;

    fn scalars(&self) -> Scalars {
        self.ring.scalars()
    }

    fn element(&self, words: &[u64]) -> u64 {
        self.ring.element(words)
    }

    fn index(&self, a: &u64) -> BigUint {
        (*a).into()
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        if self.split { a ^ b } else { self.ring.add(a, b) }
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        if self.split { a ^ b } else { self.ring.sub(a, b) }
    }

    // Modulo 4, a product is the same with or without carries, and so is an inverse.
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.ring.mul(a, b)
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        self.ring.inverse(a)
    }
}
