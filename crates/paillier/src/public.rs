use crate::kernel::Unit;
use crate::lanes::{Engine, Powers};
use crate::{Ciphertext, Error, FACTOR_BITS, Kernel, MAX_MODULUS_BITS, MIN_MODULUS_BITS};
use cipherpress_algebra::BigRing;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;
use rayon::prelude::*;
use std::fmt;
use std::sync::Arc;

/// A public key: it encrypts, computes on ciphertexts, and compresses. Clones are cheap.
#[derive(Clone)]
pub struct PublicKey {
    pub(crate) ring: BigRing,
    pub(crate) n_squared: BigUint,
    pub(crate) engine: Arc<Engine>,
    kernel: Kernel,
    hash: u64,
}

pub(crate) fn check_size(bits: u64) -> Result<(), Error> {
    let supported = (MIN_MODULUS_BITS.into()..=MAX_MODULUS_BITS.into()).contains(&bits);
    if supported { Ok(()) } else { Err(Error::ModulusSize { bits }) }
}

impl PublicKey {
    /// The key with modulus `n`, on the fastest kernel that this processor runs.
    pub fn from_modulus(n: BigUint) -> Result<Self, Error> {
        let (kernel, unit) = Kernel::fastest();
        Self::build(n, kernel, unit)
    }

    /// The same key, forced onto `kernel`.
    pub fn with_kernel(&self, kernel: Kernel) -> Result<Self, Error> {
        let unit = kernel.unit().ok_or_else(|| Error::Kernel { name: kernel.to_string() })?;
        Self::build(self.modulus().clone(), kernel, unit)
    }

    fn build(n: BigUint, kernel: Kernel, unit: &'static dyn Unit) -> Result<Self, Error> {
        check_size(n.bits())?;
        let ring = BigRing::composite(n.clone(), FACTOR_BITS)
            .map_err(|_| Error::InvalidKey { reason: "the modulus is even" })?;
        let hash = u128::from_le_bytes(cipherpress_wire::checksum(&n.to_bytes_le())) as u64;
        Ok(Self { ring, n_squared: &n * &n, engine: Arc::new(Engine::new(unit, &n)), kernel, hash })
    }

    /// N.
    pub fn modulus(&self) -> &BigUint {
        self.ring.modulus()
    }

    /// The size of N in bits.
    pub fn modulus_bits(&self) -> u32 {
        self.modulus().bits() as u32
    }

    /// The kernel in use.
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The size of a ciphertext's integer.
    pub fn ciphertext_bytes(&self) -> usize {
        self.modulus_bits().div_ceil(4) as usize
    }

    /// The ciphertext with this integer and exponent 0, if the integer is in range.
    pub fn ciphertext(&self, integer: &BigUint) -> Result<Ciphertext, Error> {
        if integer.is_zero() || *integer >= self.n_squared {
            return Err(Error::CiphertextRange);
        }
        Ok(self.wrap(integer, 0))
    }

    pub(crate) fn wrap(&self, integer: &BigUint, exponent: i16) -> Ciphertext {
        Ciphertext { words: integer.to_u64_digits().into(), exponent, key: self.hash }
    }

    /// Refuses a ciphertext that was made or read under another key.
    pub fn check(&self, ciphertext: &Ciphertext) -> Result<(), Error> {
        if ciphertext.key == self.hash { Ok(()) } else { Err(Error::ForeignCiphertext) }
    }

    /// `value` modulo N, for a value between −N and N.
    pub(crate) fn residue(&self, value: &BigInt) -> Result<BigUint, Error> {
        if value.magnitude() >= self.modulus() {
            return Err(Error::ValueRange { bits: value.bits() });
        }
        Ok(value.mod_floor(&self.modulus().clone().into()).into_parts().1)
    }

    /// An encryption of the sum. It is not re-randomised.
    pub fn add(&self, a: &Ciphertext, b: &Ciphertext) -> Result<Ciphertext, Error> {
        self.check(a).and(self.check(b))?;
        if a.exponent != b.exponent {
            return Err(Error::Exponents { left: a.exponent, right: b.exponent });
        }
        Ok(self.wrap(&(a.to_integer() * b.to_integer() % &self.n_squared), a.exponent))
    }

    /// Encryptions of each plaintext times its public factor, on all threads. They are not re-randomised.
    pub fn scale_all<'a, F: Into<BigInt>>(
        &self,
        terms: impl IntoIterator<Item = (&'a Ciphertext, F)>,
    ) -> Result<Vec<Ciphertext>, Error> {
        let term = |(ciphertext, factor): (_, F)| {
            self.check(ciphertext)?;
            Ok((ciphertext, self.residue(&factor.into())?.to_u64_digits()))
        };
        let terms = terms.into_iter().map(term).collect::<Result<Vec<_>, Error>>()?;
        let bits = terms.iter().map(|(_, factor)| cipherpress_algebra::from_words(factor).bits());
        let (engine, bits) = (&*self.engine, bits.max().unwrap_or(0));
        let scaled = terms.par_chunks(engine.lanes()).map_init(
            || (engine.worker(), engine.pack(), Powers::new(engine, bits)),
            |(worker, x, powers), terms| {
                worker.import(x, terms.iter().map(|(ciphertext, _)| &*ciphertext.words));
                powers.prepare(worker, x);
                let factors: Vec<_> = terms.iter().map(|(_, factor)| factor.as_slice()).collect();
                powers.raise(worker, x, &factors);
                let integers = worker.export(x, terms.len()).into_iter().zip(terms);
                integers.map(|(integer, (old, _))| self.wrap(&integer, old.exponent))
            },
        );
        Ok(scaled.flatten_iter().collect())
    }
}

impl PartialEq for PublicKey {
    fn eq(&self, other: &Self) -> bool {
        self.modulus() == other.modulus()
    }
}

impl Eq for PublicKey {}

impl fmt::Debug for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("PublicKey").field("modulus_bits", &self.modulus_bits()))
            .field("kernel", &self.kernel)
            .finish_non_exhaustive()
    }
}
