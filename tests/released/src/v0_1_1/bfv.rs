//! A use of each public item that `cipherpress-bfv` gained in 0.1.1.
//!
//! Generated once from the rustdoc of that release, and never edited: if this file stops compiling,
//! so does a program of some user, and the library is what must change.

use crate::checks::{
    is_backend, is_clone, is_debug, is_decryptor, is_model, is_ref_unwind_safe, is_send, is_sync,
    is_unpin, is_unwind_safe, same_type,
};

fn construct_error_format(field: cipherpress_wire::Error) -> cipherpress_bfv::Error {
    cipherpress_bfv::Error::Format(field)
}

fn match_error(this: cipherpress_bfv::Error) {
    match this {
        cipherpress_bfv::Error::Format(field) => {
            let _: cipherpress_wire::Error = field;
        }
        _ => {}
    }
}

fn packed_client_new(
    secret: &fhe::bfv::SecretKey,
    parameters: &std::sync::Arc<fhe::bfv::BfvParameters>,
) -> Result<cipherpress_bfv::PackedClient, cipherpress_bfv::Error> {
    cipherpress_bfv::PackedClient::new(secret, parameters)
}

fn packed_client_packing_key<R: rand_core::CryptoRng + ?Sized>(
    this: &cipherpress_bfv::PackedClient,
    rng: &mut R,
) -> Result<cipherpress_bfv::PackingKey, cipherpress_bfv::Error> {
    cipherpress_bfv::PackedClient::packing_key::<R>(this, rng)
}

fn packed_client_packing_key_without_shared_masks<R: rand_core::CryptoRng + ?Sized>(
    this: &cipherpress_bfv::PackedClient,
    rng: &mut R,
) -> Result<cipherpress_bfv::PackingKey, cipherpress_bfv::Error> {
    cipherpress_bfv::PackedClient::packing_key_without_shared_masks::<R>(this, rng)
}

fn packed_client_noise_budget(
    this: &cipherpress_bfv::PackedClient,
    ciphertext: &fhe::bfv::Ciphertext,
) -> Result<u32, cipherpress_bfv::Error> {
    cipherpress_bfv::PackedClient::noise_budget(this, ciphertext)
}

fn packed_client_traits() {
    is_send::<cipherpress_bfv::PackedClient>();
    is_sync::<cipherpress_bfv::PackedClient>();
    is_unpin::<cipherpress_bfv::PackedClient>();
    is_unwind_safe::<cipherpress_bfv::PackedClient>();
    is_ref_unwind_safe::<cipherpress_bfv::PackedClient>();
    is_debug::<cipherpress_bfv::PackedClient>();
    is_decryptor::<cipherpress_bfv::PackedClient>();
    same_type::<
        <cipherpress_bfv::PackedClient as cipherpress_he::Decryptor>::Ring,
        cipherpress_algebra::SmallRing,
    >();
    same_type::<<cipherpress_bfv::PackedClient as cipherpress_he::Decryptor>::Value, u64>();
}

fn packed_model_new(
    parameters: &std::sync::Arc<fhe::bfv::BfvParameters>,
) -> Result<cipherpress_bfv::PackedModel, cipherpress_bfv::Error> {
    cipherpress_bfv::PackedModel::new(parameters)
}

fn packed_model_with_noise_budget(
    this: cipherpress_bfv::PackedModel,
    bits: u32,
) -> cipherpress_bfv::PackedModel {
    cipherpress_bfv::PackedModel::with_noise_budget(this, bits)
}

fn packed_model_traits() {
    is_send::<cipherpress_bfv::PackedModel>();
    is_sync::<cipherpress_bfv::PackedModel>();
    is_unpin::<cipherpress_bfv::PackedModel>();
    is_unwind_safe::<cipherpress_bfv::PackedModel>();
    is_ref_unwind_safe::<cipherpress_bfv::PackedModel>();
    is_clone::<cipherpress_bfv::PackedModel>();
    is_debug::<cipherpress_bfv::PackedModel>();
    is_model::<cipherpress_bfv::PackedModel>();
}

fn packed_server_new(
    parameters: &std::sync::Arc<fhe::bfv::BfvParameters>,
    key: &cipherpress_bfv::PackingKey,
) -> Result<cipherpress_bfv::PackedServer, cipherpress_bfv::Error> {
    cipherpress_bfv::PackedServer::new(parameters, key)
}

fn packed_server_with_noise_budget(
    this: cipherpress_bfv::PackedServer,
    bits: u32,
) -> cipherpress_bfv::PackedServer {
    cipherpress_bfv::PackedServer::with_noise_budget(this, bits)
}

fn packed_server_traits() {
    is_send::<cipherpress_bfv::PackedServer>();
    is_sync::<cipherpress_bfv::PackedServer>();
    is_unpin::<cipherpress_bfv::PackedServer>();
    is_unwind_safe::<cipherpress_bfv::PackedServer>();
    is_ref_unwind_safe::<cipherpress_bfv::PackedServer>();
    is_backend::<cipherpress_bfv::PackedServer>();
    same_type::<
        <cipherpress_bfv::PackedServer as cipherpress_he::Backend>::Ciphertext,
        fhe::bfv::Ciphertext,
    >();
    is_clone::<cipherpress_bfv::PackedServer>();
    is_debug::<cipherpress_bfv::PackedServer>();
    is_model::<cipherpress_bfv::PackedServer>();
}

fn packed_server_sums_traits() {
    is_send::<<cipherpress_bfv::PackedServer as cipherpress_he::Backend>::Sums>();
    is_sync::<<cipherpress_bfv::PackedServer as cipherpress_he::Backend>::Sums>();
    is_unpin::<<cipherpress_bfv::PackedServer as cipherpress_he::Backend>::Sums>();
    is_unwind_safe::<<cipherpress_bfv::PackedServer as cipherpress_he::Backend>::Sums>();
    is_ref_unwind_safe::<<cipherpress_bfv::PackedServer as cipherpress_he::Backend>::Sums>();
    is_debug::<<cipherpress_bfv::PackedServer as cipherpress_he::Backend>::Sums>();
}

fn packing_key_to_bytes(this: &cipherpress_bfv::PackingKey) -> Vec<u8> {
    cipherpress_bfv::PackingKey::to_bytes(this)
}

fn packing_key_from_bytes(
    bytes: &[u8],
) -> Result<cipherpress_bfv::PackingKey, cipherpress_bfv::Error> {
    cipherpress_bfv::PackingKey::from_bytes(bytes)
}

fn packing_key_traits() {
    is_send::<cipherpress_bfv::PackingKey>();
    is_sync::<cipherpress_bfv::PackingKey>();
    is_unpin::<cipherpress_bfv::PackingKey>();
    is_unwind_safe::<cipherpress_bfv::PackingKey>();
    is_ref_unwind_safe::<cipherpress_bfv::PackingKey>();
    is_clone::<cipherpress_bfv::PackingKey>();
    is_debug::<cipherpress_bfv::PackingKey>();
}
