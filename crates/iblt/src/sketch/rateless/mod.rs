//! Reconciliation with no threshold: an endless stream of cells, read until the difference is known.
//!
//! The stream is a stack read from its narrowest row up, in the limit of rows one
//! cell wide: an item is in cell `i` with probability `2/(i + 2)`. That is the
//! density of Yang, Gilad and Alizadeh's rateless IBLTs.
//!
//! ```
//! use cipherpress_iblt::sketch::rateless::{Builder, Decoder};
//!
//! let mut encoder = Builder::new().build((0..5000u64).map(|key| (key, ())), &mut rand::rng())?;
//! let mut decoder = Decoder::new(&encoder.header(), (3..5002u64).map(|key| (key, ())))?;
//! let listing = encoder.find_map(|cell| decoder.push(&cell).transpose()).expect("no end")?;
//! assert_eq!((listing.inserted().len(), listing.deleted().len()), (3, 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decoder;
mod encoder;
mod stream;

pub use decoder::Decoder;
pub use encoder::{Builder, Encoder};

use cipherpress_wire::Format;

const FORMAT: Format = Format::new(*b"CPRSFLOW", "rateless header", 1);
/// A decoder tests at most `2^TEST_BITS` cell states, and the checksum has that many bits to spare.
const TEST_BITS: u32 = 27;
