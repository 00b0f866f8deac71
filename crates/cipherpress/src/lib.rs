//! Shrinks a long vector of homomorphic ciphertexts, of which few are non-zero,
//! to a small digest, without the secret key. The key holder recovers every
//! non-zero position and value, or gets an error.
//!
//! ```
//! # #[cfg(feature = "paillier")] {
//! use cipherpress::{Digest, paillier::SecretKey};
//!
//! // The client encrypts a vector that is zero but for one position.
//! let mut rng = rand::rng();
//! let secret = SecretKey::generate(2048, &mut rng)?;
//! let mut values = vec![0; 1000];
//! values[700] = -42;
//! let ciphertexts = secret.public().encrypt_all(values, &mut rng)?;
//!
//! // The server needs only the public key, and a bound on the non-zero positions.
//! let bytes = cipherpress::compress(secret.public(), ciphertexts, 4)?.to_bytes();
//!
//! // The client recovers them.
//! let entries = Digest::from_bytes(&bytes)?.decompress(&secret)?;
//! assert_eq!(entries[0].position(), 700);
//! assert_eq!(entries[0].value().to_i64(), Some(-42));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`compress`] takes steps that you can also take yourself. A [`Plan`] fixes
//! sizes and the failure probability. A [`Compressor`] takes
//! ciphertexts or [`Record`]s as a stream and gives a [`Digest`]. To split the
//! work, [share](Plan::share) the plan and [merge](Digest::merge) the shards.
//! Work runs on the current `rayon` thread pool.
//!
//! | Module | Feature | Holds |
//! |---|---|---|
//! | `paillier` | `paillier`, on by default | Paillier keys, and files that python-paillier reads |
//! | `seal` | `seal`, on by default | The back ends for Microsoft SEAL's ciphertexts, and for bare residues |
//! | `tfhe` | `tfhe` | The back end for the `tfhe` crate |
//! | `bfv` | `bfv` | The back ends for the `fhe` crate |
//! | [`open`] | | The terms of the sums, for any other library to add up |
//! | [`he`], [`algebra`] | | What a back end of your own implements |
//! | [`sketch`] | | The table in the clear, for set reconciliation |
//! | `rates` | `rates`, on by default | Tables and plots of compression rates |
//!
//! Nobody has audited this library.

mod compressor;
mod digest;
mod entry;
mod error;
mod failure;
mod job;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod one_call;
pub mod open;
mod payload;
mod plan;
mod positions;
#[cfg(feature = "rates")]
pub mod rates;
mod reason;
mod scheme;
mod signs;

pub use compressor::Compressor;
pub use digest::Digest;
pub use entry::Entry;
pub use error::Error;
pub use failure::Failure;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub use one_call::compress;
pub use plan::{Comparison, Plan, PlanBuilder, SharedPlan};
pub use reason::Reason;
pub use scheme::Scheme;

pub use cipherpress_he::Record;
pub use cipherpress_iblt::{Group, Layout, PaperConstants, Prefer};
pub use cipherpress_limits::{OutOfMemory, OutOfRange};
pub use cipherpress_wire::Error as FormatError;

#[cfg(feature = "bfv")]
#[doc(inline)]
pub use cipherpress_bfv as bfv;
#[doc(inline)]
pub use cipherpress_he as he;
#[doc(inline)]
pub use cipherpress_iblt::sketch;
#[cfg(feature = "paillier")]
#[doc(inline)]
pub use cipherpress_paillier as paillier;
#[cfg(feature = "seal")]
#[doc(inline)]
pub use cipherpress_seal as seal;
#[cfg(feature = "tfhe")]
#[doc(inline)]
pub use cipherpress_tfhe as tfhe;
/// The version of `rand_core` whose generators this crate takes. It is that of `rand` 0.10.
pub use rand_core;

/// The rings that plaintexts live in, for a [back end](he) of your own.
pub mod algebra {
    pub use cipherpress_algebra::{
        BigRing, BigUint, BinaryField, Error, Extension, Ring, Scalars, SmallRing,
    };
}
