//! Compression rates: our schemes beside their alternatives, as a table, CSV, JSON or plots.
//!
//! ```
//! # #[cfg(feature = "paillier")] {
//! use cipherpress::paillier::Parameters;
//! use cipherpress::rates::{Grid, Method};
//!
//! let grid = Grid::new([1 << 20], [16, 256], [40]).value_bits(32);
//! let rates = grid.predict(&Parameters::new(2048)?)?;
//! let bytes = |method| rates.points().iter().find(|p| p.method == method).and_then(|p| p.bytes);
//! assert!(bytes(Method::Syndrome) < bytes(Method::Stacked));
//! print!("{}", rates.to_csv());
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Bytes are exact. Predicted and measured times are kept apart.

mod measure;
mod plot;
mod text;

pub use measure::measure;
pub use plot::{Axis, Quantity};

use crate::scheme::{Request, stacked};
use crate::{Error, Layout, OutOfRange, Plan, PlanBuilder, Prefer, Scheme};
use cipherpress_he::Model;
use cipherpress_iblt::bound::ln_choose;
use std::fmt;

/// The most settings in a grid.
const MAX_SETTINGS: u64 = 10_000;

/// A way to send the vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Every ciphertext as it is.
    Uncompressed,
    /// The back end's best packing that ignores sparsity.
    Dense,
    /// [`Scheme::Paper`], with its default constants.
    Paper,
    /// `⌈κ/log₂ t⌉` rows of `2t` cells, our reading of the table in Fleischhacker, Larsen and
    /// Simkin's *How to Compress Encrypted Data*. Its failure bits can fall short of κ.
    Eurocrypt2023,
    /// The smallest table whose rows all have one width.
    EqualWidth,
    /// [`Scheme::Stacked`].
    Stacked,
    /// [`Scheme::Syndrome`].
    Syndrome,
    /// [`Scheme::KnownPositions`], which sends no positions and so may go below the floor.
    KnownPositions,
    /// The information in `t` positions and values, with no encryption.
    Floor,
}

impl Method {
    const ALL: [Self; 9] = [
        Self::Uncompressed,
        Self::Dense,
        Self::Paper,
        Self::Eurocrypt2023,
        Self::EqualWidth,
        Self::Stacked,
        Self::Syndrome,
        Self::KnownPositions,
        Self::Floor,
    ];
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Uncompressed => "uncompressed",
            Self::Dense => "dense",
            Self::Paper => "paper",
            Self::Eurocrypt2023 => "eurocrypt-2023",
            Self::EqualWidth => "equal-width",
            Self::Stacked => "stacked",
            Self::Syndrome => "syndrome",
            Self::KnownPositions => "known-positions",
            Self::Floor => "floor",
        })
    }
}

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
}

/// Each method at each setting of a [`Grid`], for one back end.
#[derive(Clone, Debug)]
pub struct Rates {
    backend: String,
    points: Vec<Point>,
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

    /// Plans every method at every setting. Settings whose bound exceeds their length are left out.
    pub fn predict<M: Model + ?Sized>(&self, model: &M) -> Result<Rates, Error> {
        let settings = [self.lengths.len(), self.bounds.len(), self.failure_bits.len()];
        let settings =
            settings.into_iter().fold(1u64, |product, count| product.saturating_mul(count as u64));
        OutOfRange::check("the number of settings", settings, 1..=MAX_SETTINGS)?;
        let mut points = Vec::new();
        for &length in &self.lengths {
            for &max_nonzero in self.bounds.iter().filter(|&&bound| bound <= length) {
                for &failure_bits in &self.failure_bits {
                    for method in Method::ALL {
                        let (bytes, plan, refusal, measured_seconds) = (None, None, None, None);
                        let point = Point {
                            length,
                            max_nonzero,
                            requested_failure_bits: failure_bits,
                            method,
                            bytes,
                            plan,
                            refusal,
                            measured_seconds,
                        };
                        points.push(self.complete(point, model)?);
                    }
                }
            }
        }
        Ok(Rates { backend: model.profile().identity.backend().to_owned(), points })
    }

    fn builder(&self, point: &Point) -> PlanBuilder {
        let builder = Plan::builder(point.length, point.max_nonzero)
            .failure_bits(point.requested_failure_bits);
        let builder = builder.prefer(self.prefer).payload_bytes(self.payload_bytes);
        self.value_bits.into_iter().fold(builder, PlanBuilder::value_bits)
    }

    fn complete<M: Model + ?Sized>(&self, point: Point, model: &M) -> Result<Point, Error> {
        let (builder, t) = (self.builder(&point), point.max_nonzero);
        // An option out of range is the caller's fault. A table that grows too large is the method's.
        builder.job(&model.profile())?;
        let eurocrypt = |request: &Request<'_>| {
            let rows = (f64::from(point.requested_failure_bits) / (t.max(2) as f64).log2()).ceil();
            stacked::on_layout(request, Layout::new(&[(rows as u32, 2 * t.max(1))])?)
        };
        let plan = match point.method {
            Method::Uncompressed | Method::Dense | Method::Floor => {
                return Ok(Point { bytes: Some(self.baseline(&point, model)), ..point });
            }
            Method::Paper => builder.scheme(Scheme::Paper).build(model),
            Method::Stacked => builder.scheme(Scheme::Stacked).build(model),
            Method::Syndrome => builder.scheme(Scheme::Syndrome).build(model),
            Method::KnownPositions => builder.scheme(Scheme::KnownPositions).build(model),
            Method::Eurocrypt2023 => builder.build_with(model, eurocrypt),
            Method::EqualWidth => builder.build_with(model, |request| {
                stacked::plan_by(request, |planner, _| planner.equal_width())
            }),
        };
        match plan {
            Ok(plan) => Ok(Point { bytes: Some(plan.digest_bytes()), plan: Some(plan), ..point }),
            Err(error) => Ok(Point { refusal: Some(error.to_string()), ..point }),
        }
    }

    fn baseline<M: Model + ?Sized>(&self, point: &Point, model: &M) -> u64 {
        let (profile, n, t) = (model.profile(), point.length, point.max_nonzero);
        let (limbs, payload_bits) =
            (u64::from(profile.limbs.unwrap_or(0)), 8 * u64::from(self.payload_bytes));
        // A bit less than a ring's own, where that is not whole, keeps the floor a floor.
        let bits = |scalars: &cipherpress_algebra::Scalars| {
            self.value_bits.filter(|_| profile.packs).map_or(scalars.order().bits() - 1, u64::from)
                * profile.slots
        };
        match point.method {
            Method::Floor => {
                let value_bits =
                    bits(&profile.scalars) - 1 + limbs * bits(&profile.limb_scalars) + payload_bits;
                ((ln_choose(n, t) / std::f64::consts::LN_2 + t as f64 * value_bits as f64) / 8.0)
                    .ceil() as u64
            }
            method => {
                // Without compression, a clear payload must be multiplied by its flag and sent as limbs.
                let count = n.saturating_mul(
                    1 + limbs + payload_bits.div_ceil(bits(&profile.limb_scalars).max(1)),
                );
                let plain =
                    count.div_ceil(profile.span.max(1)).saturating_mul(profile.ciphertext_bytes);
                if method == Method::Dense {
                    model.dense_bytes(count, self.value_bits)
                } else {
                    plain
                }
            }
        }
    }
}

impl Rates {
    /// The points, by length, bound, failure bits and then method.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Calls `run` on each plan that is predicted to take at most `max_seconds`, and keeps the seconds it gives.
    ///
    /// [`measure`] makes such a `run`. Plans proven to under 20 failure bits are left out, as they may fail.
    pub fn measure<E>(
        &mut self,
        max_seconds: f64,
        mut run: impl FnMut(&Plan) -> Result<f64, E>,
    ) -> Result<(), E> {
        for point in &mut self.points {
            let sound = |plan: &&Plan| {
                plan.failure_bits() >= 20.0 && plan.predicted_seconds() <= max_seconds
            };
            point.measured_seconds = point.plan.as_ref().filter(sound).map(&mut run).transpose()?;
        }
        Ok(())
    }
}
