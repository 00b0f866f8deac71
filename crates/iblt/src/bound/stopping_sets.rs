//! The bound for full peeling: `Σ_{s=2..t} C(t,s) · Π_rows Q(s, width)`.
//!
//! Small `s` are summed exactly. The rest is covered by blocks, each bounded by
//! a geometric series, and the largest blocks are split until they are tight.

use super::occupancy::{EXACT, Saddle, ln_exact};
use super::{ln_add, ln_choose, ln_factorial};
use crate::Layout;
use libm::{expm1, log};

/// Stopping early leaves the bound valid, only looser.
const MAX_SPLITS: usize = 1000;
/// Blocks this far below the sum so far (in natural logarithms) are left as they are.
const NEGLIGIBLE: f64 = 12.0;

pub(super) fn ln_bound(layout: &Layout, t: u64) -> f64 {
    let most = t.min(EXACT as u64) as usize;
    let mut terms: Vec<_> = (0..=most).map(|s| ln_choose(t, s as u64)).collect();
    for group in layout.groups() {
        for (term, ln_q) in terms.iter_mut().zip(ln_exact(most, group.width)) {
            *term += f64::from(group.rows) * ln_q;
        }
    }
    let mut total = terms[2..].iter().copied().fold(f64::NEG_INFINITY, ln_add) + 1e-9;

    let starts = std::iter::successors(Some(EXACT as u64 + 1), |s| s.checked_mul(2));
    let mut open: Vec<_> = starts
        .take_while(|&first| first <= t)
        .map(|first| Block::new(layout, t, first, t.min(first.saturating_mul(2) - 1)))
        .collect();
    for _ in 0..MAX_SPLITS {
        let largest = (0..open.len()).max_by(|&a, &b| open[a].ln_sum.total_cmp(&open[b].ln_sum));
        let Some(largest) = largest.filter(|&i| total < 0.0 && open[i].ln_sum > total - NEGLIGIBLE)
        else {
            break;
        };
        let Block { first, last, ln_sum, saddles } = open.swap_remove(largest);
        let rows: f64 = saddles.iter().map(|(rows, _)| rows).sum();
        // About how far the straight lines are from the curves that they bound.
        let curvature = rows / first as f64 + 1.0 / first.min(t - last + 1) as f64;
        if curvature * ((last - first) as f64).powi(2) < 0.25 {
            let peaks: f64 = saddles.iter().map(|(rows, saddle)| rows * saddle.ln_peak()).sum();
            total = ln_add(total, ln_sum + peaks);
        } else {
            let middle = first.midpoint(last);
            open.push(Block::new(layout, t, first, middle));
            open.push(Block::new(layout, t, middle + 1, last));
        }
    }
    open.iter().map(|block| block.ln_sum).fold(total, ln_add)
}

/// The terms from `first` to `last`, bounded with `P(ΣY = s) ≤ 1`.
struct Block {
    first: u64,
    last: u64,
    ln_sum: f64,
    /// The rows that count. The others are bounded by `Q ≤ 1`.
    saddles: Vec<(f64, Saddle)>,
}

impl Block {
    fn new(layout: &Layout, t: u64, first: u64, last: u64) -> Self {
        let middle = first.midpoint(last);
        let saddles: Vec<_> = (layout.groups().iter())
            .filter(|group| Saddle::ln_estimate(middle, group.width) < -0.01)
            .filter_map(|group| Some((group.rows.into(), Saddle::new(middle, group.width)?)))
            .collect();
        // ln C(t,s) is concave, so it lies under a tangent. ln s! is convex, so it
        // lies under the chord through the block's ends.
        let slope = if middle < t { log((t - middle) as f64 / (middle + 1) as f64) } else { 0.0 };
        let [at_first, at_last] = [first, last].map(|s| {
            let tangent = ln_choose(t, middle) + slope * (s as f64 - middle as f64);
            saddles.iter().fold(tangent, |sum, (rows, saddle)| {
                let (factorial, scale) = (ln_factorial(s), saddle.ln_scale(s));
                let rounding = 1e-14 * (factorial + scale.abs() + tangent.abs());
                sum + rows * (factorial + scale + rounding)
            })
        });
        let count = (last - first + 1) as f64;
        let decay = (at_first - at_last).abs() / (count - 1.0).max(1.0);
        let series = if decay < 1e-12 { count } else { expm1(-decay * count) / expm1(-decay) };
        Self { first, last, ln_sum: at_first.max(at_last) + log(series) + 1e-9, saddles }
    }
}
