//! Algebraic linear maps for sparse vectors, and their decoders.
//!
//! - [`syndrome`]: Reed–Solomon and BCH syndromes, which give back up to `t` entries without fail.
//! - [`known`]: sparse tables for a receiver who knows where the entries are.
//! - [`Checks`]: pseudorandom sums that expose a wrong answer from either.
//!
//! All decoders are variable-time.
//!
//! ```
//! use cipherpress_algebra::{Ring, SmallRing};
//! use cipherpress_codes::syndrome::Syndrome;
//!
//! let field = SmallRing::new(65537)?;
//! let code = Syndrome::new(field, 1000, 2).expect("a field");
//! let mut column = vec![0; code.symbols()];
//! code.column(700, &mut column);
//! let sums: Vec<_> = column.iter().map(|multiplier| field.mul(multiplier, &42)).collect();
//! let entries = code.decode(&sums, 1).expect("few entries");
//! assert_eq!((entries[0].position, entries[0].slots[0]), (700, 42));
//! # Ok::<(), cipherpress_algebra::Error>(())
//! ```

mod checks;
pub mod known;
pub mod syndrome;

pub use checks::Checks;
