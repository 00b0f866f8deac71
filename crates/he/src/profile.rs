//! What a back end tells a planner: of itself, and of one linear map.

use cipherpress_algebra::Scalars;
use std::fmt;
use std::ops::RangeInclusive;

/// Names a back end and one of its keys. Plans and digests carry it.
///
/// It prints as the name and a fingerprint of the key, for people to compare.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    backend: String,
    key: Vec<u8>,
}

impl Identity {
    /// The longest name of a back end, in bytes.
    pub const MAX_NAME_BYTES: usize = 64;
    /// The longest description of a key. Give a hash of a larger one.
    pub const MAX_KEY_BYTES: usize = 4096;

    /// `backend` is printable ASCII. `key` is public, and differs between keys.
    pub fn new(backend: &str, key: Vec<u8>) -> Self {
        Self { backend: backend.to_owned(), key }
    }

    /// The name of the back end.
    pub fn backend(&self) -> &str {
        &self.backend
    }

    /// The description of the key.
    pub fn key(&self) -> &[u8] {
        &self.key
    }

    /// Whether this is within the limits, and so can be stored.
    pub fn is_valid(&self) -> bool {
        (1..=Self::MAX_NAME_BYTES).contains(&self.backend.len())
            && self.backend.bytes().all(|byte| byte.is_ascii_graphic())
            && self.key.len() <= Self::MAX_KEY_BYTES
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hash = u128::from_be_bytes(cipherpress_wire::checksum(&self.key));
        let fingerprint = hash >> 64;
        write!(f, "{}:{fingerprint:016x}", self.backend)
    }
}

/// What a planner needs to know of a back end, whatever the job.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The back end and its key.
    pub identity: Identity,
    /// The ring of flags and multipliers.
    pub scalars: Scalars,
    /// The ring of limbs. If it varies with the encoding, then one with the same prime factors.
    pub limb_scalars: Scalars,
    /// The size of one input ciphertext.
    pub ciphertext_bytes: u64,
    /// The limbs in each record, if the back end was set up for one kind of record.
    pub limbs: Option<u32>,
    /// Whether ciphertexts carry a public label that must come back with the entry.
    pub labelled: bool,
    /// Whether limbs have the label of their flag. If not, the back end gives them none.
    #[doc(hidden)]
    pub labelled_limbs: bool,
    /// What to tell a user whose inputs differ in their labels, under a plan that carries only one.
    #[doc(hidden)]
    pub mixed_labels_message: &'static str,
    /// Whether each record must get a pseudorandom sign, so that equal noise does not pile up.
    pub random_signs: bool,
    /// Whether sums can grow too noisy, which limits their length and the number of shards.
    pub noisy: bool,
    /// Whether the back end computes lanes with a [`power`](crate::Lane::power) itself, in a table of one cell.
    pub powers: bool,
    /// If it offers [locators](crate::Locators) and computes lanes by their role: how many each ciphertext uses up.
    #[doc(hidden)]
    pub locators: Option<u64>,
    /// Whether it packs many sums into a ciphertext when values are declared to be narrow integers.
    pub packs: bool,
    /// Whether those narrow values may be fixed-point [fractions](crate::Shape::fraction_bits).
    #[doc(hidden)]
    pub fractions: bool,
    /// Whether it makes sure itself that a record's limbs are zero where its flag is.
    #[doc(hidden)]
    pub masks_limbs: bool,
    /// The positions in one ciphertext. If more than one, it evaluates only tables of one cell.
    pub span: u64,
    /// The ring elements in one plaintext of a record.
    pub slots: u64,
    /// The format versions for its plans: from the first that has its encodings, to the last that the
    /// key's owner is known to read. A job that needs a later one gets it all the same.
    #[doc(hidden)]
    pub format_versions: RangeInclusive<u16>,
}

impl Profile {
    /// The profile of a back end with no noise and no labels.
    pub fn new(identity: Identity, scalars: Scalars, ciphertext_bytes: u64) -> Self {
        Self {
            identity,
            limb_scalars: scalars.clone(),
            scalars,
            ciphertext_bytes,
            limbs: None,
            labelled: false,
            labelled_limbs: false,
            mixed_labels_message: "the inputs' labels differ, and this scheme was planned for one: \
                                   use the stacked scheme",
            random_signs: false,
            noisy: false,
            powers: false,
            locators: None,
            packs: false,
            fractions: false,
            masks_limbs: false,
            span: 1,
            slots: 1,
            format_versions: 1..=u16::MAX,
        }
    }
}

/// How a back end would evaluate one [`Shape`](crate::Shape), and at what cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The number of ciphertexts in the sealed table.
    pub ciphertexts: u64,
    /// The exact size of the sealed table.
    pub bytes: u64,
    /// A bound on the probability that any sum decrypts wrongly.
    pub failure: f64,
    /// The predicted time to sum, seal and open on one core, in seconds. It only ranks plans.
    pub seconds: f64,
    /// The part of that time which the sections of one digest spend only once between them.
    pub shared_seconds: f64,
    /// The noise budget in bits that the inputs need, if the back end leaves it to the plan to say.
    pub noise_budget: Option<u32>,
    /// The back end's own choices, of at most 256 bytes. They are stored in the plan.
    pub encoding: Vec<u8>,
}

impl Fit {
    /// A fit that cannot fail and makes no choices.
    pub fn new(ciphertexts: u64, bytes: u64, seconds: f64) -> Self {
        Self {
            ciphertexts,
            bytes,
            failure: 0.0,
            seconds,
            shared_seconds: 0.0,
            noise_budget: None,
            encoding: Vec::new(),
        }
    }
}
