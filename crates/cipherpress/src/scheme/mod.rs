//! Schemes: each is a public linear map, and a decoder in the clear.

mod request;
mod stacked;

pub(crate) use request::{Candidate, Request};

use crate::plan::Job;
use crate::{Error, Layout};
use cipherpress_algebra::{Ring, Scalars};
use cipherpress_he::{Columns, Shape};
use cipherpress_iblt::Peeling;
use cipherpress_prf::Seed;
use cipherpress_wire::{self as wire, Reader, Writer};
use stacked::{Stacked, StackedMap};
use std::fmt;

/// How a vector becomes a digest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// The stacked IBLT on a planned layout, peeled in all rows.
    #[default]
    Stacked,
    /// The stacked IBLT on the paper's layout, with its one-pass decoder.
    Paper,
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Stacked => "stacked",
            Self::Paper => "paper",
        })
    }
}

/// A scheme with all its parameters. It is stored whole, so that no decoder runs a planner.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Design {
    Stacked(Stacked),
}

/// A design under one seed.
#[derive(Debug)]
pub(crate) enum Map {
    Stacked(StackedMap),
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
    pub(crate) limb_rings: Vec<R>,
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
        }
    }

    pub(crate) fn layout(&self) -> Option<&Layout> {
        match self {
            Self::Stacked(table) => Some(&table.layout),
        }
    }

    pub(crate) fn tag_bits(&self) -> u32 {
        match self {
            Self::Stacked(table) => table.tag_bits,
        }
    }

    pub(crate) fn shapes(&self, job: &Job, scalars: &Scalars) -> Result<Vec<Shape>, Error> {
        let shapes = match self {
            Self::Stacked(table) => vec![table.shape(job, scalars)?],
        };
        Ok(shapes.into_iter().map(|shape| shape.with_shards(job.max_shards)).collect())
    }

    pub(crate) fn map(&self, job: &Job, scalars: &Scalars, seed: &Seed) -> Result<Map, Error> {
        match self {
            Self::Stacked(table) => table.map(job, scalars, seed).map(Map::Stacked),
        }
    }

    pub(crate) fn write(&self, writer: &mut Writer) {
        match self {
            Self::Stacked(table) => {
                table.write(writer.u8(u8::from(self.scheme() == Scheme::Paper)))
            }
        }
    }

    pub(crate) fn read(reader: &mut Reader<'_>) -> Result<Self, wire::Error> {
        match reader.u8("scheme")? {
            0 => Stacked::read(reader, Peeling::Full).map(Self::Stacked),
            1 => Stacked::read(reader, Peeling::OnePass).map(Self::Stacked),
            _ => Err(reader.malformed("scheme")),
        }
    }
}

impl Map {
    /// Fills in the cells and multipliers of `records` for one section.
    pub(crate) fn fill(&self, _section: usize, records: Public<'_>, columns: &mut Columns) {
        match self {
            Self::Stacked(map) => map.fill(records, columns),
        }
    }

    /// The records in ascending order of position.
    pub(crate) fn decode<R: Ring>(
        &self,
        opened: Opened<R>,
    ) -> Result<Vec<Found<R::Element>>, Error> {
        match self {
            Self::Stacked(map) => map.decode(opened),
        }
    }
}
