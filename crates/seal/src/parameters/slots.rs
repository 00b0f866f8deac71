//! Where a plaintext keeps its slots.

use super::{Parameters, transform};
use crate::Error;
use cipherpress_lattice::Transform;

/// The order of the slots, which form two rows.
///
/// For a generator `g` and the [root](crate::ParametersBuilder::slot_root) `ψ`, slot `i` of the first row
/// is the plaintext's value at `ψ^(g^i)`. That of the second row is its value at the inverse of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SlotOrder {
    /// The generator is 3, as in SEAL.
    PowersOfThree,
    /// The generator is 5, as in OpenFHE.
    PowersOfFive,
}

impl SlotOrder {
    /// 3 or 5.
    #[doc(hidden)]
    pub fn generator(self) -> u8 {
        match self {
            Self::PowersOfThree => 3,
            Self::PowersOfFive => 5,
        }
    }

    /// The order with this `generator`, if it is 3 or 5.
    #[doc(hidden)]
    pub fn with_generator(generator: u8) -> Option<Self> {
        let orders = [Self::PowersOfThree, Self::PowersOfFive];
        orders.into_iter().find(|order| order.generator() == generator)
    }
}

impl Parameters {
    /// Whether plaintexts have slots, which SEAL calls batching.
    pub fn has_slots(&self) -> bool {
        self.0.numbers.has_roots(self.plaintexts())
    }

    /// The order of the slots.
    pub fn slot_order(&self) -> SlotOrder {
        self.0.numbers.slot_order
    }

    /// The transform modulo the plaintext modulus, whose values are the slots.
    #[doc(hidden)]
    pub fn slot_transform(&self) -> Result<&Transform, Error> {
        let modulus = self.plaintext_modulus();
        let build = || transform(self.degree(), modulus, self.0.numbers.slot_root);
        self.0.slot_transform.get_or_init(build).as_ref().ok_or(Error::NoSlots { modulus })
    }

    /// For each slot, its place among the values of [`Self::slot_transform`].
    #[doc(hidden)]
    pub fn slot_places(&self) -> Vec<usize> {
        let degree = self.degree();
        // The value at the root to an odd `exponent`.
        let place =
            |exponent: usize| (exponent / 2).reverse_bits() >> (usize::BITS - degree.ilog2());
        let mut places = vec![0; degree];
        let mut exponent = 1;
        for slot in 0..degree / 2 {
            places[slot] = place(exponent);
            places[degree / 2 + slot] = place(2 * degree - exponent);
            exponent = exponent * usize::from(self.slot_order().generator()) % (2 * degree);
        }
        places
    }
}
