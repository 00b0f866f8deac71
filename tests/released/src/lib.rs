//! The Rust API of release 0.1.0 (commit bf320b8), as code that compiles only while it holds.
//!
//! Each module stands for one crate. It calls every function with the released signature, reads
//! every constant and field, matches and builds every variant, implements every trait, and requires
//! every trait implementation. A re-exported type or trait must be the very one of its own crate,
//! whose module checks its members. Items that are `#[doc(hidden)]` are left out.
//!
//! Nothing here runs, and the modules are never edited. An error in one of them means that a change
//! breaks users' programs, so change the library. A later release adds files of its own.

#![allow(dead_code, reason = "compiling is the test")]
#![allow(deprecated, reason = "a deprecated item must still work")]
#![allow(clippy::all, clippy::pedantic, reason = "frozen code cannot follow new lints")]

mod algebra;
#[cfg(feature = "bfv")]
mod bfv;
mod checks;
mod cipherpress;
mod codes;
mod he;
mod iblt;
mod paillier;
mod prf;
#[cfg(feature = "tfhe")]
mod tfhe;
mod v0_1_1;
mod wire;
mod wunderbar;
