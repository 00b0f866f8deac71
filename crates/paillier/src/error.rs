//! The errors of keys, ciphertexts and values.

use crate::{Kernel, MAX_DECIMAL_DIGITS, MAX_MODULUS_BITS, MIN_MODULUS_BITS};
use cipherpress_limits::OutOfMemory;

/// What was wrong with a key, a ciphertext or a value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is too small or too large.
    #[error(
        "a Paillier modulus of {bits} bits is not supported: use {MIN_MODULUS_BITS} to \
         {MAX_MODULUS_BITS} bits, and 2048 or more for real data"
    )]
    #[non_exhaustive]
    ModulusSize {
        /// Its size.
        bits: u64,
    },
    /// The numbers in a key are not those of a Paillier key.
    #[error("the key is not a valid Paillier key ({reason}): copy it again, or make a new one")]
    #[non_exhaustive]
    InvalidKey {
        /// What is wrong with it.
        reason: &'static str,
    },
    /// A secret key stands where the public one belongs.
    #[error("this is a secret key: give the public key, and keep this one away from the server")]
    SecretForPublic,
    /// A public key stands where the secret one belongs.
    #[error("this is a public key: give the secret key that belongs to it")]
    PublicForSecret,
    /// The text is not python-paillier's JSON.
    #[error("this is not a python-paillier {expected}: {cause}")]
    #[non_exhaustive]
    Json {
        /// What it should have been.
        expected: &'static str,
        /// Why it is not.
        cause: String,
    },
    /// A ciphertext is zero, at least N², or not invertible.
    ///
    /// Reading checks only the range. Compression also refuses a multiple of N, and decryption a
    /// multiple of either prime.
    #[error(
        "the ciphertext is out of range for this key (it is not between 0 and N², or it shares a \
         factor with N): check that it was encrypted under this public key, as even a zero must be"
    )]
    CiphertextRange,
    /// A ciphertext belongs to another key.
    #[error("the ciphertext was made under another key: use the key that encrypted it")]
    ForeignCiphertext,
    /// A value does not fit the modulus.
    #[error("a value of {bits} bits does not fit this key: split it, or use a larger modulus")]
    #[non_exhaustive]
    ValueRange {
        /// The size of the value.
        bits: u64,
    },
    /// Two ciphertexts with different exponents cannot be added.
    #[error(
        "the exponents {left} and {right} differ: scale one ciphertext to the other's exponent"
    )]
    #[non_exhaustive]
    Exponents {
        /// That of the first ciphertext.
        left: i16,
        /// That of the second.
        right: i16,
    },
    /// The kernel is unknown, or this processor lacks its instructions.
    #[error("the kernel {name:?} does not run here: choose from {}", available_kernels())]
    #[non_exhaustive]
    Kernel {
        /// What was asked for.
        name: String,
    },
    /// An integer from 2 to N − 1 was given as a ciphertext. Encryption gives one with probability 1/N.
    #[error(
        "this integer is below N, so it is a plain value or an index and no ciphertext of this \
         key: encrypt it first, or give the key that encrypted it"
    )]
    PlainInteger,
    /// A float is infinite or NaN, or a text is no decimal number.
    #[error(
        "this is not a finite decimal number: write it as -8241.58 or 1.7e+01, with digits and \
         exponent within {MAX_DECIMAL_DIGITS}"
    )]
    NotANumber,
    /// A value would lose digits under [`Precision::Double`](crate::Precision::Double).
    #[error(
        "the value has more digits than a double, or is too near zero for 128 bits after the \
         point: declare a fixed point (fraction_bits) to round it to"
    )]
    Inexact,
    /// The system refused the memory for the ciphertexts.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
}

impl Error {
    pub(crate) fn invalid_key(reason: &'static str) -> Self {
        Self::InvalidKey { reason }
    }
}

fn available_kernels() -> String {
    let names: Vec<_> = Kernel::available().map(|kernel| kernel.to_string()).collect();
    names.join(", ")
}
