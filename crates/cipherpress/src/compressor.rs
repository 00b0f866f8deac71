//! The server's side: records go in one at a time, and are summed batch by batch.
//!
//! For each batch and each section, the scheme fills in the records' cells and multipliers, and the
//! back end adds the ciphertexts into that section's sums. Memory holds the sums and one batch.

use crate::digest::Digest;
use crate::job::Job;
use crate::plan::{Coverage, Plan, SharedPlan};
use crate::scheme::{Design, Encoder, Public};
use crate::signs::Signs;
use crate::{Error, Reason};
use cipherpress_he::{self as he, Backend, Batch, Columns, Record, Scratch, Shape};
use cipherpress_limits::{OutOfMemory, OutOfRange};
use rand_core::CryptoRng;
use std::fmt;

/// A batch's cells and multipliers stay within about this many words, or those of one ciphertext.
const COLUMN_WORDS: usize = 1 << 22;

/// Takes a vector's records in order, and gives its digest. Its memory does not grow with the length.
pub struct Compressor<'a, B: Backend> {
    backend: &'a B,
    shared: SharedPlan,
    signs: Signs,
    sections: Vec<RunningSection<B::Sums>>,
    /// Where a shard begins. The whole vector has `None`.
    shard_start: Option<u64>,
    /// The position of the first record in `pending`.
    summed: u64,
    pending: Pending<B::Ciphertext>,
    batch_records: usize,
    /// The label of every input so far, in a design that carries none.
    label: Option<u16>,
    labelled_limbs: bool,
    /// A batch that failed has left the sums in doubt, so every later call fails alike.
    failed: Option<Error>,
}

struct RunningSection<S> {
    shape: Shape,
    encoder: Box<dyn Encoder>,
    sums: S,
}

/// The records that are admitted, but not yet summed.
struct Pending<C> {
    /// Record by record, the flag and then the limbs.
    ciphertexts: Vec<C>,
    /// One for each position.
    labels: Vec<u16>,
    payloads: Vec<u8>,
}

impl Plan {
    /// A compressor for the whole vector, under a fresh seed.
    pub fn compressor<'a, B: Backend, R: CryptoRng + ?Sized>(
        &self,
        backend: &'a B,
        rng: &mut R,
    ) -> Result<Compressor<'a, B>, Error> {
        self.share(rng).compressor(backend)
    }
}

impl SharedPlan {
    /// A compressor for the whole vector.
    pub fn compressor<'a, B: Backend>(&self, backend: &'a B) -> Result<Compressor<'a, B>, Error> {
        Compressor::new(self.clone(), backend, None)
    }

    /// A compressor for the positions from `start` on. Its shard ends where its input does.
    pub fn shard<'a, B: Backend>(
        &self,
        backend: &'a B,
        start: u64,
    ) -> Result<Compressor<'a, B>, Error> {
        Compressor::new(self.clone(), backend, Some(start))
    }
}

impl<'a, B: Backend> Compressor<'a, B> {
    fn new(shared: SharedPlan, backend: &'a B, shard_start: Option<u64>) -> Result<Self, Error> {
        let SharedPlan { plan, seed } = &shared;
        let profile = backend.profile();
        plan.check_key(&profile.identity)?;
        if plan.fraction_bits() > 0 && !profile.fractions {
            return Err(he::Error::Malformed.into());
        }
        if let Some(start) = shard_start {
            check_shard_start(&plan.job, start)?;
        }
        let shapes = plan.shapes(&profile.scalars, seed)?;
        // Each slot of a sum takes at least a bit, so a plan cannot claim few bytes and take much memory.
        for (shape, section) in shapes.iter().zip(&plan.sections) {
            if shape.sums().saturating_mul(profile.slots) / 8 > section.bytes {
                return Err(he::Error::Malformed.into());
            }
        }
        let encoders = plan.design.encoders(&plan.job, &profile.scalars, seed)?;
        let batch_records = shapes.iter().map(|shape| batch_records(backend, shape)).min();
        let mut sections = Vec::new();
        for (shape, encoder) in shapes.into_iter().zip(encoders) {
            let sums = backend.start(&shape)?;
            sections.push(RunningSection { shape, encoder, sums });
        }
        Ok(Self {
            backend,
            signs: Signs::new(plan.job.random_signs, seed),
            shared,
            sections,
            shard_start,
            summed: shard_start.unwrap_or(0),
            pending: Pending { ciphertexts: Vec::new(), labels: Vec::new(), payloads: Vec::new() },
            batch_records: batch_records.unwrap_or(1),
            label: None,
            labelled_limbs: profile.labelled_limbs,
            failed: None,
        })
    }

    /// The position of the next record.
    pub fn position(&self) -> u64 {
        self.summed + self.pending.labels.len() as u64
    }

    /// Why a batch has failed, after which there is no digest.
    #[doc(hidden)]
    pub fn failure(&self) -> Option<&Error> {
        self.failed.as_ref()
    }

    /// Whether the next [`Self::push`] may sum a batch. No other push starts work on the thread pool.
    #[doc(hidden)]
    pub fn next_ends_batch(&self) -> bool {
        self.pending.labels.len() + self.shared.plan.job.span as usize >= self.batch_records
    }

    /// Takes the next ciphertext or [`Record`]. On a back end whose ciphertexts hold many positions, it takes them all.
    pub fn push(&mut self, record: impl Into<Record<B::Ciphertext>>) -> Result<(), Error> {
        if let Some(error) = self.failure() {
            return Err(error.clone());
        }
        let record = record.into();
        let length = self.shared.plan.length();
        let span = u64::from(self.shared.plan.job.span);
        let position = self.position();
        if position == length {
            let found = position.next_multiple_of(span) + span;
            return Err(Error::Length { expected: length, found });
        }
        let label = self.admit(&record)?;

        // The last ciphertext may reach past the end of the vector.
        let positions = span.min(length - position) as usize;
        self.pending.labels.extend(std::iter::repeat_n(label, positions));
        let payload_bytes = positions * self.shared.plan.payload_bytes() as usize;
        self.pending.payloads.extend(&record.payload()[..payload_bytes]);
        self.pending.ciphertexts.extend(record.into_ciphertexts());
        if self.pending.labels.len() >= self.batch_records {
            self.flush()?;
        }
        Ok(())
    }

    /// Takes the next records, up to the first that is refused.
    pub fn extend(
        &mut self,
        records: impl IntoIterator<Item = impl Into<Record<B::Ciphertext>>>,
    ) -> Result<(), Error> {
        for record in records {
            self.push(record)?;
        }
        Ok(())
    }

    /// The digest, with its ciphertexts re-randomised if the back end can do that.
    pub fn finish<R: CryptoRng + ?Sized>(self, mut rng: &mut R) -> Result<Digest, Error> {
        self.seal(Some(&mut rng))
    }

    /// The digest, which then depends only on the inputs and the seed.
    ///
    /// This saves time, but the key holder may learn how the inputs were computed.
    /// It suits all shards but one of a digest that is merged before it is sent.
    pub fn finish_without_rerandomizing(self) -> Result<Digest, Error> {
        self.seal(None)
    }

    /// Checks the record for the next position, and gives its label.
    fn admit(&mut self, record: &Record<B::Ciphertext>) -> Result<u16, Error> {
        let position = self.position();
        let plan = &self.shared.plan;
        check_size(&plan.job, record, position)?;
        let admit = |ciphertext, source| {
            let admitted = self.backend.admit(&self.sections[0].shape, ciphertext, source);
            admitted.map_err(|error| Error::input(position, Reason::Backend(error.fault()), error))
        };
        let label = admit(record.flag(), 0)?;
        let mut labels_differ = false;
        for (number, limb) in record.limbs().iter().enumerate() {
            let limb_label = admit(limb, 1 + number)?;
            labels_differ |= self.labelled_limbs && limb_label != label;
        }
        if !labels_differ && !plan.design.carries_labels() {
            labels_differ = label != *self.label.get_or_insert(label);
        }
        if labels_differ {
            let text = self.backend.profile().mixed_labels_message;
            return Err(Error::input(position, Reason::MixedLabels, text));
        }
        Ok(label)
    }

    fn flush(&mut self) -> Result<(), Error> {
        if self.failed.is_none() && !self.pending.labels.is_empty() {
            self.failed = self.sum_pending().err();
        }
        self.summed = self.position();
        self.pending.ciphertexts.clear();
        self.pending.labels.clear();
        self.pending.payloads.clear();
        match &self.failed {
            Some(error) => Err(error.clone()),
            None => Ok(()),
        }
    }

    fn sum_pending(&mut self) -> Result<(), Error> {
        let Pending { ciphertexts, labels, payloads } = &self.pending;
        let start = self.summed;
        let scratch = Scratch::default();
        for RunningSection { shape, encoder, sums } in &mut self.sections {
            let words = labels.len() as u64 * shape.multiplier_words() as u64;
            OutOfMemory::check("a batch's multipliers", 8 * words)?;
            let mut columns = Columns::new(shape, labels.len());
            encoder.fill(Public { start, labels, payloads }, &mut columns);
            self.signs.fill(start, &mut columns.negated);
            let batch =
                Batch::new(shape, start, ciphertexts, &columns).ok_or(he::Error::Malformed)?;
            self.backend.accumulate(sums, &batch.with_scratch(&scratch))?;
        }
        Ok(())
    }

    fn seal(mut self, mut rng: Option<&mut dyn CryptoRng>) -> Result<Digest, Error> {
        let length = self.shared.plan.length();
        let end = self.position();
        if self.shard_start.is_none() && end != length {
            return Err(Error::Length { expected: length, found: end });
        }
        self.flush()?;
        let mut sealed = Vec::new();
        for (running, planned) in self.sections.into_iter().zip(&self.shared.plan.sections) {
            // A back end typically makes the bytes in pieces, and then joins them.
            OutOfMemory::check("the digest", planned.bytes.saturating_mul(2))?;
            let lent_rng = rng.as_mut().map(|rng| &mut **rng as &mut dyn CryptoRng);
            let bytes = self.backend.seal(&running.shape, running.sums, lent_rng)?;
            if bytes.len() as u64 != planned.bytes {
                return Err(he::Error::Malformed.into());
            }
            sealed.push(bytes);
        }
        let positions = self.shard_start.unwrap_or(0)..end;
        let coverage = Coverage { positions, shards: 1, label: self.label.unwrap_or(0) };
        Ok(Digest { shared: self.shared, coverage, sealed })
    }
}

fn check_shard_start(job: &Job, start: u64) -> Result<(), Error> {
    OutOfRange::check("the shard's start", start, 0..=job.length)?;
    // A shard at the very end is empty, and merging drops it.
    if start == 0 || start == job.length {
        return Ok(());
    }
    if !start.is_multiple_of(job.span.into()) {
        let text =
            format!("a shard must start at a multiple of {}, as a ciphertext does", job.span);
        return Err(Error::infeasible(Reason::ShardStart, text));
    }
    if job.max_shards == 1 {
        let text = "the plan leaves no room for a second shard: raise max_shards";
        return Err(Error::infeasible(Reason::TooManyShards, text));
    }
    Ok(())
}

/// Payloads of other sizes might add up to the planned bytes, and would then be cut in the wrong places.
fn check_each_payload<C>(job: &Job, record: &Record<C>, position: u64) -> Result<(), Error> {
    let Some(sizes) = record.payload_sizes() else { return Ok(()) };
    let planned = job.payload_bytes as usize;
    let Some(found) = [*sizes.start(), *sizes.end()].into_iter().find(|&size| size != planned)
    else {
        return Ok(());
    };
    let text = format!(
        "the record has a payload of {found} bytes, but the plan is for {planned}: pad all \
         payloads to one size, and plan for that"
    );
    Err(Error::input(position, Reason::RecordSize, text))
}

fn check_size<C>(job: &Job, record: &Record<C>, position: u64) -> Result<(), Error> {
    check_each_payload(job, record, position)?;
    let limbs = record.limbs().len();
    let payload_bytes = record.payload().len();
    // A ciphertext brings the payloads of all its positions, with or without those past the end.
    let span = u64::from(job.span);
    let sizes =
        [span.min(job.length - position), span].map(|count| count * u64::from(job.payload_bytes));
    if limbs == job.limbs as usize && sizes.contains(&(payload_bytes as u64)) {
        return Ok(());
    }
    let mut planned = sizes[0].to_string();
    if span > 1 && job.payload_bytes > 0 {
        planned += &format!(", which is {} for each position", job.payload_bytes);
    }
    let text = format!(
        "the record has {limbs} limbs and {payload_bytes} payload bytes, but the plan is for {} and \
         {planned}: give all records one size, and plan for that",
        job.limbs
    );
    Err(Error::input(position, Reason::RecordSize, text))
}

/// As many records as the back end likes, if their columns are not too large.
fn batch_records(backend: &impl Backend, shape: &Shape) -> usize {
    let words_a_record = shape.widths().len() + shape.multiplier_words();
    backend.batch_records(shape).min(COLUMN_WORDS / words_a_record).max(1)
}

impl<B: Backend> fmt::Debug for Compressor<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compressor").field("position", &self.position()).finish_non_exhaustive()
    }
}
