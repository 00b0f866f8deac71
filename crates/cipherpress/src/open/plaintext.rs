//! The types in which decrypted sums come, and in which their entries go back.

use cipherpress_algebra::BigUint;

/// A decrypted sum: a residue from 0, as a `u64` or a `BigUint`.
///
/// Where a plaintext is many residues that add and scale one by one, such as slots or coefficients, it
/// is a `Vec` of either. A record is then present if any of its flag's residues is not zero.
pub trait Plaintext: Sealed {}

/// Keeps other crates from implementing [`Plaintext`], as they cannot name this trait.
pub trait Sealed: Sized {
    /// Its residues.
    #[doc(hidden)]
    fn residues(&self) -> impl ExactSizeIterator<Item = BigUint>;

    /// The plaintext with these `residues`, if the type can hold them.
    #[doc(hidden)]
    fn from_residues(residues: impl Iterator<Item = BigUint>) -> Option<Self>;
}

impl Plaintext for u64 {}
impl Plaintext for BigUint {}
impl Plaintext for Vec<u64> {}
impl Plaintext for Vec<BigUint> {}

impl Sealed for u64 {
    fn residues(&self) -> impl ExactSizeIterator<Item = BigUint> {
        std::iter::once((*self).into())
    }

    fn from_residues(mut residues: impl Iterator<Item = BigUint>) -> Option<Self> {
        residues.next()?.try_into().ok()
    }
}

impl Sealed for BigUint {
    fn residues(&self) -> impl ExactSizeIterator<Item = BigUint> {
        std::iter::once(self.clone())
    }

    fn from_residues(mut residues: impl Iterator<Item = BigUint>) -> Option<Self> {
        residues.next()
    }
}

impl Sealed for Vec<u64> {
    fn residues(&self) -> impl ExactSizeIterator<Item = BigUint> {
        self.iter().map(|&residue| residue.into())
    }

    fn from_residues(residues: impl Iterator<Item = BigUint>) -> Option<Self> {
        residues.map(|residue| residue.try_into().ok()).collect()
    }
}

impl Sealed for Vec<BigUint> {
    fn residues(&self) -> impl ExactSizeIterator<Item = BigUint> {
        self.iter().cloned()
    }

    fn from_residues(residues: impl Iterator<Item = BigUint>) -> Option<Self> {
        Some(residues.collect())
    }
}
