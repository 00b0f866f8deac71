//! Writes the golden files that are missing. It never replaces one.
//!
//! Those of TFHE need the feature `tfhe`.

mod bfv;
mod clear;
mod paillier;
mod seal;
#[cfg(feature = "tfhe")]
mod tfhe;

use cipherpress::he::Backend;
use cipherpress::{PaperConstants, Plan, Record, Scheme};
use cipherpress_stored_tests::targets::Outcome;
use cipherpress_stored_tests::{POSITIONS, folders, path};
use rand::rng;

const LENGTH: u64 = 40;
/// The last position always holds an entry, and at this length it is one of [`POSITIONS`].
const TWO_ENTRIES: u64 = POSITIONS[1] + 1;
const ALL: [Scheme; 4] = [Scheme::Stacked, Scheme::Paper, Scheme::Syndrome, Scheme::KnownPositions];

fn write(name: &str, bytes: &[u8]) -> Outcome<()> {
    let path = path(name);
    if !path.exists() {
        std::fs::write(path, bytes)?;
    }
    Ok(())
}

fn vector<T: Clone>(zero: T, entries: [T; 2]) -> Vec<T> {
    let mut all = vec![zero; LENGTH as usize];
    for (position, entry) in POSITIONS.into_iter().zip(entries) {
        all[position as usize] = entry;
    }
    all
}

/// Few failure bits and small constants keep the files small.
fn builder(scheme: Scheme, failure_bits: u32) -> Outcome<cipherpress::PlanBuilder> {
    let failure_bits = if scheme == Scheme::Paper { failure_bits.min(8) } else { failure_bits };
    let builder = Plan::builder(LENGTH, 2).scheme(scheme).failure_bits(failure_bits);
    Ok(builder.paper_constants(PaperConstants::new(4.0, 1.5)?))
}

fn digest<B: Backend>(
    name: &str,
    backend: &B,
    plan: &Plan,
    records: Vec<impl Into<Record<B::Ciphertext>>>,
) -> Outcome<()> {
    let mut compressor = plan.compressor(backend, &mut rng())?;
    compressor.extend(records)?;
    write(&format!("{name}.{}.digest", plan.scheme()), &compressor.finish(&mut rng())?.to_bytes())
}

fn main() -> Outcome<()> {
    for folder in folders() {
        std::fs::create_dir_all(folder)?;
    }
    // The open map's plans take Paillier's golden key, so that comes first.
    paillier::write_all()?;
    clear::write_all()?;
    bfv::write_all()?;
    #[cfg(feature = "tfhe")]
    tfhe::write_all()?;
    seal::write_all()
}
