//! Encryption and re-randomisation: multiplying by `r^N` for a secret, uniform `r`.
//!
//! One ciphertext is done on crypto-bigint. Many are done on the kernels, which
//! are tested against it. The exponent is public, so both are constant-time in `r`.

use crate::lanes::Powers;
use crate::{Ciphertext, Error, PublicKey};
use crypto_bigint::modular::{BoxedMontyForm, BoxedMontyParams};
use crypto_bigint::{BoxedUint, CtLt, Odd, Resize};
use num_bigint::{BigInt, BigUint};
use rand_core::CryptoRng;
use rayon::prelude::*;
use zeroize::Zeroizing;

/// Randomness is drawn for this many ciphertexts at a time.
const CHUNK: usize = 2048;

pub(crate) fn boxed(integer: &BigUint) -> BoxedUint {
    BoxedUint::from_le_slice_vartime(&integer.to_bytes_le())
}

fn words(integer: &BoxedUint) -> Zeroizing<Vec<u64>> {
    let bytes = Zeroizing::new(integer.to_le_bytes());
    let word = |bytes: &[u8]| bytes.iter().rev().fold(0, |high, &b| high << 8 | u64::from(b));
    Zeroizing::new(bytes.chunks(8).map(word).collect())
}

impl PublicKey {
    /// Encrypts `value` modulo N. It must lie between −N and N.
    pub fn encrypt<R: CryptoRng + ?Sized>(
        &self,
        value: impl Into<BigInt>,
        rng: &mut R,
    ) -> Result<Ciphertext, Error> {
        self.rerandomize(&self.unblinded(&value.into())?, rng)
    }

    /// Encrypts many values, on all threads and many times faster than one by one.
    pub fn encrypt_all<R: CryptoRng + ?Sized>(
        &self,
        values: impl IntoIterator<Item = impl Into<BigInt>>,
        rng: &mut R,
    ) -> Result<Vec<Ciphertext>, Error> {
        let unblinded = values.into_iter().map(|value| self.unblinded(&value.into()));
        let mut ciphertexts = unblinded.collect::<Result<Vec<_>, _>>()?;
        self.rerandomize_all(&mut ciphertexts, rng)?;
        Ok(ciphertexts)
    }

    /// A fresh encryption of the same plaintext.
    pub fn rerandomize<R: CryptoRng + ?Sized>(
        &self,
        ciphertext: &Ciphertext,
        rng: &mut R,
    ) -> Result<Ciphertext, Error> {
        self.check(ciphertext)?;
        let modulus =
            Odd::new(boxed(&self.n_squared)).into_option().ok_or(Error::CiphertextRange)?;
        let params = BoxedMontyParams::new_vartime(modulus);
        let form = |x: &BoxedUint| {
            Zeroizing::new(BoxedMontyForm::new(x.resize(params.bits_precision()), &params))
        };
        let n = boxed(self.modulus());
        let mask = Zeroizing::new(form(&self.draw(&n, rng)).pow(&n));
        let blinded = mask.mul(&form(&boxed(&ciphertext.to_integer()))).retrieve();
        Ok(self.wrap(&BigUint::from_bytes_le(&blinded.to_le_bytes()), ciphertext.exponent))
    }

    /// Re-randomises many ciphertexts, on all threads.
    pub fn rerandomize_all<R: CryptoRng + ?Sized>(
        &self,
        ciphertexts: &mut [Ciphertext],
        rng: &mut R,
    ) -> Result<(), Error> {
        ciphertexts.iter().try_for_each(|ciphertext| self.check(ciphertext))?;
        let (engine, n) = (&*self.engine, boxed(self.modulus()));
        let exponent = self.modulus().to_u64_digits();
        let exponents = vec![exponent.as_slice(); engine.lanes()];
        for chunk in ciphertexts.chunks_mut(CHUNK) {
            let randomness: Vec<_> = chunk.iter().map(|_| words(&self.draw(&n, rng))).collect();
            let packs =
                chunk.par_chunks_mut(engine.lanes()).zip(randomness.par_chunks(engine.lanes()));
            packs.for_each(|(ciphertexts, randomness)| {
                let (mut worker, mut mask, mut x) = (engine.worker(), engine.pack(), engine.pack());
                let mut powers = Powers::new(engine, self.modulus().bits());
                worker.import(&mut mask, randomness.iter().map(|r| r.as_slice()));
                powers.prepare(&mut worker, &mask);
                powers.raise(&mut worker, &mut mask, &exponents);
                worker.import(&mut x, ciphertexts.iter().map(|c| &*c.words));
                worker.multiply(&mut x, &mask);
                for (integer, old) in worker.export(&x, randomness.len()).iter().zip(ciphertexts) {
                    *old = self.wrap(integer, old.exponent);
                }
            });
        }
        Ok(())
    }

    /// `(N + 1)^value`, which hides nothing yet.
    fn unblinded(&self, value: &BigInt) -> Result<Ciphertext, Error> {
        Ok(self.wrap(&(self.residue(value)? * self.modulus() + 1u8), 0))
    }

    /// A uniform number from 1 to N − 1. The time reveals only the draws that were thrown away.
    fn draw<R: CryptoRng + ?Sized>(&self, n: &BoxedUint, rng: &mut R) -> Zeroizing<BoxedUint> {
        let bits = self.modulus_bits();
        let mut bytes = Zeroizing::new(vec![0; bits.div_ceil(8) as usize]);
        loop {
            rng.fill_bytes(&mut bytes);
            bytes[0] &= 0xff >> (bits.wrapping_neg() % 8);
            let r = Zeroizing::new(BoxedUint::from_be_slice_truncated(&bytes, n.bits_precision()));
            if (r.ct_lt(n) & r.is_nonzero()).into() {
                return r;
            }
        }
    }
}
