use crate::{Digest, Error, Plan, Record};
use cipherpress_he::{Backend, Decryptor};
use rand_core::CryptoRng;
use std::time::Instant;

/// The seconds to compress, send and decompress a vector with as many entries as `plan` allows.
///
/// `input(marks)` gives the next record: `marks` says for each of its positions whether it is
/// to be non-zero. Making inputs is not timed. It is an error if other positions come back.
pub fn measure<B: Backend, D: Decryptor, R: CryptoRng + ?Sized>(
    plan: &Plan,
    backend: &B,
    secret: &D,
    mut input: impl FnMut(&[bool]) -> Record<B::Ciphertext>,
    rng: &mut R,
) -> Result<f64, Error> {
    let (length, count, span) = (plan.length(), plan.max_nonzero(), plan.job.span as usize);
    let step = length / count.max(1);
    let is_marked = |position: u64| position.is_multiple_of(step) && position / step < count;
    let (start, mut untimed) = (Instant::now(), 0.0);
    let mut compressor = plan.compressor(backend, rng)?;
    for first in (0..length).step_by(span) {
        let pause = Instant::now();
        let record = input(&(first..length).take(span).map(is_marked).collect::<Vec<_>>());
        untimed += pause.elapsed().as_secs_f64();
        compressor.push(record)?;
    }
    let digest = Digest::from_bytes(&compressor.finish(rng)?.to_bytes())?;
    let entries = digest.decompress_at(secret, (0..count).map(|i| i * step))?;
    let seconds = start.elapsed().as_secs_f64() - untimed;
    if entries.len() as u64 == count { Ok(seconds) } else { Err(Error::Inconsistent) }
}
