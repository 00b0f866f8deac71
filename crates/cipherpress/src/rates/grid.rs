//! Plans every method at every combination of settings.

use super::baseline::Baselines;
use super::method::Method;
use super::points::{Point, Rates};
use crate::scheme::{AnyDesign, Candidate, Request, stacked};
use crate::{Error, Layout, OutOfRange, Plan, PlanBuilder, Prefer, Scheme};
use cipherpress_he::{Model, Profile};

/// The most settings in a grid.
const MAX_SETTINGS: u64 = 10_000;

/// The settings to compare the methods at: every combination of the values given.
#[derive(Clone, Debug)]
#[must_use]
pub struct Grid {
    lengths: Vec<u64>,
    bounds: Vec<u64>,
    failure_bits: Vec<u32>,
    value_bits: Option<u32>,
    payload_bytes: u32,
    prefer: Prefer,
    methods: Vec<Method>,
}

/// One combination of a grid's values.
#[derive(Clone, Copy)]
struct Setting {
    length: u64,
    max_nonzero: u64,
    failure_bits: u32,
}

impl Grid {
    /// A grid over these lengths, bounds on non-zero positions, and failure bits.
    pub fn new(
        lengths: impl IntoIterator<Item = u64>,
        max_nonzero: impl IntoIterator<Item = u64>,
        failure_bits: impl IntoIterator<Item = u32>,
    ) -> Self {
        // One more than the limit is enough for `predict` to refuse.
        let most = MAX_SETTINGS as usize + 1;
        Self {
            lengths: lengths.into_iter().take(most).collect(),
            bounds: max_nonzero.into_iter().take(most).collect(),
            failure_bits: failure_bits.into_iter().take(most).collect(),
            value_bits: None,
            payload_bytes: 0,
            prefer: Prefer::Size,
            methods: Method::ALL.to_vec(),
        }
    }

    /// As [`PlanBuilder::value_bits`].
    pub fn value_bits(self, bits: u32) -> Self {
        Self { value_bits: Some(bits), ..self }
    }

    /// As [`PlanBuilder::payload_bytes`].
    pub fn payload_bytes(self, payload_bytes: u32) -> Self {
        Self { payload_bytes, ..self }
    }

    /// As [`PlanBuilder::prefer`], but the default is [`Prefer::Size`].
    pub fn prefer(self, prefer: Prefer) -> Self {
        Self { prefer, ..self }
    }

    /// Compares only these methods, and not all. They keep their usual order.
    pub fn methods(self, methods: &[Method]) -> Self {
        let wanted = Method::ALL.into_iter().filter(|method| methods.contains(method));
        Self { methods: wanted.collect(), ..self }
    }

    /// Plans every method at every setting. Settings whose bound exceeds their length are left out.
    pub fn predict<M: Model + ?Sized>(&self, model: &M) -> Result<Rates, Error> {
        let profile = model.profile();
        let mut points = Vec::new();
        for setting in self.settings()? {
            // An option out of range is the caller's fault. A table that grows too large is the method's.
            self.builder(setting).job(&profile)?;
            for &method in &self.methods {
                points.push(self.point(setting, method, model));
            }
        }
        let backend = profile.identity.backend().to_owned();
        Ok(Rates { backend, job: self.describe(&profile), points })
    }

    /// All of the job that a setting does not say.
    fn describe(&self, profile: &Profile) -> String {
        let mut text = format!("Input ciphertexts of {} bytes", profile.ciphertext_bytes);
        if profile.span > 1 {
            text += &format!(" and {} positions", profile.span);
        }
        let limbs = profile.limbs.unwrap_or(0);
        match self.value_bits {
            Some(bits) if limbs > 0 => text += &format!(", a flag and {bits} encrypted bits"),
            Some(bits) => text += &format!(", values of {bits} bits"),
            None if limbs > 0 => text += &format!(", a flag and {limbs} limbs"),
            None => text += ", values that fill a plaintext",
        }
        if self.payload_bytes > 0 {
            text += &format!(", payloads of {} bytes", self.payload_bytes);
        }
        let aim = match self.prefer {
            Prefer::Size => "size",
            Prefer::Speed => "speed",
            _ => "size and speed",
        };
        text + &format!(", planned for {aim}")
    }

    fn settings(&self) -> Result<Vec<Setting>, OutOfRange> {
        let count = (self.lengths.len() as u64)
            .saturating_mul(self.bounds.len() as u64)
            .saturating_mul(self.failure_bits.len() as u64);
        OutOfRange::check("the number of settings", count, 1..=MAX_SETTINGS)?;
        let mut settings = Vec::new();
        for &length in &self.lengths {
            for &max_nonzero in self.bounds.iter().filter(|&&bound| bound <= length) {
                for &failure_bits in &self.failure_bits {
                    settings.push(Setting { length, max_nonzero, failure_bits });
                }
            }
        }
        Ok(settings)
    }

    fn builder(&self, setting: Setting) -> PlanBuilder {
        let builder = Plan::builder(setting.length, setting.max_nonzero)
            .failure_bits(setting.failure_bits)
            .prefer(self.prefer)
            .payload_bytes(self.payload_bytes);
        match self.value_bits {
            Some(bits) => builder.value_bits(bits),
            None => builder,
        }
    }

    fn point<M: Model + ?Sized>(&self, setting: Setting, method: Method, model: &M) -> Point {
        let empty = Point {
            length: setting.length,
            max_nonzero: setting.max_nonzero,
            requested_failure_bits: setting.failure_bits,
            method,
            bytes: None,
            plan: None,
            refusal: None,
            measured_seconds: None,
        };
        let baselines = Baselines {
            profile: model.profile(),
            length: setting.length,
            value_bits: self.value_bits,
            payload_bytes: self.payload_bytes,
        };
        let builder = self.builder(setting);
        let outcome = match method {
            Method::Uncompressed => {
                return Point { bytes: Some(baselines.uncompressed()), ..empty };
            }
            Method::Dense => return Point { bytes: Some(baselines.dense(model)), ..empty },
            Method::Floor => {
                return Point { bytes: Some(baselines.floor(setting.max_nonzero)), ..empty };
            }
            Method::Paper => builder.scheme(Scheme::Paper).build(model),
            Method::Stacked => builder.scheme(Scheme::Stacked).build(model),
            Method::Syndrome => builder.scheme(Scheme::Syndrome).build(model),
            Method::KnownPositions => builder.scheme(Scheme::KnownPositions).build(model),
            Method::Eurocrypt2023 => builder.build_with(model, &plan_eurocrypt_2023),
            Method::EqualWidth => builder.build_with(model, &plan_equal_width),
        };
        match outcome {
            Ok(plan) => Point { bytes: Some(plan.digest_bytes()), plan: Some(plan), ..empty },
            Err(error) => Point { refusal: Some(error.to_string()), ..empty },
        }
    }
}

/// `⌈κ/log₂ t⌉` rows of `2t` cells.
fn plan_eurocrypt_2023(request: &Request<'_>) -> Result<Candidate<AnyDesign>, Error> {
    let entries = request.job.max_nonzero;
    let rows = (f64::from(request.failure_bits) / (entries.max(2) as f64).log2()).ceil();
    let layout = Layout::new(&[(rows as u32, 2 * entries.max(1))])?;
    Ok(stacked::on_layout(request, layout)?.map(AnyDesign::Stacked))
}

fn plan_equal_width(request: &Request<'_>) -> Result<Candidate<AnyDesign>, Error> {
    Ok(stacked::plan_equal_width(request)?.map(AnyDesign::Stacked))
}
