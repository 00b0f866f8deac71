//! The peeling loop. Tables differ only in what a cell is and when it is pure.

use crate::DecodeError;
use std::collections::VecDeque;

/// The order in which a decoder peels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Peeling {
    /// In all rows, until nothing moves.
    Full,
    /// The paper's decoder: each group of rows is read once, in order.
    OnePass,
}

pub(crate) trait Peelable {
    type Entry;

    /// The entry that `cell` holds alone, if it is pure.
    fn pure(&self, cell: usize) -> Option<Self::Entry>;

    /// Takes `entry` out of the table and returns its cells. The pure cell ends empty.
    fn remove(&mut self, entry: Self::Entry) -> Result<&[u32], DecodeError>;

    /// Whether `entry` was removed before.
    fn was_removed(&self, entry: &Self::Entry) -> bool;
}

/// Peels a table whose groups have `group_sizes` cells. The caller checks what is left.
///
/// An honest cell that has been emptied stays empty, so there are at most as
/// many removals as cells. That limit bounds the work on a crafted table.
pub(crate) fn peel<T: Peelable>(
    table: &mut T,
    peeling: Peeling,
    group_sizes: impl Iterator<Item = usize>,
) -> Result<(), DecodeError> {
    match peeling {
        Peeling::Full => {
            let mut queue = Queue::default();
            queue.grow(group_sizes.sum());
            queue.drain(table)
        }
        Peeling::OnePass => {
            let mut start = 0;
            for size in group_sizes {
                let found: Vec<_> = (start..start + size).filter_map(|c| table.pure(c)).collect();
                for entry in found {
                    // An entry can be alone in several rows of one group.
                    if !table.was_removed(&entry) {
                        table.remove(entry)?;
                    }
                }
                start += size;
            }
            Ok(())
        }
    }
}

/// The cells that have changed since they were last found impure.
#[derive(Debug, Default)]
pub(crate) struct Queue {
    waiting: VecDeque<u32>,
    queued: Vec<bool>,
    removals: usize,
}

impl Queue {
    /// Adds cells at the end of the table, up to `cells` in all.
    pub(crate) fn grow(&mut self, cells: usize) {
        self.waiting.extend(self.queued.len() as u32..cells as u32);
        self.queued.resize(cells, true);
    }

    pub(crate) fn drain<T: Peelable>(&mut self, table: &mut T) -> Result<(), DecodeError> {
        while let Some(cell) = self.waiting.pop_front() {
            self.queued[cell as usize] = false;
            let Some(entry) = table.pure(cell as usize) else { continue };
            self.removals += 1;
            if self.removals > self.queued.len() || table.was_removed(&entry) {
                return Err(DecodeError::Inconsistent);
            }
            for &touched in table.remove(entry)? {
                if !std::mem::replace(&mut self.queued[touched as usize], true) {
                    self.waiting.push_back(touched);
                }
            }
        }
        Ok(())
    }
}
