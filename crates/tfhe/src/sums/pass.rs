//! One pass over a tile of the table, cell by cell, for all staged records.
//!
//! Many slots are the flag times a bit. For those, a few records of one cell form
//! a group, all subset sums of the group's flags are tabulated, and each slot
//! takes one addition for the whole group: the method of the Four Russians.

use super::{TILE, Tile};
use crate::encoding::{Class, Slot, Symbol};
use cipherpress_he::Shape;
use rayon::prelude::*;

/// The subset sums in use at one time fit the first-level cache.
const SUBSET_SUMS: usize = 192;

/// Records that wait for a pass.
#[derive(Default)]
pub(super) struct Staged {
    pub(super) records: usize,
    /// For each tile of coordinates, each symbol of each record.
    pub(super) symbols: Vec<Vec<Tile>>,
    /// Each record's cell in each row.
    pub(super) cells: Vec<u32>,
    /// Each record's multiplier for each binary slot, and for each scaled slot.
    pub(super) bits: Vec<u8>,
    pub(super) factors: Vec<i32>,
}

pub(super) struct Pass<'a> {
    slots: usize,
    symbols: usize,
    unscaled: usize,
    binary: usize,
    /// The staged symbol of the flag, and of each scaled slot.
    flag: usize,
    scaled: Vec<usize>,
    factors: &'a [i32],
    group: usize,
    cells: Vec<Cell>,
}

struct Cell {
    number: usize,
    records: Vec<usize>,
    /// For each group and each binary slot, the subset of the group that the slot takes.
    subsets: Vec<u8>,
}

#[inline(always)]
fn add(sum: &mut Tile, term: &Tile) {
    for i in 0..TILE {
        sum[i] = sum[i].wrapping_add(term[i]);
    }
}

/// A pass as pulp takes it, so that all of it is compiled for each instruction set.
struct Run<'a> {
    pass: &'a Pass<'a>,
    table: &'a mut [Tile],
    symbols: &'a [Tile],
}

impl pulp::WithSimd for Run<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Self { pass, table, symbols } = self;
        let whole = pass.unscaled / 3 * 3;
        for first in (0..whole).step_by(3) {
            pass.add_unscaled::<3>(first, table, symbols);
        }
        for first in whole..pass.unscaled {
            pass.add_unscaled::<1>(first, table, symbols);
        }
        let mut subset_sums = vec![[0; TILE]; SUBSET_SUMS];
        for cell in &pass.cells {
            let sums = &mut table[cell.number * pass.slots..][pass.unscaled..pass.slots];
            let (binary, scaled) = sums.split_at_mut(pass.binary);
            if !binary.is_empty() {
                pass.add_binary(cell, binary, symbols, &mut subset_sums);
            }
            if !scaled.is_empty() {
                pass.add_scaled(cell, scaled, symbols);
            }
        }
    }
}

impl<'a> Pass<'a> {
    pub(super) fn new(
        shape: &Shape,
        slots: &[Slot],
        symbols: &[Symbol],
        staged: &'a Staged,
    ) -> Self {
        let count = |class| slots.iter().filter(|slot| slot.class == class).count();
        let (unscaled, binary) = (count(Class::Unscaled), count(Class::Binary));
        let place = |symbol| symbols.iter().position(|&s| s == symbol).unwrap_or(0);
        let group = (1..=6).min_by_key(|group| 60 * (binary + (2 << group)) / group).unwrap_or(1);

        let rows = shape.widths().len();
        let mut visits: Vec<_> =
            staged.cells.iter().enumerate().map(|(i, &cell)| (cell, i / rows)).collect();
        visits.par_sort_unstable();
        let cell = |visits: &[(u32, usize)]| {
            let records: Vec<_> = visits.iter().map(|visit| visit.1).collect();
            let mut subsets = vec![0; records.len().div_ceil(group) * binary];
            for (i, record) in records.iter().enumerate() {
                let pairs = subsets[i / group * binary..]
                    .iter_mut()
                    .zip(&staged.bits[record * binary..][..binary]);
                pairs.for_each(|(subset, bit)| *subset |= bit << (i % group % 8));
            }
            Cell { number: visits[0].0 as usize, records, subsets }
        };
        Self {
            slots: slots.len(),
            symbols: symbols.len(),
            unscaled,
            binary,
            flag: place((0, 0)),
            scaled: slots[unscaled + binary..].iter().map(|slot| place(slot.symbol)).collect(),
            factors: &staged.factors,
            group,
            cells: visits.par_chunk_by(|a, b| a.0 == b.0).map(cell).collect(),
        }
    }

    /// Adds one tile of the staged `symbols` to the same tile of the `table`.
    pub(super) fn run(&self, arch: pulp::Arch, table: &mut [Tile], symbols: &[Tile]) {
        arch.dispatch(Run { pass: self, table, symbols });
    }

    /// `WIDTH` unscaled slots from `first` on. So few keep their sums in registers and their symbols in cache.
    #[inline(always)]
    fn add_unscaled<const WIDTH: usize>(&self, first: usize, table: &mut [Tile], symbols: &[Tile]) {
        for cell in &self.cells {
            let sums = &mut table[cell.number * self.slots + first..][..WIDTH];
            let mut totals = [[0; TILE]; WIDTH];
            totals.copy_from_slice(sums);
            for &record in &cell.records {
                let own =
                    &symbols[record.wrapping_mul(self.symbols).wrapping_add(first)..][..WIDTH];
                for i in 0..WIDTH {
                    add(&mut totals[i], &own[i]);
                }
            }
            sums.copy_from_slice(&totals);
        }
    }

    #[inline(always)]
    fn add_scaled(&self, cell: &Cell, sums: &mut [Tile], symbols: &[Tile]) {
        for &record in &cell.records {
            let (own, factors) =
                (&symbols[record * self.symbols..], &self.factors[record * sums.len()..]);
            for ((sum, &symbol), &factor) in sums.iter_mut().zip(&self.scaled).zip(factors) {
                for (sum, term) in sum.iter_mut().zip(&own[symbol]) {
                    *sum = sum.wrapping_add(term.wrapping_mul(factor as u32));
                }
            }
        }
    }

    #[inline(always)]
    fn add_binary(
        &self,
        cell: &Cell,
        sums: &mut [Tile],
        symbols: &[Tile],
        subset_sums: &mut [Tile],
    ) {
        let (size, groups) = (1 << self.group, SUBSET_SUMS >> self.group);
        let runs =
            cell.records.chunks(groups * self.group).zip(cell.subsets.chunks(groups * self.binary));
        for (records, subsets) in runs {
            for (group, table) in records.chunks(self.group).zip(subset_sums.chunks_exact_mut(size))
            {
                for (i, record) in group.iter().enumerate() {
                    let flag = symbols[record * self.symbols + self.flag];
                    let (without, with) = table.split_at_mut(1 << i);
                    for (with, without) in with.iter_mut().zip(without.iter()) {
                        let mut sum = flag;
                        add(&mut sum, without);
                        *with = sum;
                    }
                }
            }
            let used = records.len().div_ceil(self.group);
            for (slot, sum) in sums.iter_mut().enumerate() {
                let (mut total, mut at, mut table) = (*sum, slot, 0usize);
                for _ in 0..used {
                    add(&mut total, &subset_sums[table | usize::from(subsets[at])]);
                    (at, table) = (at.wrapping_add(self.binary), table.wrapping_add(size));
                }
                *sum = total;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    #[test]
    fn every_path_equals_the_plain_sum() {
        let mut rng = StdRng::seed_from_u64(1);
        for binary in [0, 1, 9, 70, 2000] {
            let slot = |class, source| Slot { lane: 0, symbol: (source, 0), class };
            let mut slots = vec![slot(Class::Unscaled, 1); 4];
            slots.extend(vec![slot(Class::Binary, 0); binary]);
            slots.push(slot(Class::Scaled, 0));
            let (shape, records) = (Shape::new(150, 1, [1, 3]), 150);
            let staged = Staged {
                records,
                symbols: vec![(0..5 * records).map(|_| rng.random()).collect()],
                cells: (0..records).flat_map(|_| [0, rng.random_range(1..4)]).collect(),
                bits: (0..records * binary).map(|_| rng.random_range(0..2)).collect(),
                factors: (0..records).map(|_| rng.random_range(-8..9)).collect(),
            };
            let mut expected = vec![[0; TILE]; 4 * slots.len()];
            for (visit, &cell) in staged.cells.iter().enumerate() {
                let (record, own) = (visit / 2, &staged.symbols[0][visit / 2 * 5..]);
                let bits = staged.bits[record * binary..][..binary]
                    .iter()
                    .map(|&bit| (own[4], bit.into()));
                let terms = own[..4]
                    .iter()
                    .map(|&term| (term, 1))
                    .chain(bits)
                    .chain([(own[4], staged.factors[record])]);
                for (sum, (term, factor)) in
                    expected[cell as usize * slots.len()..].iter_mut().zip(terms)
                {
                    add(sum, &term.map(|word| word.wrapping_mul(factor as u32)));
                }
            }
            for arch in [pulp::Arch::Scalar, pulp::Arch::new()] {
                let mut table = vec![[0; TILE]; expected.len()];
                Pass::new(&shape, &slots, &[(1, 0), (1, 0), (1, 0), (1, 0), (0, 0)], &staged).run(
                    arch,
                    &mut table,
                    &staged.symbols[0],
                );
                assert!(table == expected, "{binary} binary slots");
            }
        }
    }
}
