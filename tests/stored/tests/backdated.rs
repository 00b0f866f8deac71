//! What only the second version of the format has must not be read from the first.

use cipherpress::{Digest, Error, Plan, he};
use cipherpress_stored_tests::{all, resealed, seeded_rng, targets};
use cipherpress_wire::CHECKSUM_BYTES;

const MAGIC_BYTES: usize = 8;
const SEED_BYTES: usize = 32;
/// The size of each of the two fields that the second version adds.
const FIELD_BYTES: usize = 2;

/// The digest `bytes`, whose plan is `plan`, without the fields that version 1 lacks.
fn in_version_1(bytes: &[u8], plan: &Plan) -> Vec<u8> {
    use cipherpress::he::Planned;

    /// From `length` to `span`.
    const JOB_BYTES: usize = 35;
    /// A section has three `u64` beside its encoding.
    const SECTION_BYTES: usize = 24;

    // The version, two `sized` fields, and three informative ones.
    let identity = plan.identity();
    let head_bytes = 2 + 8 + identity.backend().len() + 8 + identity.key().len() + 24;
    let fraction_bits_at = MAGIC_BYTES + head_bytes + JOB_BYTES;

    // A plan ends in the noise budget, a byte that counts the sections, and those.
    let plan_end = plan.share(&mut seeded_rng()).to_bytes().len() - SEED_BYTES - CHECKSUM_BYTES;
    let encodings = (0..).map_while(|section| plan.encoding(section));
    let sections: usize = encodings.map(|encoding| SECTION_BYTES + encoding.len()).sum();
    let noise_budget_at = plan_end - sections - 1 - FIELD_BYTES;

    let mut older = bytes.to_vec();
    older.drain(noise_budget_at..noise_budget_at + FIELD_BYTES);
    older.drain(fraction_bits_at..fraction_bits_at + FIELD_BYTES);
    older[MAGIC_BYTES] = 1;
    resealed(&older)
}

fn check_refused(prefix: &str) {
    let mut checked = 0;
    for (name, bytes) in all(".stacked.digest") {
        if !name.starts_with(prefix) {
            continue;
        }
        let older = in_version_1(&bytes, Digest::from_bytes(&bytes).unwrap().plan());
        // Only the back end knows its encodings, so the refusal comes when it sees one.
        assert!(Digest::from_bytes(&older).is_ok(), "{name}");
        let error = targets::digest(&older).unwrap_err();
        let cause = error.downcast_ref::<Error>();
        assert!(matches!(cause, Some(Error::Backend(he::Error::Malformed))), "{name}: {error}");
        checked += 1;
    }
    assert!(checked > 0);
}

#[test]
fn a_digest_for_seal_is_not_in_version_1() {
    check_refused("seal-");
}

#[cfg(feature = "tfhe")]
#[test]
fn a_digest_for_the_small_key_is_not_in_version_1() {
    check_refused("tfhe-small");
}
