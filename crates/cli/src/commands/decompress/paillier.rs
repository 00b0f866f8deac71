//! The entries of a Paillier digest, as signed decimals or as residues.

use super::{Args, decrypt, write_table};
use crate::failure::{Failure, Result};
use crate::io::Output;
use crate::options::BITS_PER_EXPONENT;
use cipherpress::paillier::{BigUint, Number, Precision, PublicKey, SecretKey};
use cipherpress::{Digest, Entry, Error, Plan};

pub(super) fn run(args: &Args, digest: &Digest, key: &SecretKey, output: Output) -> Result<()> {
    let entries = decrypt(args, digest, key, |error| explain(error, digest, key.public()))?;
    if !args.raw {
        check_no_overflow(&entries)?;
    }
    let notation = Notation::new(args, digest.plan(), key.public());
    write_table(args, digest.plan(), &entries, |number| notation.text(number), output)
}

/// Adds what the library cannot know: that a key file may lack its generator.
fn explain(error: Error, digest: &Digest, key: &PublicKey) -> Failure {
    if matches!(error, Error::WrongKey { .. }) && has_same_modulus(digest, key) {
        Failure::from(error).hint(
            "The two keys differ only in their generator: give both key files the \"g\" that the \
             vector was encrypted with",
        )
    } else {
        super::explain(error)
    }
}

fn has_same_modulus(digest: &Digest, key: &PublicKey) -> bool {
    let own_key = PublicKey::from_identity(digest.plan().identity());
    own_key.is_ok_and(|own_key| own_key.modulus() == key.modulus())
}

fn check_no_overflow(entries: &[Entry<Number>]) -> Result<()> {
    for entry in entries {
        if super::columns(entry).any(Number::overflowed) {
            return Err(Failure::input(format!(
                "the value at index {} is between N/3 and 2N/3, which marks an overflow or a \
                 ciphertext under another key: use --raw to print residues",
                entry.position()
            )));
        }
    }
    Ok(())
}

/// How numbers are printed.
#[derive(Clone, Copy)]
enum Notation<'a> {
    Residue,
    /// The residue of the value times `2^fraction_bits`.
    FixedPointResidue {
        fraction_bits: u32,
        modulus: &'a BigUint,
    },
    Exact,
    Shortest(Precision),
}

impl<'a> Notation<'a> {
    fn new(args: &Args, plan: &Plan, key: &'a PublicKey) -> Self {
        if args.raw && plan.fraction_bits() > 0 {
            Self::FixedPointResidue { fraction_bits: plan.fraction_bits(), modulus: key.modulus() }
        } else if args.raw {
            Self::Residue
        } else if !args.shortest {
            Self::Exact
        } else if let Some(bits) = args.fraction_bits {
            Self::Shortest(Precision::FixedPoint(bits))
        } else if plan.fraction_bits() > 0 {
            Self::Shortest(Precision::FixedPoint(plan.fraction_bits()))
        } else {
            Self::Shortest(Precision::Double)
        }
    }

    fn text(self, number: &Number) -> String {
        match self {
            Self::Residue => number.residue().to_string(),
            Self::FixedPointResidue { fraction_bits, modulus } => {
                residue_at_fixed_point(number, fraction_bits, modulus).to_string()
            }
            Self::Exact => number.to_string(),
            Self::Shortest(precision) => number.to_shortest(precision),
        }
    }
}

/// The library scales a mantissa up to a whole number of hexadecimal places. This takes that back.
fn residue_at_fixed_point(number: &Number, fraction_bits: u32, modulus: &BigUint) -> BigUint {
    let scaled_bits = -i64::from(BITS_PER_EXPONENT) * i64::from(number.exponent());
    let mut residue = number.residue().clone();
    for _ in i64::from(fraction_bits)..scaled_bits {
        // The modulus is odd, so adding it makes an odd residue even.
        if residue.bit(0) {
            residue += modulus;
        }
        residue >>= 1;
    }
    residue
}
