//! The count-free stacked IBLT as a scheme. It has one section.
//!
//! A cell's lanes are the flag, the flag times each digit of the tag, the flag times each digit of the
//! clear payload, and the limbs. In a cell with one entry, the second kind divided by the first spells
//! a tag, which names the position. The decoder subtracts that entry from all rows, and goes on.

mod planner;

#[cfg(feature = "rates")]
pub(crate) use planner::{on_layout, plan_equal_width};
pub(super) use planner::{plan, plan_paper};

use super::design::{Design, Encoder, Encoders, Found, Opened, Public};
use super::name::Scheme;
use crate::job::Job;
use crate::payload::PayloadCode;
use crate::{Error, Reason};
use cipherpress_algebra::{Embedding, Ring, Scalars};
use cipherpress_he::{self as he, Columns, Shape};
use cipherpress_iblt::count_free::{Code, Table, tag_embedding};
use cipherpress_iblt::{Layout, Peeling};
use cipherpress_prf::Seed;
use cipherpress_wire::{self as wire, Reader, Writer};

/// The code bytes of the stored designs.
pub(super) const FULL_CODE: u8 = 0;
pub(super) const ONE_PASS_CODE: u8 = 1;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stacked {
    layout: Layout,
    peeling: Peeling,
    tag_bits: u32,
    /// Whether each tag has its record's label above it.
    labelled: bool,
}

impl Stacked {
    pub(super) fn read(reader: &mut Reader<'_>, peeling: Peeling) -> Result<Self, wire::Error> {
        let layout = Layout::read(reader)?;
        let tag_bits = reader.u16("tag_bits")?.into();
        reader.require(Code::TAG_BITS.contains(&tag_bits), "tag_bits")?;
        let labelled = reader.flag("labelled")?;
        Ok(Self { layout, peeling, tag_bits, labelled })
    }

    /// Each position's cells and tag.
    fn code(&self, job: &Job, seed: &Seed) -> Result<Code, Error> {
        let code = Code::new(&self.layout, job.length, self.tag_bits, seed);
        // A layout that can be planned may still have too many cells to be built.
        let code = code.map_err(|error| Error::infeasible(Reason::BoundTooLarge, error))?;
        Ok(code.labelled(self.labelled))
    }
}

impl Design for Stacked {
    fn scheme(&self) -> Scheme {
        if self.peeling == Peeling::OnePass { Scheme::Paper } else { Scheme::Stacked }
    }

    fn layout(&self) -> Option<&Layout> {
        Some(&self.layout)
    }

    fn tag_bits(&self) -> u32 {
        self.tag_bits
    }

    fn carries_labels(&self) -> bool {
        self.labelled
    }

    fn cells(&self, _job: &Job, _scalars: &Scalars) -> Result<u64, Error> {
        Ok(self.layout.cells())
    }

    fn shapes(&self, job: &Job, scalars: &Scalars) -> Result<Vec<Shape>, Error> {
        if job.span > 1 {
            let text =
                "a table of rows needs one ciphertext for each position: use the syndrome scheme";
            return Err(Error::infeasible(Reason::UnsuitableRecords, text));
        }
        let tag = tag_embedding(scalars, self.tag_bits, self.labelled);
        if !scalars.separates(tag.digit_bits()) {
            let text = format!(
                "flags modulo {} cannot carry tags: use a prime modulus or one with large factors, \
                 or the scheme known-positions",
                scalars.order()
            );
            return Err(Error::infeasible(Reason::UnsuitableRing, text));
        }
        let mut shape = job.shape(self.layout.widths());
        shape.push_lane(0, None);
        for _ in 0..tag.digits() {
            shape.push_lane(0, Some(tag.digit_bits()));
        }
        for bits in PayloadCode::new(scalars, job.payload_bytes as usize).digit_bits() {
            shape.push_lane(0, Some(bits));
        }
        for limb in 1..=job.limbs as usize {
            shape.push_lane(limb, None);
        }
        Ok(vec![shape])
    }

    fn encoders(&self, job: &Job, scalars: &Scalars, seed: &Seed) -> Result<Encoders, Error> {
        let code = self.code(job, seed)?;
        let tag = code.embedding(scalars);
        let payload = PayloadCode::new(scalars, job.payload_bytes as usize);
        Ok(vec![Box::new(TableEncoder { code, tag, payload, labelled: self.labelled })])
    }

    fn decode<R: Ring>(
        &self,
        job: &Job,
        seed: &Seed,
        opened: Opened<R>,
        _known: &[u64],
    ) -> Result<Vec<Found<R::Element>>, Error> {
        let Opened { flag_ring: ring, limb_ring, slots, mut sections, .. } = opened;
        let code = self.code(job, seed)?;
        let payload_code = PayloadCode::new(&ring.scalars(), job.payload_bytes as usize);
        let clear_elements = payload_code.digit_bits().count() * slots;
        let limb_elements = job.limbs as usize * slots;
        let runs = vec![(ring.clone(), clear_elements), (limb_ring, limb_elements)];
        let sums = sections.pop().unwrap_or_default();
        let table = Table::from_sums(&code, ring.clone(), slots, runs, sums);
        let table = table.ok_or(he::Error::Malformed)?;
        let entries = table.decode(self.peeling);

        let mut found = Vec::new();
        for mut entry in entries.map_err(|error| Error::decoding(error, job.max_nonzero))? {
            let position = entry.position;
            let limbs = entry.payload.split_off(clear_elements);
            let payload = payload_code
                .recover(&ring, &entry.flag, &entry.payload)
                .map_err(|why| why.into_error(&ring, position, Error::Inconsistent))?;
            found.push(Found { position, label: entry.label, flag: entry.flag, limbs, payload });
        }
        Ok(found)
    }

    fn write(&self, writer: &mut Writer) {
        writer.u8(if self.peeling == Peeling::OnePass { ONE_PASS_CODE } else { FULL_CODE });
        self.layout.write(writer);
        writer.u16(self.tag_bits as u16);
        writer.u8(self.labelled.into());
    }
}

/// A record's multipliers are the digits of its tag, and then those of its payload.
struct TableEncoder {
    code: Code,
    tag: Embedding,
    payload: PayloadCode,
    labelled: bool,
}

impl Encoder for TableEncoder {
    fn fill(&self, records: Public<'_>, columns: &mut Columns) {
        self.code.map().locate(|record| records.position(record), &mut columns.cells);
        let tag_words = self.tag.digits() * self.tag.digit_words();
        records.fill_each(&mut columns.multipliers, |record, multipliers| {
            let (tag_digits, payload_digits) = multipliers.split_at_mut(tag_words);
            // A label that all inputs share travels in the digest, and enters no sum.
            let label = if self.labelled { record.label } else { 0 };
            let tag = self.code.tags().entry(record.position, label);
            self.tag.split(tag.words(), tag_digits);
            self.payload.split(record.payload, payload_digits);
        });
    }
}
