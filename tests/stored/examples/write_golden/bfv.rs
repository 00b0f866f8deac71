//! The keys and digests of the `fhe` crate's back ends.

use crate::{ALL, LENGTH, builder, digest, vector, write};
use cipherpress::bfv::FheRng;
use cipherpress::bfv::fhe::bfv::{Ciphertext, Encoding, Plaintext, SecretKey};
use cipherpress::{Plan, Scheme, bfv};
use cipherpress_stored_tests::golden;
use cipherpress_stored_tests::keys::{BFV_PARAMETERS, BFV_SECRET};
use cipherpress_stored_tests::packed::{KEY_FILE, MEDIUM, NARROW, SHORT, Setting, WIDE};
use cipherpress_stored_tests::targets::Outcome;
use fhe_traits::{FheEncoder, FheEncrypter, Serialize};
use rand::rng;

pub(crate) fn write_all() -> Outcome<()> {
    bfv_digests()?;
    packed_keys()?;
    packed_digests()?;
    packed_shards()
}

fn server_of_golden_key() -> Outcome<bfv::PackedServer> {
    let key = bfv::PackingKey::from_bytes(&golden(KEY_FILE))?;
    Ok(bfv::PackedServer::new(&NARROW.parameters, &key)?)
}

fn bfv_digests() -> Outcome<()> {
    write(
        "bfv.secret",
        &SecretKey::random(&BFV_PARAMETERS, &mut FheRng::new(rand::rng())).to_bytes(),
    )?;
    let encrypt = |slots: &[u64]| -> Outcome<Ciphertext> {
        let plaintext = Plaintext::try_encode(slots, Encoding::simd(), &BFV_PARAMETERS)?;
        Ok(BFV_SECRET.try_encrypt(&plaintext, &mut FheRng::new(rand::rng()))?)
    };
    let server = bfv::Server::new(&BFV_PARAMETERS, bfv::Inputs::new(50))?;
    for scheme in ALL {
        let records = vector(encrypt(&[0])?, [encrypt(&[0, 7])?, encrypt(&[0, 52])?]);
        digest("bfv", &server, &builder(scheme, 3)?.build(&server)?, records)?;
    }
    for scheme in [Scheme::Syndrome, Scheme::KnownPositions] {
        let server = bfv::SlotServer::new(&BFV_PARAMETERS, bfv::Inputs::new(50))?;
        let plan = builder(scheme, 20)?.build(&server)?;
        let rotations = bfv::Rotations::of(&plan)?;
        let rotations = rotations.generate(&BFV_SECRET, &mut rng())?;
        let server = server.with_rotation_keys(&rotations)?;
        digest("bfv-slots", &server, &plan, vec![encrypt(&vector(0, [7, 52]))?])?;
    }
    Ok(())
}

fn packed_keys() -> Outcome<()> {
    /// The bits of a secret whose first draw of a small secret has a weight of one too many.
    const SHORT_SECRET: u64 = 0xaa00_6683_7a0e_a5ef;
    /// In `fhe`'s format, a secret is this tag, a length, and each small coefficient times two.
    const TAG: u8 = 0x0a;

    let mut secret = vec![TAG, 64];
    secret.extend((0..64).map(|i| 2 * (SHORT_SECRET >> i & 1) as u8));
    write("bfv-short.secret", &secret)?;
    write(KEY_FILE, &NARROW.client.packing_key_without_shared_masks(&mut rng())?.to_bytes())
}

fn packed_digests() -> Outcome<()> {
    let packed = |name: &str, setting: &Setting, job: cipherpress::PlanBuilder| {
        let plan = job.build(setting.server())?;
        digest(&format!("packed-{name}"), setting.server(), &plan, setting.records(&plan)?)
    };
    let records = |length| Plan::builder(length, 4).limbs(2).payload_bytes(5);

    packed("flags", &NARROW, Plan::builder(8192, 3))?;
    packed("records", &NARROW, records(9000))?;
    packed("records", &NARROW, records(9000).scheme(Scheme::KnownPositions))?;
    packed("long", &NARROW, records(45_000))?;
    packed("medium", &MEDIUM, records(5000))?;
    packed("wide", &WIDE, records(4000))?;
    // Its powers go on past the degree.
    packed("short", &SHORT, Plan::builder(1000, 33).payload_bytes(3).failure_bits(100))?;

    // Each of these has a few more sums than one body holds.
    let long_payloads = |bytes| Plan::builder(LENGTH, 16).payload_bytes(bytes);
    packed("shared", &NARROW, long_payloads(250))?;
    packed("wide-shared", &WIDE, long_payloads(1000))?;
    let server = server_of_golden_key()?;
    let plan = long_payloads(250).build(&server)?;
    digest("packed-unshared", &server, &plan, NARROW.records(&plan)?)
}

fn packed_shards() -> Outcome<()> {
    let server = server_of_golden_key()?;
    let plan = Plan::builder(9000, 4).limbs(1).payload_bytes(5).max_shards(2).build(&server)?;
    write("packed.syndrome.plan", &plan.share(&mut rng()).to_bytes())?;
    let shared = cipherpress::SharedPlan::from_bytes(&golden("packed.syndrome.plan"))?;
    let mut low = NARROW.records(shared.plan())?;
    let high = low.split_off(1);
    for (start, records) in [(0, low), (4096, high)] {
        let mut compressor = shared.shard(&server, start)?;
        compressor.extend(records)?;
        write(&format!("packed.from-{start}.shard"), &compressor.finish(&mut rng())?.to_bytes())?;
    }
    Ok(())
}
