//! The rings that plaintexts live in, and the embedding of bit strings into them.
//!
//! | Ring | Type |
//! |---|---|
//! | F_2, F_p and Z_m below `2^64` | [`SmallRing`] |
//! | Larger prime fields, and Z_N with large factors | [`BigRing`] |
//! | GF(p^m) over either | [`Extension`] |
//! | GF(2^m) in one word | [`BinaryField`] |
//!
//! All arithmetic here is variable-time.
//!
//! ```
//! use cipherpress_algebra::{Embedding, Extension, Ring, SmallRing};
//!
//! let gf9 = Extension::new(SmallRing::new(3)?, 2)?;
//! let embedding = Embedding::new(&gf9.scalars(), 20);
//! let digits = embedding.bin_to_field(&gf9, &[1_000_000]);
//! assert_eq!(digits.len(), 7);
//! assert_eq!(embedding.field_to_bin(&gf9, &digits), Some(vec![1_000_000]));
//! # Ok::<(), cipherpress_algebra::Error>(())
//! ```

mod big;
mod binary;
mod concrete;
mod embedding;
mod extension;
#[doc(hidden)]
pub mod polynomial;
mod ring;
mod small;

pub use big::BigRing;
pub use binary::BinaryField;
#[doc(hidden)]
pub use concrete::WithRing;
pub use embedding::Embedding;
pub use extension::Extension;
/// The version of `num-bigint` whose integers this crate takes and gives.
pub use num_bigint::BigUint;
#[doc(hidden)]
pub use ring::from_words;
pub use ring::{Ring, Scalars};
pub use small::SmallRing;

/// Why a ring could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is below 2, too large, or even where it must be odd.
    #[error("unusable modulus: it must be {needed}")]
    #[non_exhaustive]
    Modulus {
        /// What the modulus must be.
        needed: &'static str,
    },
    /// An extension needs a field under it.
    #[error("the base of an extension must be a field: choose a prime modulus")]
    BaseNotField,
    /// The degree of an extension is zero or too large.
    #[error("an extension of degree {degree} is not supported: choose 1 to {limit}")]
    #[non_exhaustive]
    Degree {
        /// The degree asked for.
        degree: usize,
        /// The largest degree.
        limit: usize,
    },
    /// The polynomial factors, so it defines no field.
    #[error("the polynomial is reducible: choose an irreducible one")]
    Reducible,
}
