//! The parameters and the stated inputs, which both back ends share.

use crate::Error;
use cipherpress_algebra::{Ring, SmallRing};
use cipherpress_he::{Identity, Profile};
use fhe::bfv::{BfvParameters, Ciphertext};
use fhe_math::rq::traits::TryConvertFrom;
use fhe_math::rq::{Context, Poly, Representation};
use std::sync::Arc;

const DEGREES: std::ops::RangeInclusive<usize> = 64..=1 << 16;

/// The state of the ciphertexts that a server is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inputs {
    pub(crate) noise_budget: u32,
    pub(crate) level: usize,
}

impl Inputs {
    /// Inputs at level 0 whose noise could be doubled `noise_budget` times and still decrypt.
    ///
    /// [`Client::noise_budget`](crate::Client::noise_budget) measures that. It varies by a bit or two between ciphertexts.
    pub fn new(noise_budget: u32) -> Self {
        Self { noise_budget: noise_budget.min(1000), level: 0 }
    }

    /// The same inputs at another level. All must be at one.
    pub fn at_level(self, level: usize) -> Self {
        Self { level, ..self }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub(crate) parameters: Arc<BfvParameters>,
    pub(crate) ring: SmallRing,
    pub(crate) inputs: Inputs,
}

impl Setting {
    pub(crate) fn new(parameters: &Arc<BfvParameters>, inputs: Inputs) -> Result<Self, Error> {
        if !DEGREES.contains(&parameters.degree()) || parameters.moduli().len() > 255 {
            return Err(Error::Parameters(
                "use a degree from 64 to 65,536, and at most 255 moduli",
            ));
        } else if parameters.moduli().iter().any(|&q| q <= parameters.plaintext()) {
            return Err(Error::Parameters(
                "the plaintext modulus must be below each ciphertext modulus",
            ));
        } else if inputs.level > parameters.max_level() {
            return Err(Error::Parameters(
                "they have no such level as the inputs are stated to be at",
            ));
        }
        let ring = SmallRing::new(parameters.plaintext())
            .map_err(|_| Error::Parameters("the plaintext modulus is below 2"))?;
        let setting = Self { parameters: parameters.clone(), ring, inputs };
        if u64::from(inputs.noise_budget) > setting.modulus_bits(inputs.level) {
            return Err(Error::Parameters(
                "no ciphertext has a noise budget beyond its modulus: measure it with noise_budget",
            ));
        }
        Ok(setting)
    }

    pub(crate) fn degree(&self) -> usize {
        self.parameters.degree()
    }

    pub(crate) fn moduli(&self, level: usize) -> &[u64] {
        &self.parameters.moduli()[..self.parameters.moduli().len() - level]
    }

    fn modulus_bits(&self, level: usize) -> u64 {
        self.moduli(level).iter().map(|q| u64::from(q.ilog2()) + 1).sum()
    }

    pub(crate) fn context(&self, level: usize) -> Result<&Arc<Context>, Error> {
        Ok(self.parameters.context_at_level(level)?)
    }

    /// A server has no key, so this names the parameters, and any `root` that orders the slots.
    pub(crate) fn identity(&self, backend: &str, root: Option<u64>) -> Identity {
        let numbers = [self.degree() as u64, self.ring.modulus()]
            .into_iter()
            .chain(self.moduli(0).iter().copied())
            .chain(root);
        Identity::new(backend, numbers.flat_map(u64::to_le_bytes).collect())
    }

    pub(crate) fn profile(&self, identity: Identity) -> Profile {
        let mut profile =
            Profile::new(identity, self.ring.scalars(), self.ciphertext_bytes(self.inputs.level));
        profile.noisy = true;
        profile
    }

    /// As `fhe` serializes a computed ciphertext, but for a few bytes of framing.
    pub(crate) fn ciphertext_bytes(&self, level: usize) -> u64 {
        2 * self.degree() as u64 * self.modulus_bits(level) / 8
    }

    /// The size at the last level that still has room for the plaintext and the noise of switching down.
    pub(crate) fn smallest_ciphertext_bytes(&self) -> u64 {
        let needed =
            (self.ring.modulus() as f64).log2() + (self.degree() as f64).log2() / 2.0 + 4.0;
        let has_room = |&level: &usize| {
            self.moduli(level).iter().map(|&q| (q as f64).log2()).sum::<f64>() > needed
        };
        self.ciphertext_bytes(
            (self.inputs.level..=self.parameters.max_level())
                .rev()
                .find(has_room)
                .unwrap_or(self.inputs.level),
        )
    }

    /// The most noise in an input, as a fraction of the ciphertext modulus.
    pub(crate) fn input_noise(&self) -> f64 {
        (-f64::from(self.inputs.noise_budget)).exp2() / (2.0 * self.ring.modulus() as f64)
    }

    /// The level of a ciphertext under these parameters. The empty one, which is zero, has none.
    pub(crate) fn level(&self, ciphertext: &Ciphertext) -> Result<Option<usize>, Error> {
        if ciphertext.is_empty() {
            return Ok(None);
        } else if ciphertext.len() > 2 {
            return Err(Error::NotRelinearized);
        }
        let mismatch = Error::Mismatch("ciphertext");
        let moduli = ciphertext[0].ctx().moduli().len();
        let level = self.parameters.moduli().len().checked_sub(moduli).ok_or(mismatch.clone())?;
        let context = self.context(level)?;
        if !ciphertext
            .iter()
            .all(|poly| poly.ctx() == context && *poly.representation() == Representation::Ntt)
        {
            return Err(mismatch);
        }
        // A ciphertext shows its parameters only through equality. Negating it drops any seed.
        let is_ours = |ciphertext: &Ciphertext| {
            Ciphertext::new(ciphertext.to_vec(), &self.parameters)
                .is_ok_and(|copy| copy == *ciphertext)
        };
        if is_ours(ciphertext) || is_ours(&-ciphertext) { Ok(Some(level)) } else { Err(mismatch) }
    }

    pub(crate) fn admit(&self, ciphertext: &Ciphertext) -> Result<u16, Error> {
        match self.level(ciphertext)? {
            Some(found) if found != self.inputs.level => {
                Err(Error::Level { expected: self.inputs.level, found })
            }
            _ => Ok(0),
        }
    }

    /// The public polynomial with these transformed residues, modulus by modulus.
    pub(crate) fn poly(&self, level: usize, residues: Vec<u64>) -> Result<Poly, Error> {
        Ok(Poly::try_convert_from(residues, self.context(level)?, true, Representation::Ntt)?)
    }
}

/// A polynomial's residues modulo its `i`th modulus.
pub(crate) fn residues(poly: &Poly, i: usize) -> std::borrow::Cow<'_, [u64]> {
    let all = poly.coefficients();
    let degree = all.ncols();
    all.to_slice()
        .map_or_else(|| all.row(i).to_vec().into(), |all| all[i * degree..][..degree].into())
}

/// Each coefficient as a fraction of the modulus, in 64 bits.
///
/// By the CRT that fraction is `Σ yᵢ/qᵢ mod 1`, where `yᵢ` is residue `i` over the product of the other moduli.
pub(crate) fn to_torus(mut poly: Poly) -> Vec<u64> {
    poly.change_representation(Representation::PowerBasis);
    let moduli = poly.ctx().moduli_operators();
    let mut fractions = vec![0u128; poly.coefficients().ncols()];
    for (i, q) in moduli.iter().enumerate() {
        let others = moduli
            .iter()
            .filter(|other| *other != q)
            .fold(1, |product, other| q.mul(product, q.reduce(**other)));
        let (mut ys, unit) = (residues(&poly, i).into_owned(), u128::MAX / u128::from(**q));
        q.scalar_mul_vec(&mut ys, q.pow(others, **q - 2));
        fractions
            .iter_mut()
            .zip(ys)
            .for_each(|(sum, y)| *sum = sum.wrapping_add(unit.wrapping_mul(y.into())));
    }
    fractions.into_iter().map(|fraction| (fraction >> 64) as u64).collect()
}
