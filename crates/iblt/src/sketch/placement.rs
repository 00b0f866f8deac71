//! An item's cell in each row, from its pseudorandom blocks.
//!
//! One block serves consecutive rows while their widths multiply to at most `2^64`.
//! Read as a fraction, it is multiplied by each width in turn, and each whole part
//! is a cell. Together they are the digits of one value in the product's codomain.

use crate::Layout;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Placement {
    /// For each block, the first cell and the width of each of its rows.
    blocks: Vec<Vec<(usize, u64)>>,
}

impl Placement {
    pub(super) fn new(layout: &Layout) -> Self {
        let (mut blocks, mut product, mut first) = (Vec::<Vec<_>>::new(), 1u128, 0);
        for width in layout.widths() {
            product *= u128::from(width);
            match blocks.last_mut().filter(|_| product <= 1 << 64) {
                Some(rows) => rows.push((first, width)),
                None => {
                    blocks.push(vec![(first, width)]);
                    product = width.into();
                }
            }
            first += width as usize;
        }
        Self { blocks }
    }

    pub(super) fn blocks(&self) -> usize {
        self.blocks.len()
    }

    /// Calls `visit` with the cells of each block.
    #[inline]
    pub(super) fn visit(&self, blocks: &[[u8; 16]], mut visit: impl FnMut(Cells<'_>)) {
        for (rows, block) in self.blocks.iter().zip(blocks) {
            visit(Cells { rows: rows.iter(), fraction: u128::from_le_bytes(*block) });
        }
    }
}

pub(super) struct Cells<'a> {
    rows: std::slice::Iter<'a, (usize, u64)>,
    fraction: u128,
}

impl Iterator for Cells<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let &(first, width) = self.rows.next()?;
        let low = u128::from(self.fraction as u64).wrapping_mul(width.into());
        let high = (self.fraction >> 64).wrapping_mul(width.into()).wrapping_add(low >> 64);
        self.fraction = high << 64 | u128::from(low as u64);
        Some(first.wrapping_add((high >> 64) as usize))
    }
}
