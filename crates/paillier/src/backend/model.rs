use super::buckets::{FOLD_COST, bundles};
use super::sums::scaled_bits;
use crate::lanes::Powers;
use crate::public::check_size;
use crate::{FACTOR_BITS, PublicKey};
use cipherpress_algebra::Scalars;
use cipherpress_he::{Error, Fit, Identity, Model, Profile, Shape};
use num_bigint::BigUint;

pub(super) const NAME: &str = "paillier";

/// Seconds at a 2048-bit modulus, for a multiplication in an IFMA lane and for a decryption.
/// They are constants so that a plan does not depend on the machine that makes it.
const MULTIPLICATION: f64 = 0.65e-6;
const DECRYPTION: f64 = 4.3e-3;

/// A size of modulus, for planning with no key. Such a plan predicts sizes, and compresses nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameters {
    bits: u32,
}

impl Parameters {
    /// Any key whose modulus has `modulus_bits` bits.
    pub fn new(modulus_bits: u32) -> Result<Self, crate::Error> {
        check_size(modulus_bits.into()).map(|()| Self { bits: modulus_bits })
    }
}

fn profile(modulus: BigUint) -> Profile {
    let (identity, bytes) =
        (Identity::new(NAME, modulus.to_bytes_le()), modulus.bits().div_ceil(4));
    let mut profile = Profile::new(identity, Scalars::residues(modulus, FACTOR_BITS), bytes);
    profile.labelled = true;
    profile
}

impl Model for Parameters {
    fn profile(&self) -> Profile {
        // An even number of the right size, and so the modulus of no key.
        profile(BigUint::from(3u8) << (self.bits - 2))
    }

    fn fit(&self, shape: &Shape, _allowed: f64) -> Result<Fit, Error> {
        let (bundles, lanes) = (bundles(shape), shape.lanes().len() as f64);
        let buckets: f64 = bundles.iter().map(|bundle| bundle.buckets() as f64).sum();
        let import = 1.5 * shape.sources() as f64;
        let record = import + Powers::cost(scaled_bits(shape)) + bundles.len() as f64 * lanes;
        let multiplications = shape.length() as f64 * record
            + FOLD_COST * buckets * lanes
            + shape.sums() as f64 * Powers::cost(self.bits.into());
        let scale = f64::from(self.bits) / 2048.0;
        let seconds = scale
            * scale
            * (MULTIPLICATION * multiplications + scale * DECRYPTION * shape.sums() as f64);
        Ok(Fit::new(
            shape.sums(),
            shape.sums().saturating_mul(self.bits.div_ceil(4).into()),
            seconds,
        ))
    }
}

impl Model for PublicKey {
    fn profile(&self) -> Profile {
        profile(self.modulus().clone())
    }

    fn fit(&self, shape: &Shape, allowed: f64) -> Result<Fit, Error> {
        Parameters { bits: self.modulus_bits() }.fit(shape, allowed)
    }
}
