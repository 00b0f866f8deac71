//! The key, the digests and the shards for SEAL.

use crate::{LENGTH, digest, write};
use cipherpress::he::Backend;
use cipherpress::{Plan, Scheme};
use cipherpress_stored_tests::targets::Outcome;
use cipherpress_stored_tests::{golden, seal};
use rand::rng;

pub(crate) fn write_all() -> Outcome<()> {
    seal_digests()?;
    seal_shards()
}

fn seal_digests() -> Outcome<()> {
    use seal::{BARE, BFV, BGV, WIDE};

    let key = cipherpress::seal::PackingKey::for_records(&BFV.secret)?;
    write(seal::KEY_FILE, &key.to_bytes())?;

    let slots = |name: &str, setting: &seal::Setting, span, job: cipherpress::PlanBuilder| {
        let server = setting.slots()?.with_span(span)?;
        let plan = job.build(&server)?;
        digest(&format!("seal-slots-{name}"), &server, &plan, setting.records(&plan)?)
    };
    let job = |length| Plan::builder(length, 3).limbs(1).payload_bytes(5);
    slots("bfv", &BFV, 128, job(300))?;
    slots("bfv", &BFV, 128, job(300).scheme(Scheme::KnownPositions))?;
    slots("bgv", &BGV, 128, job(256))?;
    // The slots of its three blocks outnumber the modulus, although its positions do not.
    slots("bare", &BARE, 20, job(50))?;

    let records = |name: &str, setting: &seal::Setting, job: cipherpress::PlanBuilder| {
        let plan = job.build(&setting.records)?;
        digest(&format!("seal-{name}"), &setting.records, &plan, setting.records(&plan)?)
    };
    let job = |scheme| Plan::builder(LENGTH, 3).scheme(scheme).failure_bits(10);
    records("bfv", &BFV, job(Scheme::Stacked))?;
    records("bfv", &BFV, job(Scheme::Syndrome).limbs(1).payload_bytes(2))?;
    records("bgv", &BGV, job(Scheme::Syndrome))?;
    records("wide", &WIDE, job(Scheme::KnownPositions))
}

fn seal_shards() -> Outcome<()> {
    fn shards<B>(name: &str, server: &B, length: u64) -> Outcome<()>
    where
        B: Backend<Ciphertext = cipherpress::seal::Ciphertext>,
    {
        let job = Plan::builder(length, 3).scheme(Scheme::Syndrome).failure_bits(10);
        let plan = job.max_shards(2).build(server)?;
        let file = format!("{name}.syndrome.plan");
        write(&file, &plan.share(&mut rng()).to_bytes())?;
        let shared = cipherpress::SharedPlan::from_bytes(&golden(&file))?;
        let mut low = seal::BGV.records(shared.plan())?;
        let high = low.split_off(1);
        for (part, start, records) in [("low", 0, low), ("high", plan.span(), high)] {
            let mut compressor = shared.shard(server, start)?;
            compressor.extend(records)?;
            write(&format!("{name}.{part}.shard"), &compressor.finish(&mut rng())?.to_bytes())?;
        }
        Ok(())
    }

    shards("seal-slots", &seal::BGV.slots()?, 200)?;
    shards("seal", &seal::BGV.records, LENGTH)
}
