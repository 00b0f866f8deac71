//! The table with no counts, which can be filled under additively homomorphic encryption.
//!
//! A cell holds `M = Σ m_d` and `K = Σ m_d · tag(d)` over the positions `d` sent
//! to it, and any payload sums. It is pure when `M ≠ 0` and `K/M` is the tag of
//! a position that is sent to this very cell.

use crate::peel::{Peelable, peel};
use crate::{CellMap, DecodeError, Layout, OutOfRange, Peeling};
use cipherpress_algebra::{Embedding, Ring, Scalars};
use cipherpress_prf::Seed;
use cipherpress_wunderbar::{LABEL_BITS, MAX_BITS, MIN_BITS, Tags};

use std::ops::RangeInclusive;

/// The most sums in a table that is filled in the clear.
const MAX_SUMS: u64 = 1 << 29;

/// Why a table could not be made or filled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A size or a position is outside its range.
    #[error(transparent)]
    OutOfRange(#[from] OutOfRange),
    /// The tag width does not suit the length.
    #[error(transparent)]
    Tags(#[from] cipherpress_wunderbar::Error),
}

/// The public linear map: where each position goes, and with what tag.
#[derive(Debug)]
pub struct Code {
    map: CellMap,
    tags: Tags,
    length: u64,
    tag_bits: u32,
    labelled: bool,
}

impl Code {
    /// The widths that a tag can have.
    pub const TAG_BITS: RangeInclusive<u32> = MIN_BITS..=MAX_BITS;

    /// The map for `length` positions with tags of `tag_bits` bits.
    pub fn new(layout: &Layout, length: u64, tag_bits: u32, seed: &Seed) -> Result<Self, Error> {
        let (map, tags) = (CellMap::new(layout, seed)?, Tags::sample(seed, length, tag_bits)?);
        Ok(Self { map, tags, length, tag_bits, labelled: false })
    }

    /// Makes room above each tag for a label.
    #[doc(hidden)]
    pub fn labelled(self, labelled: bool) -> Self {
        Self { labelled, ..self }
    }

    /// Where positions go.
    pub fn map(&self) -> &CellMap {
        &self.map
    }

    /// The tags.
    pub fn tags(&self) -> &Tags {
        &self.tags
    }

    /// How a tag is written in a ring with these `scalars`.
    pub fn embedding(&self, scalars: &Scalars) -> Embedding {
        tag_embedding(scalars, self.tag_bits, self.labelled)
    }
}

/// How a tag of `tag_bits` bits, with or without a label, is written in a ring.
#[doc(hidden)]
pub fn tag_embedding(scalars: &Scalars, tag_bits: u32, labelled: bool) -> Embedding {
    Embedding::new(scalars, tag_bits + if labelled { LABEL_BITS } else { 0 })
}

/// A decoded entry.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry<E> {
    /// Its position.
    pub position: u64,
    /// The label that came with its tag.
    #[doc(hidden)]
    pub label: u16,
    /// Its flag, one element for each slot. Not all are zero.
    pub flag: Vec<E>,
    /// Its payload sums, in the order of a cell.
    #[doc(hidden)]
    pub payload: Vec<E>,
}

/// A table in the clear.
///
/// A cell is `M`, each digit of `K`, then the payload. `M` and each digit take one element a slot.
#[derive(Debug)]
pub struct Table<'a, R: Ring> {
    code: &'a Code,
    ring: R,
    embedding: Embedding,
    slots: usize,
    /// Runs of payload elements, each in its own ring.
    payload: Vec<(R, usize)>,
    sums: Vec<R::Element>,
}

impl<'a, R: Ring> Table<'a, R> {
    /// An empty table of single values.
    pub fn new(code: &'a Code, ring: R) -> Result<Self, Error> {
        let embedding = code.embedding(&ring.scalars());
        let count = code.map.cells() as u64 * (1 + embedding.digits() as u64);
        OutOfRange::check("the number of sums", count, 1..=MAX_SUMS)?;
        let sums = vec![ring.zero(); count as usize];
        Ok(Self { code, ring, embedding, slots: 1, payload: Vec::new(), sums })
    }

    /// A table that was summed elsewhere. `payload` gives a ring and a count for each run of elements.
    #[doc(hidden)]
    pub fn from_sums(
        code: &'a Code,
        ring: R,
        slots: usize,
        payload: Vec<(R, usize)>,
        sums: Vec<R::Element>,
    ) -> Option<Self> {
        let embedding = code.embedding(&ring.scalars());
        let table = Self { code, ring, embedding, slots: slots.max(1), payload, sums };
        (code.map.cells().checked_mul(table.width()) == Some(table.sums.len())).then_some(table)
    }

    /// Adds `value` at `position`, which must be below the length.
    pub fn insert(&mut self, position: u64, value: R::Element) -> Result<(), Error> {
        OutOfRange::check("the position", position.into(), 0..=i128::from(self.code.length) - 1)?;
        let tag =
            self.embedding.bin_to_field(&self.ring, self.code.tags.entry(position, 0).words());
        let (ring, width) = (&self.ring, self.width());
        let terms: Vec<_> = [ring.one()].iter().chain(&tag).map(|k| ring.mul(k, &value)).collect();
        for cell in self.locate(position) {
            let sums = self.sums[cell as usize * width..].iter_mut().step_by(self.slots);
            sums.zip(&terms).for_each(|(sum, term)| *sum = ring.add(sum, term));
        }
        Ok(())
    }

    /// All entries in ascending order of position, provided that every cell ends at zero.
    pub fn decode(self, peeling: Peeling) -> Result<Vec<Entry<R::Element>>, DecodeError> {
        let map = &self.code.map;
        if !map.rows_agree(&self.ring, self.sums.iter().step_by(self.width())) {
            return Err(DecodeError::Inconsistent);
        }
        let mut decoder = Decoder { table: self, removed: Vec::new(), touched: Vec::new() };
        peel(&mut decoder, peeling, map.group_sizes())?;
        let Decoder { table, mut removed, .. } = decoder;
        removed.sort_unstable_by_key(|entry| entry.position);
        let (cells, tagged) = (table.sums.chunks(table.width()), table.tagged_width());
        let zero = |sums: &[R::Element]| sums.iter().all(|sum| table.ring.is_zero(sum));
        if !cells.clone().all(|cell| zero(&cell[..tagged])) {
            Err(DecodeError::Overfull)
        } else if !cells.clone().all(|cell| zero(&cell[tagged..])) {
            Err(DecodeError::StrayPayload)
        } else if removed.windows(2).any(|pair| pair[0].position == pair[1].position) {
            Err(DecodeError::Inconsistent)
        } else {
            Ok(removed)
        }
    }

    fn tagged_width(&self) -> usize {
        (1 + self.embedding.digits()) * self.slots
    }

    fn width(&self) -> usize {
        self.tagged_width() + self.payload.iter().map(|(_, count)| count).sum::<usize>()
    }

    fn locate(&self, position: u64) -> Vec<u32> {
        let mut cells = vec![0; self.code.map.rows()];
        self.code.map.locate(|_| position, &mut cells);
        cells
    }
}

struct Decoder<'a, R: Ring> {
    table: Table<'a, R>,
    removed: Vec<Entry<R::Element>>,
    touched: Vec<u32>,
}

/// A pure cell's contents, and whose they are.
struct Pure<E> {
    position: u64,
    label: u16,
    cells: Vec<u32>,
    sums: Vec<E>,
}

impl<R: Ring> Peelable for Decoder<'_, R> {
    type Entry = Pure<R::Element>;

    fn pure(&mut self, cell: usize) -> Option<Self::Entry> {
        let table = &self.table;
        let (ring, slots) = (&table.ring, table.slots);
        let sums = &table.sums[cell * table.width()..][..table.width()];
        let (flag, digits) = sums[..table.tagged_width()].split_at(slots);
        let pivot = flag.iter().position(|m| !ring.is_zero(m))?;
        let at_pivot: Vec<_> = digits[pivot..].iter().step_by(slots).cloned().collect();
        let tag = ring.divide(&at_pivot, &flag[pivot])?;
        let (position, label) =
            table.code.tags.index(&table.embedding.field_to_bin(ring, &tag)?)?;
        // A second entry may be zero in the pivot slot, so all slots must agree.
        let agrees = |(sums, k): (&[R::Element], _)| {
            sums.iter().zip(flag).all(|(sum, m)| *sum == ring.mul(m, k))
        };
        let cells = table.locate(position);
        (cells.contains(&(cell as u32)) && digits.chunks(slots).zip(&tag).all(agrees))
            .then(|| Pure { position, label, cells, sums: sums.to_vec() })
    }

    fn remove(&mut self, pure: Self::Entry) -> &[u32] {
        let Pure { position, label, cells, mut sums } = pure;
        let table = &mut self.table;
        let (width, tagged) = (table.width(), table.tagged_width());
        for &cell in &cells {
            let mut pairs = table.sums[cell as usize * width..].iter_mut().zip(&sums);
            let runs = table.payload.iter().map(|(ring, count)| (ring, *count));
            for (ring, count) in [(&table.ring, tagged)].into_iter().chain(runs) {
                pairs.by_ref().take(count).for_each(|(sum, term)| *sum = ring.sub(sum, term));
            }
        }
        let payload = sums.split_off(tagged);
        sums.truncate(table.slots);
        sums.shrink_to_fit();
        self.removed.push(Entry { position, label, flag: sums, payload });
        self.touched = cells;
        &self.touched
    }
}
