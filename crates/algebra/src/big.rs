use crate::{Error, Ring, Scalars, from_words};
use crypto_bigint::{BoxedUint, Odd};
use crypto_primes::{Flavor, is_prime};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

const MAX_BITS: u64 = 16_384;

/// The integers modulo a large odd number: a prime field, or Z_N as in Paillier.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BigRing {
    scalars: Scalars,
    /// The modulus again, for crypto-bigint, whose inversion is far faster than num-bigint's.
    odd: Odd<BoxedUint>,
}

impl BigRing {
    /// The field of `prime` elements.
    pub fn prime(prime: BigUint) -> Result<Self, Error> {
        let odd = odd(&prime)?;
        if !is_prime(Flavor::Any, odd.as_ref()) {
            return Err(Error::Modulus { needed: "prime" });
        }
        Ok(Self { scalars: Scalars::prime(prime), odd })
    }

    /// Z_N, where the caller vouches that every prime factor of N is at least `2^factor_bits`.
    pub fn composite(modulus: BigUint, factor_bits: u32) -> Result<Self, Error> {
        Ok(Self { odd: odd(&modulus)?, scalars: Scalars::residues(modulus, factor_bits) })
    }

    /// The modulus.
    pub fn modulus(&self) -> &BigUint {
        self.scalars.order()
    }
}

fn odd(modulus: &BigUint) -> Result<Odd<BoxedUint>, Error> {
    (2..=MAX_BITS)
        .contains(&modulus.bits())
        .then(|| BoxedUint::from_le_slice_vartime(&modulus.to_bytes_le()).into_odd().into_option())
        .flatten()
        .ok_or(Error::Modulus { needed: "odd, at least 3, and of at most 16,384 bits" })
}

impl Ring for BigRing {
    type Element = BigUint;

    fn scalars(&self) -> Scalars {
        self.scalars.clone()
    }

    fn element(&self, words: &[u64]) -> BigUint {
        from_words(words) % self.modulus()
    }

    fn index(&self, a: &BigUint) -> BigUint {
        a.clone()
    }

    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let sum = a + b;
        if sum >= *self.modulus() { sum - self.modulus() } else { sum }
    }

    fn sub(&self, a: &BigUint, b: &BigUint) -> BigUint {
        if a >= b { a - b } else { a + self.modulus() - b }
    }

    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b % self.modulus()
    }

    fn inverse(&self, a: &BigUint) -> Option<BigUint> {
        let a = BoxedUint::from_le_slice(&a.to_bytes_le(), self.odd.bits_precision()).ok()?;
        let inverse = a.invert_odd_mod_vartime(&self.odd).into_option()?;
        Some(BigUint::from_bytes_le(&inverse.to_le_bytes()))
    }

    fn dot(&self, a: &[BigUint], b: &[BigUint]) -> BigUint {
        a.iter().zip(b).map(|(a, b)| a * b).sum::<BigUint>() % self.modulus()
    }

    fn is_zero(&self, a: &BigUint) -> bool {
        a.is_zero()
    }

    fn divide(&self, dividends: &[BigUint], divisor: &BigUint) -> Option<Vec<BigUint>> {
        if let Some(inverse) = self.inverse(divisor) {
            return Some(dividends.iter().map(|a| self.mul(a, &inverse)).collect());
        }
        if divisor.is_zero() {
            return None;
        }
        // The divisor shares a factor with N, so the quotient is known modulo the rest of N.
        let shared = divisor.gcd(self.modulus());
        let rest = self.modulus() / &shared;
        let inverse = (divisor / &shared).modinv(&rest)?;
        let divide = |a: &BigUint| {
            let (quotient, remainder) = a.div_rem(&shared);
            remainder.is_zero().then(|| quotient * &inverse % &rest)
        };
        dividends.iter().map(divide).collect()
    }
}
