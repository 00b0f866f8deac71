//! `Q(s, w)`: the probability that `s` balls in `w` bins leave no bin with exactly one.

use super::{ln_add, ln_factorial};
use libm::{cos, exp, expm1, log, log1p, sin, sqrt};
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

/// `Q` is exact up to this many balls.
pub(crate) const EXACT: usize = 256;

/// `ln S(s, j)`, where `S` counts the partitions of `s` things into `j` parts of two or more.
static LN_PARTITIONS: LazyLock<Vec<Vec<f64>>> = LazyLock::new(|| {
    let mut table = vec![vec![0.0], vec![f64::NEG_INFINITY]];
    for s in 2..=EXACT {
        let at = |s: usize, j: usize| table[s].get(j).copied().unwrap_or(f64::NEG_INFINITY);
        let entry =
            |j: usize| ln_add(log(j as f64) + at(s - 1, j), log((s - 1) as f64) + at(s - 2, j - 1));
        let row = [f64::NEG_INFINITY].into_iter().chain((1..=s / 2).map(entry)).collect();
        table.push(row);
    }
    table
});

/// `ln Q(s, width)` for `s` from 0 to `most`, which is at most [`EXACT`].
pub(crate) fn ln_exact(most: usize, width: u64) -> Vec<f64> {
    let mut ln_falling = vec![0.0];
    for j in 0..width.min(most as u64 / 2) {
        ln_falling.push(ln_falling[j as usize] + log((width - j) as f64));
    }
    let ln_q = |s: usize| {
        let terms = LN_PARTITIONS[s].iter().zip(&ln_falling).map(|(a, b)| a + b);
        let top = terms.clone().fold(f64::MIN, f64::max);
        top + log(terms.map(|term| exp(term - top)).sum()) - s as f64 * log(width as f64)
    };
    (0..=most).map(ln_q).collect()
}

/// For `g(x) = e^x − x` and any `x > 0`, `Q(s, w) = s! · g(x)^w / (w·x)^s · P(Y₁ + … + Y_w = s)`.
///
/// The `Y` are independent, with `P(Y = k) = x^k / (k! · g(x))` for `k ≠ 1`. This
/// holds one `x`, chosen so that the sum of the `Y` has a given mean.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Saddle {
    x: f64,
    width: f64,
    deviation: f64,
}

/// The most points at which [`Saddle::ln_peak`] samples the circle.
const MAX_POINTS: f64 = 512.0;

/// `e^x − 1 − x`, accurate for small `x` too.
fn excess(x: f64) -> f64 {
    if x.abs() > 0.01 {
        return expm1(x) - x;
    }
    (3..=8).rev().fold(1.0, |sum, k| 1.0 + sum * x / f64::from(k)) * x * x / 2.0
}

impl Saddle {
    /// The best `x` for `balls`, or `None` where the row is so full that `Q` is all but one.
    pub(crate) fn new(balls: u64, width: u64) -> Option<Self> {
        let width = width as f64;
        let load = balls as f64 / width;
        if load > 40.0 {
            return None;
        }
        let (mut x, mut variance) = (load.max(sqrt(load)), 0.0);
        for _ in 0..4 {
            let h = excess(x);
            let mean = x * (h + x) / (1.0 + h);
            variance = x * x * (1.0 + h + x) / (1.0 + h) + mean - mean * mean;
            x *= exp(log(load / mean) * mean / variance);
        }
        Some(Self { x, width, deviation: sqrt(variance * width) })
    }

    /// `ln(g(x)^w / (w·x)^s)`, which is linear in `s`.
    pub(crate) fn ln_scale(&self, balls: u64) -> f64 {
        self.width * log1p(excess(self.x)) - balls as f64 * log(self.width * self.x)
    }

    /// A bound on `ln P(ΣY = s)` for every `s` at once.
    ///
    /// The mean of `φ(θ)^w · e^(−isθ)` over `M` evenly spaced angles is
    /// `P(ΣY ≡ s mod M)`, which is no less. Absolute values remove `s`.
    pub(crate) fn ln_peak(&self) -> f64 {
        let half = (3.0 * self.deviation + 2.0).min(MAX_POINTS / 2.0) as u32;
        let ln_g = log1p(excess(self.x));
        let modulus = |k: u32| {
            let angle = PI * f64::from(k) / f64::from(half);
            let (a, b) = (self.x * cos(angle), self.x * sin(angle));
            // g(a + ib) = 1 + re + i·im, arranged so that no large terms cancel.
            let re = excess(a) - 2.0 * exp(a) * sin(b / 2.0) * sin(b / 2.0);
            let im = expm1(a) * sin(b) + (sin(b) - b);
            exp(self.width * (log1p((2.0 * re + re * re + im * im).max(-1.0)) / 2.0 - ln_g))
        };
        let sum = 1.0 + modulus(half) + 2.0 * (1..half).map(modulus).sum::<f64>();
        log(sum / f64::from(2 * half))
    }

    /// An estimate of `ln Q(balls, width)`, for searching. It is no bound.
    pub(crate) fn ln_estimate(balls: u64, width: u64) -> f64 {
        Self::new(balls, width).map_or(0.0, |saddle| {
            let spread = (sqrt(TAU) * saddle.deviation).min(MAX_POINTS);
            (ln_factorial(balls) + saddle.ln_scale(balls) - log(spread)).min(0.0)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_saddle_bounds_the_exact_value_closely() {
        for width in [1, 2, 3, 7, 30, 121, 548, 100_000, 1 << 40] {
            let exact = ln_exact(EXACT, width);
            for s in [2, 3, 10, 63, 64, 255, 256] {
                let Some(saddle) = Saddle::new(s, width) else { continue };
                let bound = ln_factorial(s) + saddle.ln_scale(s) + saddle.ln_peak();
                let gap = bound - exact[s as usize];
                assert!(gap > -1e-9, "s = {s}, w = {width}: {gap}");
                assert!(gap < 0.1 || s < 63 || width > 1000, "s = {s}, w = {width}: {gap}");
            }
        }
    }
}
