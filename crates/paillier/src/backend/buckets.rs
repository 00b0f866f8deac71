//! Several narrow rows summed as one row of their product's width.
//!
//! A record then costs one multiplication for the whole bundle, and the buckets
//! are folded into the real cells once, at the end.

use crate::lanes::{Engine, Store};
use cipherpress_he::Shape;

/// Rows that share buckets. A bucket's number has one digit for each row, the first row's highest.
#[derive(Debug)]
pub(super) struct Bundle {
    rows: Vec<Row>,
    buckets: usize,
}

#[derive(Debug)]
struct Row {
    number: usize,
    first_cell: usize,
    width: usize,
}

/// Folding costs about this many multiplications a bucket.
pub(super) const FOLD_COST: f64 = 2.7;

/// Bundles the rows of `shape`, first fit.
pub(super) fn bundles(shape: &Shape) -> Vec<Bundle> {
    // Keep folding a small part of the work, and the buckets within tens of megabytes.
    let most = (shape.length() / 16).min(8192 / shape.lanes().len().max(2) as u64) as usize;
    let (mut bundles, mut first_cell) = (Vec::<Bundle>::new(), 0usize);
    // Bundles that not even a row of two cells fits into are not looked at again.
    let mut open = 0;
    for (number, &width) in shape.widths().iter().enumerate() {
        let width = usize::try_from(width).unwrap_or(usize::MAX);
        let row = Row { number, first_cell, width };
        first_cell = first_cell.saturating_add(width);
        open += bundles[open..].iter().take_while(|bundle| bundle.buckets > most / 2).count();
        let fits = |bundle: &&mut Bundle| bundle.buckets.saturating_mul(width) <= most;
        match bundles[open..].iter_mut().take(64).find(fits) {
            Some(bundle) => {
                bundle.buckets *= width;
                bundle.rows.push(row);
            }
            None => bundles.push(Bundle { rows: vec![row], buckets: width }),
        }
    }
    bundles
}

impl Bundle {
    pub(super) fn buckets(&self) -> usize {
        self.buckets
    }

    /// The bucket of a record that has `cells` in the table's rows.
    pub(super) fn bucket(&self, cells: &[u32]) -> usize {
        let digit = |row: &Row| cells[row.number] as usize - row.first_cell;
        self.rows.iter().fold(0, |high, row| high * row.width + digit(row))
    }

    /// Multiplies `buckets` into `cells`. Both have `lanes` residues to an item.
    pub(super) fn fold(
        &self,
        engine: &Engine,
        lanes: usize,
        mut buckets: Store,
        cells: &mut Store,
    ) {
        for (left, row) in self.rows.iter().enumerate().rev() {
            let jobs = |to: &dyn Fn(usize) -> usize| {
                (0..buckets.len()).map(|i| (to(i / lanes) * lanes + i % lanes, i)).collect()
            };
            cells.absorb(engine, &buckets, jobs(&|bucket| row.first_cell + bucket % row.width));
            if left > 0 {
                let mut coarser = Store::new(engine, buckets.len() / row.width);
                coarser.absorb(engine, &buckets, jobs(&|bucket| bucket / row.width));
                buckets = coarser;
            }
        }
    }
}
