//! A use of each public item that `cipherpress-seal` gained in 0.1.1.
//!
//! Generated once from the rustdoc of that release, and never edited: if this file stops compiling,
//! so does a program of some user, and the library is what must change.

use super::checks::{is_fused_iterator, is_hash};
use crate::checks::{
    is_backend, is_clone, is_copy, is_debug, is_decryptor, is_display, is_eq, is_error, is_from,
    is_iterator, is_model, is_partial_eq, is_ref_unwind_safe, is_send, is_sync, is_unpin,
    is_unwind_safe, same_type,
};

fn ciphertext_from_bytes(
    parameters: &cipherpress_seal::Parameters,
    bytes: &[u8],
) -> Result<cipherpress_seal::Ciphertext, cipherpress_seal::Error> {
    cipherpress_seal::Ciphertext::from_bytes(parameters, bytes)
}

fn ciphertext_from_residues(
    parameters: &cipherpress_seal::Parameters,
    body: &[u64],
    mask: &[u64],
    form: cipherpress_seal::Form,
) -> Result<cipherpress_seal::Ciphertext, cipherpress_seal::Error> {
    cipherpress_seal::Ciphertext::from_residues(parameters, body, mask, form)
}

fn ciphertext_with_correction_factor(
    this: cipherpress_seal::Ciphertext,
    factor: u64,
) -> Result<cipherpress_seal::Ciphertext, cipherpress_seal::Error> {
    cipherpress_seal::Ciphertext::with_correction_factor(this, factor)
}

fn ciphertext_parameters<'this>(
    this: &'this cipherpress_seal::Ciphertext,
) -> &'this cipherpress_seal::Parameters {
    cipherpress_seal::Ciphertext::parameters(this)
}

fn ciphertext_level(this: &cipherpress_seal::Ciphertext) -> usize {
    cipherpress_seal::Ciphertext::level(this)
}

fn ciphertext_form(this: &cipherpress_seal::Ciphertext) -> cipherpress_seal::Form {
    cipherpress_seal::Ciphertext::form(this)
}

fn ciphertext_correction_factor(this: &cipherpress_seal::Ciphertext) -> u64 {
    cipherpress_seal::Ciphertext::correction_factor(this)
}

fn ciphertext_length(this: &cipherpress_seal::Ciphertext) -> usize {
    cipherpress_seal::Ciphertext::length(this)
}

fn ciphertext_traits() {
    is_send::<cipherpress_seal::Ciphertext>();
    is_sync::<cipherpress_seal::Ciphertext>();
    is_unpin::<cipherpress_seal::Ciphertext>();
    is_unwind_safe::<cipherpress_seal::Ciphertext>();
    is_ref_unwind_safe::<cipherpress_seal::Ciphertext>();
    is_clone::<cipherpress_seal::Ciphertext>();
    is_debug::<cipherpress_seal::Ciphertext>();
    is_partial_eq::<cipherpress_seal::Ciphertext>();
    is_eq::<cipherpress_seal::Ciphertext>();
}

fn ciphertexts_new<R: std::io::Read>(
    parameters: &cipherpress_seal::Parameters,
    source: R,
) -> cipherpress_seal::Ciphertexts<R> {
    cipherpress_seal::Ciphertexts::<R>::new(parameters, source)
}

fn ciphertexts_is_debug<R>() {
    is_debug::<cipherpress_seal::Ciphertexts<R>>();
}

fn ciphertexts_is_iterator_and_fused_iterator<R: std::io::Read>() {
    is_iterator::<cipherpress_seal::Ciphertexts<R>>();
    same_type::<
        <cipherpress_seal::Ciphertexts<R> as Iterator>::Item,
        Result<cipherpress_seal::Ciphertext, cipherpress_seal::Error>,
    >();
    is_fused_iterator::<cipherpress_seal::Ciphertexts<R>>();
}

fn ciphertexts_is_ref_unwind_safe<R: std::panic::RefUnwindSafe>() {
    is_ref_unwind_safe::<cipherpress_seal::Ciphertexts<R>>();
}

fn ciphertexts_is_send<R: Send>() {
    is_send::<cipherpress_seal::Ciphertexts<R>>();
}

fn ciphertexts_is_sync<R: Sync>() {
    is_sync::<cipherpress_seal::Ciphertexts<R>>();
}

fn ciphertexts_is_unpin<R: Unpin>() {
    is_unpin::<cipherpress_seal::Ciphertexts<R>>();
}

fn ciphertexts_is_unwind_safe<R: std::panic::UnwindSafe>() {
    is_unwind_safe::<cipherpress_seal::Ciphertexts<R>>();
}

fn construct_error_unrecognized() -> cipherpress_seal::Error {
    cipherpress_seal::Error::Unrecognized
}

fn construct_error_public_key_for_secret() -> cipherpress_seal::Error {
    cipherpress_seal::Error::PublicKeyForSecret
}

fn construct_error_keys_for_ciphertext() -> cipherpress_seal::Error {
    cipherpress_seal::Error::KeysForCiphertext
}

fn construct_error_no_secret_key() -> cipherpress_seal::Error {
    cipherpress_seal::Error::NoSecretKey
}

fn construct_error_not_a_vector() -> cipherpress_seal::Error {
    cipherpress_seal::Error::NotAVector
}

fn construct_error_ckks() -> cipherpress_seal::Error {
    cipherpress_seal::Error::Ckks
}

fn construct_error_cut() -> cipherpress_seal::Error {
    cipherpress_seal::Error::Cut
}

fn construct_error_format(field: cipherpress_wire::Error) -> cipherpress_seal::Error {
    cipherpress_seal::Error::Format(field)
}

fn construct_error_not_ternary() -> cipherpress_seal::Error {
    cipherpress_seal::Error::NotTernary
}

fn construct_error_key_for_records() -> cipherpress_seal::Error {
    cipherpress_seal::Error::KeyForRecords
}

fn construct_error_out_of_range(field: cipherpress_limits::OutOfRange) -> cipherpress_seal::Error {
    cipherpress_seal::Error::OutOfRange(field)
}

fn construct_error_out_of_memory(
    field: cipherpress_limits::OutOfMemory,
) -> cipherpress_seal::Error {
    cipherpress_seal::Error::OutOfMemory(field)
}

fn match_error(this: cipherpress_seal::Error) {
    match this {
        cipherpress_seal::Error::Unrecognized => {}
        cipherpress_seal::Error::WrongKind { expected, found, .. } => {
            let _: cipherpress_seal::Kind = expected;
            let _: cipherpress_seal::Kind = found;
        }
        cipherpress_seal::Error::PublicKeyForSecret => {}
        cipherpress_seal::Error::KeysForCiphertext => {}
        cipherpress_seal::Error::NoSecretKey => {}
        cipherpress_seal::Error::NotAVector => {}
        cipherpress_seal::Error::Ckks => {}
        cipherpress_seal::Error::Version { major, minor, .. } => {
            let _: u8 = major;
            let _: u8 = minor;
        }
        cipherpress_seal::Error::Cut => {}
        cipherpress_seal::Error::Trailing { bytes, .. } => {
            let _: u64 = bytes;
        }
        cipherpress_seal::Error::TooLarge { limit, .. } => {
            let _: u64 = limit;
        }
        cipherpress_seal::Error::Damaged { compression, .. } => {
            let _: &'static str = compression;
        }
        cipherpress_seal::Error::Format(field) => {
            let _: cipherpress_wire::Error = field;
        }
        cipherpress_seal::Error::NotRelinearized { polynomials, .. } => {
            let _: u64 = polynomials;
        }
        cipherpress_seal::Error::OtherParameters { kind, .. } => {
            let _: cipherpress_seal::Kind = kind;
        }
        cipherpress_seal::Error::Unreduced { place, prime, .. } => {
            let _: usize = place;
            let _: u64 = prime;
        }
        cipherpress_seal::Error::Length { found, degree, .. } => {
            let _: usize = found;
            let _: usize = degree;
        }
        cipherpress_seal::Error::CorrectionFactor { factor, .. } => {
            let _: u64 = factor;
        }
        cipherpress_seal::Error::NotTernary => {}
        cipherpress_seal::Error::InvalidParameter { name, value, rule, .. } => {
            let _: &'static str = name;
            let _: u64 = value;
            let _: &'static str = rule;
        }
        cipherpress_seal::Error::NoSlots { modulus, .. } => {
            let _: u64 = modulus;
        }
        cipherpress_seal::Error::Unsupported { cause, .. } => {
            let _: String = cause;
        }
        cipherpress_seal::Error::KeyForRecords => {}
        cipherpress_seal::Error::OtherBackend { found, .. } => {
            let _: String = found;
        }
        cipherpress_seal::Error::OutOfRange(field) => {
            let _: cipherpress_limits::OutOfRange = field;
        }
        cipherpress_seal::Error::OutOfMemory(field) => {
            let _: cipherpress_limits::OutOfMemory = field;
        }
        cipherpress_seal::Error::Io { kind, message, .. } => {
            let _: std::io::ErrorKind = kind;
            let _: String = message;
        }
        _ => {}
    }
}

fn error_traits() {
    is_send::<cipherpress_seal::Error>();
    is_sync::<cipherpress_seal::Error>();
    is_unpin::<cipherpress_seal::Error>();
    is_unwind_safe::<cipherpress_seal::Error>();
    is_ref_unwind_safe::<cipherpress_seal::Error>();
    is_clone::<cipherpress_seal::Error>();
    is_debug::<cipherpress_seal::Error>();
    is_display::<cipherpress_seal::Error>();
    is_error::<cipherpress_seal::Error>();
    is_from::<cipherpress_seal::Error, cipherpress_wire::Error>();
    is_from::<cipherpress_seal::Error, std::io::Error>();
    is_from::<cipherpress_he::Error, cipherpress_seal::Error>();
    is_from::<cipherpress_seal::Error, cipherpress_limits::OutOfMemory>();
    is_from::<cipherpress_seal::Error, cipherpress_limits::OutOfRange>();
    is_partial_eq::<cipherpress_seal::Error>();
    is_eq::<cipherpress_seal::Error>();
}

fn construct_form_coefficients() -> cipherpress_seal::Form {
    cipherpress_seal::Form::Coefficients
}

fn construct_form_ntt() -> cipherpress_seal::Form {
    cipherpress_seal::Form::Ntt
}

fn match_form(this: cipherpress_seal::Form) {
    match this {
        cipherpress_seal::Form::Coefficients => {}
        cipherpress_seal::Form::Ntt => {}
        _ => {}
    }
}

fn form_traits() {
    is_send::<cipherpress_seal::Form>();
    is_sync::<cipherpress_seal::Form>();
    is_unpin::<cipherpress_seal::Form>();
    is_unwind_safe::<cipherpress_seal::Form>();
    is_ref_unwind_safe::<cipherpress_seal::Form>();
    is_clone::<cipherpress_seal::Form>();
    is_debug::<cipherpress_seal::Form>();
    is_hash::<cipherpress_seal::Form>();
    is_partial_eq::<cipherpress_seal::Form>();
    is_copy::<cipherpress_seal::Form>();
    is_eq::<cipherpress_seal::Form>();
}

fn construct_kind_parameters() -> cipherpress_seal::Kind {
    cipherpress_seal::Kind::Parameters
}

fn construct_kind_ciphertext() -> cipherpress_seal::Kind {
    cipherpress_seal::Kind::Ciphertext
}

fn construct_kind_public_key() -> cipherpress_seal::Kind {
    cipherpress_seal::Kind::PublicKey
}

fn construct_kind_public_key_or_ciphertext() -> cipherpress_seal::Kind {
    cipherpress_seal::Kind::PublicKeyOrCiphertext
}

fn construct_kind_secret_key() -> cipherpress_seal::Kind {
    cipherpress_seal::Kind::SecretKey
}

fn construct_kind_evaluation_keys() -> cipherpress_seal::Kind {
    cipherpress_seal::Kind::EvaluationKeys
}

fn construct_kind_plaintext() -> cipherpress_seal::Kind {
    cipherpress_seal::Kind::Plaintext
}

fn construct_kind_tenseal_context() -> cipherpress_seal::Kind {
    cipherpress_seal::Kind::TensealContext
}

fn construct_kind_tenseal_vector() -> cipherpress_seal::Kind {
    cipherpress_seal::Kind::TensealVector
}

fn construct_kind_pyfhel_context() -> cipherpress_seal::Kind {
    cipherpress_seal::Kind::PyfhelContext
}

fn match_kind(this: cipherpress_seal::Kind) {
    match this {
        cipherpress_seal::Kind::Parameters => {}
        cipherpress_seal::Kind::Ciphertext => {}
        cipherpress_seal::Kind::PublicKey => {}
        cipherpress_seal::Kind::PublicKeyOrCiphertext => {}
        cipherpress_seal::Kind::SecretKey => {}
        cipherpress_seal::Kind::EvaluationKeys => {}
        cipherpress_seal::Kind::Plaintext => {}
        cipherpress_seal::Kind::TensealContext => {}
        cipherpress_seal::Kind::TensealVector => {}
        cipherpress_seal::Kind::PyfhelContext => {}
        _ => {}
    }
}

fn kind_of(bytes: &[u8]) -> Result<cipherpress_seal::Kind, cipherpress_seal::Error> {
    cipherpress_seal::Kind::of(bytes)
}

fn kind_traits() {
    is_send::<cipherpress_seal::Kind>();
    is_sync::<cipherpress_seal::Kind>();
    is_unpin::<cipherpress_seal::Kind>();
    is_unwind_safe::<cipherpress_seal::Kind>();
    is_ref_unwind_safe::<cipherpress_seal::Kind>();
    is_clone::<cipherpress_seal::Kind>();
    is_debug::<cipherpress_seal::Kind>();
    is_display::<cipherpress_seal::Kind>();
    is_hash::<cipherpress_seal::Kind>();
    is_partial_eq::<cipherpress_seal::Kind>();
    is_copy::<cipherpress_seal::Kind>();
    is_eq::<cipherpress_seal::Kind>();
}

fn packing_key_generate<R: rand_core::CryptoRng + ?Sized>(
    secret: &cipherpress_seal::SecretKey,
    rng: &mut R,
) -> Result<cipherpress_seal::PackingKey, cipherpress_seal::Error> {
    cipherpress_seal::PackingKey::generate::<R>(secret, rng)
}

fn packing_key_generate_without_shared_masks<R: rand_core::CryptoRng + ?Sized>(
    secret: &cipherpress_seal::SecretKey,
    rng: &mut R,
) -> Result<cipherpress_seal::PackingKey, cipherpress_seal::Error> {
    cipherpress_seal::PackingKey::generate_without_shared_masks::<R>(secret, rng)
}

fn packing_key_for_records(
    secret: &cipherpress_seal::SecretKey,
) -> Result<cipherpress_seal::PackingKey, cipherpress_seal::Error> {
    cipherpress_seal::PackingKey::for_records(secret)
}

fn packing_key_parameters<'this>(
    this: &'this cipherpress_seal::PackingKey,
) -> &'this cipherpress_seal::Parameters {
    cipherpress_seal::PackingKey::parameters(this)
}

fn packing_key_packs_slots(this: &cipherpress_seal::PackingKey) -> bool {
    cipherpress_seal::PackingKey::packs_slots(this)
}

fn packing_key_shares_masks(this: &cipherpress_seal::PackingKey) -> bool {
    cipherpress_seal::PackingKey::shares_masks(this)
}

fn packing_key_to_bytes(this: &cipherpress_seal::PackingKey) -> Vec<u8> {
    cipherpress_seal::PackingKey::to_bytes(this)
}

fn packing_key_from_bytes(
    bytes: &[u8],
) -> Result<cipherpress_seal::PackingKey, cipherpress_seal::Error> {
    cipherpress_seal::PackingKey::from_bytes(bytes)
}

fn packing_key_traits() {
    is_send::<cipherpress_seal::PackingKey>();
    is_sync::<cipherpress_seal::PackingKey>();
    is_unpin::<cipherpress_seal::PackingKey>();
    is_unwind_safe::<cipherpress_seal::PackingKey>();
    is_ref_unwind_safe::<cipherpress_seal::PackingKey>();
    is_clone::<cipherpress_seal::PackingKey>();
    is_debug::<cipherpress_seal::PackingKey>();
}

fn parameters_named_by(
    identity: &cipherpress_he::Identity,
) -> Result<cipherpress_seal::Parameters, cipherpress_seal::Error> {
    cipherpress_seal::Parameters::named_by(identity)
}

fn parameters_builder(
    degree: usize,
    plaintext_modulus: u64,
    primes: &[u64],
    slot_order: cipherpress_seal::SlotOrder,
) -> cipherpress_seal::ParametersBuilder {
    cipherpress_seal::Parameters::builder(degree, plaintext_modulus, primes, slot_order)
}

fn parameters_from_bytes(
    bytes: &[u8],
) -> Result<cipherpress_seal::Parameters, cipherpress_seal::Error> {
    cipherpress_seal::Parameters::from_bytes(bytes)
}

fn parameters_has_slots(this: &cipherpress_seal::Parameters) -> bool {
    cipherpress_seal::Parameters::has_slots(this)
}

fn parameters_slot_order(this: &cipherpress_seal::Parameters) -> cipherpress_seal::SlotOrder {
    cipherpress_seal::Parameters::slot_order(this)
}

fn parameters_scheme(this: &cipherpress_seal::Parameters) -> cipherpress_seal::Scheme {
    cipherpress_seal::Parameters::scheme(this)
}

fn parameters_degree(this: &cipherpress_seal::Parameters) -> usize {
    cipherpress_seal::Parameters::degree(this)
}

fn parameters_plaintext_modulus(this: &cipherpress_seal::Parameters) -> u64 {
    cipherpress_seal::Parameters::plaintext_modulus(this)
}

fn parameters_primes<'this>(this: &'this cipherpress_seal::Parameters) -> &'this [u64] {
    cipherpress_seal::Parameters::primes(this)
}

fn parameters_levels(this: &cipherpress_seal::Parameters) -> std::ops::RangeInclusive<usize> {
    cipherpress_seal::Parameters::levels(this)
}

fn parameters_traits() {
    is_send::<cipherpress_seal::Parameters>();
    is_sync::<cipherpress_seal::Parameters>();
    is_unpin::<cipherpress_seal::Parameters>();
    is_unwind_safe::<cipherpress_seal::Parameters>();
    is_ref_unwind_safe::<cipherpress_seal::Parameters>();
    is_clone::<cipherpress_seal::Parameters>();
    is_debug::<cipherpress_seal::Parameters>();
    is_partial_eq::<cipherpress_seal::Parameters>();
    is_eq::<cipherpress_seal::Parameters>();
}

fn parameters_builder_scheme(
    this: cipherpress_seal::ParametersBuilder,
    scheme: cipherpress_seal::Scheme,
) -> cipherpress_seal::ParametersBuilder {
    cipherpress_seal::ParametersBuilder::scheme(this, scheme)
}

fn parameters_builder_last_prime_is_special(
    this: cipherpress_seal::ParametersBuilder,
) -> cipherpress_seal::ParametersBuilder {
    cipherpress_seal::ParametersBuilder::last_prime_is_special(this)
}

fn parameters_builder_roots(
    this: cipherpress_seal::ParametersBuilder,
    roots: &[u64],
) -> cipherpress_seal::ParametersBuilder {
    cipherpress_seal::ParametersBuilder::roots(this, roots)
}

fn parameters_builder_slot_root(
    this: cipherpress_seal::ParametersBuilder,
    root: u64,
) -> cipherpress_seal::ParametersBuilder {
    cipherpress_seal::ParametersBuilder::slot_root(this, root)
}

fn parameters_builder_build(
    this: cipherpress_seal::ParametersBuilder,
) -> Result<cipherpress_seal::Parameters, cipherpress_seal::Error> {
    cipherpress_seal::ParametersBuilder::build(this)
}

fn parameters_builder_traits() {
    is_send::<cipherpress_seal::ParametersBuilder>();
    is_sync::<cipherpress_seal::ParametersBuilder>();
    is_unpin::<cipherpress_seal::ParametersBuilder>();
    is_unwind_safe::<cipherpress_seal::ParametersBuilder>();
    is_ref_unwind_safe::<cipherpress_seal::ParametersBuilder>();
    is_clone::<cipherpress_seal::ParametersBuilder>();
    is_debug::<cipherpress_seal::ParametersBuilder>();
    is_partial_eq::<cipherpress_seal::ParametersBuilder>();
    is_eq::<cipherpress_seal::ParametersBuilder>();
}

fn construct_reading_slots() -> cipherpress_seal::Reading {
    cipherpress_seal::Reading::Slots
}

fn construct_reading_coefficients() -> cipherpress_seal::Reading {
    cipherpress_seal::Reading::Coefficients
}

fn match_reading(this: cipherpress_seal::Reading) {
    match this {
        cipherpress_seal::Reading::Slots => {}
        cipherpress_seal::Reading::Coefficients => {}
        _ => {}
    }
}

fn reading_traits() {
    is_send::<cipherpress_seal::Reading>();
    is_sync::<cipherpress_seal::Reading>();
    is_unpin::<cipherpress_seal::Reading>();
    is_unwind_safe::<cipherpress_seal::Reading>();
    is_ref_unwind_safe::<cipherpress_seal::Reading>();
    is_clone::<cipherpress_seal::Reading>();
    is_debug::<cipherpress_seal::Reading>();
    is_partial_eq::<cipherpress_seal::Reading>();
    is_copy::<cipherpress_seal::Reading>();
    is_eq::<cipherpress_seal::Reading>();
}

fn record_client_new(
    secret: &cipherpress_seal::SecretKey,
    reading: cipherpress_seal::Reading,
) -> Result<cipherpress_seal::RecordClient, cipherpress_seal::Error> {
    cipherpress_seal::RecordClient::new(secret, reading)
}

fn record_client_traits() {
    is_send::<cipherpress_seal::RecordClient>();
    is_sync::<cipherpress_seal::RecordClient>();
    is_unpin::<cipherpress_seal::RecordClient>();
    is_unwind_safe::<cipherpress_seal::RecordClient>();
    is_ref_unwind_safe::<cipherpress_seal::RecordClient>();
    is_debug::<cipherpress_seal::RecordClient>();
    is_decryptor::<cipherpress_seal::RecordClient>();
    same_type::<
        <cipherpress_seal::RecordClient as cipherpress_he::Decryptor>::Ring,
        cipherpress_algebra::SmallRing,
    >();
    same_type::<<cipherpress_seal::RecordClient as cipherpress_he::Decryptor>::Value, Vec<u64>>();
}

fn record_server_new(
    key: &cipherpress_seal::PackingKey,
) -> Result<cipherpress_seal::RecordServer, cipherpress_seal::Error> {
    cipherpress_seal::RecordServer::new(key)
}

fn record_server_for_planning(
    parameters: &cipherpress_seal::Parameters,
) -> Result<cipherpress_seal::RecordServer, cipherpress_seal::Error> {
    cipherpress_seal::RecordServer::for_planning(parameters)
}

fn record_server_for_merging(
    identity: &cipherpress_he::Identity,
) -> Result<cipherpress_seal::RecordServer, cipherpress_seal::Error> {
    cipherpress_seal::RecordServer::for_merging(identity)
}

fn record_server_with_noise_budget(
    this: cipherpress_seal::RecordServer,
    bits: u32,
) -> cipherpress_seal::RecordServer {
    cipherpress_seal::RecordServer::with_noise_budget(this, bits)
}

fn record_server_parameters<'this>(
    this: &'this cipherpress_seal::RecordServer,
) -> &'this cipherpress_seal::Parameters {
    cipherpress_seal::RecordServer::parameters(this)
}

fn record_server_traits() {
    is_send::<cipherpress_seal::RecordServer>();
    is_sync::<cipherpress_seal::RecordServer>();
    is_unpin::<cipherpress_seal::RecordServer>();
    is_unwind_safe::<cipherpress_seal::RecordServer>();
    is_ref_unwind_safe::<cipherpress_seal::RecordServer>();
    is_backend::<cipherpress_seal::RecordServer>();
    same_type::<
        <cipherpress_seal::RecordServer as cipherpress_he::Backend>::Ciphertext,
        cipherpress_seal::Ciphertext,
    >();
    is_clone::<cipherpress_seal::RecordServer>();
    is_debug::<cipherpress_seal::RecordServer>();
    is_model::<cipherpress_seal::RecordServer>();
}

fn record_server_sums_traits() {
    is_send::<<cipherpress_seal::RecordServer as cipherpress_he::Backend>::Sums>();
    is_sync::<<cipherpress_seal::RecordServer as cipherpress_he::Backend>::Sums>();
    is_unpin::<<cipherpress_seal::RecordServer as cipherpress_he::Backend>::Sums>();
    is_unwind_safe::<<cipherpress_seal::RecordServer as cipherpress_he::Backend>::Sums>();
    is_ref_unwind_safe::<<cipherpress_seal::RecordServer as cipherpress_he::Backend>::Sums>();
    is_debug::<<cipherpress_seal::RecordServer as cipherpress_he::Backend>::Sums>();
}

fn construct_scheme_bfv() -> cipherpress_seal::Scheme {
    cipherpress_seal::Scheme::Bfv
}

fn construct_scheme_bgv() -> cipherpress_seal::Scheme {
    cipherpress_seal::Scheme::Bgv
}

fn match_scheme(this: cipherpress_seal::Scheme) {
    match this {
        cipherpress_seal::Scheme::Bfv => {}
        cipherpress_seal::Scheme::Bgv => {}
        _ => {}
    }
}

fn scheme_traits() {
    is_send::<cipherpress_seal::Scheme>();
    is_sync::<cipherpress_seal::Scheme>();
    is_unpin::<cipherpress_seal::Scheme>();
    is_unwind_safe::<cipherpress_seal::Scheme>();
    is_ref_unwind_safe::<cipherpress_seal::Scheme>();
    is_clone::<cipherpress_seal::Scheme>();
    is_debug::<cipherpress_seal::Scheme>();
    is_hash::<cipherpress_seal::Scheme>();
    is_partial_eq::<cipherpress_seal::Scheme>();
    is_copy::<cipherpress_seal::Scheme>();
    is_eq::<cipherpress_seal::Scheme>();
}

fn secret_key_decrypt(
    this: &cipherpress_seal::SecretKey,
    ciphertext: &cipherpress_seal::Ciphertext,
) -> Result<Vec<u64>, cipherpress_seal::Error> {
    cipherpress_seal::SecretKey::decrypt(this, ciphertext)
}

fn secret_key_decrypt_slots(
    this: &cipherpress_seal::SecretKey,
    ciphertext: &cipherpress_seal::Ciphertext,
) -> Result<Vec<u64>, cipherpress_seal::Error> {
    cipherpress_seal::SecretKey::decrypt_slots(this, ciphertext)
}

fn secret_key_noise_budget(
    this: &cipherpress_seal::SecretKey,
    ciphertext: &cipherpress_seal::Ciphertext,
) -> Result<u32, cipherpress_seal::Error> {
    cipherpress_seal::SecretKey::noise_budget(this, ciphertext)
}

fn secret_key_from_bytes(
    parameters: &cipherpress_seal::Parameters,
    bytes: &[u8],
) -> Result<cipherpress_seal::SecretKey, cipherpress_seal::Error> {
    cipherpress_seal::SecretKey::from_bytes(parameters, bytes)
}

fn secret_key_from_coefficients(
    parameters: &cipherpress_seal::Parameters,
    coefficients: &[i64],
) -> Result<cipherpress_seal::SecretKey, cipherpress_seal::Error> {
    cipherpress_seal::SecretKey::from_coefficients(parameters, coefficients)
}

fn secret_key_from_residues(
    parameters: &cipherpress_seal::Parameters,
    residues: &[u64],
    form: cipherpress_seal::Form,
) -> Result<cipherpress_seal::SecretKey, cipherpress_seal::Error> {
    cipherpress_seal::SecretKey::from_residues(parameters, residues, form)
}

fn secret_key_parameters<'this>(
    this: &'this cipherpress_seal::SecretKey,
) -> &'this cipherpress_seal::Parameters {
    cipherpress_seal::SecretKey::parameters(this)
}

fn secret_key_traits() {
    is_send::<cipherpress_seal::SecretKey>();
    is_sync::<cipherpress_seal::SecretKey>();
    is_unpin::<cipherpress_seal::SecretKey>();
    is_unwind_safe::<cipherpress_seal::SecretKey>();
    is_ref_unwind_safe::<cipherpress_seal::SecretKey>();
    is_clone::<cipherpress_seal::SecretKey>();
    is_debug::<cipherpress_seal::SecretKey>();
}

fn slot_client_new(
    secret: &cipherpress_seal::SecretKey,
) -> Result<cipherpress_seal::SlotClient, cipherpress_seal::Error> {
    cipherpress_seal::SlotClient::new(secret)
}

fn slot_client_traits() {
    is_send::<cipherpress_seal::SlotClient>();
    is_sync::<cipherpress_seal::SlotClient>();
    is_unpin::<cipherpress_seal::SlotClient>();
    is_unwind_safe::<cipherpress_seal::SlotClient>();
    is_ref_unwind_safe::<cipherpress_seal::SlotClient>();
    is_debug::<cipherpress_seal::SlotClient>();
    is_decryptor::<cipherpress_seal::SlotClient>();
    same_type::<
        <cipherpress_seal::SlotClient as cipherpress_he::Decryptor>::Ring,
        cipherpress_algebra::SmallRing,
    >();
    same_type::<<cipherpress_seal::SlotClient as cipherpress_he::Decryptor>::Value, u64>();
}

fn construct_slot_order_powers_of_three() -> cipherpress_seal::SlotOrder {
    cipherpress_seal::SlotOrder::PowersOfThree
}

fn construct_slot_order_powers_of_five() -> cipherpress_seal::SlotOrder {
    cipherpress_seal::SlotOrder::PowersOfFive
}

fn match_slot_order(this: cipherpress_seal::SlotOrder) {
    match this {
        cipherpress_seal::SlotOrder::PowersOfThree => {}
        cipherpress_seal::SlotOrder::PowersOfFive => {}
        _ => {}
    }
}

fn slot_order_traits() {
    is_send::<cipherpress_seal::SlotOrder>();
    is_sync::<cipherpress_seal::SlotOrder>();
    is_unpin::<cipherpress_seal::SlotOrder>();
    is_unwind_safe::<cipherpress_seal::SlotOrder>();
    is_ref_unwind_safe::<cipherpress_seal::SlotOrder>();
    is_clone::<cipherpress_seal::SlotOrder>();
    is_debug::<cipherpress_seal::SlotOrder>();
    is_hash::<cipherpress_seal::SlotOrder>();
    is_partial_eq::<cipherpress_seal::SlotOrder>();
    is_copy::<cipherpress_seal::SlotOrder>();
    is_eq::<cipherpress_seal::SlotOrder>();
}

fn slot_server_new(
    key: &cipherpress_seal::PackingKey,
) -> Result<cipherpress_seal::SlotServer, cipherpress_seal::Error> {
    cipherpress_seal::SlotServer::new(key)
}

fn slot_server_for_planning(
    parameters: &cipherpress_seal::Parameters,
) -> Result<cipherpress_seal::SlotServer, cipherpress_seal::Error> {
    cipherpress_seal::SlotServer::for_planning(parameters)
}

fn slot_server_for_merging(
    identity: &cipherpress_he::Identity,
) -> Result<cipherpress_seal::SlotServer, cipherpress_seal::Error> {
    cipherpress_seal::SlotServer::for_merging(identity)
}

fn slot_server_with_noise_budget(
    this: cipherpress_seal::SlotServer,
    bits: u32,
) -> cipherpress_seal::SlotServer {
    cipherpress_seal::SlotServer::with_noise_budget(this, bits)
}

fn slot_server_with_span(
    this: cipherpress_seal::SlotServer,
    span: u64,
) -> Result<cipherpress_seal::SlotServer, cipherpress_seal::Error> {
    cipherpress_seal::SlotServer::with_span(this, span)
}

fn slot_server_parameters<'this>(
    this: &'this cipherpress_seal::SlotServer,
) -> &'this cipherpress_seal::Parameters {
    cipherpress_seal::SlotServer::parameters(this)
}

fn slot_server_traits() {
    is_send::<cipherpress_seal::SlotServer>();
    is_sync::<cipherpress_seal::SlotServer>();
    is_unpin::<cipherpress_seal::SlotServer>();
    is_unwind_safe::<cipherpress_seal::SlotServer>();
    is_ref_unwind_safe::<cipherpress_seal::SlotServer>();
    is_backend::<cipherpress_seal::SlotServer>();
    same_type::<
        <cipherpress_seal::SlotServer as cipherpress_he::Backend>::Ciphertext,
        cipherpress_seal::Ciphertext,
    >();
    is_clone::<cipherpress_seal::SlotServer>();
    is_debug::<cipherpress_seal::SlotServer>();
    is_model::<cipherpress_seal::SlotServer>();
}

fn slot_server_sums_traits() {
    is_send::<<cipherpress_seal::SlotServer as cipherpress_he::Backend>::Sums>();
    is_sync::<<cipherpress_seal::SlotServer as cipherpress_he::Backend>::Sums>();
    is_unpin::<<cipherpress_seal::SlotServer as cipherpress_he::Backend>::Sums>();
    is_unwind_safe::<<cipherpress_seal::SlotServer as cipherpress_he::Backend>::Sums>();
    is_ref_unwind_safe::<<cipherpress_seal::SlotServer as cipherpress_he::Backend>::Sums>();
    is_debug::<<cipherpress_seal::SlotServer as cipherpress_he::Backend>::Sums>();
}
