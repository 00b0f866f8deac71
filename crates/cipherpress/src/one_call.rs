//! Planning and compressing in one call, for a vector that fits in memory.

use crate::Error;
use crate::digest::Digest;
use crate::plan::Plan;
use crate::reason::Reason;
use crate::scheme::Scheme;
use cipherpress_he::{Backend, Record, Shape};
use cipherpress_limits::OutOfMemory;
use rand::SeedableRng;
use rand::rngs::{StdRng, SysRng};

/// Compresses a vector of which at most `max_nonzero` positions are not zero.
///
/// `key` is a public key, or another back end's server. `vector` gives its ciphertexts or [`Record`]s.
/// This call picks the scheme as [`Scheme::Auto`] does, for a failure probability of at most `2^-40`,
/// and draws a fresh seed from the operating system. [`Digest::plan`] tells what it chose.
///
/// Where a ciphertext holds many positions, give their payloads by [`Record::with_payloads`]. The vector
/// then ends with the last payload. With no payloads, every position of every ciphertext counts.
///
/// It holds the whole vector in memory. To stream, to split the work or to set any option, start from
/// [`Plan::builder`]. So must a program for `wasm32-unknown-unknown`, which has no source of seeds and
/// lacks this call.
///
/// ```
/// # #[cfg(feature = "paillier")] {
/// let mut rng = rand::rng();
/// let secret = cipherpress::paillier::SecretKey::generate(2048, &mut rng)?;
/// let vector = secret.public().encrypt_all([0, 0, 7, 0, 0], &mut rng)?;
///
/// let digest = cipherpress::compress(secret.public(), vector, 1)?;
///
/// let entries = digest.decompress(&secret)?;
/// assert_eq!(entries[0].position(), 2);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn compress<B: Backend>(
    key: &B,
    vector: impl IntoIterator<Item = impl Into<Record<B::Ciphertext>>>,
    max_nonzero: u64,
) -> Result<Digest, Error> {
    let records = collect(vector)?;
    let span = key.profile().span.max(1);
    let before_last = (records.len().saturating_sub(1) as u64).saturating_mul(span);
    let in_last = records.last().map_or(0, |last| positions(key, last, span));
    let length = before_last.saturating_add(in_last);
    let mut builder = Plan::builder(length, max_nonzero)
        .scheme(Scheme::Auto)
        .mixed_exponents(labels_differ(key, &records));
    // The first record sets the size, and the compressor refuses any that differs.
    if let Some(first) = records.first() {
        let limbs = first.limbs().len().try_into().unwrap_or(u32::MAX);
        let payload_bytes = payload_bytes(first, span)?.try_into().unwrap_or(u32::MAX);
        builder = builder.limbs(limbs).payload_bytes(payload_bytes);
    }
    // A generator of its own, as one that lives on in a thread would repeat itself after a fork.
    let mut rng = StdRng::try_from_rng(&mut SysRng)
        .map_err(|error| Error::Randomness { cause: error.to_string() })?;
    let mut compressor = builder.build(key)?.compressor(key, &mut rng)?;
    compressor.extend(records)?;
    compressor.finish(&mut rng)
}

/// The positions in the last `record`: those of its ciphertext, or fewer if its payloads end first.
fn positions<B: Backend>(key: &B, record: &Record<B::Ciphertext>, span: u64) -> u64 {
    let slots = key.positions(record.flag()).unwrap_or(span).clamp(1, span);
    match record.payload_sizes() {
        Some(sizes) => slots.min((record.payload().len() / sizes.end()) as u64),
        None => slots,
    }
}

/// The bytes in the payload of one position.
fn payload_bytes<C>(record: &Record<C>, span: u64) -> Result<usize, Error> {
    if let Some(sizes) = record.payload_sizes() {
        return Ok(*sizes.end());
    }
    if span == 1 || record.payload().is_empty() {
        return Ok(record.payload().len());
    }
    // The same bytes could be long payloads for some positions, or short ones for all.
    let text = "a ciphertext has many positions, and nothing says where each one's payload ends: \
                give them one by one to Record::with_payloads, or plan with payload_bytes";
    Err(Error::input(0, Reason::RecordSize, text))
}

fn collect<C>(
    vector: impl IntoIterator<Item = impl Into<Record<C>>>,
) -> Result<Vec<Record<C>>, OutOfMemory> {
    let mut records = Vec::new();
    for record in vector {
        if records.try_reserve(1).is_err() {
            // A vector grows by doubling.
            return Err(OutOfMemory::new("the vector", 2 * size_of_val(&records[..]) as u64));
        }
        records.push(record.into());
    }
    Ok(records)
}

/// Inputs that the back end refuses are passed over here, as the compressor reports them with their position.
fn labels_differ<B: Backend>(key: &B, records: &[Record<B::Ciphertext>]) -> bool {
    if !key.profile().labelled {
        return false;
    }
    let mut plain_sum = Shape::new(records.len() as u64, 0, [1]);
    plain_sum.push_lane(0, None);
    let mut labels =
        records.iter().filter_map(|record| key.admit(&plain_sum, record.flag(), 0).ok());
    let first = labels.next();
    labels.any(|label| Some(label) != first)
}
