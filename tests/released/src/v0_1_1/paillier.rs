//! A use of each public item that `cipherpress-paillier` gained in 0.1.1.
//!
//! Generated once from the rustdoc of that release, and never edited: if this file stops compiling,
//! so does a program of some user, and the library is what must change.

use super::checks::is_try_from;
use crate::checks::{
    is_clone, is_copy, is_debug, is_default, is_eq, is_from, is_from_str, is_partial_eq,
    is_ref_unwind_safe, is_send, is_sync, is_unpin, is_unwind_safe, same_type,
};

fn decimal_is_zero(this: &cipherpress_paillier::Decimal) -> bool {
    cipherpress_paillier::Decimal::is_zero(this)
}

fn decimal_to_integer(this: &cipherpress_paillier::Decimal) -> Option<num_bigint::BigInt> {
    cipherpress_paillier::Decimal::to_integer(this)
}

fn decimal_traits() {
    is_send::<cipherpress_paillier::Decimal>();
    is_sync::<cipherpress_paillier::Decimal>();
    is_unpin::<cipherpress_paillier::Decimal>();
    is_unwind_safe::<cipherpress_paillier::Decimal>();
    is_ref_unwind_safe::<cipherpress_paillier::Decimal>();
    is_clone::<cipherpress_paillier::Decimal>();
    is_debug::<cipherpress_paillier::Decimal>();
    is_default::<cipherpress_paillier::Decimal>();
    is_from::<cipherpress_paillier::Decimal, num_bigint::BigInt>();
    is_from_str::<cipherpress_paillier::Decimal>();
    same_type::<
        <cipherpress_paillier::Decimal as std::str::FromStr>::Err,
        cipherpress_paillier::Error,
    >();
    is_try_from::<cipherpress_paillier::Decimal, f64>();
    type Refusal = <cipherpress_paillier::Decimal as TryFrom<f64>>::Error;
    same_type::<Refusal, cipherpress_paillier::Error>();
}

fn construct_error_plain_integer() -> cipherpress_paillier::Error {
    cipherpress_paillier::Error::PlainInteger
}

fn construct_error_not_a_number() -> cipherpress_paillier::Error {
    cipherpress_paillier::Error::NotANumber
}

fn construct_error_inexact() -> cipherpress_paillier::Error {
    cipherpress_paillier::Error::Inexact
}

fn construct_error_out_of_memory(
    field: cipherpress_limits::OutOfMemory,
) -> cipherpress_paillier::Error {
    cipherpress_paillier::Error::OutOfMemory(field)
}

fn match_error(this: cipherpress_paillier::Error) {
    match this {
        cipherpress_paillier::Error::PlainInteger => {}
        cipherpress_paillier::Error::NotANumber => {}
        cipherpress_paillier::Error::Inexact => {}
        cipherpress_paillier::Error::OutOfMemory(field) => {
            let _: cipherpress_limits::OutOfMemory = field;
        }
        _ => {}
    }
}

fn error_traits() {
    is_from::<cipherpress_paillier::Error, cipherpress_limits::OutOfMemory>();
}

fn number_to_f64(this: &cipherpress_paillier::Number) -> Option<f64> {
    cipherpress_paillier::Number::to_f64(this)
}

fn number_to_shortest(
    this: &cipherpress_paillier::Number,
    precision: cipherpress_paillier::Precision,
) -> String {
    cipherpress_paillier::Number::to_shortest(this, precision)
}

fn construct_precision_double() -> cipherpress_paillier::Precision {
    cipherpress_paillier::Precision::Double
}

fn construct_precision_fixed_point(field: u32) -> cipherpress_paillier::Precision {
    cipherpress_paillier::Precision::FixedPoint(field)
}

fn match_precision(this: cipherpress_paillier::Precision) {
    match this {
        cipherpress_paillier::Precision::Double => {}
        cipherpress_paillier::Precision::FixedPoint(field) => {
            let _: u32 = field;
        }
        _ => {}
    }
}

fn precision_exponent(
    this: cipherpress_paillier::Precision,
) -> Result<i16, cipherpress_paillier::Error> {
    cipherpress_paillier::Precision::exponent(this)
}

fn precision_mantissa(
    this: cipherpress_paillier::Precision,
    value: &cipherpress_paillier::Decimal,
) -> Result<num_bigint::BigInt, cipherpress_paillier::Error> {
    cipherpress_paillier::Precision::mantissa(this, value)
}

fn precision_traits() {
    is_send::<cipherpress_paillier::Precision>();
    is_sync::<cipherpress_paillier::Precision>();
    is_unpin::<cipherpress_paillier::Precision>();
    is_unwind_safe::<cipherpress_paillier::Precision>();
    is_ref_unwind_safe::<cipherpress_paillier::Precision>();
    is_clone::<cipherpress_paillier::Precision>();
    is_debug::<cipherpress_paillier::Precision>();
    is_partial_eq::<cipherpress_paillier::Precision>();
    is_copy::<cipherpress_paillier::Precision>();
    is_eq::<cipherpress_paillier::Precision>();
}

fn public_key_encrypt_decimals<'a, R: rand_core::CryptoRng + ?Sized>(
    this: &cipherpress_paillier::PublicKey,
    values: impl IntoIterator<Item = &'a cipherpress_paillier::Decimal>,
    precision: cipherpress_paillier::Precision,
    rng: &mut R,
) -> Result<Vec<cipherpress_paillier::Ciphertext>, cipherpress_paillier::Error> {
    cipherpress_paillier::PublicKey::encrypt_decimals::<R>(this, values, precision, rng)
}

fn public_key_encrypt_floats<R: rand_core::CryptoRng + ?Sized>(
    this: &cipherpress_paillier::PublicKey,
    values: impl IntoIterator<Item = f64>,
    precision: cipherpress_paillier::Precision,
    rng: &mut R,
) -> Result<Vec<cipherpress_paillier::Ciphertext>, cipherpress_paillier::Error> {
    cipherpress_paillier::PublicKey::encrypt_floats::<R>(this, values, precision, rng)
}

fn public_key_encrypt_float<R: rand_core::CryptoRng + ?Sized>(
    this: &cipherpress_paillier::PublicKey,
    value: f64,
    rng: &mut R,
) -> Result<cipherpress_paillier::Ciphertext, cipherpress_paillier::Error> {
    cipherpress_paillier::PublicKey::encrypt_float::<R>(this, value, rng)
}

fn public_key_with_generator(
    this: &cipherpress_paillier::PublicKey,
    generator: &num_bigint::BigUint,
) -> Result<cipherpress_paillier::PublicKey, cipherpress_paillier::Error> {
    cipherpress_paillier::PublicKey::with_generator(this, generator)
}

fn public_key_generator(this: &cipherpress_paillier::PublicKey) -> num_bigint::BigUint {
    cipherpress_paillier::PublicKey::generator(this)
}

fn public_key_traits() {
    is_unwind_safe::<cipherpress_paillier::PublicKey>();
    is_ref_unwind_safe::<cipherpress_paillier::PublicKey>();
}

fn secret_key_from_lambda(
    modulus: &num_bigint::BigUint,
    lambda: &[u8],
) -> Result<cipherpress_paillier::SecretKey, cipherpress_paillier::Error> {
    cipherpress_paillier::SecretKey::from_lambda(modulus, lambda)
}

fn secret_key_with_generator(
    this: &cipherpress_paillier::SecretKey,
    generator: &num_bigint::BigUint,
) -> Result<cipherpress_paillier::SecretKey, cipherpress_paillier::Error> {
    cipherpress_paillier::SecretKey::with_generator(this, generator)
}

fn secret_key_traits() {
    is_unwind_safe::<cipherpress_paillier::SecretKey>();
    is_ref_unwind_safe::<cipherpress_paillier::SecretKey>();
}

fn files_survey_field_least_exponent(this: cipherpress_paillier::files::Survey) -> Option<i16> {
    this.least_exponent
}

fn files_survey_field_key(
    this: cipherpress_paillier::files::Survey,
) -> Option<cipherpress_paillier::PublicKey> {
    this.key
}

fn files_vector_reader_starting_at<'a>(
    this: cipherpress_paillier::files::VectorReader<'a>,
    position: u64,
) -> cipherpress_paillier::files::VectorReader<'a> {
    cipherpress_paillier::files::VectorReader::<'a>::starting_at(this, position)
}

fn files_vector_writer_is_ref_unwind_safe<W: std::panic::RefUnwindSafe>() {
    is_ref_unwind_safe::<cipherpress_paillier::files::VectorWriter<W>>();
}

fn files_vector_writer_is_unwind_safe<W: std::panic::UnwindSafe>() {
    is_unwind_safe::<cipherpress_paillier::files::VectorWriter<W>>();
}
