//! A quick estimate of the stopping-set bound, which steers the search and proves nothing.

use crate::Group;
use crate::bound::ln_choose;
use crate::bound::occupancy::{Saddle, ln_exact};
use libm::{exp, log};
use std::collections::HashMap;

/// Set sizes up to this are all summed, exactly. Larger ones are sampled.
const DENSE: u64 = 32;

#[derive(Debug)]
pub(super) struct Estimate {
    sizes: Vec<u64>,
    /// For each size: `ln C(t,s)`, times the sizes it stands for, over the allowed probability.
    weights: Vec<f64>,
    /// For each width met so far, `ln Q` at each size.
    rows: HashMap<u64, Vec<f64>>,
}

impl Estimate {
    /// For `t` of at least 2.
    pub(super) fn new(t: u64, ln_allowed: f64) -> Self {
        // Large sets matter only from a fair share of t up.
        let step = |s| if s < DENSE { 1 } else { s / if s < t / 16 { 3 } else { 20 } };
        let next = |&s: &u64| (s < t).then(|| t.min(s + step(s)));
        let sizes: Vec<_> = std::iter::successors(Some(2), next).collect();
        let weight = |&s| ln_choose(t, s) + log(step(s) as f64) - ln_allowed;
        Self { weights: sizes.iter().map(weight).collect(), sizes, rows: HashMap::new() }
    }

    pub(super) fn passes(&mut self, groups: &[Group]) -> bool {
        // Pairs alone decide many cases, and need no table.
        let pairs: f64 = groups.iter().map(|g| f64::from(g.rows) * log(g.width as f64)).sum();
        if self.weights[0] > pairs {
            return false;
        }
        let mut terms = self.weights.clone();
        for group in groups {
            // Rounding down loses under 0.2%, and lets nearby widths share one table.
            let dropped = group.width.ilog2().saturating_sub(9);
            let width = group.width >> dropped << dropped;
            let row = self.rows.entry(width).or_insert_with(|| {
                let exact = ln_exact(DENSE as usize, width);
                let ln_q = |&s: &u64| match s {
                    ..=DENSE => exact[s as usize],
                    _ => Saddle::ln_estimate(s, width),
                };
                self.sizes.iter().map(ln_q).collect()
            });
            terms
                .iter_mut()
                .zip(row)
                .for_each(|(term, ln_q)| *term += f64::from(group.rows) * *ln_q);
        }
        terms.iter().all(|&term| term < 0.0)
            && terms.into_iter().filter(|&term| term > -16.0).map(exp).sum::<f64>() < 0.9999
    }
}
