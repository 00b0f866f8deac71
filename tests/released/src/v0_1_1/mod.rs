//! What release 0.1.1 added to the Rust API, as code that compiles only while it holds.
//!
//! Each module stands for one crate, and has only what the module of 0.1.0 lacks. So for an older
//! type it matches only the new variants, and requires only the new trait implementations. The new
//! traits are sealed, so nothing here implements them. The modules are never edited.

#[cfg(feature = "bfv")]
mod bfv;
mod checks;
mod cipherpress;
mod he;
mod iblt;
mod limits;
mod paillier;
mod seal;
#[cfg(feature = "tfhe")]
mod tfhe;
