//! Options that several commands share.

use crate::failure::{Failure, Result};
use cipherpress::paillier::{Kernel, MAX_MODULUS_BITS, PublicKey};
use cipherpress::{PaperConstants, Plan, PlanBuilder, Prefer, Scheme};
use clap::ValueEnum;

/// python-paillier's exponents are to the base 16.
pub(crate) const BITS_PER_EXPONENT: i16 = 4;

/// The values of `--backend`. Every build knows all of them, so that it can say what it lacks.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Backend {
    Paillier,
    Tfhe,
    Bfv,
    BfvSlots,
    Seal,
    SealSlots,
}

impl std::fmt::Display for Backend {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.to_possible_value() {
            Some(value) => f.pad(value.get_name()),
            None => Ok(()),
        }
    }
}

impl Backend {
    /// The back end that made `plan`, unless it is a user's own.
    pub(crate) fn of(plan: &Plan) -> Option<Self> {
        Self::from_str(plan.identity().backend(), false).ok()
    }

    pub(crate) fn is_seal(self) -> bool {
        matches!(self, Self::Seal | Self::SealSlots)
    }

    /// The error for a back end that this build lacks.
    pub(crate) fn missing(self) -> Failure {
        let feature = self.to_string().replace("-slots", "");
        Failure::usage(format!(
            "this build has no {self} back end: build it with --features {feature}"
        ))
    }
}

/// [`Prefer`], as the values of `--prefer`.
#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum PreferName {
    Size,
    Balanced,
    Speed,
}

impl From<PreferName> for Prefer {
    fn from(name: PreferName) -> Self {
        match name {
            PreferName::Size => Self::Size,
            PreferName::Balanced => Self::Balanced,
            PreferName::Speed => Self::Speed,
        }
    }
}

#[derive(clap::Args)]
#[group(id = "plan_options")]
#[command(next_help_heading = "Plan options")]
pub(crate) struct PlanOptions {
    /// Fail with probability at most 2^-BITS
    #[arg(long, value_name = "BITS", default_value_t = 40)]
    failure_bits: u32,
    /// How to trade bytes against time
    #[arg(long, default_value = "balanced")]
    prefer: PreferName,
    /// stacked, paper, syndrome, known-positions or auto [default: stacked; syndrome for slots]
    #[arg(long)]
    pub(crate) scheme: Option<Scheme>,
    /// Every value is an integer of magnitude below 2^V, so that sums can share ciphertexts
    #[arg(long, value_name = "V")]
    pub(crate) value_bits: Option<u32>,
    /// Values are fixed-point: it is each value times 2^F that is an integer within --value-bits
    #[arg(long, value_name = "F", default_value_t = 0, value_parser = fraction_bits())]
    pub(crate) fraction_bits: u32,
    /// Exponents may differ, under a scheme other than stacked. `compress` sees that itself in a file
    #[arg(long)]
    pub(crate) mixed_exponents: bool,
    /// The constant C of --scheme paper [default: 8e]
    #[arg(long, value_name = "C")]
    paper_c: Option<f64>,
    /// The constant C₀ of --scheme paper [default: 1]
    #[arg(long, value_name = "C0")]
    paper_c0: Option<f64>,
}

/// The parser of every `--fraction-bits`.
pub(crate) fn fraction_bits() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(..=i64::from(MAX_MODULUS_BITS))
}

impl PlanOptions {
    pub(crate) fn builder(&self, length: u64, max_nonzero: u64) -> Result<PlanBuilder> {
        let mut builder = Plan::builder(length, max_nonzero)
            .failure_bits(self.failure_bits)
            .paper_constants(self.paper_constants()?)
            .prefer(self.prefer.into())
            .mixed_exponents(self.mixed_exponents)
            .fraction_bits(self.fraction_bits);
        if let Some(scheme) = self.scheme {
            builder = builder.scheme(scheme);
        }
        if let Some(bits) = self.value_bits {
            builder = builder.value_bits(bits);
        }
        Ok(builder)
    }

    fn paper_constants(&self) -> Result<PaperConstants> {
        let is_given = self.paper_c.is_some() || self.paper_c0.is_some();
        if is_given && self.scheme != Some(Scheme::Paper) {
            return Err(Failure::usage("--paper-c and --paper-c0 need --scheme paper"));
        }
        let default = PaperConstants::default();
        let c = self.paper_c.unwrap_or(default.c());
        let c0 = self.paper_c0.unwrap_or(default.c0());
        Ok(PaperConstants::new(c, c0)?)
    }
}

#[derive(clap::Args)]
pub(crate) struct KernelOption {
    /// Force a Paillier kernel: ifma, avx2 or portable [default: the fastest that runs here]
    #[arg(long, env = "CIPHERPRESS_KERNEL")]
    kernel: Option<Kernel>,
}

impl KernelOption {
    /// The same key, on the kernel that the user chose.
    pub(crate) fn apply(&self, key: &PublicKey) -> Result<PublicKey> {
        match self.kernel {
            Some(kernel) => Ok(key.with_kernel(kernel)?),
            None => Ok(key.clone()),
        }
    }
}
