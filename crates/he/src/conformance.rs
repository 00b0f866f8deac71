//! The laws that every back end obeys, as one function to call from a test.

use crate::{Backend, Batch, Columns, Decryptor, Error, Shape};
use cipherpress_algebra::Ring;
use num_bigint::BigUint;
use rand_core::CryptoRng;
use std::ops::Range;

/// A law that a back end broke.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// It gave a wrong result.
    #[error("the back end breaks the law that {0}")]
    Law(&'static str),
    /// It refused a small, valid job.
    #[error("the back end refused a valid job: {0}")]
    Refusal(#[from] Error),
}

type Element<D> = <<D as Decryptor>::Ring as Ring>::Element;

const RECORDS: usize = 11;

/// Checks `backend` and `secret` on small random linear maps, against the same maps in the clear.
///
/// `encrypt(slots, source)` encrypts a flag (source 0) or a limb: all its slots, or all its positions.
pub fn check<B: Backend, D: Decryptor>(
    backend: &B,
    secret: &D,
    mut encrypt: impl FnMut(&[Element<D>], usize) -> B::Ciphertext,
    rng: &mut dyn CryptoRng,
) -> Result<(), Violation> {
    let profile = backend.profile();
    law(profile.identity.is_valid(), "its identity is within the limits")?;
    law(profile.identity == secret.identity(), "both keys have one identity")?;

    let bits = (profile.scalars.order() - 1u8).bits() as u32;
    // Where a ciphertext holds many positions, a table has one cell and a shard whole ciphertexts.
    let span = profile.span as usize;
    for (limbs, widths) in
        [(0, &[1][..]), (2, &[4, 1, 3])].into_iter().take(if span > 1 { 1 } else { 2 })
    {
        let limbs = profile.limbs.map_or(limbs, |limbs| limbs as usize);
        let mut shape = Shape::new((RECORDS * span) as u64, limbs, widths.iter().copied())
            .with_max_shards(3)
            .with_span(profile.span);
        (0..=limbs).for_each(|source| shape.push_lane(source, None));
        [bits, bits.min(70), 1].into_iter().for_each(|bits| shape.push_lane(0, Some(bits)));
        if profile.powers && limbs == 0 {
            shape.push_powers(0, None, 19);
            shape.push_powers(0, Some(9), 2);
        }
        let fit = backend.fit(&shape, 1e-9)?;
        let shape = shape.with_encoding(&fit.encoding);

        let rings = (0..=limbs).map(|source| secret.ring(&fit.encoding, source));
        let rings = rings.collect::<Result<Vec<_>, _>>()?;
        law(profile.scalars == rings[0].scalars(), "both keys have one ring")?;
        let plain = plaintexts(&rings, secret.slots() * span, rng);
        let sources = (0..shape.sources()).cycle();
        let inputs: Vec<_> = plain.iter().zip(sources).map(|(p, s)| encrypt(p, s)).collect();
        for (input, source) in inputs.iter().zip((0..shape.sources()).cycle()) {
            backend.admit(&shape, input, source)?;
        }
        let columns = columns(&shape, profile.scalars.order(), profile.random_signs, rng);
        let expected = evaluate(&rings, secret.slots(), &batch(&shape, 0, &plain, &columns)?);
        let job = Job { backend, shape: &shape, inputs: &inputs, columns: &columns };
        let opens_right = |sealed: &[u8]| Ok::<_, Error>(secret.open(&shape, sealed)? == expected);

        let whole = job.seal(&[0, RECORDS], None)?;
        law(whole.len() as u64 == fit.bytes, "a sealed table has the predicted size")?;
        law(opens_right(&whole)?, "sums decrypt to the linear map of the plaintexts")?;
        law(job.seal(&[0, 1, 1, 9, RECORDS], None)? == whole, "batching changes nothing")?;
        law(opens_right(&job.seal(&[0, RECORDS], Some(rng))?)?, "re-randomising keeps sums")?;

        let [a, b, c] = [[0, 4], [4, 4], [4, RECORDS]].map(|cuts| job.seal(&cuts, None));
        let (a, b, c) = (a?, b?, c?);
        let zeros = secret.open(&shape, &b)?;
        law(zeros.iter().all(|sum| rings[0].is_zero(sum)), "an empty sum is zero")?;
        let merged = backend.merge(&shape, &[&backend.merge(&shape, &[&c, &b])?, &a])?;
        law(merged.len() == whole.len() && opens_right(&merged)?, "shards add up")?;

        for bad in [&[][..], &whole[..whole.len().max(1) - 1], &[&whole[..], &[0]].concat()] {
            let refused =
                secret.open(&shape, bad).is_err() && backend.merge(&shape, &[&whole, bad]).is_err();
            law(refused, "a sealed table of the wrong size is refused")?;
        }
        // These may be valid ciphertexts, so all that is asked is no panic.
        let mut random = whole.clone();
        rng.fill_bytes(&mut random);
        for garbage in [random, vec![0; whole.len()], vec![0xff; whole.len()]] {
            let _ = (secret.open(&shape, &garbage), backend.merge(&shape, &[&whole, &garbage]));
        }
    }
    Ok(())
}

fn law(holds: bool, law: &'static str) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(Violation::Law(law)) }
}

fn batch<'a, C>(
    shape: &'a Shape,
    start: usize,
    inputs: &'a [C],
    columns: &'a Columns,
) -> Result<Batch<'a, C>, Error> {
    Batch::new(shape, start as u64 * shape.span(), inputs, columns).ok_or(Error::Malformed)
}

/// A random number below `bound`. The first records take the extremes.
fn below(bound: &BigUint, record: usize, rng: &mut dyn CryptoRng) -> Vec<u64> {
    let mut bytes = vec![0; bound.bits().div_ceil(8) as usize + 1];
    rng.fill_bytes(&mut bytes);
    match record {
        0 => bound - 1u8,
        1 => BigUint::ZERO,
        _ => BigUint::from_bytes_le(&bytes) % bound,
    }
    .to_u64_digits()
}

fn plaintexts<R: Ring>(rings: &[R], slots: usize, rng: &mut dyn CryptoRng) -> Vec<Vec<R::Element>> {
    let plaintext = |i: usize| {
        let ring = &rings[i % rings.len()];
        let order = ring.scalars().order().clone();
        // The largest plaintext meets both extreme multipliers.
        (0..slots).map(|_| ring.element(&below(&order, i / rings.len() / 2, rng))).collect()
    };
    (0..RECORDS * rings.len()).map(plaintext).collect()
}

fn columns(shape: &Shape, order: &BigUint, signs: bool, rng: &mut dyn CryptoRng) -> Columns {
    let mut columns = Columns::new(shape, shape.length() as usize);
    let mut cells = columns.cells.iter_mut();
    for (record, words) in columns.multipliers.chunks_mut(shape.multiplier_words()).enumerate() {
        let mut first = 0;
        for (&width, cell) in shape.widths().iter().zip(&mut cells) {
            *cell = (first + rng.next_u64() % width) as u32;
            first += width;
        }
        for lane in shape.lanes() {
            let Some(range) = shape.multiplier_range(lane) else { continue };
            let bound = (BigUint::from(1u8) << shape.multiplier_bits(lane)).min(order.clone());
            words[range].iter_mut().zip(below(&bound, record, rng)).for_each(|(to, w)| *to = w);
        }
        columns.negated[record] = signs && rng.next_u32() & 1 == 1;
    }
    columns
}

/// The linear map in the clear.
fn evaluate<R: Ring>(
    rings: &[R],
    slots: usize,
    batch: &Batch<'_, Vec<R::Element>>,
) -> Vec<R::Element> {
    let lanes = batch.shape().lanes();
    let mut sums = vec![rings[0].zero(); batch.shape().sums() as usize * slots];
    for (number, lane) in lanes.iter().enumerate() {
        let ring = &rings[lane.source()];
        for record in 0..batch.records() {
            let power = ring.pow(
                &ring.element(&[batch.shape().length() - record as u64]),
                &lane.power().unwrap_or(0).into(),
            );
            let factor = ring.mul(&ring.element(batch.multiplier(record, lane)), &power);
            let factor = if batch.negated(record) { ring.neg(&factor) } else { factor };
            for &cell in batch.cells(record) {
                let sums = &mut sums[(cell as usize * lanes.len() + number) * slots..];
                for (sum, value) in sums.iter_mut().zip(
                    &batch.ciphertext(record, lane.source())
                        [record % batch.shape().span() as usize..][..slots],
                ) {
                    *sum = ring.add(sum, &ring.mul(value, &factor));
                }
            }
        }
    }
    sums
}

struct Job<'a, B: Backend> {
    backend: &'a B,
    shape: &'a Shape,
    inputs: &'a [B::Ciphertext],
    columns: &'a Columns,
}

impl<B: Backend> Job<'_, B> {
    /// Seals the records from the first cut to the last, with one batch between each two cuts.
    fn seal(&self, cuts: &[usize], rng: Option<&mut dyn CryptoRng>) -> Result<Vec<u8>, Error> {
        fn part<'a, T>(all: &'a [T], records: &Range<usize>) -> &'a [T] {
            &all[records.start * all.len() / RECORDS..records.end * all.len() / RECORDS]
        }
        let mut sums = self.backend.start(self.shape)?;
        for records in cuts.windows(2).map(|pair| pair[0]..pair[1]) {
            let columns = Columns {
                cells: part(&self.columns.cells, &records).to_vec(),
                multipliers: part(&self.columns.multipliers, &records).to_vec(),
                negated: part(&self.columns.negated, &records).to_vec(),
            };
            let batch = batch(self.shape, records.start, part(self.inputs, &records), &columns)?;
            self.backend.accumulate(&mut sums, &batch)?;
        }
        self.backend.seal(self.shape, sums, rng)
    }
}
