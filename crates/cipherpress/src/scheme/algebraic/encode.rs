//! The cells and multipliers of each part.

use super::{LABEL_BYTES, Outline, Part, Table, index_bits, unsupported};
use crate::scheme::Public;
use crate::{Error, Layout};
use cipherpress_algebra::{Ring, WithRing};
use cipherpress_codes::known;
use cipherpress_codes::syndrome::{self, Syndrome};
use cipherpress_he::Columns;
use cipherpress_iblt::CellMap;
use cipherpress_prf::Seed;
use rayon::prelude::*;

pub(crate) struct AlgebraicMap {
    pub(super) outline: Outline,
    pub(super) table: Option<known::Table>,
    /// Spreads a sum over all positions over its cells.
    spread: CellMap,
    /// Arithmetic in the ring of the multipliers, unless the back end does it all.
    arithmetic: Option<Box<dyn Arithmetic>>,
    syndrome: Option<Box<dyn Arithmetic>>,
}

/// A ring's part in the multipliers, on indices.
trait Arithmetic: Send + Sync {
    fn syndrome_column(&self, position: u64, out: &mut [u64]);
    /// Writes `first`, `first·x` and so on, each in `words` words.
    fn powers(&self, first: &[u64], x: u64, out: &mut [u64], words: usize);
    fn product(&self, a: &[u64], b: u64, out: &mut [u64]);
}

struct InRing<R: Ring>(R, Option<Syndrome<R>>);

impl<R: Ring> Arithmetic for InRing<R> {
    fn syndrome_column(&self, position: u64, out: &mut [u64]) {
        self.1.iter().for_each(|code| code.write_column(position, out));
    }

    fn powers(&self, first: &[u64], x: u64, out: &mut [u64], words: usize) {
        syndrome::powers(&self.0, self.0.element(first), x, out.chunks_mut(words));
    }

    fn product(&self, a: &[u64], b: u64, out: &mut [u64]) {
        self.0.write_index(&self.0.mul(&self.0.element(a), &self.0.element(&[b])), out);
    }
}

/// The length and the bound of a syndrome, if one is wanted.
struct Build(Option<(u64, u64)>);

impl WithRing for Build {
    type Output = Option<Box<dyn Arithmetic>>;

    fn run<R: Ring + 'static>(self, ring: R) -> Self::Output {
        let code = match self.0 {
            Some((length, entries)) => Some(Syndrome::new(ring.clone(), length, entries)?),
            None => None,
        };
        Some(Box::new(InRing(ring, code)))
    }
}

impl AlgebraicMap {
    pub(super) fn new(outline: Outline, seed: &Seed) -> Result<Self, Error> {
        let (design, job) = (&outline.design, &outline.job);
        let unknown = || unsupported("the ring of plaintexts is an extension of an extension");
        let syndrome = design.flags.filter(|&flags| !outline.leaves_powers(flags)).map(|flags| {
            outline
                .syndrome_scalars(flags)
                .with_ring(Build(Some((job.length, job.max_nonzero))))
                .flatten()
                .ok_or_else(unknown)
        });
        let multiplies = outline.parts.iter().any(|part| matches!(part, Part::Row(_)))
            || design.table == Some(Table::Dense) && !design.powers;
        Ok(Self {
            table: design
                .layout()
                .map(|layout| known::Table::new(layout, outline.coefficients, seed))
                .transpose()?,
            spread: CellMap::new(&Layout::new(&[(1, design.width)])?, &seed.derive(b"spread"))?,
            arithmetic: multiplies
                .then(|| outline.scalars.with_ring(Build(None)).flatten().ok_or_else(unknown))
                .transpose()?,
            syndrome: syndrome.transpose()?,
            outline,
        })
    }

    pub(in crate::scheme) fn fill(
        &self,
        section: usize,
        records: Public<'_>,
        columns: &mut Columns,
    ) {
        let (outline, count) = (&self.outline, records.labels.len());
        let (part, position) = (outline.parts[section], |i: usize| records.start + i as u64);
        match (part, &self.table) {
            (Part::Rows, Some(table)) => table.map().locate(position, &mut columns.cells),
            (Part::Row(row), Some(table)) => {
                let (rows, mut all) = (table.map().rows(), vec![0; count * table.map().rows()]);
                table.map().locate(position, &mut all);
                let first: u64 =
                    outline.design.layout().map_or(0, |layout| layout.widths().take(row).sum());
                columns.cells =
                    all[row..].iter().step_by(rows).map(|cell| cell - first as u32).collect();
            }
            _ => self.spread.locate(position, &mut columns.cells),
        }

        let stride = columns.multipliers.len() / count;
        if stride == 0 {
            return;
        }
        let checked = match part {
            Part::Syndrome(_) | Part::Checks => 1,
            Part::Dense => outline.unscaled_streams().count(),
            Part::Rows | Part::Row(_) => 0,
        };
        let own = stride - checked * outline.checks.words();
        for first in (own..stride).step_by(outline.checks.words().max(1)) {
            outline.checks.columns(records.start, &mut columns.multipliers[first..], stride);
        }
        let multipliers = columns.multipliers.par_chunks_mut(stride).enumerate().with_min_len(64);
        multipliers.for_each(|(i, out)| self.fill_record(part, records, i, &mut out[..own]));
    }

    fn fill_record(&self, part: Part, records: Public<'_>, i: usize, out: &mut [u64]) {
        let (outline, position) = (&self.outline, records.start + i as u64);
        let split = |out: &mut [u64]| {
            let bytes = outline.job.payload_bytes as usize;
            let label = &records.labels[i].to_le_bytes()
                [..usize::from(outline.design.labels) * LABEL_BYTES];
            outline.payload.split(&[&records.payloads[i * bytes..][..bytes], label].concat(), out);
        };
        match (part, &self.arithmetic) {
            _ if out.is_empty() => {}
            (Part::Syndrome(_), _) => {
                self.syndrome.iter().for_each(|code| code.syndrome_column(position, out))
            }
            (Part::Dense | Part::Row(_), Some(arithmetic)) => {
                let words = |bits: u32| bits.div_ceil(64).max(1) as usize;
                let mut digits = vec![0; outline.payload.digit_bits().map(words).sum()];
                split(&mut digits);
                let mut digits = digits.as_slice();
                for (stream, out) in
                    outline.streams.iter().zip(out.chunks_mut(out.len() / outline.streams.len()))
                {
                    let digit =
                        stream.1.and_then(|bits| digits.split_off(..words(bits))).unwrap_or(&[1]);
                    match (part, &self.table) {
                        (Part::Row(row), Some(table)) => {
                            arithmetic.product(digit, table.coefficient(position, row), out)
                        }
                        _ => arithmetic.powers(
                            digit,
                            outline.job.length - position,
                            out,
                            words(index_bits(&outline.scalars)),
                        ),
                    }
                }
            }
            _ => split(out),
        }
    }
}
