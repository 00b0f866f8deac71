//! Power sums at a back end's own points, where those come far cheaper than any others.
//!
//! A back end with [`Profile::locators`](crate::Profile::locators) gives each position a *locator* `x`:
//! an element that is not zero, and that no other position has. It lies in the prime field of the flags
//! if that has enough such elements for all ciphertexts, and otherwise in the field that
//! [`Extension::new`](cipherpress_algebra::Extension::new) gives for degree 2. A scheme then asks for
//! lanes by their [`Role`], and learns the locators only when it decodes.

/// What a lane sums, beyond its source times its multiplier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Role {
    /// Just that.
    Plain,
    /// That times one coordinate of a power of the locator.
    ///
    /// Such lanes come in runs, numbered from 0: all coordinates of `x^0`, then those of `x^1`, and so on.
    PowerSum(u32),
    /// The source times pseudorandom multipliers of the back end's own.
    Check(Check),
}

/// A sum that any other vector, if it does not depend on the seed, has with a chance of at most `2^-bits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Check {
    /// Checks with different numbers are independent.
    pub number: u16,
    /// From 1 to [`Self::MAX_BITS`].
    pub bits: u32,
}

impl Check {
    /// The most that one check is worth.
    pub const MAX_BITS: u32 = 6;
}

/// What a decoder needs to know of a back end's lanes. Field elements are given by their indices.
#[doc(hidden)]
pub trait Locators {
    /// The coordinates of a locator: 1 or 2.
    fn coordinates(&self) -> usize;

    /// The locator of a `position` below the length.
    fn locator(&self, position: u64) -> u64;

    /// The position of each of the `locators`, if all have one.
    fn positions(&self, locators: &[u64]) -> Option<Vec<u64>>;

    /// The sum of each of the `checks`, for the vector that has these values at these ascending positions.
    fn checks(&self, checks: &[Check], entries: &[(u64, u64)]) -> Vec<u64>;
}
