use crate::encoding::{Encoding, MAX_SAMPLE, secret_square};
use crate::setting::{Inputs, Setting};
use crate::transform::Transform;
use crate::{Error, records};
use cipherpress_algebra::SmallRing;
use cipherpress_he::{self as he, Decryptor, Identity, Shape};
use cipherpress_wire::bits;
use fhe::bfv::{BfvParameters, Ciphertext, SecretKey};
use fhe_math::ntt::NttOperator;
use fhe_math::rq::traits::TryConvertFrom;
use fhe_math::rq::{Poly, Representation};
use fhe_math::zq::Modulus;
use fhe_traits::{DeserializeParametrized, Serialize};
use num_bigint_04::BigUint;
use rayon::prelude::*;
use std::fmt;
use std::sync::Arc;
use zeroize::{Zeroize, Zeroizing};

/// A prime that is 1 modulo `2^17`. Half a mask times the secret is below `2^54`, so it is exact modulo this.
const PRIME: u64 = 0xffffffffffc0001;
const OFFSET: u64 = 1 << 55;

/// How a client hands out a record's plaintext.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// As `fhe`'s `Encoding::simd()` decodes it.
    Slots,
    /// As `Encoding::poly()` decodes it.
    Coefficients,
}

/// The key holder's side of a [`Server`](crate::Server). Each value is a whole plaintext.
pub struct Client {
    pub(crate) setting: Setting,
    pub(crate) slots: Option<Transform>,
    secret: Zeroizing<Vec<i64>>,
    /// The secret under `fhe`'s constant-time transform modulo [`PRIME`].
    transformed: Zeroizing<Vec<u64>>,
    prime: Modulus,
    operator: NttOperator,
}

impl Client {
    /// The client of `secret`. `parameters` need only equal those that made it.
    pub fn new(
        secret: &SecretKey,
        parameters: &Arc<BfvParameters>,
        reading: Reading,
    ) -> Result<Self, Error> {
        let setting = Setting::new(parameters, Inputs::new(0))?;
        // A key shows its parameters only through equality. Serializing leaves copies that cannot be
        // wiped, so a key of zeros under the same parameters stands in.
        let mut blank = secret.clone();
        blank.zeroize();
        if !SecretKey::from_bytes(&blank.to_bytes(), parameters).is_ok_and(|copy| copy == blank) {
            return Err(Error::Mismatch("secret key"));
        }
        let secret = Zeroizing::new(fhe::proto::bfv::SecretKey::from(secret).coeffs);
        let (square, largest) = secret.iter().fold((0.0, 0.0f64), |(sum, most), &s| {
            (sum + (s as f64).powi(2), most.max((s as f64).abs()))
        });
        if square > secret_square(secret.len() as f64) || largest > MAX_SAMPLE {
            return Err(Error::Parameters(
                "the secret key is larger than fhe draws one: use SecretKey::random",
            ));
        }
        let prime = Modulus::new(PRIME)?;
        let operator = NttOperator::new(&prime, setting.degree())
            .ok_or(Error::Parameters("the degree has no transform"))?;
        let mut transformed = Zeroizing::new(prime.reduce_vec_i64(&secret));
        operator.forward(&mut transformed);
        let slots =
            (reading == Reading::Slots).then(|| Transform::of_slots(&setting)).transpose()?;
        Ok(Self { setting, slots, secret, transformed, prime, operator })
    }

    /// How many times the noise of `ciphertext` could be doubled before it decrypts to something else.
    ///
    /// It cannot tell whether that has already happened. Its time depends on the noise.
    pub fn noise_budget(&self, ciphertext: &Ciphertext) -> Result<u32, Error> {
        let context = self.setting.context(self.setting.level(ciphertext)?.unwrap_or(0))?;
        let mut phase = Zeroizing::new(Poly::zero(context, Representation::Ntt));
        if let [body, mask] = &ciphertext[..] {
            *phase = Poly::try_convert_from(
                self.secret.as_slice(),
                context,
                false,
                Representation::PowerBasis,
            )?;
            phase.change_representation(Representation::Ntt);
            let [mut body, mut mask] = [body.clone(), mask.clone()];
            body.disallow_variable_time_computations();
            mask.disallow_variable_time_computations();
            *phase *= &mask;
            *phase += &body;
        }
        phase.change_representation(Representation::PowerBasis);
        let modulus = context.modulus();
        let noise = |coefficient: BigUint| {
            let scaled = coefficient * self.setting.ring.modulus() % modulus;
            (modulus - &scaled).min(scaled)
        };
        let largest =
            Vec::<BigUint>::from(&*phase).into_iter().map(noise).max().unwrap_or_default();
        Ok((modulus / (largest * 2u8 + 1u8)).bits().saturating_sub(1) as u32)
    }

    /// The coefficients of one sealed ciphertext.
    pub(crate) fn decrypt(
        &self,
        encoding: &Encoding,
        sealed: &[u8],
    ) -> Result<Vec<u64>, he::Error> {
        let degree = self.setting.degree();
        let mut phase =
            Zeroizing::new(bits::unpack(sealed, encoding.widths(degree)).collect::<Vec<_>>());
        let (body, mask) = phase.split_at_mut(degree);
        for shift in [32, 0].into_iter().filter(|shift| encoding.mask_bits() + shift > 32) {
            let mut half = Zeroizing::new(
                mask.iter().map(|word| word >> shift & 0xffff_ffff).collect::<Vec<_>>(),
            );
            self.operator.forward(&mut half);
            self.prime.mul_vec(&mut half, &self.transformed);
            self.operator.backward(&mut half);
            for (sum, &product) in body.iter_mut().zip(half.iter()) {
                *sum =
                    sum.wrapping_add(self.prime.add(product, OFFSET).wrapping_sub(OFFSET) << shift);
            }
        }
        let (modulus, mut loud) = (self.setting.ring.modulus(), 0);
        let round = |&phase: &u64| {
            let scaled = u128::from(phase).wrapping_mul(modulus.into());
            // The top two bits of the fraction differ when the noise is past half its room.
            loud |= (scaled >> 63 ^ scaled >> 62) & 1;
            let value = (scaled.wrapping_add(1 << 63) >> 64) as u64;
            value.min(value.wrapping_sub(modulus))
        };
        let coefficients = body.iter().map(round).collect();
        if loud == 0 {
            return Ok(coefficients);
        }
        Err(he::Error::Undecodable(
            "the sums are noisier than planned: state the inputs' true noise budget, and check that \
             the inputs and any rotation keys were made under this secret key"
                .into(),
        ))
    }
}

impl Decryptor for Client {
    type Ring = SmallRing;
    type Value = Vec<u64>;

    fn identity(&self) -> Identity {
        self.setting.identity(records::NAME, None)
    }

    fn ring(&self, _encoding: &[u8], _source: usize) -> Result<SmallRing, he::Error> {
        Ok(self.setting.ring)
    }

    fn slots(&self) -> usize {
        self.setting.degree()
    }

    // Scalars act on coefficients as they do on slots, so only the entries found need transforming.
    fn open(&self, shape: &Shape, sealed: &[u8]) -> Result<Vec<u64>, he::Error> {
        let encoding = Encoding::from_bytes(shape.encoding())?;
        let size = encoding.check(self.setting.degree(), shape.sums(), sealed)?;
        let sums = sealed.par_chunks(size).map(|sealed| self.decrypt(&encoding, sealed));
        Ok(sums.collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn value(&self, coefficients: &[u64], _label: u16) -> Vec<u64> {
        match &self.slots {
            Some(transform) => transform.slots(coefficients.to_vec()),
            None => coefficients.to_vec(),
        }
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client")
            .field("parameters", &self.setting.parameters)
            .finish_non_exhaustive()
    }
}
