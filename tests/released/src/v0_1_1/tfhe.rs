//! A use of each public item that `cipherpress-tfhe` gained in 0.1.1.
//!
//! Generated once from the rustdoc of that release, and never edited: if this file stops compiling,
//! so does a program of some user, and the library is what must change.

use crate::checks::{is_from, is_into_blocks};

fn client_small_packing_key<R: rand_core::CryptoRng + ?Sized>(
    this: &cipherpress_tfhe::Client,
    rng: &mut R,
) -> Result<cipherpress_tfhe::PackingKey, cipherpress_tfhe::Error> {
    cipherpress_tfhe::Client::small_packing_key::<R>(this, rng)
}

fn client_small_packing_key_without_shared_masks<R: rand_core::CryptoRng + ?Sized>(
    this: &cipherpress_tfhe::Client,
    rng: &mut R,
) -> Result<cipherpress_tfhe::PackingKey, cipherpress_tfhe::Error> {
    cipherpress_tfhe::Client::small_packing_key_without_shared_masks::<R>(this, rng)
}

fn input_traits() {
    is_from::<cipherpress_tfhe::Input, tfhe::integer::BooleanBlock>();
}

fn parameters_for_packing_key(
    key: &cipherpress_tfhe::PackingKey,
    inputs: cipherpress_tfhe::Inputs,
) -> Result<cipherpress_tfhe::Parameters, cipherpress_tfhe::Error> {
    cipherpress_tfhe::Parameters::for_packing_key(key, inputs)
}

fn parameters_with_small_key(this: cipherpress_tfhe::Parameters) -> cipherpress_tfhe::Parameters {
    cipherpress_tfhe::Parameters::with_small_key(this)
}

fn parameters_with_small_key_without_shared_masks(
    this: cipherpress_tfhe::Parameters,
) -> cipherpress_tfhe::Parameters {
    cipherpress_tfhe::Parameters::with_small_key_without_shared_masks(this)
}

fn server_new<'a, Api>(
    key: &'a impl cipherpress_tfhe::AsServerKey<Api>,
    packing: &cipherpress_tfhe::PackingKey,
    inputs: cipherpress_tfhe::Inputs,
) -> Result<cipherpress_tfhe::Server<'a>, cipherpress_tfhe::Error> {
    cipherpress_tfhe::Server::<'a>::new(key, packing, inputs)
}

fn server_new_with_high_level_key<'a>(
    key: &'a tfhe::ServerKey,
    packing: &cipherpress_tfhe::PackingKey,
    inputs: cipherpress_tfhe::Inputs,
) -> Result<cipherpress_tfhe::Server<'a>, cipherpress_tfhe::Error> {
    cipherpress_tfhe::Server::<'a>::new(key, packing, inputs)
}

fn server_new_with_integer_key<'a>(
    key: &'a tfhe::integer::ServerKey,
    packing: &cipherpress_tfhe::PackingKey,
    inputs: cipherpress_tfhe::Inputs,
) -> Result<cipherpress_tfhe::Server<'a>, cipherpress_tfhe::Error> {
    cipherpress_tfhe::Server::<'a>::new(key, packing, inputs)
}

fn signed_radix_ciphertext_is_into_blocks() {
    is_into_blocks::<tfhe::integer::SignedRadixCiphertext>();
}
