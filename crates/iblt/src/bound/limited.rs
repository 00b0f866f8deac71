//! The paper's own bound, which needs only `k`-wise independent hashing.
//!
//! Each group must leave at most half of the `r` entries that reach it. For a row of
//! `C·r` cells that fails with probability at most `4·(8e/C)^min(k/2, r/C)` by the
//! paper's Theorem 2, and at most `2/C` by Markov's inequality. Rows are independent.

use crate::Layout;
use libm::pow;
use std::f64::consts::E;

/// Reducing a field element to a row's width makes two entries collide at most this much more often.
const BIAS: f64 = 1.0 + 1e-9;

/// The probability that peeling sticks on at most `max_entries` entries under `independence`-wise hashing.
///
/// It is 1 unless the layout is like the paper's.
pub(crate) fn limited_independence(layout: &Layout, max_entries: u64, independence: u32) -> f64 {
    let (mut left, mut total) = (max_entries, 0.0);
    for group in layout.groups() {
        if left <= 1 {
            return f64::min(total, 1.0);
        }
        let c = group.width as f64 / left as f64 / BIAS;
        let moment = f64::from(independence / 2).min((left as f64 / c).floor());
        let moments = if c >= 8.0 * E { 4.0 * pow(8.0 * E / c, moment) } else { 1.0 };
        let pairs = if independence >= 2 { 2.0 / c } else { 1.0 };
        total += pow(moments.min(pairs).min(1.0), group.rows.into());
        left /= 2;
    }
    if left == 0 { total.min(1.0) } else { 1.0 }
}
