//! A fast number-theoretic transform, and its order of values matched to `fhe`'s.
//!
//! Both evaluate at the odd powers of a root of unity, so they differ by a
//! permutation. It is found by transforming a known polynomial with each.

use crate::Error;
use crate::setting::{Setting, residues};
use fhe::bfv::{Encoding, Plaintext};
use fhe_math::rq::traits::TryConvertFrom;
use fhe_math::rq::{Poly, Representation};
use fhe_traits::FheEncoder;
use std::collections::HashMap;
use tfhe_ntt::prime64::Plan;

#[derive(Debug)]
pub(crate) struct Transform {
    pub(crate) plan: Plan,
    /// Where `fhe`'s value, or slot, number `i` is in ours.
    pub(crate) places: Vec<u32>,
}

const NO_SLOTS: Error =
    Error::Parameters("slots need a prime plaintext modulus that is 1 modulo twice the degree");

impl Transform {
    /// Between a plaintext's coefficients and its slots.
    pub(crate) fn of_slots(setting: &Setting) -> Result<Self, Error> {
        let (degree, level) = (setting.degree(), setting.parameters.max_level());
        let plan = Plan::try_new(degree, setting.ring.modulus()).ok_or(NO_SLOTS)?;
        let numbers: Vec<_> = (0..degree as u64).collect();
        let plaintext =
            Plaintext::try_encode(&numbers, Encoding::simd_at_level(level), &setting.parameters)
                .map_err(|_| NO_SLOTS)?;
        let poly = <Poly as TryConvertFrom<&Plaintext>>::try_convert_from(
            &plaintext,
            setting.context(level)?,
            true,
            None,
        )?;
        let mut slots = residues(&poly, 0).into_owned();
        plan.fwd(&mut slots);
        Self::matched(plan, &numbers, &slots).ok_or(NO_SLOTS)
    }

    /// For each modulus at the inputs' level.
    pub(crate) fn of_moduli(setting: &Setting) -> Result<Vec<Self>, Error> {
        let mut x = vec![0; setting.degree()];
        x[1] = 1;
        let mut theirs = Poly::try_convert_from(
            &x,
            setting.context(setting.inputs.level)?,
            true,
            Representation::PowerBasis,
        )?;
        theirs.change_representation(Representation::Ntt);
        let transform = |(i, &modulus): (usize, &u64)| {
            let (plan, mut ours) = (Plan::try_new(x.len(), modulus)?, x.clone());
            plan.fwd(&mut ours);
            Self::matched(plan, &residues(&theirs, i), &ours)
        };
        let transforms = setting.moduli(setting.inputs.level).iter().enumerate().map(transform);
        transforms
            .collect::<Option<_>>()
            .ok_or(Error::Parameters("a ciphertext modulus has no transform"))
    }

    fn matched(plan: Plan, theirs: &[u64], ours: &[u64]) -> Option<Self> {
        let places: HashMap<_, _> = ours.iter().zip(0..).collect();
        Some(Self {
            places: theirs.iter().map(|value| places.get(value).copied()).collect::<Option<_>>()?,
            plan,
        })
    }

    pub(crate) fn to_ours(&self, theirs: &[u64]) -> Vec<u64> {
        let mut ours = vec![0; theirs.len()];
        self.places.iter().zip(theirs).for_each(|(&place, &value)| ours[place as usize] = value);
        ours
    }

    pub(crate) fn to_theirs<'a>(&'a self, ours: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
        self.places.iter().map(|&place| ours[place as usize])
    }

    /// The root of unity that the first slot evaluates a plaintext at. `fhe` draws it from a fixed seed.
    pub(crate) fn root(&self) -> u64 {
        self.slots(vec![0, 1])[0]
    }

    /// The slots of the plaintext with these coefficients.
    pub(crate) fn slots(&self, mut coefficients: Vec<u64>) -> Vec<u64> {
        coefficients.resize(self.places.len(), 0);
        self.plan.fwd(&mut coefficients);
        self.to_theirs(&coefficients).collect()
    }
}
