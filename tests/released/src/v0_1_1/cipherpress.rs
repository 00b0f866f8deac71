//! A use of each public item that `cipherpress` gained in 0.1.1.
//!
//! Generated once from the rustdoc of that release, and never edited: if this file stops compiling,
//! so does a program of some user, and the library is what must change.

use super::checks::{is_hash, is_plaintext};
use crate::checks::{
    is_clone, is_copy, is_debug, is_eq, is_from, is_model, is_partial_eq, is_ref_unwind_safe,
    is_send, is_sized, is_sync, is_unpin, is_unwind_safe, same_type,
};

fn entry_flag<'this, V>(this: &'this cipherpress::Entry<V>) -> &'this V {
    cipherpress::Entry::<V>::flag(this)
}

fn construct_error_out_of_memory(field: cipherpress_limits::OutOfMemory) -> cipherpress::Error {
    cipherpress::Error::OutOfMemory(field)
}

fn match_error(this: cipherpress::Error) {
    match this {
        cipherpress::Error::OutOfMemory(field) => {
            let _: cipherpress_limits::OutOfMemory = field;
        }
        cipherpress::Error::Randomness { cause, .. } => {
            let _: String = cause;
        }
        cipherpress::Error::Input { reason, .. } => {
            let _: cipherpress::Reason = reason;
        }
        cipherpress::Error::FlagNotUnit { position, modulus, .. } => {
            let _: u64 = position;
            let _: num_bigint::BigUint = modulus;
        }
        cipherpress::Error::SumCount { expected, found, .. } => {
            let _: u64 = expected;
            let _: u64 = found;
        }
        cipherpress::Error::Sum { number, cause, .. } => {
            let _: u64 = number;
            let _: String = cause;
        }
        _ => {}
    }
}

fn error_reason(this: &cipherpress::Error) -> Option<cipherpress::Reason> {
    cipherpress::Error::reason(this)
}

fn error_traits() {
    is_from::<cipherpress::Error, cipherpress_limits::OutOfMemory>();
}

fn plan_span(this: &cipherpress::Plan) -> u64 {
    cipherpress::Plan::span(this)
}

fn plan_max_shards(this: &cipherpress::Plan) -> u32 {
    cipherpress::Plan::max_shards(this)
}

fn plan_fraction_bits(this: &cipherpress::Plan) -> u32 {
    cipherpress::Plan::fraction_bits(this)
}

fn plan_noise_budget(this: &cipherpress::Plan) -> Option<u32> {
    cipherpress::Plan::noise_budget(this)
}

fn plan_builder_fraction_bits(
    this: cipherpress::PlanBuilder,
    bits: u32,
) -> cipherpress::PlanBuilder {
    cipherpress::PlanBuilder::fraction_bits(this, bits)
}

fn construct_reason_backend(field: cipherpress_he::Fault) -> cipherpress::Reason {
    cipherpress::Reason::Backend(field)
}

fn construct_reason_unknown_scheme() -> cipherpress::Reason {
    cipherpress::Reason::UnknownScheme
}

fn construct_reason_bound_too_large() -> cipherpress::Reason {
    cipherpress::Reason::BoundTooLarge
}

fn construct_reason_scan_too_long() -> cipherpress::Reason {
    cipherpress::Reason::ScanTooLong
}

fn construct_reason_unsuitable_ring() -> cipherpress::Reason {
    cipherpress::Reason::UnsuitableRing
}

fn construct_reason_unsuitable_records() -> cipherpress::Reason {
    cipherpress::Reason::UnsuitableRecords
}

fn construct_reason_failure_bits() -> cipherpress::Reason {
    cipherpress::Reason::FailureBits
}

fn construct_reason_fixed_point() -> cipherpress::Reason {
    cipherpress::Reason::FixedPoint
}

fn construct_reason_unstorable() -> cipherpress::Reason {
    cipherpress::Reason::Unstorable
}

fn construct_reason_shard_start() -> cipherpress::Reason {
    cipherpress::Reason::ShardStart
}

fn construct_reason_too_many_shards() -> cipherpress::Reason {
    cipherpress::Reason::TooManyShards
}

fn construct_reason_mixed_labels() -> cipherpress::Reason {
    cipherpress::Reason::MixedLabels
}

fn construct_reason_record_size() -> cipherpress::Reason {
    cipherpress::Reason::RecordSize
}

fn construct_reason_positions_missing() -> cipherpress::Reason {
    cipherpress::Reason::PositionsMissing
}

fn construct_reason_position_out_of_range() -> cipherpress::Reason {
    cipherpress::Reason::PositionOutOfRange
}

fn construct_reason_too_many_positions() -> cipherpress::Reason {
    cipherpress::Reason::TooManyPositions
}

fn match_reason(this: cipherpress::Reason) {
    match this {
        cipherpress::Reason::Backend(field) => {
            let _: cipherpress_he::Fault = field;
        }
        cipherpress::Reason::UnknownScheme => {}
        cipherpress::Reason::BoundTooLarge => {}
        cipherpress::Reason::ScanTooLong => {}
        cipherpress::Reason::UnsuitableRing => {}
        cipherpress::Reason::UnsuitableRecords => {}
        cipherpress::Reason::FailureBits => {}
        cipherpress::Reason::FixedPoint => {}
        cipherpress::Reason::Unstorable => {}
        cipherpress::Reason::ShardStart => {}
        cipherpress::Reason::TooManyShards => {}
        cipherpress::Reason::MixedLabels => {}
        cipherpress::Reason::RecordSize => {}
        cipherpress::Reason::PositionsMissing => {}
        cipherpress::Reason::PositionOutOfRange => {}
        cipherpress::Reason::TooManyPositions => {}
        _ => {}
    }
}

fn reason_traits() {
    is_send::<cipherpress::Reason>();
    is_sync::<cipherpress::Reason>();
    is_unpin::<cipherpress::Reason>();
    is_unwind_safe::<cipherpress::Reason>();
    is_ref_unwind_safe::<cipherpress::Reason>();
    is_clone::<cipherpress::Reason>();
    is_debug::<cipherpress::Reason>();
    is_hash::<cipherpress::Reason>();
    is_partial_eq::<cipherpress::Reason>();
    is_copy::<cipherpress::Reason>();
    is_eq::<cipherpress::Reason>();
}

fn compress<B: cipherpress_he::Backend>(
    key: &B,
    vector: impl IntoIterator<Item = impl Into<cipherpress_he::Record<B::Ciphertext>>>,
    max_nonzero: u64,
) -> Result<cipherpress::Digest, cipherpress::Error> {
    cipherpress::compress::<B>(key, vector, max_nonzero)
}

fn open_map_decode<P: cipherpress::open::Plaintext>(
    this: &cipherpress::open::Map,
    sums: &[P],
) -> Result<Vec<cipherpress::Entry<P>>, cipherpress::Error> {
    cipherpress::open::Map::decode::<P>(this, sums)
}

fn open_map_decode_at<P: cipherpress::open::Plaintext>(
    this: &cipherpress::open::Map,
    sums: &[P],
    positions: impl IntoIterator<Item = u64>,
) -> Result<Vec<cipherpress::Entry<P>>, cipherpress::Error> {
    cipherpress::open::Map::decode_at::<P>(this, sums, positions)
}

fn open_map_new(
    shared: &cipherpress::SharedPlan,
) -> Result<cipherpress::open::Map, cipherpress::Error> {
    cipherpress::open::Map::new(shared)
}

fn open_map_plan<'this>(this: &'this cipherpress::open::Map) -> &'this cipherpress::Plan {
    cipherpress::open::Map::plan(this)
}

fn open_map_modulus(this: &cipherpress::open::Map) -> num_bigint::BigUint {
    cipherpress::open::Map::modulus(this)
}

fn open_map_sums(this: &cipherpress::open::Map) -> u64 {
    cipherpress::open::Map::sums(this)
}

fn open_map_max_multiplier(this: &cipherpress::open::Map) -> num_bigint::BigUint {
    cipherpress::open::Map::max_multiplier(this)
}

fn open_map_max_terms(this: &cipherpress::open::Map) -> u64 {
    cipherpress::open::Map::max_terms(this)
}

fn open_map_max_terms_of_position(this: &cipherpress::open::Map) -> u64 {
    cipherpress::open::Map::max_terms_of_position(this)
}

fn open_map_terms(
    this: &cipherpress::open::Map,
    position: u64,
    payload: &[u8],
) -> Result<Vec<cipherpress::open::Term>, cipherpress::Error> {
    cipherpress::open::Map::terms(this, position, payload)
}

fn open_map_terms_of(
    this: &cipherpress::open::Map,
    positions: std::ops::Range<u64>,
    payloads: &[u8],
) -> Result<Vec<cipherpress::open::Term>, cipherpress::Error> {
    cipherpress::open::Map::terms_of(this, positions, payloads)
}

fn open_map_traits() {
    is_send::<cipherpress::open::Map>();
    is_sync::<cipherpress::open::Map>();
    is_unpin::<cipherpress::open::Map>();
    is_debug::<cipherpress::open::Map>();
}

fn open_modulus_new(
    modulus: impl Into<num_bigint::BigUint>,
) -> Result<cipherpress::open::Modulus, cipherpress::Error> {
    cipherpress::open::Modulus::new(modulus)
}

fn open_modulus_with_large_factors(
    modulus: impl Into<num_bigint::BigUint>,
    factor_bits: u32,
) -> Result<cipherpress::open::Modulus, cipherpress::Error> {
    cipherpress::open::Modulus::with_large_factors(modulus, factor_bits)
}

fn open_modulus_with_max_weight(
    this: cipherpress::open::Modulus,
    weight: u128,
) -> cipherpress::open::Modulus {
    cipherpress::open::Modulus::with_max_weight(this, weight)
}

fn open_modulus_traits() {
    is_send::<cipherpress::open::Modulus>();
    is_sync::<cipherpress::open::Modulus>();
    is_unpin::<cipherpress::open::Modulus>();
    is_unwind_safe::<cipherpress::open::Modulus>();
    is_ref_unwind_safe::<cipherpress::open::Modulus>();
    is_clone::<cipherpress::open::Modulus>();
    is_debug::<cipherpress::open::Modulus>();
    is_model::<cipherpress::open::Modulus>();
}

fn open_plaintext_implies_its_bounds<This: cipherpress::open::Plaintext + ?Sized>() {
    is_sized::<This>();
}

fn open_plaintext_implementors() {
    is_plaintext::<u64>();
    is_plaintext::<num_bigint::BigUint>();
    is_plaintext::<Vec<u64>>();
    is_plaintext::<Vec<num_bigint::BigUint>>();
}

fn open_term_position(this: &cipherpress::open::Term) -> u64 {
    cipherpress::open::Term::position(this)
}

fn open_term_sum(this: &cipherpress::open::Term) -> u64 {
    cipherpress::open::Term::sum(this)
}

fn open_term_source(this: &cipherpress::open::Term) -> usize {
    cipherpress::open::Term::source(this)
}

fn open_term_multiplier<'this>(this: &'this cipherpress::open::Term) -> &'this num_bigint::BigUint {
    cipherpress::open::Term::multiplier(this)
}

fn open_term_traits() {
    is_send::<cipherpress::open::Term>();
    is_sync::<cipherpress::open::Term>();
    is_unpin::<cipherpress::open::Term>();
    is_unwind_safe::<cipherpress::open::Term>();
    is_ref_unwind_safe::<cipherpress::open::Term>();
    is_clone::<cipherpress::open::Term>();
    is_debug::<cipherpress::open::Term>();
    is_partial_eq::<cipherpress::open::Term>();
    is_eq::<cipherpress::open::Term>();
}

fn rates_grid_methods(
    this: cipherpress::rates::Grid,
    methods: &[cipherpress::rates::Method],
) -> cipherpress::rates::Grid {
    cipherpress::rates::Grid::methods(this, methods)
}

fn out_of_memory_is_reexported() {
    same_type::<cipherpress::OutOfMemory, cipherpress_limits::OutOfMemory>();
}

#[cfg(feature = "bfv")]
fn bfv_packed_client_is_reexported() {
    same_type::<cipherpress::bfv::PackedClient, cipherpress_bfv::PackedClient>();
}

#[cfg(feature = "bfv")]
fn bfv_packed_model_is_reexported() {
    same_type::<cipherpress::bfv::PackedModel, cipherpress_bfv::PackedModel>();
}

#[cfg(feature = "bfv")]
fn bfv_packed_server_is_reexported() {
    same_type::<cipherpress::bfv::PackedServer, cipherpress_bfv::PackedServer>();
}

#[cfg(feature = "bfv")]
fn bfv_packing_key_is_reexported() {
    same_type::<cipherpress::bfv::PackingKey, cipherpress_bfv::PackingKey>();
}

fn he_fault_is_reexported() {
    same_type::<cipherpress::he::Fault, cipherpress_he::Fault>();
}

fn paillier_decimal_is_reexported() {
    same_type::<cipherpress::paillier::Decimal, cipherpress_paillier::Decimal>();
}

fn paillier_precision_is_reexported() {
    same_type::<cipherpress::paillier::Precision, cipherpress_paillier::Precision>();
}

fn seal_ciphertext_is_reexported() {
    same_type::<cipherpress::seal::Ciphertext, cipherpress_seal::Ciphertext>();
}

fn seal_ciphertexts_is_reexported<R>() {
    same_type::<cipherpress::seal::Ciphertexts<R>, cipherpress_seal::Ciphertexts<R>>();
}

fn seal_error_is_reexported() {
    same_type::<cipherpress::seal::Error, cipherpress_seal::Error>();
}

fn seal_form_is_reexported() {
    same_type::<cipherpress::seal::Form, cipherpress_seal::Form>();
}

fn seal_kind_is_reexported() {
    same_type::<cipherpress::seal::Kind, cipherpress_seal::Kind>();
}

fn seal_packing_key_is_reexported() {
    same_type::<cipherpress::seal::PackingKey, cipherpress_seal::PackingKey>();
}

fn seal_parameters_is_reexported() {
    same_type::<cipherpress::seal::Parameters, cipherpress_seal::Parameters>();
}

fn seal_parameters_builder_is_reexported() {
    same_type::<cipherpress::seal::ParametersBuilder, cipherpress_seal::ParametersBuilder>();
}

fn seal_reading_is_reexported() {
    same_type::<cipherpress::seal::Reading, cipherpress_seal::Reading>();
}

fn seal_record_client_is_reexported() {
    same_type::<cipherpress::seal::RecordClient, cipherpress_seal::RecordClient>();
}

fn seal_record_server_is_reexported() {
    same_type::<cipherpress::seal::RecordServer, cipherpress_seal::RecordServer>();
}

fn seal_scheme_is_reexported() {
    same_type::<cipherpress::seal::Scheme, cipherpress_seal::Scheme>();
}

fn seal_secret_key_is_reexported() {
    same_type::<cipherpress::seal::SecretKey, cipherpress_seal::SecretKey>();
}

fn seal_slot_client_is_reexported() {
    same_type::<cipherpress::seal::SlotClient, cipherpress_seal::SlotClient>();
}

fn seal_slot_order_is_reexported() {
    same_type::<cipherpress::seal::SlotOrder, cipherpress_seal::SlotOrder>();
}

fn seal_slot_server_is_reexported() {
    same_type::<cipherpress::seal::SlotServer, cipherpress_seal::SlotServer>();
}

#[cfg(feature = "tfhe")]
fn tfhe_as_server_key_is_reexported<
    Api,
    Here: cipherpress::tfhe::AsServerKey<Api>,
    There: cipherpress_tfhe::AsServerKey<Api>,
>() {
    fn both<Api, T: cipherpress::tfhe::AsServerKey<Api> + cipherpress_tfhe::AsServerKey<Api>>() {}
    both::<Api, Here>();
    both::<Api, There>();
}
