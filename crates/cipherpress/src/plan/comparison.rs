use crate::scheme::cost;
use crate::{Error, Plan, Prefer, Scheme};

/// The plans that [`Scheme::Auto`] chooses from, side by side.
#[derive(Clone, Debug)]
pub struct Comparison {
    candidates: Vec<(Scheme, Result<Plan, Error>)>,
    prefer: Prefer,
    best: usize,
}

impl Comparison {
    /// There is at least one candidate.
    pub(super) fn new(candidates: Vec<(Scheme, Result<Plan, Error>)>, prefer: Prefer) -> Self {
        let cost = |i: usize| {
            let plan = candidates[i].1.as_ref();
            plan.map_or(f64::INFINITY, |plan| {
                cost(prefer, plan.digest_bytes() as f64, plan.predicted_seconds())
            })
        };
        let best = (0..candidates.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
        Self { candidates, prefer, best }
    }

    /// Each scheme's plan, or why it has none.
    pub fn candidates(&self) -> impl Iterator<Item = (Scheme, Result<&Plan, &Error>)> {
        self.candidates.iter().map(|(scheme, plan)| (*scheme, plan.as_ref()))
    }

    /// Why the best plan won, in one sentence for people.
    pub fn reason(&self) -> String {
        let (scheme, best) = &self.candidates[self.best];
        let Ok(best) = best else { return "no scheme can do this job".into() };
        let mut rivals = self.candidates().filter(|(other, _)| other != scheme);
        let Some(rival) = rivals.find_map(|(_, plan)| plan.ok()) else {
            return format!("{scheme} is the only scheme that can do this job");
        };
        let virtue = match self.prefer {
            Prefer::Size => "the fewest bytes",
            Prefer::Speed => "the least predicted time",
            _ => "the least bytes × √time",
        };
        format!(
            "{scheme} has {virtue}: {:.2} times the bytes and {:.2} times the time of {}",
            best.digest_bytes() as f64 / rival.digest_bytes() as f64,
            best.predicted_seconds() / rival.predicted_seconds().max(f64::MIN_POSITIVE),
            rival.scheme()
        )
    }

    /// The best plan.
    pub fn into_plan(mut self) -> Result<Plan, Error> {
        self.candidates.swap_remove(self.best).1
    }
}
