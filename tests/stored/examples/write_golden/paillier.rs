//! Paillier's keys, vectors, plans and digests.

use crate::{ALL, builder, digest, vector, write};
use cipherpress::paillier::files::VectorWriter;
use cipherpress::{Plan, Record, Scheme, paillier};
use cipherpress_stored_tests::keys;
use cipherpress_stored_tests::keys::PAILLIER;
use cipherpress_stored_tests::targets::Outcome;
use rand::rng;

pub(crate) fn write_all() -> Outcome<()> {
    clear_and_paillier()?;
    rarer_paillier_designs()?;
    fixed_point()?;
    own_generator()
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

fn rarer_paillier_designs() -> Outcome<()> {
    let algebraic = [Scheme::Syndrome, Scheme::KnownPositions];
    let key = PAILLIER.public();
    let integers = key.encrypt_all(vector(0, [7, -52]), &mut rng())?;
    let sixteenths: Vec<_> = integers.iter().map(|c| c.clone().with_exponent(-1)).collect();
    let plan = builder(Scheme::Syndrome, 40)?;
    digest("paillier-sixteenths", key, &plan.build(key)?, sixteenths.clone())?;
    let record = |c: &paillier::Ciphertext| Record::new(c.clone()).with_payload(*b"ok");
    let mixed = integers[..20].iter().chain(&sixteenths[20..]).map(record).collect();
    digest(
        "paillier-records",
        key,
        &plan.mixed_exponents(true).payload_bytes(2).build(key)?,
        mixed,
    )?;
    for scheme in algebraic {
        let plan = Plan::builder(1000, 200).scheme(scheme).value_bits(8).limbs(1).build(key)?;
        let padded = integers.iter().chain(std::iter::repeat_n(&integers[0], 960));
        digest(
            "paillier-long",
            key,
            &plan,
            padded.map(|c| Record::new(c.clone()).with_limbs([c.clone()])).collect(),
        )?;
    }
    let shared = builder(Scheme::Stacked, 20)?.value_bits(8).build(key)?.share(&mut rng());
    for start in [0, 20] {
        let mut compressor = shared.shard(key, start as u64)?;
        compressor.extend(integers[start..][..20].to_vec())?;
        write(&format!("paillier.from-{start}.shard"), &compressor.finish(&mut rng())?.to_bytes())?;
    }
    Ok(())
}

/// The fixed point is no whole number of hexadecimal places, and the inputs' exponents differ.
fn fixed_point() -> Outcome<()> {
    let key = PAILLIER.public();
    let mut inputs = key.encrypt_all(vector(0, [7, -52]), &mut rng())?;
    inputs[38] = inputs[38].clone().with_exponent(-1);
    for scheme in [Scheme::Stacked, Scheme::Syndrome] {
        let plan = builder(scheme, 20)?.value_bits(12).fraction_bits(6).build(key)?;
        write(&format!("paillier-fixed.{scheme}.plan"), &plan.share(&mut rng()).to_bytes())?;
        digest("paillier-fixed", key, &plan, inputs.clone())?;
    }
    Ok(())
}

fn own_generator() -> Outcome<()> {
    // Almost any unit modulo N² generates.
    let secret = PAILLIER.with_generator(&paillier::BigUint::from(3u8).pow(1000))?;
    write("paillier-generator.secret.json", secret.to_json().as_bytes())?;
    let key = secret.public();
    let inputs = key.encrypt_all(vector(0, [7, -52]), &mut rng())?;
    let mut writer = VectorWriter::binary(Vec::new(), key)?;
    writer.write(&inputs[37..39])?;
    write("paillier-generator.vector", &writer.finish()?)?;
    let plan = builder(Scheme::Stacked, 20)?.value_bits(8).build(key)?;
    digest("paillier-generator", key, &plan, inputs)
}
