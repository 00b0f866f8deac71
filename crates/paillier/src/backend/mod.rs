//! The back-end traits, for Paillier keys.

mod buckets;
mod model;
mod sums;

pub use model::Parameters;
pub use sums::Sums;

use crate::{Ciphertext, Number, PublicKey, SecretKey};
use cipherpress_algebra::BigRing;
use cipherpress_he::{Backend, Batch, Decryptor, Error, Identity, Model, Shape};
use num_bigint::BigUint;
use num_traits::Zero;
use rand_core::CryptoRng;
use rayon::prelude::*;

/// A ciphertext's label is its exponent in zigzag form, so that small exponents give short labels.
fn label(exponent: i16) -> u16 {
    (exponent << 1 ^ exponent >> 15) as u16
}

fn exponent(label: u16) -> i16 {
    (label >> 1) as i16 ^ -((label & 1) as i16)
}

fn refusal(error: crate::Error) -> Error {
    Error::Ciphertext(error.to_string())
}

impl PublicKey {
    /// The key that a plan or a digest was made for, if that is a Paillier key.
    pub fn from_identity(identity: &Identity) -> Result<Self, crate::Error> {
        if identity.backend() != model::NAME {
            return Err(crate::Error::InvalidKey { reason: "it belongs to another back end" });
        }
        Self::from_modulus(BigUint::from_bytes_le(identity.key()))
    }

    fn read_sums(&self, shape: &Shape, sealed: &[u8]) -> Result<Vec<BigUint>, Error> {
        let integers = shape.split(sealed, self.ciphertext_bytes())?.map(BigUint::from_bytes_le);
        let in_range = |c: BigUint| (!c.is_zero() && c < self.n_squared).then_some(c);
        integers.map(in_range).collect::<Option<_>>().ok_or(Error::Malformed)
    }

    fn write_sums(&self, sums: impl ExactSizeIterator<Item = BigUint>) -> Vec<u8> {
        let mut sealed = Vec::with_capacity(sums.len() * self.ciphertext_bytes());
        for sum in sums {
            let end = sealed.len() + self.ciphertext_bytes();
            sealed.extend(sum.to_bytes_le());
            sealed.resize(end, 0);
        }
        sealed
    }
}

impl Backend for PublicKey {
    type Ciphertext = Ciphertext;
    type Sums = Sums;

    fn admit(&self, ciphertext: &Ciphertext, source: usize) -> Result<u16, Error> {
        self.check(ciphertext).map_err(refusal)?;
        if source > 0 && ciphertext.exponent != 0 {
            return Err(Error::Ciphertext(format!(
                "a limb has exponent {}, and only a flag keeps its exponent: encrypt limbs as integers",
                ciphertext.exponent
            )));
        }
        Ok(label(ciphertext.exponent))
    }

    fn start(&self, shape: &Shape) -> Result<Sums, Error> {
        Sums::new(&self.engine, shape)
    }

    fn batch_records(&self, shape: &Shape) -> usize {
        // Many packs for each thread, within about 16 MB of terms.
        let most = (1 << 24) / (8 * self.engine.width() * shape.lanes().len().max(1));
        (1024 * rayon::current_num_threads()).min(most).max(1).next_multiple_of(self.engine.lanes())
    }

    fn accumulate(&self, sums: &mut Sums, batch: &Batch<'_, Ciphertext>) -> Result<(), Error> {
        sums.add(&self.engine, batch);
        Ok(())
    }

    fn seal(
        &self,
        shape: &Shape,
        sums: Sums,
        rng: Option<&mut dyn CryptoRng>,
    ) -> Result<Vec<u8>, Error> {
        let integers = sums.finish(&self.engine, shape);
        // One multiple of N among the inputs spoils its cells, and is cheapest to find here.
        if integers.par_iter().any(|sum| (sum % self.modulus()).is_zero()) {
            return Err(refusal(crate::Error::CiphertextRange));
        }
        let mut ciphertexts: Vec<_> = integers.into_iter().map(|sum| self.wrap(&sum, 0)).collect();
        if let Some(rng) = rng {
            self.rerandomize_all(&mut ciphertexts, rng).map_err(refusal)?;
        }
        Ok(self.write_sums(ciphertexts.into_iter().map(|sum| sum.to_integer())))
    }

    fn merge(&self, shape: &Shape, sealed: &[&[u8]]) -> Result<Vec<u8>, Error> {
        let (first, rest) = sealed.split_first().ok_or(Error::Malformed)?;
        let mut sums = self.read_sums(shape, first)?;
        for table in rest {
            let pairs = sums.par_iter_mut().zip(self.read_sums(shape, table)?);
            pairs.for_each(|(sum, term)| *sum = &*sum * term % &self.n_squared);
        }
        Ok(self.write_sums(sums.into_iter()))
    }
}

impl Decryptor for SecretKey {
    type Ring = BigRing;
    type Value = Number;

    fn identity(&self) -> Identity {
        self.public().profile().identity
    }

    fn ring(&self, _encoding: &[u8], _source: usize) -> Result<BigRing, Error> {
        Ok(self.public().ring.clone())
    }

    fn open(&self, shape: &Shape, sealed: &[u8]) -> Result<Vec<BigUint>, Error> {
        let sums = self.public().read_sums(shape, sealed)?;
        sums.par_iter().map(|sum| self.decrypt_integer(sum).map_err(|_| Error::Malformed)).collect()
    }

    fn value(&self, slots: &[BigUint], label: u16) -> Number {
        let residue = slots.first().cloned().unwrap_or_default();
        Number::new(residue, exponent(label), self.public().modulus())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn labels_keep_every_exponent() {
        assert!((i16::MIN..=i16::MAX).all(|e| super::exponent(super::label(e)) == e));
        assert_eq!([0, -1, 1, -32].map(super::label), [0, 1, 2, 63]);
    }
}
