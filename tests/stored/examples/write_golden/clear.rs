//! What needs no encryption: the clear-text back end, the open map and sketches.

use crate::{TWO_ENTRIES, builder, digest, vector, write};
use cipherpress::he::Noise;
use cipherpress::open::Modulus;
use cipherpress::sketch::{Builder, Checksum, Hashing, Rows, rateless};
use cipherpress::{Layout, Plan, Prefer, Record, Scheme};
use cipherpress_stored_tests::contents::Vector;
use cipherpress_stored_tests::keys::PAILLIER;
use cipherpress_stored_tests::targets::Outcome;
use cipherpress_stored_tests::{POSITIONS, keys};
use rand::rng;

const STREAM_CELLS: usize = 16;

pub(crate) fn write_all() -> Outcome<()> {
    rarer_designs()?;
    clear_payloads_apart()?;
    open_plans()?;
    sketches()
}

/// Rules of the format that small plain jobs never reach.
fn rarer_designs() -> Outcome<()> {
    let algebraic = [Scheme::Syndrome, Scheme::KnownPositions];
    let noisy = keys::clear(251).with_noise(Noise::bounded(255 * 20 + 2));
    digest(
        "clear-spread",
        &noisy,
        &builder(Scheme::Syndrome, 20)?.build(&noisy)?,
        vector(0, [7, 52]),
    )?;
    for scheme in algebraic {
        let clear = keys::clear(17);
        let record = |flag| Record::new(flag).with_payload("0123456789".repeat(4));
        let plan = builder(scheme, 40)?.payload_bytes(40).build(&clear)?;
        digest("clear-17", &clear, &plan, vector(record(0), [record(7), record(1)]))?;
    }
    for scheme in [Scheme::Stacked, Scheme::Syndrome, Scheme::KnownPositions] {
        let clear = keys::clear_extension();
        digest(
            "clear-9",
            &clear,
            &builder(scheme, 20)?.build(&clear)?,
            vector(vec![], [vec![1, 2], vec![0, 1]]),
        )?;
    }
    Ok(())
}

/// The bound is so far above the entries that the rows are wide.
fn clear_payloads_apart() -> Outcome<()> {
    let clear = keys::clear(2);
    for scheme in [Scheme::Syndrome, Scheme::KnownPositions] {
        let job = Plan::builder(TWO_ENTRIES, 20).scheme(scheme).prefer(Prefer::Size);
        let plan = job.failure_bits(20).limbs(1).payload_bytes(33).build(&clear)?;
        write(&format!("clear-apart.{scheme}.plan"), &plan.share(&mut rng()).to_bytes())?;
        let vector = Vector { plan: &plan, modulus: 2 };
        let records = vector.starts().map(|position| vector.clear_record(position));
        digest("clear-apart", &clear, &plan, records.collect::<Outcome<_>>()?)?;
    }
    Ok(())
}

fn open_plans() -> Outcome<()> {
    let moduli = [
        ("2", Modulus::new(2u8)?),
        // The limit spreads a sum over all positions across several cells.
        ("65537", Modulus::new(65537u32)?.with_max_weight(30 << 16)),
        ("composite", Modulus::with_large_factors(PAILLIER.public().modulus().clone(), 511)?),
    ];
    for (name, modulus) in moduli {
        for scheme in [Scheme::Stacked, Scheme::Syndrome, Scheme::KnownPositions] {
            let plan = builder(scheme, 20)?.limbs(1).payload_bytes(2).build(&modulus)?;
            write(&format!("open-{name}.{scheme}.plan"), &plan.share(&mut rng()).to_bytes())?;
        }
    }
    Ok(())
}

fn sketches() -> Outcome<()> {
    let entries = POSITIONS.map(|key| (key, key as u8 + 1));
    let builder = Builder::new(2);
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
