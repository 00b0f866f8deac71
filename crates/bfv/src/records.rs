//! One record a ciphertext: sums and scalar products, residue by residue.

use crate::Error;
use crate::encoding::{Encoding, SumNoise, too_noisy};
use crate::setting::{Inputs, Setting, residues};
use cipherpress_he::{
    self as he, Backend, Batch, Fit, Lane, Model, Profile, Shape, longest_sum, overlong_sum,
};
use fhe::bfv::{BfvParameters, Ciphertext};
use fhe_math::zq::Modulus;
use rand_core::CryptoRng;
use rayon::prelude::*;
use std::fmt;
use std::sync::Arc;

pub(crate) const NAME: &str = "bfv";

/// Seconds for one residue of a coefficient: to add it, and to check or to seal it.
const ADDITION: f64 = 0.6e-9;
const HANDLING: f64 = 20e-9;

/// Coefficients are summed this many at a time, so that a batch's terms stay in cache.
const TILE: usize = 256;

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
    /// For each polynomial and modulus: the residues of each tile of coefficients, each lane and each cell.
    parts: Vec<Vec<u64>>,
}

impl Server {
    /// A server for ciphertexts under `parameters`, or under equal ones.
    pub fn new(parameters: &Arc<BfvParameters>, inputs: Inputs) -> Result<Self, Error> {
        Ok(Self { setting: Setting::new(parameters, inputs)? })
    }

    /// A record's multiplier with its sign, centred on zero to keep the noise low, modulo `modulus`.
    fn factor(
        &self,
        batch: &Batch<'_, Ciphertext>,
        record: usize,
        lane: &Lane,
        modulus: &Modulus,
    ) -> u64 {
        let plain = self.setting.ring.modulus();
        let multiplier = batch.multiplier(record, lane)[0] % plain;
        let magnitude = multiplier.min(plain - multiplier);
        if (multiplier > plain / 2) == batch.negated(record) {
            magnitude
        } else {
            modulus.neg(magnitude)
        }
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
        let (degree, lanes) = (self.setting.degree(), batch.shape().lanes());
        let moduli = self.setting.context(self.setting.inputs.level)?.moduli_operators();
        // In the order of the cells, each sum comes from memory once for the whole batch.
        let visit = |record| batch.cells(record).iter().map(move |&cell| (cell as usize, record));
        let mut visits: Vec<_> = (0..batch.records()).flat_map(visit).collect();
        visits.sort_unstable();
        let (tile, cells) = (TILE.min(degree), batch.shape().cells().max(1) as usize);
        sums.parts.par_iter_mut().enumerate().for_each(|(part, sums)| {
            let (poly, number) = (part / moduli.len(), part % moduli.len());
            let (modulus, mut terms) = (&moduli[number], vec![0; batch.records() * tile]);
            let input = |lane: &Lane, record| {
                let poly = batch.ciphertext(record, lane.source()).get(poly);
                // The empty ciphertext is zero.
                poly.map(|poly| (residues(poly, number), self.factor(batch, record, lane, modulus)))
            };
            let of_lane = |lane| (0..batch.records()).map(|record| input(lane, record)).collect();
            let inputs: Vec<Vec<_>> = lanes.iter().map(of_lane).collect();
            let runs = (0..degree)
                .step_by(tile)
                .flat_map(|first| inputs.iter().map(move |lane| (first, lane)));
            for ((first, inputs), sums) in runs.zip(sums.chunks_mut(cells * tile)) {
                for (term, input) in terms.chunks_mut(tile).zip(inputs) {
                    let Some((residues, factor)) = input else { continue };
                    term.copy_from_slice(&residues[first..][..tile]);
                    match *factor {
                        1 => {}
                        factor if factor == **modulus - 1 => modulus.neg_vec(term),
                        factor => modulus.scalar_mul_vec(term, factor),
                    }
                }
                for &(cell, record) in visits.iter().filter(|visit| inputs[visit.1].is_some()) {
                    modulus
                        .add_vec(&mut sums[cell * tile..][..tile], &terms[record * tile..][..tile]);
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
        let (tile, cells, lanes) = (TILE.min(degree), shape.cells() as usize, shape.lanes().len());
        let seal = |sum: usize| {
            let place = sum % lanes * cells + sum / lanes;
            let poly = |parts: &[Vec<u64>]| {
                let tiles = parts
                    .iter()
                    .flat_map(|part| part.chunks(tile).skip(place).step_by(cells * lanes));
                self.setting.poly(self.setting.inputs.level, tiles.collect::<Vec<_>>().concat())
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
