//! TFHE's keys and digests, under the full packing key and the small one.

use crate::{ALL, TWO_ENTRIES, builder, digest, vector, write};
use cipherpress::tfhe::tfhe::{FheBool, FheUint8, FheUint64, ServerKey, prelude::*};
use cipherpress::{Plan, Prefer, Scheme, tfhe};
use cipherpress_stored_tests::keys::TFHE;
use cipherpress_stored_tests::targets::Outcome;
use cipherpress_stored_tests::{POSITIONS, golden, keys, resealed, small_key};
use rand::rng;

pub(crate) fn write_all() -> Outcome<()> {
    tfhe_digests()?;
    rarer_tfhe_inputs()?;
    small_key_digests()?;
    small_key_blocks()?;
    small_key_shards()
}

fn small_job(scheme: Scheme, length: u64, payload_bytes: u32) -> cipherpress::PlanBuilder {
    let job = Plan::builder(length, 3).scheme(scheme).prefer(Prefer::Size);
    job.failure_bits(20).payload_bytes(payload_bytes)
}

fn tfhe_digests() -> Outcome<()> {
    let key = keys::tfhe_key(1);
    let packing = TFHE[0].packing_key(&mut rng());
    let server_key = ServerKey::new(&key);
    // The golden packing key keeps only its first coordinates.
    let mut bytes = packing.to_bytes();
    bytes.truncate(bytes.len() - 8 * 2048 * (2048 - keys::PACKING_DIMENSION));
    bytes[10..14].copy_from_slice(&(keys::PACKING_DIMENSION as u32).to_le_bytes());
    write("tfhe.packing-key", &resealed(&bytes))?;
    write("tfhe.lwe-key", &keys::tfhe_lwe_key(1))?;
    let server = tfhe::Server::new(&server_key, &packing, tfhe::Inputs::masked(8))?;
    let record = |flag, value: u8| {
        server.record(FheBool::encrypt(flag, &key), FheUint8::encrypt(value, &key))
    };
    for scheme in ALL {
        let records = vector(record(false, 9)?, [record(true, 7)?, record(true, 52)?]);
        digest("tfhe", &server, &builder(scheme, 20)?.build(&server)?, records)?;
    }
    Ok(())
}

/// The other inputs and forms, under the second key.
fn rarer_tfhe_inputs() -> Outcome<()> {
    use cipherpress::tfhe::tfhe::core_crypto::prelude::{CiphertextModulus, LweCiphertext};

    let key = keys::tfhe_key(2);
    let packing = TFHE[1].packing_key(&mut rng());
    let bits = keys::tfhe_lwe_key(2);
    write("tfhe.second.lwe-key", &bits)?;
    let server_key = ServerKey::new(&key);
    let server = |inputs| tfhe::Server::new(&server_key, &packing, inputs);
    let flag = |set| FheBool::encrypt(set, &key);
    let byte = |value: u8| FheUint8::encrypt(value, &key);
    let plan = |scheme, server: &tfhe::Server| Outcome::Ok(builder(scheme, 20)?.build(server)?);

    let premasked = server(tfhe::Inputs::premasked(8))?;
    let record = |value| premasked.record(flag(value > 0), byte(value));
    digest(
        "tfhe-premasked",
        &premasked,
        &plan(Scheme::Stacked, &premasked)?,
        vector(record(0)?, [record(7)?, record(52)?]),
    )?;
    let sparse = server(tfhe::Inputs::sparse(8))?;
    let record = |value| sparse.value(byte(value));
    digest(
        "tfhe-sparse",
        &sparse,
        &plan(Scheme::Syndrome, &sparse)?,
        vector(record(0)?, [record(7)?, record(52)?]),
    )?;
    let wide = server(tfhe::Inputs::masked(64))?;
    let record = |value: u64| wide.record(flag(value > 0), FheUint64::encrypt(value, &key));
    digest(
        "tfhe-wide",
        &wide,
        &plan(Scheme::Paper, &wide)?,
        vector(record(0)?, [record(7)?, record(52)?]),
    )?;

    let raw = server(tfhe::Inputs::lwe_records(5, 7, 1, 0.0))?;
    let lwe = |value: u128, modulus: u128| {
        let mut words: Vec<u64> = bits.iter().map(|_| rand::random()).collect();
        let terms = words.iter().zip(&bits).map(|(word, &bit)| word * u64::from(bit));
        words.push(terms.fold(((value << 64) / modulus) as u64, u64::wrapping_add));
        tfhe::Input::from(LweCiphertext::from_container(words, CiphertextModulus::new_native()))
    };
    let ternary = server(tfhe::Inputs::lwe(3, 0.0))?;
    let flags = vector(lwe(0, 3), [lwe(1, 3), lwe(2, 3)]);
    digest("tfhe-ternary", &ternary, &plan(Scheme::Syndrome, &ternary)?, flags)?;
    let record = |flag, limb| raw.flag(lwe(flag, 5)).with_limbs([lwe(limb, 7)]);
    digest(
        "tfhe-raw",
        &raw,
        &plan(Scheme::Stacked, &raw)?,
        vector(record(0, 0), [record(4, 6), record(2, 0)]),
    )
}

fn small_key_digests() -> Outcome<()> {
    use small_key::{KEY_FILE, SEEDED, raw_inputs};

    write(KEY_FILE, &TFHE[0].small_packing_key_without_shared_masks(&mut rng())?.to_bytes())?;
    let unshared = tfhe::PackingKey::from_bytes(&golden(KEY_FILE))?;
    let raw = |name: &str, key, inputs, job: cipherpress::PlanBuilder| {
        let plan = job.build(&tfhe::Server::without_server_key(key, inputs)?)?;
        let digest = small_key::compress(&plan.share(&mut rng()), key, 0..plan.length())?;
        write(&format!("tfhe-small-{name}.{}.digest", plan.scheme()), &digest.to_bytes())
    };
    let stacked = |payload_bytes| small_job(Scheme::Stacked, TWO_ENTRIES, payload_bytes);
    let known = |payload_bytes| small_job(Scheme::KnownPositions, TWO_ENTRIES, payload_bytes);

    // It is so long that the ring would cost more time.
    raw("lwes", &SEEDED, raw_inputs(3, 1), small_job(Scheme::Stacked, 2000, 1))?;
    // These have a few more sums of limbs than one body holds.
    raw("limbs", &SEEDED, raw_inputs(41, 500), known(0))?;
    raw("limbs-unshared", &unshared, raw_inputs(41, 500), known(0))?;
    // It has more sums than one mask serves.
    raw("ring", &SEEDED, raw_inputs(2, 0), stacked(300))?;
    raw("ring-unshared", &unshared, raw_inputs(2, 0), stacked(20))?;
    raw("odd", &SEEDED, raw_inputs(5, 2), stacked(40))?;
    raw("apart", &SEEDED, raw_inputs(2, 1), small_job(Scheme::Syndrome, TWO_ENTRIES, 401))?;
    raw("apart", &SEEDED, raw_inputs(2, 0), known(401))
}

/// Bootstrapped flags in the ring, after the sums of bootstrapped limbs.
fn small_key_blocks() -> Outcome<()> {
    /// Each of its limbs is 1, as those of a golden vector are. It is masked where the flag is zero.
    const VALUE: u8 = 0b0101_0101;

    let key = keys::tfhe_key(1);
    let server_key = ServerKey::new(&key);
    let server = tfhe::Server::new(&server_key, &small_key::SEEDED, tfhe::Inputs::masked(8))?;
    let plan = small_job(Scheme::Stacked, TWO_ENTRIES, 21).build(&server)?;
    let mut records = Vec::new();
    for position in 0..TWO_ENTRIES {
        let flag = FheBool::encrypt(POSITIONS.contains(&position), &key);
        let payload: Vec<_> = small_key::vector(&plan).payload(position).collect();
        records.push(server.record(flag, FheUint8::encrypt(VALUE, &key))?.with_payload(payload));
    }
    digest("tfhe-small-blocks", &server, &plan, records)
}

fn small_key_shards() -> Outcome<()> {
    use small_key::{KEY_FILE, SEEDED, raw_inputs};

    let unshared = tfhe::PackingKey::from_bytes(&golden(KEY_FILE))?;
    for (name, key, modulus, job) in [
        ("unshared", &unshared, 3, small_job(Scheme::Stacked, TWO_ENTRIES, 8)),
        ("apart", &*SEEDED, 2, small_job(Scheme::Syndrome, TWO_ENTRIES, 401)),
    ] {
        let server = tfhe::Server::without_server_key(key, raw_inputs(modulus, 1))?;
        let plan = job.max_shards(2).build(&server)?;
        let file = format!("tfhe-small-{name}.plan");
        write(&file, &plan.share(&mut rng()).to_bytes())?;
        let shared = cipherpress::SharedPlan::from_bytes(&golden(&file))?;
        for (part, positions) in [("low", 0..20), ("high", 20..TWO_ENTRIES)] {
            let shard = small_key::compress(&shared, key, positions)?;
            write(&format!("tfhe-small-{name}.{part}.shard"), &shard.to_bytes())?;
        }
    }
    Ok(())
}
