//! Upper bounds on the probability that decoding fails.
//!
//! The arguments are in the manual's page on the failure bound. They assume that
//! any PRF and PRP behave as random, and that the seed is independent of the data.

mod limited;
pub(crate) mod occupancy;
mod one_pass;
mod stopping_sets;

pub(crate) use limited::limited_independence;

use crate::{Layout, Peeling};
use cipherpress_wunderbar::{MAX_BITS, MIN_BITS};
use libm::{exp, ldexp, log1p};

/// The probability that peeling sticks on at most `max_entries` entries, the PRF's bias included.
pub fn stuck(layout: &Layout, max_entries: u64, peeling: Peeling) -> f64 {
    let ln_ideal = match peeling {
        _ if max_entries < 2 => return 0.0,
        Peeling::Full => stopping_sets::ln_bound(layout, max_entries),
        Peeling::OnePass => one_pass::ln_bound(layout, max_entries),
    };
    let values = max_entries as f64 * f64::from(layout.rows());
    let ln_bias = cipherpress_prf::ln_bias(values, layout.cells() as f64);
    exp(ln_ideal + ln_bias).clamp(f64::MIN_POSITIVE, 1.0)
}

/// The most cell states that a decoder tests.
///
/// Each removal empties one cell for good and changes the others of its entry. One more test is for emptiness.
pub(crate) fn cell_states(layout: &Layout) -> f64 {
    layout.cells() as f64 * f64::from(layout.rows()) + 1.0
}

/// The probability that a count-free decoder ever takes a mixed cell for a pure or an empty one.
///
/// It holds for any number of entries, so it also bounds the probability of a wrong answer.
pub fn false_tag(layout: &Layout, length: u64, tag_bits: u32, labelled: bool) -> f64 {
    let candidates = length as f64 * if labelled { 2.0 } else { 1.0 };
    let unused = ldexp(1.0, tag_bits.min(MAX_BITS) as i32) - length as f64;
    if unused > 0.0 {
        (((cell_states(layout) - 1.0) * candidates + 1.0) / unused).min(1.0)
    } else {
        1.0
    }
}

/// The fewest tag bits that keep [`false_tag`] within `allowed`, if any do.
pub fn tag_bits(layout: &Layout, length: u64, labelled: bool, allowed: f64) -> Option<u32> {
    (MIN_BITS..=MAX_BITS).find(|&bits| false_tag(layout, length, bits, labelled) <= allowed)
}

/// `ln(e^a + e^b)`.
#[doc(hidden)]
pub fn ln_add(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if low == f64::NEG_INFINITY { high } else { high + log1p(exp(low - high)) }
}

/// `ln n!`.
#[doc(hidden)]
pub fn ln_factorial(n: u64) -> f64 {
    libm::lgamma(n as f64 + 1.0)
}

/// `ln C(n, k)`, with no cancellation when `n` is huge and `k` small.
#[doc(hidden)]
pub fn ln_choose(n: u64, k: u64) -> f64 {
    if k > n {
        return f64::NEG_INFINITY;
    }
    let k = k.min(n - k);
    if n - k < 1000 {
        return ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k);
    }
    // Stirling's series for n!/(n−k)!. Its next term is below 10^-11.
    let (rest, all, taken) = ((n - k) as f64, n as f64, k as f64);
    let falling = taken * (libm::log(all) - 1.0) - (rest + 0.5) * log1p(-taken / all);
    falling + (1.0 / all - 1.0 / rest) / 12.0 - ln_factorial(k)
}
