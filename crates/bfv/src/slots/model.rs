//! Chooses the level and the baby steps. All noise but the last rounding is bounded in the worst case.

use super::{Blocks, NAME, SlotServer};
use crate::encoding::{Encoding, MAX_SAMPLE, SumNoise, too_noisy};
use crate::setting::Setting;
use cipherpress_he::{Error, Fit, Model, Profile, Shape};

/// Seconds for one residue of a coefficient, under our transform and under `fhe`'s.
const OUR_TRANSFORM: f64 = 3e-9;
const THEIR_TRANSFORM: f64 = 12e-9;

/// The most noise that switching down to `level` adds, and the most that a rotation there adds.
pub(super) fn added_noise(setting: &Setting, level: usize) -> (f64, f64) {
    let moduli = setting.moduli(level).iter().map(|&q| q as f64);
    let per_unit = (1.0 + setting.degree() as f64 * MAX_SAMPLE) / moduli.clone().product::<f64>();
    (per_unit, per_unit * (1.0 + moduli.sum::<f64>()))
}

fn choose(
    setting: &Setting,
    shape: &Shape,
    blocks: Blocks,
    allowed: f64,
) -> Option<(Encoding, f64, f64)> {
    let (degree, diagonals) = (setting.degree() as f64, blocks.diagonals());
    let inputs = shape.length().div_ceil(shape.span()) as f64;
    let gain = inputs * diagonals as f64 * degree * (setting.ring.modulus() / 2) as f64;
    let mut options = Vec::new();
    // With one modulus left, fhe rotates by another method, whose noise is not modelled here.
    for level in setting.inputs.level..setting.parameters.max_level() {
        let (moduli, (switching, rotation)) =
            (setting.moduli(level).len() as f64, added_noise(setting, level));
        for baby in (1..=diagonals).take_while(|baby| baby * baby <= diagonals) {
            let giant = diagonals.div_ceil(baby) as f64;
            let input = setting.input_noise() + switching + (baby - 1) as f64 * rotation;
            let bound = gain * input + f64::from(shape.max_shards()) * giant * rotation;
            let rotations = (inputs * (baby - 1) as f64 + giant) * moduli * (moduli + 2.0);
            let seconds = degree
                * (THEIR_TRANSFORM * rotations
                    + OUR_TRANSFORM * inputs * diagonals as f64 * (moduli + 3.0));
            options.push((seconds, level, baby, bound));
        }
    }
    // Leaving most of the room to the rounding keeps the digest at its smallest.
    let crowded = |bound: f64| bound * setting.ring.modulus() as f64 > 1.0 / 32.0;
    let rank = |&(seconds, .., bound): &(f64, _, _, f64)| {
        if crowded(bound) { (1, bound) } else { (0, seconds) }
    };
    let (seconds, level, baby, bound) = options
        .into_iter()
        .min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal))?;
    let (mut encoding, failure) = Encoding::choose(
        setting,
        SumNoise { variance: 0.0, bound },
        1,
        shape.max_shards(),
        allowed,
    )?;
    (encoding.level, encoding.baby) = (level, baby);
    Some((encoding, failure, seconds))
}

/// The blocks of a shape that slots can hold.
pub(super) fn blocks(setting: &Setting, shape: &Shape) -> Result<Blocks, Error> {
    if shape.cells() != 1 || shape.sources() != 1 || shape.span() != setting.degree() as u64 {
        return Err(Error::Unsupported(
            "slots hold single values, and take the syndrome or known-positions scheme".into(),
        ));
    }
    Blocks::new(setting.degree(), shape.lanes().len()).ok_or_else(|| {
        Error::Unsupported(format!(
            "{} sums are more than a row of {} slots holds: lower max_nonzero, or raise the degree",
            shape.lanes().len(),
            setting.degree() / 2
        ))
    })
}

impl Model for SlotServer<'_> {
    fn profile(&self) -> Profile {
        let mut profile =
            self.setting.profile(self.setting.identity(NAME, Some(self.transforms.0.root())));
        profile.span = self.setting.degree() as u64;
        profile
    }

    fn dense_bytes(&self, count: u64, _value_bits: Option<u32>) -> u64 {
        count
            .div_ceil(self.setting.degree() as u64)
            .saturating_mul(self.setting.smallest_ciphertext_bytes())
    }

    fn fit(&self, shape: &Shape, allowed: f64) -> Result<Fit, Error> {
        let blocks = blocks(&self.setting, shape)?;
        let choose = |setting: &Setting| choose(setting, shape, blocks, allowed);
        let (encoding, failure, seconds) = choose(&self.setting)
            .ok_or_else(|| too_noisy(&self.setting, |setting| choose(setting).is_some()))?;
        let mut fit = Fit::new(1, encoding.ciphertext_bytes(self.setting.degree()) as u64, seconds);
        (fit.failure, fit.encoding) = (failure, encoding.to_bytes());
        Ok(fit)
    }
}
