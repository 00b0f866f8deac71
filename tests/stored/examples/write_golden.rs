//! Writes the golden files that are missing. It never replaces one.

use cipherpress::bfv::FheRng;
use cipherpress::bfv::fhe::bfv::{Ciphertext, Encoding, Plaintext, SecretKey};
use cipherpress::he::Backend;
use cipherpress::paillier::files::VectorWriter;
use cipherpress::sketch::{Builder, Checksum, Hashing, Rows, rateless};
use cipherpress::tfhe::tfhe::{FheBool, FheUint8, ServerKey, prelude::*};
use cipherpress::{Layout, PaperConstants, Plan, Record, Scheme, bfv, paillier, tfhe};
use cipherpress_stored_tests::keys::{self, BFV_PARAMETERS, BFV_SECRET, PAILLIER, TFHE};
use cipherpress_stored_tests::targets::{Outcome, STREAM_CELLS};
use cipherpress_stored_tests::{POSITIONS, folder, resealed};
use fhe_traits::{FheEncoder, FheEncrypter, Serialize};
use rand::rng;

const LENGTH: u64 = 40;
const ALL: [Scheme; 4] = [Scheme::Stacked, Scheme::Paper, Scheme::Syndrome, Scheme::KnownPositions];

fn write(name: &str, bytes: &[u8]) -> Outcome<()> {
    let path = folder().join(name);
    Ok(if path.exists() { Ok(()) } else { std::fs::write(path, bytes) }?)
}

fn vector<T: Clone>(zero: T, entries: [T; 2]) -> Vec<T> {
    let mut all = vec![zero; LENGTH as usize];
    POSITIONS.into_iter().zip(entries).for_each(|(at, entry)| all[at as usize] = entry);
    all
}

/// Few failure bits and small constants keep the files small.
fn builder(scheme: Scheme, failure_bits: u32) -> Outcome<cipherpress::PlanBuilder> {
    let failure_bits = if scheme == Scheme::Paper { failure_bits.min(8) } else { failure_bits };
    let builder = Plan::builder(LENGTH, 2).scheme(scheme).failure_bits(failure_bits);
    Ok(builder.paper_constants(PaperConstants::new(2.0, 1.5)?))
}

fn digest<B: Backend>(
    name: &str,
    backend: &B,
    plan: &Plan,
    records: Vec<impl Into<Record<B::Ciphertext>>>,
) -> Outcome<()> {
    let mut compressor = plan.compressor(backend, &mut rng())?;
    compressor.extend(records)?;
    write(&format!("{name}.{}.digest", plan.scheme()), &compressor.finish(&mut rng())?.to_bytes())
}

fn clear_and_paillier() -> Outcome<()> {
    let secret = paillier::SecretKey::generate(1024, &mut rng())?;
    write("paillier.secret.json", secret.to_json().as_bytes())?;
    let key = PAILLIER.public();
    write("paillier.public.json", key.to_json().as_bytes())?;
    let integers = key.encrypt_all(vector(0, [7, -52]), &mut rng())?;
    let mut mixed = integers.clone();
    mixed[38] = mixed[38].clone().with_exponent(-1);
    for (name, mut writer) in [
        ("paillier.vector", VectorWriter::binary(Vec::new(), key)?),
        ("paillier.jsonl", VectorWriter::json(Vec::new(), key)),
    ] {
        writer.write(&mixed[37..39])?;
        write(name, &writer.finish()?)?;
    }
    for scheme in ALL {
        let builder = builder(scheme, 20)?;
        let plan = builder.clone().value_bits(8).build(key)?;
        write(&format!("paillier.{scheme}.plan"), &plan.share(&mut rng()).to_bytes())?;
        digest("paillier-packed", key, &plan, integers.clone())?;
        digest("paillier", key, &builder.clone().mixed_exponents(true).build(key)?, mixed.clone())?;
        for (name, clear) in [("clear-2", keys::clear(2)), ("clear-251", keys::clear(251))] {
            let record = |flag, limb| Record::new(flag).with_limbs([limb]).with_payload(*b"ok");
            let records = vector(record(0, 0), [record(1, 0), record(1, 1)]);
            digest(
                name,
                &clear,
                &builder.clone().limbs(1).payload_bytes(2).build(&clear)?,
                records,
            )?;
        }
    }
    Ok(())
}

fn lattices() -> Outcome<()> {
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

    let (key, packing) = (keys::tfhe_key(), TFHE.packing_key(&mut rng()));
    let (mut bytes, server_key) = (packing.to_bytes(), ServerKey::new(&key));
    bytes.truncate(bytes.len() - 8 * 2048 * (2048 - keys::PACKING_DIMENSION));
    bytes[10..14].copy_from_slice(&(keys::PACKING_DIMENSION as u32).to_le_bytes());
    write("tfhe.packing-key", &resealed(&bytes))?;
    write("tfhe.lwe-key", &keys::tfhe_lwe_key())?;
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

fn sketches() -> Outcome<()> {
    let (entries, builder) = (POSITIONS.map(|key| (key, key as u8 + 1)), Builder::new(2));
    let given = builder.clone().rows(Rows::Given(Layout::new(&[(4, 5)])?));
    for (name, builder) in [
        ("keyed", builder),
        ("paper", given.hashing(Hashing::Polynomial(4)).checksum(Checksum::Paper)),
    ] {
        let mut table = builder.build(&mut rng())?;
        table.insert_all(entries)?;
        write(&format!("{name}.sketch"), &table.to_bytes())?;
    }
    let encoder = rateless::Builder::new().build(entries, &mut rng())?;
    write("rateless.header", &encoder.header())?;
    write("rateless.cells", &encoder.take(STREAM_CELLS).flatten().collect::<Vec<_>>())
}

fn main() -> Outcome<()> {
    std::fs::create_dir_all(folder())?;
    clear_and_paillier().and(lattices()).and(sketches())
}
