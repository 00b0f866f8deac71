use crate::OutOfRange;
use crate::layout::{Group, Layout};
use cipherpress_algebra::Ring;
use cipherpress_prf::{Codomain, Prf, Seed};
use std::num::NonZeroU64;

/// Sends each position to one cell of each row. Cells are numbered through the whole table.
///
/// Position `d` goes to cell `PRF(seed, width, d ‖ r)` of row `r`, with `d` in
/// twelve little-endian bytes and `r` in four.
#[derive(Clone, Debug)]
pub struct CellMap {
    groups: Vec<(Group, Codomain)>,
    rows: usize,
    cells: usize,
}

impl CellMap {
    /// The most cells in a table that is built, and not just planned.
    pub const MAX_CELLS: u64 = 1 << 28;

    /// The map of `layout` under `seed`.
    pub fn new(layout: &Layout, seed: &Seed) -> Result<Self, OutOfRange> {
        OutOfRange::check("the number of cells", layout.cells(), 1..=Self::MAX_CELLS)?;
        let prf = Prf::new(seed);
        let codomain = |width| prf.codomain(NonZeroU64::new(width).unwrap_or(NonZeroU64::MIN));
        Ok(Self {
            groups: layout.groups().iter().map(|&group| (group, codomain(group.width))).collect(),
            rows: layout.rows() as usize,
            cells: layout.cells() as usize,
        })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.cells
    }

    /// The number of cells in each group.
    pub(crate) fn group_sizes(&self) -> impl Iterator<Item = usize> + '_ {
        self.groups.iter().map(|(group, _)| group.rows as usize * group.width as usize)
    }

    /// Whether all rows have one total, given a sum for each cell.
    ///
    /// They do if each position added the same to all its cells, so this exposes junk at little cost.
    #[doc(hidden)]
    pub fn rows_agree<'a, R: Ring<Element: 'a>>(
        &self,
        ring: &R,
        mut sums: impl Iterator<Item = &'a R::Element>,
    ) -> bool {
        let widths = self
            .groups
            .iter()
            .flat_map(|(group, _)| std::iter::repeat_n(group.width as usize, group.rows as usize));
        let mut totals = widths.map(|width| {
            sums.by_ref().take(width).fold(ring.zero(), |total, sum| ring.add(&total, sum))
        });
        totals.next().is_none_or(|first| totals.all(|total| total == first))
    }

    /// Fills `out` with the cells of `position(0)`, `position(1)` and so on, one for each row.
    pub fn locate(&self, position: impl Fn(usize) -> u64, out: &mut [u32]) {
        let count = out.len() / self.rows;
        let (mut first_row, mut first_cell) = (0, 0);
        for (group, codomain) in &self.groups {
            let (rows, width) = (group.rows as usize, group.width as u32);
            // Two cursors over (input, row), which spare a division for each block.
            let cursor = || {
                let (mut input, mut row) = (0, 0);
                move || {
                    let now = (input, row);
                    (input, row) = if row + 1 == rows { (input + 1, 0) } else { (input, row + 1) };
                    now
                }
            };
            let (mut read, mut write) = (cursor(), cursor());
            codomain.evaluate_blocks(
                count * rows,
                |_| {
                    let (input, row) = read();
                    (u128::from(position(input)) | ((first_row + row) as u128) << 96).to_le_bytes()
                },
                |_, cell| {
                    let (input, row) = write();
                    out[input * self.rows + first_row + row] =
                        first_cell + row as u32 * width + cell as u32;
                },
            );
            first_row += rows;
            first_cell += group.rows * width;
        }
    }
}
