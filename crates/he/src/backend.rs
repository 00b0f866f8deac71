//! The three traits of a back end: one to plan with, one for the server and one for the client.

use crate::{Batch, Error, Fit, Identity, Locators, Profile, Shape};
use cipherpress_algebra::Ring;
use rand_core::CryptoRng;

/// Sizes, costs and noise: all that planning needs. It takes no key material.
pub trait Model {
    /// The facts that hold for every job.
    fn profile(&self) -> Profile;

    /// How `shape` would be evaluated, failing to decrypt with probability at most `allowed`.
    fn fit(&self, shape: &Shape, allowed: f64) -> Result<Fit, Error>;

    /// The bytes for `count` values of `value_bits` bits in the back end's best packing that ignores sparsity.
    ///
    /// The provided method knows of no packing.
    fn dense_bytes(&self, count: u64, _value_bits: Option<u32>) -> u64 {
        let profile = self.profile();
        count.div_ceil(profile.span.max(1)).saturating_mul(profile.ciphertext_bytes)
    }
}

/// The server's side: evaluates a linear map on ciphertexts, with no secret.
///
/// The sealed sums must not depend on how records were split into batches,
/// nor on the number of threads.
pub trait Backend: Model + Sync {
    /// A flag or a limb.
    type Ciphertext: Send + Sync;
    /// A table of running sums.
    type Sums: Send;

    /// Refuses a ciphertext that cannot be a record's `source` in `shape`, and gives its label.
    fn admit(
        &self,
        shape: &Shape,
        ciphertext: &Self::Ciphertext,
        source: usize,
    ) -> Result<u16, Error>;

    /// How many positions a ciphertext has, if it knows that they are fewer than the span.
    #[doc(hidden)]
    fn positions(&self, _ciphertext: &Self::Ciphertext) -> Option<u64> {
        None
    }

    /// A table of zeros.
    fn start(&self, shape: &Shape) -> Result<Self::Sums, Error>;

    /// How many records make a good batch.
    fn batch_records(&self, _shape: &Shape) -> usize {
        1024
    }

    /// Adds a batch of admitted records to a table of the same shape.
    fn accumulate(
        &self,
        sums: &mut Self::Sums,
        batch: &Batch<'_, Self::Ciphertext>,
    ) -> Result<(), Error>;

    /// The sums as bytes. With an `rng`, they are re-randomised if the back end can do that.
    fn seal(
        &self,
        shape: &Shape,
        sums: Self::Sums,
        rng: Option<&mut dyn CryptoRng>,
    ) -> Result<Vec<u8>, Error>;

    /// The sum of one or more sealed tables, which may come from anyone.
    fn merge(&self, shape: &Shape, sealed: &[&[u8]]) -> Result<Vec<u8>, Error>;
}

/// The client's side: decrypts sealed sums.
pub trait Decryptor {
    /// Where plaintexts live.
    type Ring: Ring;
    /// A plaintext as users see it.
    type Value;

    /// The identity of the matching [`Backend`].
    fn identity(&self) -> Identity;

    /// The ring of a record's `source` under a [`Fit::encoding`].
    ///
    /// The ring of flags is the same under every encoding. All limbs have one ring, which need not be a field.
    fn ring(&self, encoding: &[u8], source: usize) -> Result<Self::Ring, Error>;

    /// The number of ring elements in a plaintext.
    fn slots(&self) -> usize {
        1
    }

    /// Every slot of every sum. `sealed` may come from anyone: check its size before allocating.
    fn open(
        &self,
        shape: &Shape,
        sealed: &[u8],
    ) -> Result<Vec<<Self::Ring as Ring>::Element>, Error>;

    /// The locators of the positions in `shape`, if the back end [offers any](Profile::locators).
    #[doc(hidden)]
    fn locators(&self, _shape: &Shape) -> Result<Option<Box<dyn Locators>>, Error> {
        Ok(None)
    }

    /// The plaintext with these slots, whose ciphertext had this label.
    fn value(&self, slots: &[<Self::Ring as Ring>::Element], label: u16) -> Self::Value;

    /// The label of the limbs of a flag with this `label`. See [`Profile::labelled_limbs`].
    #[doc(hidden)]
    fn limb_label(&self, _label: u16) -> u16 {
        0
    }

    /// Whether a label has hidden all that is not zero in a plaintext, so that users see a zero.
    #[doc(hidden)]
    fn looks_zero(&self, _value: &Self::Value) -> bool {
        false
    }

    /// The plaintext that has these slots once it is multiplied by `2^fraction_bits`.
    ///
    /// A back end with [`Profile::fractions`] implements this. The provided method gives `None`.
    #[doc(hidden)]
    fn fraction(
        &self,
        _slots: &[<Self::Ring as Ring>::Element],
        _fraction_bits: u32,
    ) -> Option<Self::Value> {
        None
    }
}
