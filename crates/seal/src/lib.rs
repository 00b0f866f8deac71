//! cipherpress back ends for what Microsoft SEAL saves. They do not link SEAL, and need none of its public keys.
//!
//! | Input | Server | Client |
//! |---|---|---|
//! | One position a slot | [`SlotServer`] | [`SlotClient`] |
//! | One record a ciphertext | [`RecordServer`] | [`RecordClient`] |
//!
//! Either server is made from the client's [`PackingKey`].
//!
//! This crate reads BFV and BGV objects of SEAL 3.6 to 4.4: plain or under zlib or zstd, seeded or not, in
//! either [`Form`] and at any level. They may be bare, as from C++, seal-python and node-seal, or in
//! TenSEAL's or Pyfhel's wrappers. Users of other libraries give [numbers](Parameters::builder) and
//! [residues](Ciphertext::from_residues) instead.
//!
//! ```no_run
//! use cipherpress_seal::{Ciphertexts, Parameters, SecretKey};
//! use std::fs::{self, File};
//!
//! let parameters = Parameters::from_bytes(&fs::read("parameters.seal")?)?;
//! let secret = SecretKey::from_bytes(&parameters, &fs::read("secret.seal")?)?;
//! for ciphertext in Ciphertexts::new(&parameters, File::open("replies.seal")?) {
//!     let ciphertext = ciphertext?;
//!     println!("{} bits of noise budget", secret.noise_budget(&ciphertext)?);
//!     println!("{:?}", secret.decrypt_slots(&ciphertext)?);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A *level* is a number of primes: a ciphertext at level `k` has residues modulo the first `k`.
//! SEAL calls that its `coeff_modulus_size`. No object is inflated far beyond the size that its
//! parameters allow. SEAL's formats have no checksum, so damage that leaves a valid object goes unseen.

mod backend;
mod ciphertext;
mod error;
mod kind;
mod parameters;
mod residues;
mod saved;
mod secret;
mod stream;

pub use backend::{PackingKey, Reading, RecordClient, RecordServer, SlotClient, SlotServer};
pub use ciphertext::Ciphertext;
pub use error::Error;
pub use kind::Kind;
pub use parameters::{Parameters, ParametersBuilder, Scheme, SlotOrder};
pub use residues::Form;
pub use secret::SecretKey;
#[doc(hidden)]
pub use secret::UnboundSecretKey;
pub use stream::Ciphertexts;
#[doc(hidden)]
pub use stream::SavedCiphertext;
