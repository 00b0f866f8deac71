//! The search for small layouts: a few wide rows for the bulk, and a tail of narrow ones.

mod estimate;

use crate::{Group, Layout, OutOfRange, Peeling, bound};
use estimate::Estimate;
use libm::{exp2, log, log2, pow};

/// What to give up for what.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prefer {
    /// The fewest bytes.
    Size,
    /// A few more bytes where they save much work.
    #[default]
    Balanced,
    /// The least work.
    Speed,
}

/// Finds layouts on which full peeling sticks with probability at most `2^-failure_bits`.
#[derive(Clone, Debug)]
pub struct Planner {
    max_entries: u64,
    failure_bits: f64,
    least_width: u64,
}

/// `wide` rows of `width` cells, then `tail` cells spread evenly over the other rows.
#[derive(Clone, Copy, Debug)]
struct Stack {
    rows: u32,
    wide: u32,
    width: u64,
    tail: u64,
}

impl Stack {
    fn cells(&self) -> u64 {
        u64::from(self.wide) * self.width + self.tail
    }

    fn groups(&self) -> Vec<Group> {
        let narrow = self.rows - self.wide;
        let (width, extra) =
            (self.tail / u64::from(narrow), (self.tail % u64::from(narrow)) as u32);
        let groups = [(self.wide, self.width), (extra, width + 1), (narrow - extra, width)];
        let mut merged: Vec<Group> = Vec::new();
        for (rows, width) in groups.into_iter().filter(|group| group.0 > 0) {
            match merged.iter_mut().find(|group| group.width == width) {
                Some(group) => group.rows += rows,
                None => merged.push(Group { rows, width }),
            }
        }
        merged
    }
}

/// The least `x` in `low..=high` that passes, to one part in 1,024, given that `high` does.
fn least(mut low: u64, mut high: u64, mut passes: impl FnMut(u64) -> bool) -> u64 {
    while high - low > high >> 10 {
        // Halve the ratio while it is large, and the difference after.
        let ratio_middle = (low as f64 * high as f64).sqrt() as u64;
        let middle = if high > 4 * low { ratio_middle.max(low) } else { low.midpoint(high) };
        if passes(middle) { high = middle } else { low = middle + 1 }
    }
    high
}

impl Planner {
    /// The most entries that can be planned for.
    pub const MAX_ENTRIES: u64 = 1 << 40;

    /// A planner for at most `max_entries` entries.
    pub fn new(max_entries: u64, failure_bits: f64) -> Result<Self, OutOfRange> {
        OutOfRange::check("the number of entries", max_entries, 0..=Self::MAX_ENTRIES)?;
        OutOfRange::check("failure_bits", failure_bits, 1.0..=160.0)?;
        Ok(Self { max_entries, failure_bits, least_width: 1 })
    }

    /// Allows no row narrower than `width`, as noise may demand.
    pub fn least_width(self, width: u64) -> Self {
        Self { least_width: width.clamp(1, Self::MAX_ENTRIES), ..self }
    }

    /// The best layout where work is in proportion to the number of rows.
    pub fn plan(&self, prefer: Prefer) -> Layout {
        let weight = match prefer {
            Prefer::Size => 0.0,
            Prefer::Balanced => 0.25,
            Prefer::Speed => 1.0,
        };
        self.plan_by(|layout| layout.cells() as f64 * pow(layout.rows().into(), weight))
    }

    /// The layout of least `cost`, among the smallest found for each number of rows.
    pub fn plan_by(&self, mut cost: impl FnMut(&Layout) -> f64) -> Layout {
        let costed = self.frontier().into_iter().map(|layout| (cost(&layout), layout));
        let best = costed.min_by(|a, b| a.0.total_cmp(&b.0));
        self.settle(best.map_or_else(|| self.single_row(), |(_, layout)| layout))
    }

    /// The smallest layout whose rows all have one width: the classic table.
    pub fn equal_width(&self) -> Layout {
        let Some(mut estimate) = self.estimate() else { return self.single_row() };
        let layouts = self.row_counts().filter_map(|rows| {
            let mut passes = |width| estimate.passes(&[Group { rows, width }]);
            let most = self.most_cells() / u64::from(rows);
            let width = passes(most).then(|| least(self.least_width, most, passes))?;
            Some(Layout { groups: vec![Group { rows, width }] })
        });
        self.settle(layouts.min_by_key(Layout::cells).unwrap_or_else(|| self.single_row()))
    }

    fn single_row(&self) -> Layout {
        Layout { groups: vec![Group { rows: 1, width: self.least_width }] }
    }

    fn estimate(&self) -> Option<Estimate> {
        (self.max_entries >= 2)
            .then(|| Estimate::new(self.max_entries, -self.failure_bits * log(2.0)))
    }

    /// The bits of cell numbers that keep every pair of entries apart.
    fn pair_bits(&self) -> f64 {
        self.failure_bits + 2.0 * log2(self.max_entries as f64)
    }

    /// No layout worth having is larger.
    fn most_cells(&self) -> u64 {
        let bits = self.pair_bits() as u64 + 1;
        (32 + bits / 4) * self.max_entries + bits * (16 + self.least_width)
    }

    /// Rows of three cells tell pairs apart most cheaply, so more rows than these never help.
    fn row_counts(&self) -> impl Iterator<Item = u32> {
        1..=(self.pair_bits() / log2(self.least_width.max(3) as f64)) as u32 + 4
    }

    /// By estimate, each layout that is smaller than all with fewer rows.
    fn frontier(&self) -> Vec<Layout> {
        let Some(mut estimate) = self.estimate() else { return Vec::new() };
        let (mut found, mut cells, mut wide) = (Vec::new(), self.most_cells(), 3);
        let mut idle = 0;
        for rows in self.row_counts().filter(|rows| rows % (1 + rows / 32) == 0) {
            let mut best: Option<Stack> = None;
            // The best number of wide rows changes slowly, so walk from the last one.
            let start = wide.min(rows - 1);
            for step in [-1, 1] {
                let mut next = if step < 0 { Some(start) } else { Some(start + 1) };
                while let Some(count) = next.filter(|&count| count < rows) {
                    let limit = best.map_or(self.most_cells(), |stack| stack.cells());
                    match self.smallest(&mut estimate, rows, count) {
                        Some(stack) if stack.cells() < limit => best = Some(stack),
                        _ if best.is_some() => break,
                        _ => {}
                    }
                    next = count.checked_add_signed(step);
                }
            }
            let Some(stack) = best else { continue };
            wide = stack.wide;
            idle = if stack.cells() + cells / 2000 < cells { 0 } else { idle + 1 };
            if idle > 4 {
                break;
            }
            if stack.cells() < cells {
                cells = stack.cells();
                found.push(Layout { groups: stack.groups() });
            }
        }
        found
    }

    /// About the smallest stack with `wide` wide rows among `rows`.
    fn smallest(&self, estimate: &mut Estimate, rows: u32, wide: u32) -> Option<Stack> {
        let narrow = u64::from(rows - wide);
        let most = self.most_cells() / u64::from(rows);
        let mut passes = |width, tail| estimate.passes(&Stack { rows, wide, width, tail }.groups());
        if !passes(most, most * narrow) {
            return None;
        }
        let even = least(self.least_width, most, |width| passes(width, width * narrow));
        let mut best = Stack { rows, wide, width: even, tail: even * narrow };
        // Shrink the tail and let the wide rows make up for it. Each round looks closer.
        let (mut low, mut high) = (self.least_width * narrow, best.tail);
        for _ in 0..8 {
            let ratio = pow(high as f64 / low as f64, 1.0 / 6.0);
            for step in 0..=6 {
                let tail = ((low as f64 * pow(ratio, step.into())).round() as u64).clamp(low, high);
                let Some(room) = best.cells().checked_sub(tail + 1) else { break };
                let widest = room.checked_div(wide.into()).unwrap_or(even);
                if widest >= even && passes(widest, tail) {
                    let width = least(even, widest, |width| passes(width, tail));
                    best = Stack { rows, wide, width, tail };
                }
            }
            if high - low <= 6 || ratio < 1.002 {
                break;
            }
            low = low.max((best.tail as f64 / ratio) as u64).min(best.tail);
            high = high.min((best.tail as f64 * ratio).ceil() as u64).max(best.tail);
        }
        Some(best)
    }

    /// Widens the first rows until the proven bound holds, and not just the estimate.
    fn settle(&self, mut layout: Layout) -> Layout {
        let mut step = 1 + (layout.groups[0].width >> 12);
        while bound::stuck(&layout, self.max_entries, Peeling::Full) > exp2(-self.failure_bits) {
            layout.groups[0].width += step;
            step += step.div_ceil(2);
        }
        layout
    }
}
