//! One position a slot: a matrix–vector product by diagonals, with baby and giant steps.
//!
//! Each of a ciphertext's two rows of slots is cut into blocks with one slot for
//! each lane. An input slot adds its terms to the nearest slot of each lane at or
//! before it, which takes as many diagonals as a block has slots. The client adds
//! up the blocks in the clear, which saves the server all rotations for that.

mod client;
mod model;
mod rotations;
mod server;

pub use client::SlotClient;
pub use rotations::Rotations;
pub use server::SlotServer;

const NAME: &str = "bfv-slots";

/// The blocks of one row of slots.
#[derive(Clone, Copy, Debug)]
struct Blocks {
    row: usize,
    count: usize,
}

impl Blocks {
    /// `None` if a row cannot hold that many lanes.
    fn new(degree: usize, lanes: usize) -> Option<Self> {
        let row = degree / 2;
        (1..=row).contains(&lanes).then(|| Self { row, count: row / lanes })
    }

    fn diagonals(&self) -> usize {
        self.row.div_ceil(self.count)
    }

    /// Each block's slots. Some blocks have spare slots at their end.
    fn ranges(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        (0..self.count)
            .map(|block| block * self.row / self.count..(block + 1) * self.row / self.count)
    }
}
