//! The terms of each position: the columns that a back end would get, spelled out.
//!
//! Sums are numbered section by section, and within a section as its [`Shape`] numbers them.

use super::modulus::{Modulus, max_terms};
use crate::plan::{Plan, SharedPlan};
use crate::positions::beyond;
use crate::scheme::{Design, Encoder, Public};
use crate::{Error, Reason};
use cipherpress_algebra::{BigUint, from_words};
use cipherpress_he::{self as he, Batch, Columns, Role, Shape};
use cipherpress_limits::{OutOfMemory, OutOfRange};
use std::fmt;
use std::ops::Range;

/// The columns of so many positions are in memory at a time.
const BATCH_POSITIONS: u64 = 256;
/// Another writer's arithmetic may round a probability down by this factor.
const ROUNDING_MARGIN: f64 = 1.0 + 1e-3;

/// One ciphertext of a record, times a multiplier, in one sum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    position: u64,
    sum: u64,
    source: usize,
    multiplier: BigUint,
}

impl Term {
    /// The position of the record.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The sum to add it to, from 0.
    pub fn sum(&self) -> u64 {
        self.sum
    }

    /// Which of the record's ciphertexts it takes: 0 is the flag, and `1 + j` is limb `j`.
    pub fn source(&self) -> usize {
        self.source
    }

    /// What to multiply that ciphertext's plaintext by. It is from 1 to [`Map::max_multiplier`].
    pub fn multiplier(&self) -> &BigUint {
        &self.multiplier
    }
}

/// The linear map of a plan that was built on a [`Modulus`], and its decoder.
///
/// It is linear, so servers that each sum some positions may add up their sums.
pub struct Map {
    pub(super) shared: SharedPlan,
    pub(super) modulus: Modulus,
    pub(super) sections: Vec<Section>,
    max_terms: u64,
}

pub(super) struct Section {
    pub(super) shape: Shape,
    encoder: Box<dyn Encoder>,
    first_sum: u64,
}

/// Whether a plan asks only for what terms can say. One from outside may have been made for a back end.
fn is_plain(plan: &Plan, shapes: &[Shape]) -> bool {
    let mut lanes = shapes.iter().flat_map(Shape::lanes);
    let job = &plan.job;
    job.span == 1
        && !job.random_signs
        && job.value_bits.is_none()
        && lanes.all(|lane| lane.power().is_none() && lane.role() == Role::Plain)
}

impl Map {
    /// The map of a `shared` plan, which may come from anyone.
    pub fn new(shared: &SharedPlan) -> Result<Self, Error> {
        let SharedPlan { plan, seed } = shared;
        let modulus = Modulus::named_by(plan.identity())?;
        let scalars = modulus.scalars();
        let shapes = plan.shapes(&scalars, seed)?;
        let counts = plan.sections.iter().map(|section| section.ciphertexts);
        if !is_plain(plan, &shapes) || !counts.eq(shapes.iter().map(Shape::sums)) {
            return Err(he::Error::Malformed.into());
        }
        let encoders = plan.design.encoders(&plan.job, &scalars, seed)?;
        let mut sections = Vec::new();
        let mut first_sum = 0;
        let mut longest = 0;
        let mut overlong = 0.0;
        let residue_bytes = size_of::<u64>() * scalars.order().iter_u64_digits().len();
        for (shape, encoder) in shapes.into_iter().zip(encoders) {
            let terms = max_terms(&shape)?;
            longest = longest.max(terms);
            overlong += he::overlong_sum(&shape, terms);
            // Users make room for the sums, and no body shows that a plan from outside needs so many.
            let sums = shape.sums_within_limit(residue_bytes)? as u64;
            sections.push(Section { shape, encoder, first_sum });
            first_sum += sums;
        }
        // Users budget their noise by the most terms, so that is not left to the maker's word.
        if overlong.min(1.0) > plan.failure().decryption * ROUNDING_MARGIN {
            return Err(he::Error::Malformed.into());
        }
        Ok(Self { shared: shared.clone(), modulus, sections, max_terms: longest })
    }

    /// The plan.
    pub fn plan(&self) -> &Plan {
        &self.shared.plan
    }

    /// The plaintext modulus.
    pub fn modulus(&self) -> BigUint {
        self.modulus.scalars().order().clone()
    }

    /// The number of sums. Each starts as an encryption of zero.
    pub fn sums(&self) -> u64 {
        self.plan().ciphertexts()
    }

    /// No multiplier is larger.
    pub fn max_multiplier(&self) -> BigUint {
        let each = self.sections.iter().map(|section| self.modulus.max_multiplier(&section.shape));
        each.max().unwrap_or_default()
    }

    /// No sum has more terms.
    ///
    /// That can fail for a rare seed, whose chance is the plan's [`decryption`](crate::Failure::decryption) term.
    /// [`Self::new`] refuses a plan that understates that chance.
    pub fn max_terms(&self) -> u64 {
        self.max_terms
    }

    /// No position has more terms.
    pub fn max_terms_of_position(&self) -> u64 {
        let in_section = |shape: &Shape| shape.widths().len() as u64 * shape.lanes().len() as u64;
        self.sections.iter().map(|section| in_section(&section.shape)).sum()
    }

    /// The terms of the record at `position`, which has this clear `payload`.
    pub fn terms(&self, position: u64, payload: &[u8]) -> Result<Vec<Term>, Error> {
        self.terms_of(position..position.saturating_add(1), payload)
    }

    /// The terms of a range of `positions` in ascending order, with their `payloads` end to end.
    ///
    /// This is faster than a call for each.
    pub fn terms_of(&self, positions: Range<u64>, payloads: &[u8]) -> Result<Vec<Term>, Error> {
        let payload_bytes = self.check(&positions, payloads)?;
        let most = (positions.end - positions.start).saturating_mul(self.max_terms_of_position());
        let term_bytes = size_of::<Term>() as u64 + self.max_multiplier().bits().div_ceil(8);
        OutOfMemory::check("the terms", most.saturating_mul(term_bytes))?;

        let mut terms = Vec::with_capacity(most as usize);
        for start in positions.clone().step_by(BATCH_POSITIONS as usize) {
            let count = (positions.end - start).min(BATCH_POSITIONS) as usize;
            let before = (start - positions.start) as usize;
            let payloads = &payloads[before * payload_bytes..][..count * payload_bytes];
            self.push_terms(Public { start, labels: &vec![0; count], payloads }, &mut terms)?;
        }
        Ok(terms)
    }

    /// Refuses positions outside the vector, and payloads of another size. It gives the size of one.
    fn check(&self, positions: &Range<u64>, payloads: &[u8]) -> Result<usize, Error> {
        let length = self.plan().length();
        if positions.end > length {
            return Err(beyond(positions.start.max(length), length));
        }
        OutOfRange::check("the first position", positions.start, 0..=positions.end)?;
        let each = self.plan().payload_bytes();
        let planned = (positions.end - positions.start) * u64::from(each);
        if payloads.len() as u64 != planned {
            let text = format!(
                "{} payload bytes were given, and the plan takes {planned}: give {each} for each \
                 position, or plan with the right payload_bytes",
                payloads.len()
            );
            return Err(Error::input(positions.start, Reason::RecordSize, text));
        }
        Ok(each as usize)
    }

    fn push_terms(&self, records: Public<'_>, terms: &mut Vec<Term>) -> Result<(), Error> {
        let count = records.labels.len();
        let mut all_columns = Vec::new();
        for Section { shape, encoder, .. } in &self.sections {
            let mut columns = Columns::new(shape, count);
            encoder.fill(records, &mut columns);
            all_columns.push(columns);
        }
        // A batch reads the columns. Its ciphertexts are the user's, so it gets none.
        let nothing = vec![(); count * (1 + self.plan().limbs() as usize)];
        let mut batches = Vec::new();
        for (section, columns) in self.sections.iter().zip(&all_columns) {
            let batch = Batch::new(&section.shape, records.start, &nothing, columns);
            batches.push(batch.ok_or(he::Error::Malformed)?);
        }
        let first_new = terms.len();
        for record in 0..count {
            for (section, batch) in self.sections.iter().zip(&batches) {
                push_record(batch, record, section.first_sum, terms);
            }
        }
        // A plan from outside may take its syndrome in a larger field, as one for Paillier does.
        let modulus = self.modulus();
        if terms[first_new..].iter().any(|term| term.multiplier >= modulus) {
            return Err(he::Error::Malformed.into());
        }
        Ok(())
    }
}

/// Appends the terms of one record in one section, but for those whose multiplier is zero.
fn push_record(batch: &Batch<'_, ()>, record: usize, first_sum: u64, terms: &mut Vec<Term>) {
    let lanes = batch.shape().lanes();
    let position = batch.start() + record as u64;
    for &cell in batch.cells(record) {
        let first_of_cell = first_sum + u64::from(cell) * lanes.len() as u64;
        for (sum, lane) in (first_of_cell..).zip(lanes) {
            let multiplier = from_words(batch.multiplier(record, lane));
            if multiplier != BigUint::ZERO {
                terms.push(Term { position, sum, source: lane.source(), multiplier });
            }
        }
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Map").field("plan", self.plan()).finish_non_exhaustive()
    }
}
