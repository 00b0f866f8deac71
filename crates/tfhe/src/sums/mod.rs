//! The table of LWE sums, in 32-bit words.
//!
//! Coordinates are cut into tiles, and each tile of the table is summed apart.
//! Records are staged until there are enough to pay for one pass over the table.

mod narrow;
mod pass;

use crate::encoding::{Class, Encoding, Slot, Symbol};
use crate::keys::{PACKED, PackingKey};
use crate::reencode::Tables;
use crate::sealed;
use cipherpress_he::{Batch, Error, MAX_TABLE_BYTES, Shape};
use narrow::Narrow;
use pass::Pass;
use rayon::prelude::*;
use std::fmt;

const TILE: usize = 32;
type Tile = [u32; TILE];

const STAGING_BYTES: usize = 192 << 20;

/// A table of running LWE sums.
pub struct Sums {
    pub(crate) encoding: Encoding,
    /// The lookup tables, if the inputs are blocks.
    pub(crate) tables: Option<Tables>,
    /// What each record is staged as. Those of the unscaled slots come first, in their order.
    pub(crate) symbols: Vec<Symbol>,
    slots: Vec<Slot>,
    /// For each tile of coordinates, each slot of each cell.
    table: Vec<Vec<Tile>>,
    staged: Staged,
    capacity: usize,
}

#[derive(Default)]
struct Staged {
    records: usize,
    /// For each tile of coordinates, each symbol of each record.
    symbols: Vec<Vec<Tile>>,
    /// Each record's cell in each row.
    cells: Vec<u32>,
    /// Each record's multiplier for each binary slot, and for each scaled slot.
    bits: Vec<u8>,
    factors: Vec<i32>,
}

impl Sums {
    pub(crate) fn new(
        shape: &Shape,
        encoding: Encoding,
        dimension: usize,
        tables: Option<Tables>,
    ) -> Result<Self, Error> {
        let (tiles, sums) = ((dimension + 1).div_ceil(TILE), encoding.sums(shape));
        let bytes = sums.saturating_mul((tiles * size_of::<Tile>()) as u64);
        if bytes > MAX_TABLE_BYTES {
            return Err(Error::too_large(bytes));
        }
        let slots = encoding.slots(shape);
        let mut symbols = Vec::new();
        for slot in &slots {
            if slot.class == Class::Unscaled || !symbols.contains(&slot.symbol) {
                symbols.push(slot.symbol);
            }
        }
        let record_bytes = symbols.len() * tiles * size_of::<Tile>()
            + (4 + shape.widths().len() / 4) * slots.len();
        Ok(Self {
            encoding,
            tables,
            symbols,
            slots,
            table: (0..tiles).map(|_| vec![[0; TILE]; sums as usize]).collect(),
            staged: Staged { symbols: vec![Vec::new(); tiles], ..Staged::default() },
            capacity: STAGING_BYTES / record_bytes.max(1),
        })
    }

    /// Stages a batch, given the words of each symbol of each of its records.
    pub(crate) fn add<C>(&mut self, batch: &Batch<'_, C>, symbols: &[&[u64]]) {
        if self.staged.records + batch.records() > self.capacity {
            self.flush(batch.shape());
        }
        let (staged, count) = (&mut self.staged, self.symbols.len());
        for record in 0..batch.records() {
            staged.cells.extend(batch.cells(record));
            for slot in self.slots.iter().skip_while(|slot| slot.class == Class::Unscaled) {
                let multiplier = batch.multiplier(record, &batch.shape().lanes()[slot.lane])[0];
                if slot.class == Class::Binary {
                    staged.bits.push(multiplier as u8 & 1);
                } else {
                    let modulus = self.encoding.modulus(slot.symbol.0);
                    let centred = (multiplier % modulus + modulus / 2) % modulus;
                    staged.factors.push(centred as i32 - (modulus / 2) as i32);
                }
            }
        }
        staged.records += batch.records();
        let signs: Vec<_> = (0..symbols.len()).map(|i| batch.negated(i / count)).collect();
        // Runs of tiles, so that each input is read in long pieces.
        let run = staged.symbols.len().div_ceil(rayon::current_num_threads());
        let room = self.capacity.max(batch.records()) * count;
        staged.symbols.par_chunks_mut(run).enumerate().for_each(|(number, tiles)| {
            tiles.iter_mut().for_each(|tile| tile.reserve_exact(room.saturating_sub(tile.len())));
            pulp::Arch::new().dispatch(Narrow {
                symbols,
                signs: &signs,
                first: number * run * TILE,
                tiles,
            });
        });
    }

    /// Adds the staged records to the table.
    fn flush(&mut self, shape: &Shape) {
        let pass = Pass::new(shape, &self.slots, &self.symbols, &self.staged);
        let tiles = self.table.par_iter_mut().zip(&self.staged.symbols);
        tiles.for_each(|(table, symbols)| pass.run(pulp::Arch::new(), table, symbols));
        let Staged { records, symbols, cells, bits, factors } = &mut self.staged;
        *records = 0;
        symbols.iter_mut().for_each(Vec::clear);
        cells.clear();
        bits.clear();
        factors.clear();
    }

    /// Packs the sums into GLWE ciphertexts, and rounds them.
    pub(crate) fn seal(mut self, shape: &Shape, key: &PackingKey) -> Vec<u8> {
        self.flush(shape);
        drop(self.staged);
        let (sums, dimension, key) =
            (self.table[0].len(), key.parameters().dimension, key.transformed());
        let pack = |first: usize| {
            let (count, mut packer) = (PACKED.min(sums - first), key.packer());
            let mut column = vec![0; count];
            for coordinate in 0..=dimension {
                let tiles = &self.table[coordinate / TILE][first..];
                column.iter_mut().zip(tiles).for_each(|(to, tile)| *to = tile[coordinate % TILE]);
                if coordinate < dimension {
                    packer.add(coordinate, &column);
                }
            }
            packer.finish(&column)
        };
        let packed: Vec<_> = (0..sums).into_par_iter().step_by(PACKED).map(pack).collect();
        cipherpress_wire::bits::pack(
            packed.into_iter().flatten().zip(sealed::widths(&self.encoding, sums as u64)),
        )
    }
}

impl fmt::Debug for Sums {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sums").field("encoding", &self.encoding).finish_non_exhaustive()
    }
}
