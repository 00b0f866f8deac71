//! The bound for the paper's one-pass decoder.
//!
//! If `s` of `r` entries share their cell in a row of `w`, then at least
//! `j = ⌈s/2⌉` of them fell on an occupied cell. That has probability at most
//! `μ^j / j!` with `μ = r(r−1)/2w`. An entry outlasts a group only if it shares
//! its cell in each row. We choose how many entries may outlast each group, and
//! add up the probabilities that more do.

use super::{ln_add, ln_factorial};
use crate::{Group, Layout};
use libm::log;

pub(super) fn ln_bound(layout: &Layout, t: u64) -> f64 {
    // Every level gives a valid bound or none, and lower levels are harder to meet.
    let (mut unmet, mut met, mut best) = (-1000.0, 0.0, 0.0);
    for _ in 0..40 {
        let level = f64::midpoint(unmet, met);
        match ln_chain(layout, t, level) {
            Some(bound) => (met, best) = (level, bound.min(best)),
            None => unmet = level,
        }
    }
    best + 1e-6
}

/// The bound in which each group fails with probability at most `e^level`, if no entry is then left.
fn ln_chain(layout: &Layout, t: u64, level: f64) -> Option<f64> {
    let (mut left, mut total) = (t, f64::NEG_INFINITY);
    for group in layout.groups() {
        // The least j that is unlikely enough. Fewer than 2j − 1 entries are then left.
        let (mut likely, mut unlikely) = (0, left.div_ceil(2) + 1);
        while unlikely - likely > 1 {
            let j = likely.midpoint(unlikely);
            *(if ln_collisions(group, left, j) <= level { &mut unlikely } else { &mut likely }) = j;
        }
        if unlikely <= left.div_ceil(2) {
            total = ln_add(total, ln_collisions(group, left, unlikely));
            left = 2 * unlikely - 2;
        }
    }
    (left == 0).then_some(total)
}

fn ln_collisions(group: &Group, entries: u64, j: u64) -> f64 {
    let mean = entries as f64 * (entries as f64 - 1.0) / (2.0 * group.width as f64);
    f64::from(group.rows) * (j as f64 * log(mean) - ln_factorial(j))
}
