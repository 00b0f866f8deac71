//! The syndrome and known-positions schemes, which are built from the same parts.
//!
//! A *syndrome* of the flags gives the positions and the flags. A *table* gives
//! values at known positions: the payload after a syndrome, or everything where
//! the client knows the positions. Each is one or more sections of the digest.

mod decode;
mod encode;
mod planner;

pub(crate) use encode::AlgebraicMap;
pub(super) use planner::plan;

use crate::payload::PayloadCode;
use crate::plan::Job;
use crate::{Error, Layout};
use cipherpress_algebra::{Ring, Scalars, SmallRing};
use cipherpress_codes::known::{self, Coefficients};
use cipherpress_codes::{Checks, syndrome};
use cipherpress_he::Shape;
use cipherpress_prf::Seed;
use cipherpress_wire::{self as wire, Reader, Writer};

/// A label rides at the end of the clear payload.
const LABEL_BYTES: usize = 2;
/// The most lanes in a cell.
const MAX_LANES: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Algebraic {
    flags: Option<Flags>,
    table: Option<Table>,
    /// A sum over all positions is spread over this many cells, to keep its noise down.
    width: u64,
    /// The assurance that checks give.
    check_bits: u32,
    /// Whether the back end computes power sums itself.
    powers: bool,
    labels: bool,
}

/// Where the syndrome of the flags lives.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Flags {
    OwnRing,
    /// Narrow integers in Z_N are summed with multipliers below this prime, and decoded modulo it.
    Modulo(SmallRing),
}

#[derive(Clone, Debug, PartialEq)]
enum Table {
    /// `t` power sums.
    Dense,
    Sparse(Layout),
}

/// What one section of the digest holds.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    /// The syndrome, and then checks of the flag.
    Syndrome(Flags),
    /// Each stream's power sums, and then checks of each stream that is not scaled.
    Dense,
    /// Checks of the flag.
    Checks,
    /// Each stream, in all rows.
    Rows,
    /// Each stream times a coefficient, in one row.
    Row(usize),
}

/// One thing that a table carries: a source, times a payload digit of so many bits if any.
type Stream = (usize, Option<u32>);

/// A design with all that follows from it for one job and ring.
struct Outline {
    design: Algebraic,
    job: Job,
    scalars: Scalars,
    payload: PayloadCode,
    streams: Vec<Stream>,
    parts: Vec<Part>,
    checks: Checks,
    coefficients: Coefficients,
}

fn unsupported(why: &str) -> Error {
    Error::Infeasible(format!("{why}: use the stacked scheme"))
}

fn check_entries(job: &Job) -> Result<(), Error> {
    let most = syndrome::MAX_ENTRIES.min(known::MAX_ENTRIES);
    if job.max_nonzero <= most {
        Ok(())
    } else {
        Err(unsupported(&format!("this scheme takes at most {most} entries")))
    }
}

fn index_bits(scalars: &Scalars) -> u32 {
    (scalars.order() - 1u8).bits() as u32
}

impl Outline {
    /// Refuses every design that cannot be built, as one may come from a digest.
    fn new(design: &Algebraic, job: &Job, scalars: &Scalars, seed: &Seed) -> Result<Self, Error> {
        let bad_ring = || unsupported("no code with a failure bound fits this ring of plaintexts");
        check_entries(job)?;
        let payload = PayloadCode::new(
            scalars,
            job.payload_bytes as usize + usize::from(design.labels) * LABEL_BYTES,
        );
        let flag = design.flags.is_none().then_some((0, None));
        let digits = payload.digit_bits().map(|bits| (0, Some(bits)));
        let streams: Vec<_> = flag
            .into_iter()
            .chain(digits)
            .chain((1..=job.limbs as usize).map(|limb| (limb, None)))
            .collect();

        let mut parts: Vec<_> = design.flags.map(Part::Syndrome).into_iter().collect();
        let mut coefficients = Coefficients::UNIT;
        match &design.table {
            Some(Table::Dense) if syndrome::degree(scalars, job.length) == Some(1) => {
                parts.push(Part::Dense)
            }
            Some(Table::Dense) => return Err(bad_ring()),
            Some(Table::Sparse(layout)) => {
                coefficients = Coefficients::of(scalars)
                    .filter(|_| layout.rows() <= known::MAX_ROWS)
                    .ok_or_else(bad_ring)?;
                parts.extend((flag.is_some() && design.check_bits > 0).then_some(Part::Checks));
                match coefficients {
                    Coefficients::UNIT => parts.push(Part::Rows),
                    _ => parts.extend((0..layout.rows() as usize).map(Part::Row)),
                }
            }
            None => {}
        }
        let checks = Checks::new(scalars, design.check_bits, seed).ok_or_else(bad_ring)?;
        let per_stream = match &design.table {
            Some(Table::Dense) => job.max_nonzero as usize + checks.count(),
            Some(Table::Sparse(layout)) if coefficients != Coefficients::UNIT => {
                layout.rows() as usize
            }
            _ => 1,
        };
        let consistent = streams.is_empty() == design.table.is_none()
            && (job.span == 1 || job.payload_bytes == 0);
        if !consistent || streams.len().saturating_mul(per_stream) > MAX_LANES {
            return Err(unsupported("these records do not fit this scheme"));
        }
        let outline = Self {
            design: design.clone(),
            job: *job,
            scalars: scalars.clone(),
            payload,
            streams,
            parts,
            checks,
            coefficients,
        };
        design.flags.map_or(Some(0), |flags| outline.symbols(flags)).ok_or_else(bad_ring)?;
        Ok(outline)
    }

    /// The ring that the syndrome is decoded in.
    fn syndrome_scalars(&self, flags: Flags) -> Scalars {
        if let Flags::Modulo(field) = flags { field.scalars() } else { self.scalars.clone() }
    }

    fn symbols(&self, flags: Flags) -> Option<usize> {
        let scalars = self.syndrome_scalars(flags);
        let direct = syndrome::degree(&scalars, self.job.length) == Some(1);
        let usable = direct || flags == Flags::OwnRing && !self.design.powers;
        syndrome::symbols(&scalars, self.job.length, self.job.max_nonzero).filter(|_| usable)
    }

    /// Whether the syndrome's lanes are power sums that the back end computes.
    fn leaves_powers(&self, flags: Flags) -> bool {
        self.design.powers && flags == Flags::OwnRing
    }

    fn unscaled_streams(&self) -> impl Iterator<Item = (usize, &Stream)> {
        self.streams.iter().enumerate().filter(|(_, stream)| stream.1.is_none())
    }

    fn shape(&self, part: Part) -> Shape {
        let widths: Vec<_> = match (part, self.design.layout()) {
            (Part::Rows, Some(layout)) => layout.widths().collect(),
            (Part::Row(row), Some(layout)) => layout.widths().skip(row).take(1).collect(),
            _ => vec![self.design.width],
        };
        let (mut shape, full) = (self.job.shape(widths), Some(index_bits(&self.scalars)));
        let repeat = |shape: &mut Shape, source, bits, count| {
            (0..count).for_each(|_| shape.push_lane(source, bits))
        };
        let checks = |shape: &mut Shape, source| {
            repeat(shape, source, Some(self.checks.bits()), self.checks.count())
        };
        match part {
            Part::Syndrome(flags) => {
                let symbols = self.symbols(flags).unwrap_or(0);
                match self.leaves_powers(flags) {
                    true => shape.push_powers(0, None, symbols as u32),
                    false => repeat(
                        &mut shape,
                        0,
                        Some(index_bits(&self.syndrome_scalars(flags))),
                        symbols,
                    ),
                }
                checks(&mut shape, 0);
            }
            Part::Dense => {
                for &(source, bits) in &self.streams {
                    match self.design.powers {
                        true => shape.push_powers(source, bits, self.job.max_nonzero as u32),
                        false => repeat(&mut shape, source, full, self.job.max_nonzero as usize),
                    }
                }
                self.unscaled_streams().for_each(|(_, stream)| checks(&mut shape, stream.0));
            }
            Part::Checks => checks(&mut shape, 0),
            Part::Rows => {
                self.streams.iter().for_each(|&(source, bits)| shape.push_lane(source, bits))
            }
            Part::Row(_) => {
                self.streams.iter().for_each(|&(source, _)| shape.push_lane(source, full))
            }
        }
        shape
    }
}

impl Algebraic {
    pub(super) fn has_syndrome(&self) -> bool {
        self.flags.is_some()
    }

    pub(super) fn carries_labels(&self) -> bool {
        self.labels
    }

    pub(super) fn layout(&self) -> Option<&Layout> {
        if let Some(Table::Sparse(layout)) = &self.table { Some(layout) } else { None }
    }

    /// For sizes, which do not depend on the seed.
    fn outline(&self, job: &Job, scalars: &Scalars) -> Result<Outline, Error> {
        Outline::new(self, job, scalars, &Seed::from_bytes([0; 32]))
    }

    pub(super) fn cells(&self, job: &Job, scalars: &Scalars) -> u64 {
        let Ok(outline) = self.outline(job, scalars) else { return 0 };
        let cells = |&part: &Part| match part {
            Part::Syndrome(_) | Part::Checks => outline.shape(part).sums(),
            Part::Dense => self.width * (job.max_nonzero + outline.checks.count() as u64),
            Part::Rows | Part::Row(_) => outline.shape(part).cells(),
        };
        outline.parts.iter().map(cells).sum()
    }

    pub(super) fn shapes(&self, job: &Job, scalars: &Scalars) -> Result<Vec<Shape>, Error> {
        let outline = self.outline(job, scalars)?;
        Ok(outline.parts.iter().map(|&part| outline.shape(part)).collect())
    }

    pub(super) fn map(
        &self,
        job: &Job,
        scalars: &Scalars,
        seed: &Seed,
    ) -> Result<AlgebraicMap, Error> {
        AlgebraicMap::new(Outline::new(self, job, scalars, seed)?, seed)
    }

    pub(super) fn write(&self, writer: &mut Writer) {
        writer
            .u64(self.width)
            .u8(self.check_bits as u8)
            .u8(self.powers.into())
            .u8(self.labels.into());
        writer.u64(match self.flags {
            None => 0,
            Some(Flags::OwnRing) => 1,
            Some(Flags::Modulo(field)) => field.modulus(),
        });
        match &self.table {
            None => _ = writer.u8(0),
            Some(Table::Dense) => _ = writer.u8(1),
            Some(Table::Sparse(layout)) => layout.write(writer.u8(2)),
        }
    }

    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self, wire::Error> {
        let (width, check_bits) = (reader.u64("width")?, reader.u8("check_bits")?.into());
        reader.require((1..=Layout::MAX_CELLS).contains(&width), "width")?;
        let (powers, labels) = (reader.flag("powers")?, reader.flag("labels")?);
        let flags = match reader.u64("syndrome")? {
            0 => None,
            1 => Some(Flags::OwnRing),
            prime => {
                let field = SmallRing::new(prime).ok().filter(|ring| ring.scalars().is_field());
                Some(Flags::Modulo(field.ok_or(reader.malformed("syndrome"))?))
            }
        };
        let table = match reader.u8("table")? {
            0 => None,
            1 => Some(Table::Dense),
            2 => Some(Table::Sparse(Layout::read(reader)?)),
            _ => return Err(reader.malformed("table")),
        };
        Ok(Self { flags, table, width, check_bits, powers, labels })
    }
}
