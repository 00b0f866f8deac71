//! The columns of a linear map, a few records at a time.

use crate::{Lane, Shape};
use std::any::Any;
use std::sync::Mutex;

/// The columns of a linear map for consecutive records, as a scheme fills them in.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Columns {
    /// For each record, its cell in each row. Cells are numbered through the whole table.
    pub cells: Vec<u32>,
    /// For each record, its multipliers as ring indices in little-endian words.
    pub multipliers: Vec<u64>,
    /// For each record, whether it is subtracted instead of added.
    pub negated: Vec<bool>,
}

impl Columns {
    /// Zeroed columns for `count` records.
    pub fn new(shape: &Shape, count: usize) -> Self {
        Self {
            cells: vec![0; count * shape.widths().len()],
            multipliers: vec![0; count * shape.multiplier_words()],
            negated: vec![false; count],
        }
    }
}

/// Where a back end keeps its work on some records, for the other sections that take the same ones.
#[doc(hidden)]
pub type Scratch = Mutex<Option<Box<dyn Any + Send>>>;

/// Consecutive records, each with its target cells and its multipliers.
#[derive(Debug)]
pub struct Batch<'a, C> {
    shape: &'a Shape,
    start: u64,
    ciphertexts: &'a [C],
    columns: &'a Columns,
    scratch: Option<&'a Scratch>,
}

impl<'a, C> Batch<'a, C> {
    /// The records from position `start` on, each a flag and then its limbs.
    ///
    /// Gives `None` unless the sizes agree with `shape` and each cell lies in its row.
    #[doc(hidden)]
    pub fn new(
        shape: &'a Shape,
        start: u64,
        ciphertexts: &'a [C],
        columns: &'a Columns,
    ) -> Option<Self> {
        let count = columns.negated.len();
        let rows = shape.widths().len();
        let valid = rows > 0
            && ciphertexts.len() == count.div_ceil(shape.span() as usize) * shape.sources()
            && columns.cells.len() == count * rows
            && columns.multipliers.len() == count * shape.multiplier_words()
            && columns.cells.chunks(rows).all(|cells| lie_in_their_rows(cells, shape.widths()));
        valid.then_some(Self { shape, start, ciphertexts, columns, scratch: None })
    }

    /// Attaches what all batches of these very records share.
    #[doc(hidden)]
    pub fn with_scratch(self, scratch: &'a Scratch) -> Self {
        Self { scratch: Some(scratch), ..self }
    }

    /// What all batches of these very records share, if anything.
    #[doc(hidden)]
    pub fn scratch(&self) -> Option<&'a Scratch> {
        self.scratch
    }

    /// The outline of the map.
    pub fn shape(&self) -> &'a Shape {
        self.shape
    }

    /// The position of the first record.
    pub fn start(&self) -> u64 {
        self.start
    }

    /// The number of records.
    pub fn records(&self) -> usize {
        self.columns.negated.len()
    }

    /// One ciphertext of a record: 0 is the flag, and `1 + j` is limb `j`.
    pub fn ciphertext(&self, record: usize, source: usize) -> &'a C {
        // Consecutive records share their ciphertexts where one holds many positions.
        let input = record / self.shape.span() as usize;
        &self.ciphertexts[input * self.shape.sources() + source]
    }

    /// A record's cell in each row.
    pub fn cells(&self, record: usize) -> &'a [u32] {
        let rows = self.shape.widths().len();
        &self.columns.cells[record * rows..][..rows]
    }

    /// A record's multiplier in `lane`, as a ring index in little-endian words.
    #[inline]
    pub fn multiplier(&self, record: usize, lane: &Lane) -> &'a [u64] {
        let words = &self.columns.multipliers[record * self.shape.multiplier_words()..];
        self.shape.multiplier_range(lane).map_or(&[1], |range| &words[range])
    }

    /// The words of all of a record's multipliers.
    #[doc(hidden)]
    #[inline]
    pub fn multipliers(&self, record: usize) -> &'a [u64] {
        let words = self.shape.multiplier_words();
        &self.columns.multipliers[record * words..][..words]
    }

    /// Whether a record is subtracted. It never is unless the back end asks for random signs.
    pub fn negated(&self, record: usize) -> bool {
        self.columns.negated[record]
    }
}

fn lie_in_their_rows(cells: &[u32], widths: &[u64]) -> bool {
    let mut first = 0;
    for (&cell, width) in cells.iter().zip(widths) {
        if !(first..first + width).contains(&cell.into()) {
            return false;
        }
        first += width;
    }
    true
}
