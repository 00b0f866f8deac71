//! Reconciliation with no threshold: an endless stream of cells, read until the difference is known.
//!
//! The stream is a stack read from its narrowest row up, in the limit of rows one
//! cell wide: an item is in cell `i` with probability `2/(i + 2)`. That is the
//! density of Yang, Gilad and Alizadeh's rateless IBLTs.
//!
//! ```
//! use cipherpress_iblt::sketch::rateless::{Decoder, Encoder};
//!
//! let mut encoder = Encoder::new((0..5000u64).map(|key| (key, ())), 40, &mut rand::rng())?;
//! let mut decoder = Decoder::new(&encoder.header(), (3..5002u64).map(|key| (key, ())))?;
//! let listing = loop {
//!     if let Some(listing) = decoder.push(&encoder.next_cell())? {
//!         break listing;
//!     }
//! };
//! assert_eq!((listing.inserted().len(), listing.deleted().len()), (3, 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use super::Listing;
use super::cell::{CellFormat, Check, MAX_CHECK_BITS};
use super::item::{Item, Widths};
use crate::error::in_range;
use crate::peel::{Peelable, Queue};
use crate::{DecodeError, Error};
use cipherpress_prf::{Expander, Seed};
use cipherpress_wire::Format;
use rand_core::CryptoRng;
use std::marker::PhantomData;

const FORMAT: Format = Format::new(*b"CPRSFLOW", "rateless header", 1);

/// A decoder takes at most this many cells, which serves some 5 million differences.
pub const MAX_CELLS: usize = 1 << 23;
/// It tests at most `2^TEST_BITS` cell states, and the checksum has that many bits to spare.
const TEST_BITS: u32 = 27;

/// Items, each with its place in the stream, and the sums of the cells so far.
#[derive(Debug)]
struct Stream {
    widths: Widths,
    format: CellFormat,
    expander: Expander,
    items: Vec<u8>,
    /// What each item adds to a cell.
    terms: Vec<u64>,
    walks: Vec<Walk>,
    /// The cells from number `first` up to, but not including, `end`.
    cells: Vec<u64>,
    first: u64,
    end: u64,
}

/// An item's next cell, and the block that draws the one after.
#[derive(Clone, Copy, Debug)]
struct Walk {
    cell: u64,
    block: u8,
}

impl Walk {
    /// After cell `i`, an item misses all up to `j` with probability `(i+1)(i+2) / (j+1)(j+2)`.
    fn step(&mut self, block: [u8; 16]) {
        let uniform = u128::from(u128::from_le_bytes(block) as u64 >> 16) + 1;
        let i = u128::from(self.cell);
        let target = (((i + 1) * (i + 2)) << 48) / uniform;
        // The least j with (j+1)(j+2) > target.
        let root = target.isqrt();
        let next = if root * (root + 1) > target { root - 1 } else { root };
        self.block += 1;
        self.cell = if next < 1 << 38 && self.block < u8::MAX { next as u64 } else { u64::MAX };
    }
}

impl Stream {
    fn new<K: Item, V: Item>(
        widths: Widths,
        check_bits: u32,
        seed: &Seed,
        entries: impl IntoIterator<Item = (K, V)>,
        deleted: bool,
    ) -> Result<Self, Error> {
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_unstable();
        entries.dedup();
        let mut items = vec![0; entries.len() * widths.item()];
        entries
            .iter()
            .zip(items.chunks_mut(widths.item()))
            .try_for_each(|((key, value), item)| widths.encode(key, value, item))?;
        let (format, expander) =
            (CellFormat::new(widths.item(), Check::Keyed(check_bits)), Expander::new(seed));
        let (mut terms, mut blocks, count) =
            (vec![0; entries.len() * format.words()], Vec::new(), format.blocks());
        expander
            .expand(items.chunks(widths.item()).map(|item| (item, 0..count as u8)), &mut blocks);
        for ((item, blocks), term) in items
            .chunks(widths.item())
            .zip(blocks.chunks(count))
            .zip(terms.chunks_mut(format.words()))
        {
            format.single(item, blocks, deleted, term);
        }
        let walks = vec![Walk { cell: 0, block: count as u8 }; entries.len()];
        Ok(Self {
            widths,
            format,
            expander,
            items,
            terms,
            walks,
            cells: Vec::new(),
            first: 0,
            end: 0,
        })
    }

    /// Works out the next row, half as wide as all before it.
    fn grow(&mut self) {
        self.end += self.end / 2 + 4;
        self.cells.resize((self.end - self.first) as usize * self.format.words(), 0);
        self.advance((0..self.walks.len()).collect(), |_| {});
    }

    /// Adds the items with these `numbers` to all their cells up to the end, and tells `visit` each cell.
    fn advance(&mut self, mut numbers: Vec<usize>, mut visit: impl FnMut(u64)) {
        let (width, words, mut blocks) = (self.widths.item(), self.format.words(), Vec::new());
        loop {
            numbers.retain(|&number| self.walks[number].cell < self.end);
            if numbers.is_empty() {
                return;
            }
            let input = |&number: &usize| {
                (
                    &self.items[number * width..][..width],
                    self.walks[number].block..self.walks[number].block + 1,
                )
            };
            self.expander.expand(numbers.iter().map(input), &mut blocks);
            for (&number, &block) in numbers.iter().zip(&blocks) {
                let walk = &mut self.walks[number];
                self.format.add(
                    &mut self.cells,
                    [(walk.cell - self.first) as usize].into_iter(),
                    &self.terms[number * words..][..words],
                );
                visit(walk.cell);
                walk.step(block);
            }
        }
    }
}

/// The sender's side. As an iterator it gives cells without end.
#[derive(Debug)]
pub struct Encoder {
    stream: Stream,
    header: Vec<u8>,
    sent: u64,
}

impl Encoder {
    /// The stream of a set of entries, which a decoder gets wrong with probability at most `2^-failure_bits`.
    ///
    /// Repeated entries count once.
    pub fn new<K: Item, V: Item>(
        entries: impl IntoIterator<Item = (K, V)>,
        failure_bits: u32,
        rng: &mut (impl CryptoRng + ?Sized),
    ) -> Result<Self, Error> {
        Self::with_widths(entries, K::BYTES, V::BYTES, failure_bits, rng)
    }

    /// As [`Self::new`], with widths as [`Builder`](super::Builder) takes them.
    pub fn with_widths<K: Item, V: Item>(
        entries: impl IntoIterator<Item = (K, V)>,
        key_bytes: Option<usize>,
        value_bytes: Option<usize>,
        failure_bits: u32,
        rng: &mut (impl CryptoRng + ?Sized),
    ) -> Result<Self, Error> {
        in_range("failure_bits", failure_bits.into(), 1.0, 128.0)?;
        let (widths, seed, mut header) =
            (Widths::new::<K, V>(key_bytes, value_bytes)?, Seed::random(rng), FORMAT.writer());
        let check_bits = failure_bits + TEST_BITS + 1;
        widths.write(&mut header);
        header.raw(seed.as_bytes()).u8(check_bits as u8);
        Ok(Self {
            stream: Stream::new(widths, check_bits, &seed, entries, false)?,
            header: header.finish(),
            sent: 0,
        })
    }

    /// What a [`Decoder`] needs before the first cell.
    pub fn header(&self) -> Vec<u8> {
        self.header.clone()
    }

    /// The next cell. All have one size.
    pub fn next_cell(&mut self) -> Vec<u8> {
        let stream = &mut self.stream;
        if self.sent == stream.end {
            stream.cells.clear();
            stream.first = stream.end;
            stream.grow();
        }
        let start = (self.sent - stream.first) as usize * stream.format.words();
        self.sent += 1;
        stream.format.pack(&stream.cells[start..][..stream.format.words()])
    }
}

impl Iterator for Encoder {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        Some(self.next_cell())
    }
}

/// The receiver's side.
#[derive(Debug)]
pub struct Decoder<K, V = ()> {
    difference: Difference,
    queue: Queue,
    types: PhantomData<fn() -> (K, V)>,
}

/// The sender's cells so far, less the receiver's own items and those found.
#[derive(Debug)]
struct Difference {
    stream: Stream,
    received: usize,
    own: usize,
    signs: Vec<bool>,
    tests: u64,
    touched: Vec<u32>,
}

impl<K: Item, V: Item> Decoder<K, V> {
    /// A decoder for the stream with this `header`, given the receiver's own `entries`.
    pub fn new(header: &[u8], entries: impl IntoIterator<Item = (K, V)>) -> Result<Self, Error> {
        let mut reader = FORMAT.reader(header)?;
        let widths = Widths::read::<K, V>(&mut reader)?;
        let (seed, check_bits) =
            (Seed::from_bytes(reader.array("seed")?), reader.u8("checksum")?.into());
        reader.require((TEST_BITS..=MAX_CHECK_BITS).contains(&check_bits), "checksum")?;
        reader.finish()?;
        let stream = Stream::new(widths, check_bits, &seed, entries, true)?;
        let difference = Difference {
            own: stream.walks.len(),
            stream,
            received: 0,
            signs: Vec::new(),
            tests: 0,
            touched: Vec::new(),
        };
        Ok(Self { difference, queue: Queue::default(), types: PhantomData })
    }

    /// Takes the next cell. Once they suffice, it gives the sender's entries less the receiver's.
    pub fn push(&mut self, cell: &[u8]) -> Result<Option<Listing<K, V>>, DecodeError> {
        let Difference { stream, received, tests, .. } = &mut self.difference;
        if cell.len() as u64 != stream.format.bits().div_ceil(8) {
            return Err(DecodeError::Inconsistent);
        } else if *received == MAX_CELLS || *tests >> TEST_BITS > 0 {
            return Err(DecodeError::Overfull);
        } else if *received as u64 == stream.end {
            stream.grow();
        }
        stream.format.add(
            &mut stream.cells,
            [*received].into_iter(),
            &stream.format.unpack(cell, 1),
        );
        (*received, *tests) = (*received + 1, *tests + 1);
        self.queue.grow(*received);
        self.queue.drain(&mut self.difference)?;
        if self.difference.tests >> TEST_BITS > 0 {
            return Err(DecodeError::Overfull);
        }

        // Every item is in cell 0, so it is the last to empty.
        let Difference { stream, received, own, signs, .. } = &self.difference;
        let cells = |count: usize| &stream.cells[..count * stream.format.words()];
        if !stream.format.are_empty(cells(1)) {
            Ok(None)
        } else if stream.format.are_empty(cells(*received)) {
            Listing::new(stream.widths, &stream.items[own * stream.widths.item()..], signs)
                .map(Some)
        } else {
            Err(DecodeError::Inconsistent)
        }
    }
}

impl Peelable for Difference {
    type Entry = (bool, Vec<u8>, Vec<u64>);

    fn pure(&mut self, place: usize) -> Option<Self::Entry> {
        // The checksum's width allows for no more tests than this.
        if self.tests >> TEST_BITS > 0 {
            return None;
        }
        let Stream { format, expander, cells, .. } = &self.stream;
        let (deleted, cell) =
            (format.sign(cells, place)?, &cells[place * format.words()..][..format.words()]);
        let (mut item, mut blocks, mut term) = (Vec::new(), Vec::new(), vec![0; format.words()]);
        self.tests += 1;
        format.candidate(cell, deleted, &mut item);
        expander.expand([(item.as_slice(), 0..format.blocks() as u8)].into_iter(), &mut blocks);
        format.single(&item, &blocks, !deleted, &mut term);
        format.cancels(cell, &term).then_some((deleted, item, term))
    }

    fn remove(&mut self, (deleted, item, term): Self::Entry) -> &[u32] {
        let stream = &mut self.stream;
        stream.items.extend(item);
        stream.terms.extend(term);
        stream.walks.push(Walk { cell: 0, block: stream.format.blocks() as u8 });
        self.signs.push(deleted);
        self.touched.clear();
        stream.advance(vec![stream.walks.len() - 1], |cell| self.touched.push(cell as u32));
        self.touched.retain(|&cell| (cell as usize) < self.received);
        &self.touched
    }
}
