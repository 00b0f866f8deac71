//! One record a ciphertext: sums and scalar products, residue by residue.

use crate::Error;
use crate::encoding::{Encoding, SumNoise, too_noisy};
use crate::setting::{Inputs, Setting, residues};
use cipherpress_he::{
    self as he, Backend, Batch, Fit, Model, Profile, Shape, longest_sum, overlong_sum,
};
use fhe::bfv::{BfvParameters, Ciphertext};
use rand_core::CryptoRng;
use rayon::prelude::*;
use std::fmt;
use std::sync::Arc;

pub(crate) const NAME: &str = "bfv";

/// Seconds for one residue of a coefficient: to add it, and to check or to seal it.
const ADDITION: f64 = 0.6e-9;
const HANDLING: f64 = 20e-9;

/// The back end for one record a ciphertext. A record is present if any of its slots is not zero.
///
/// It needs no key.
#[derive(Clone, Debug)]
pub struct Server {
    setting: Setting,
}

/// A table of running BFV sums.
pub struct Sums {
    encoding: Encoding,
    /// For each polynomial and modulus, the residues of each sum.
    parts: Vec<Vec<u64>>,
}

impl Server {
    /// A server for ciphertexts under `parameters`, or under equal ones.
    pub fn new(parameters: &Arc<BfvParameters>, inputs: Inputs) -> Result<Self, Error> {
        Ok(Self { setting: Setting::new(parameters, inputs)? })
    }

    fn parts(&self) -> usize {
        2 * self.setting.moduli(self.setting.inputs.level).len()
    }
}

impl Model for Server {
    fn profile(&self) -> Profile {
        let mut profile = self.setting.profile(self.setting.identity(NAME, None));
        (profile.random_signs, profile.slots) = (true, self.setting.degree() as u64);
        profile
    }

    fn dense_bytes(&self, count: u64, _value_bits: Option<u32>) -> u64 {
        count.saturating_mul(self.setting.smallest_ciphertext_bytes())
    }

    fn fit(&self, shape: &Shape, allowed: f64) -> Result<Fit, he::Error> {
        let longest = longest_sum(shape, allowed / 2.0);
        let bits = shape.lanes().iter().map(|lane| shape.multiplier_bits(lane)).max().unwrap_or(1);
        let largest = ((self.setting.ring.modulus() / 2) as f64).min(f64::from(bits).exp2() - 1.0);
        // Each input's noise is bounded and its sign pseudorandom, so Hoeffding's bound holds however they are related.
        let choose = |setting: &Setting| {
            let variance = longest as f64 * (largest * setting.input_noise()).powi(2);
            Encoding::choose(
                setting,
                SumNoise { variance, bound: 0.0 },
                shape.sums(),
                shape.max_shards(),
                allowed / 2.0,
            )
        };
        let (encoding, failure) = choose(&self.setting)
            .ok_or_else(|| too_noisy(&self.setting, |setting| choose(setting).is_some()))?;

        let words = (self.parts() * self.setting.degree()) as f64;
        let scaled = shape.lanes().iter().filter(|lane| lane.multiplier().is_some()).count();
        let additions = (shape.widths().len() * shape.lanes().len() + 2 * scaled) as f64;
        let seconds =
            words * (ADDITION * additions * shape.length() as f64 + HANDLING * shape.sums() as f64);
        let bytes =
            shape.sums().saturating_mul(encoding.ciphertext_bytes(self.setting.degree()) as u64);
        let mut fit = Fit::new(shape.sums(), bytes, seconds);
        (fit.failure, fit.encoding) = (failure + overlong_sum(shape, longest), encoding.to_bytes());
        Ok(fit)
    }
}

impl Backend for Server {
    type Ciphertext = Ciphertext;
    type Sums = Sums;

    fn admit(
        &self,
        _shape: &Shape,
        ciphertext: &Ciphertext,
        _source: usize,
    ) -> Result<u16, he::Error> {
        Ok(self.setting.admit(ciphertext)?)
    }

    fn start(&self, shape: &Shape) -> Result<Sums, he::Error> {
        let (encoding, degree) =
            (Encoding::for_inputs(shape.encoding(), self.setting.inputs)?, self.setting.degree());
        let sums = shape.sums_within_limit(8 * self.parts() * degree)?;
        Ok(Sums { encoding, parts: (0..self.parts()).map(|_| vec![0; sums * degree]).collect() })
    }

    fn batch_records(&self, shape: &Shape) -> usize {
        ((4 << 20) / (shape.sources() * self.parts() * self.setting.degree())).max(1)
    }

    fn accumulate(&self, sums: &mut Sums, batch: &Batch<'_, Ciphertext>) -> Result<(), he::Error> {
        let (degree, plain, lanes) =
            (self.setting.degree(), self.setting.ring.modulus(), batch.shape().lanes());
        let moduli = self.setting.context(self.setting.inputs.level)?.moduli_operators();
        sums.parts.par_iter_mut().enumerate().for_each(|(part, sums)| {
            let (modulus, mut scaled) = (&moduli[part % moduli.len()], vec![0; degree]);
            for record in 0..batch.records() {
                for (number, lane) in lanes.iter().enumerate() {
                    let Some(poly) =
                        batch.ciphertext(record, lane.source()).get(part / moduli.len())
                    else {
                        continue;
                    };
                    let (term, multiplier) = (
                        residues(poly, part % moduli.len()),
                        batch.multiplier(record, lane)[0] % plain,
                    );
                    let (factor, subtract) = (
                        multiplier.min(plain - multiplier),
                        (multiplier > plain / 2) != batch.negated(record),
                    );
                    if factor != 1 {
                        scaled.copy_from_slice(&term);
                        modulus.scalar_mul_vec(&mut scaled, modulus.reduce(factor));
                    }
                    let term = if factor == 1 { &*term } else { &scaled };
                    for &cell in batch.cells(record) {
                        let sum =
                            &mut sums[(cell as usize * lanes.len() + number) * degree..][..degree];
                        if subtract {
                            modulus.sub_vec(sum, term)
                        } else {
                            modulus.add_vec(sum, term)
                        }
                    }
                }
            }
        });
        Ok(())
    }

    fn seal(
        &self,
        shape: &Shape,
        sums: Sums,
        _rng: Option<&mut dyn CryptoRng>,
    ) -> Result<Vec<u8>, he::Error> {
        let (degree, (body, mask)) =
            (self.setting.degree(), sums.parts.split_at(sums.parts.len() / 2));
        let seal = |sum: usize| {
            let poly = |parts: &[Vec<u64>]| {
                let residues = parts.iter().flat_map(|part| &part[sum * degree..][..degree]);
                self.setting.poly(self.setting.inputs.level, residues.copied().collect())
            };
            Ok(sums.encoding.seal([poly(body)?, poly(mask)?]))
        };
        Ok((0..shape.sums() as usize)
            .into_par_iter()
            .map(seal)
            .collect::<Result<Vec<_>, Error>>()?
            .concat())
    }

    fn merge(&self, shape: &Shape, sealed: &[&[u8]]) -> Result<Vec<u8>, he::Error> {
        Encoding::from_bytes(shape.encoding())?.merge(self.setting.degree(), shape.sums(), sealed)
    }
}

impl fmt::Debug for Sums {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sums").field("encoding", &self.encoding).finish_non_exhaustive()
    }
}
