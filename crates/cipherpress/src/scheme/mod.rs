//! Schemes: each is a public linear map, and a decoder in the clear.

mod algebraic;
mod request;
pub(crate) mod stacked;

pub(crate) use request::{Candidate, Request, cost};

use crate::plan::Job;
use crate::{Error, Layout};
use algebraic::{Algebraic, AlgebraicMap};
use cipherpress_algebra::{Ring, Scalars};
use cipherpress_he::{Columns, Shape};
use cipherpress_iblt::Peeling;
use cipherpress_prf::Seed;
use cipherpress_wire::{self as wire, Reader, Writer};
use stacked::{Stacked, StackedMap};
use std::fmt;

/// How a vector becomes a digest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// The stacked IBLT on a planned layout, peeled in all rows.
    Stacked,
    /// The stacked IBLT on the paper's layout, with its one-pass decoder.
    Paper,
    /// A Reed–Solomon or BCH syndrome. It is smaller, and its work grows with the bound.
    Syndrome,
    /// For a client who knows where the entries are. See [`Digest::decompress_at`](crate::Digest::decompress_at).
    KnownPositions,
    /// The better of [`Self::Stacked`] and [`Self::Syndrome`]. A finished plan names the one chosen.
    Auto,
}

impl Scheme {
    const ALL: [Self; 5] =
        [Self::Stacked, Self::Paper, Self::Syndrome, Self::KnownPositions, Self::Auto];
}

impl std::str::FromStr for Scheme {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.into_iter().find(|scheme| scheme.to_string() == name).ok_or_else(|| {
            Error::Infeasible(format!(
                "there is no scheme {name:?}: choose from {}",
                Self::ALL.map(|scheme| scheme.to_string()).join(", ")
            ))
        })
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Stacked => "stacked",
            Self::Paper => "paper",
            Self::Syndrome => "syndrome",
            Self::KnownPositions => "known-positions",
            Self::Auto => "auto",
        })
    }
}

/// A scheme with all its parameters. It is stored whole, so that no decoder runs a planner.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Design {
    Stacked(Stacked),
    Algebraic(Algebraic),
}

/// A design under one seed.
pub(crate) enum Map {
    Stacked(Box<StackedMap>),
    Algebraic(Box<AlgebraicMap>),
}

/// What a scheme may know of consecutive records.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Public<'a> {
    pub(crate) start: u64,
    pub(crate) labels: &'a [u16],
    pub(crate) payloads: &'a [u8],
}

/// The decrypted sections, and the rings that they lie in.
pub(crate) struct Opened<R: Ring> {
    pub(crate) flag_ring: R,
    pub(crate) limb_ring: R,
    pub(crate) slots: usize,
    pub(crate) sections: Vec<Vec<R::Element>>,
}

/// A decoded record, still with its sign. The flag and each limb take one element a slot.
pub(crate) struct Found<E> {
    pub(crate) position: u64,
    pub(crate) label: u16,
    pub(crate) flag: Vec<E>,
    pub(crate) limbs: Vec<E>,
    pub(crate) payload: Vec<u8>,
}

impl Design {
    pub(crate) fn scheme(&self) -> Scheme {
        match self {
            Self::Stacked(table) if table.peeling == Peeling::OnePass => Scheme::Paper,
            Self::Stacked(_) => Scheme::Stacked,
            Self::Algebraic(code) if code.has_syndrome() => Scheme::Syndrome,
            Self::Algebraic(_) => Scheme::KnownPositions,
        }
    }

    pub(crate) fn layout(&self) -> Option<&Layout> {
        match self {
            Self::Stacked(table) => Some(&table.layout),
            Self::Algebraic(code) => code.layout(),
        }
    }

    pub(crate) fn tag_bits(&self) -> u32 {
        match self {
            Self::Stacked(table) => table.tag_bits,
            Self::Algebraic(_) => 0,
        }
    }

    pub(crate) fn cells(&self, job: &Job, scalars: &Scalars) -> u64 {
        match self {
            Self::Stacked(table) => table.layout.cells(),
            Self::Algebraic(code) => code.cells(job, scalars),
        }
    }

    /// Whether each entry comes back with its own label. If not, all inputs must share one.
    pub(crate) fn carries_labels(&self) -> bool {
        match self {
            Self::Stacked(table) => table.labelled,
            Self::Algebraic(code) => code.carries_labels(),
        }
    }

    pub(crate) fn shapes(&self, job: &Job, scalars: &Scalars) -> Result<Vec<Shape>, Error> {
        match self {
            Self::Stacked(table) => Ok(vec![table.shape(job, scalars)?]),
            Self::Algebraic(code) => code.shapes(job, scalars),
        }
    }

    pub(crate) fn map(&self, job: &Job, scalars: &Scalars, seed: &Seed) -> Result<Map, Error> {
        match self {
            Self::Stacked(table) => Ok(Map::Stacked(table.map(job, scalars, seed)?.into())),
            Self::Algebraic(code) => Ok(Map::Algebraic(code.map(job, scalars, seed)?.into())),
        }
    }

    pub(crate) fn write(&self, writer: &mut Writer) {
        match self {
            Self::Stacked(table) => {
                table.write(writer.u8(u8::from(self.scheme() == Scheme::Paper)))
            }
            Self::Algebraic(code) => code.write(writer.u8(2)),
        }
    }

    pub(crate) fn read(reader: &mut Reader<'_>) -> Result<Self, wire::Error> {
        match reader.u8("scheme")? {
            0 => Stacked::read(reader, Peeling::Full).map(Self::Stacked),
            1 => Stacked::read(reader, Peeling::OnePass).map(Self::Stacked),
            2 => Algebraic::read(reader).map(Self::Algebraic),
            _ => Err(reader.malformed("scheme")),
        }
    }
}

impl Map {
    /// Fills in the cells and multipliers of `records` for one section.
    pub(crate) fn fill(&self, section: usize, records: Public<'_>, columns: &mut Columns) {
        match self {
            Self::Stacked(map) => map.fill(records, columns),
            Self::Algebraic(map) => map.fill(section, records, columns),
        }
    }

    /// The records in ascending order of position. Known `positions` are distinct and ascending.
    pub(crate) fn decode<R: Ring>(
        &self,
        opened: Opened<R>,
        positions: &[u64],
    ) -> Result<Vec<Found<R::Element>>, Error> {
        match self {
            Self::Stacked(map) => map.decode(opened),
            Self::Algebraic(map) => map.decode(opened, positions),
        }
    }
}
