//! Shrinks a long vector of homomorphic ciphertexts, of which few are non-zero,
//! to a small digest, without the secret key. The key holder recovers every
//! non-zero position and value, or gets an error.
//!
//! ```
//! # #[cfg(feature = "paillier")] {
//! use cipherpress::{Digest, Plan, paillier::SecretKey};
//!
//! let mut rng = rand::rng();
//! let secret = SecretKey::generate(2048, &mut rng)?;
//! let values = (0..1000).map(|position| if position == 700 { -42 } else { 0 });
//! let ciphertexts = secret.public().encrypt_all(values, &mut rng)?;
//!
//! // The server needs the public key only.
//! let plan = Plan::builder(1000, 4).build(secret.public())?;
//! let mut compressor = plan.compressor(secret.public(), &mut rng)?;
//! compressor.extend(ciphertexts)?;
//! let bytes = compressor.finish(&mut rng)?.to_bytes();
//! assert_eq!(bytes.len() as u64, plan.digest_bytes());
//!
//! let entries = Digest::from_bytes(&bytes)?.decompress(&secret)?;
//! assert_eq!((entries[0].position(), entries[0].value().to_string()), (700, "-42".into()));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Plan`] fixes sizes and the failure probability. A [`Compressor`] takes
//! ciphertexts or [`Record`]s as a stream and gives a [`Digest`]. To split the
//! work, [share](Plan::share) the plan and [merge](Digest::merge) the shards.
//! Work runs on the current `rayon` thread pool.
//!
//! Nobody has audited this library.

mod compressor;
mod digest;
mod entry;
mod error;
#[cfg(feature = "paillier")]
pub mod files;
mod payload;
mod plan;
#[cfg(feature = "rates")]
pub mod rates;
mod scheme;
mod signs;

pub use compressor::Compressor;
pub use digest::Digest;
pub use entry::Entry;
pub use error::Error;
pub use plan::{Comparison, Failure, Plan, PlanBuilder, SharedPlan};
pub use scheme::Scheme;

pub use cipherpress_he::Record;
pub use cipherpress_iblt::{Layout, PaperConstants, Prefer};

pub use cipherpress_wire::Error as FormatError;

pub use cipherpress_algebra as algebra;
#[cfg(feature = "bfv")]
pub use cipherpress_bfv as bfv;
pub use cipherpress_he as he;
pub use cipherpress_iblt as iblt;
#[cfg(feature = "paillier")]
pub use cipherpress_paillier as paillier;
#[cfg(feature = "tfhe")]
pub use cipherpress_tfhe as tfhe;
pub use rand_core;
