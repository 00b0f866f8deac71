//! The results of a comparison.

use super::method::Method;
use crate::Plan;

/// A plan that is proven to fewer failure bits might fail while it is timed.
const LEAST_BITS_TO_MEASURE: f64 = 20.0;

/// One method at one setting.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// The number of positions.
    pub length: u64,
    /// The bound on non-zero positions.
    pub max_nonzero: u64,
    /// The failure bits asked for. [`Plan::failure_bits`] gives those proven.
    pub requested_failure_bits: u32,
    /// The method.
    pub method: Method,
    /// Its size, unless it cannot do the job.
    pub bytes: Option<u64>,
    /// Its plan, if it is a scheme that can do the job.
    pub plan: Option<Plan>,
    /// Why it cannot do the job.
    pub refusal: Option<String>,
    /// The time to compress and decompress, if [`Rates::measure`] ran it.
    pub measured_seconds: Option<f64>,
}

/// Each method at each setting of a [`Grid`](super::Grid), for one back end.
#[derive(Clone, Debug)]
pub struct Rates {
    pub(super) backend: String,
    /// What all points have in common, in words.
    pub(super) job: String,
    pub(super) points: Vec<Point>,
}

impl Rates {
    /// The points, by length, bound, failure bits and then method.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Calls `run` on each plan that is predicted to take at most `max_seconds`, and keeps the seconds it gives.
    ///
    /// [`measure`](super::measure) makes such a `run`. Plans proven to under 20 failure bits are left out, as they may fail.
    pub fn measure<E>(
        &mut self,
        max_seconds: f64,
        mut run: impl FnMut(&Plan) -> Result<f64, E>,
    ) -> Result<(), E> {
        let is_worth_running = |plan: &Plan| {
            plan.failure_bits() >= LEAST_BITS_TO_MEASURE && plan.predicted_seconds() <= max_seconds
        };
        for point in &mut self.points {
            point.measured_seconds = match &point.plan {
                Some(plan) if is_worth_running(plan) => Some(run(plan)?),
                _ => None,
            };
        }
        Ok(())
    }
}
