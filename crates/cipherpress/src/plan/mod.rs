//! Plans: what a digest will look like, before any ciphertext is seen.

mod builder;
mod comparison;
mod coverage;
mod section;
mod shared;
mod stored;

pub use builder::PlanBuilder;
pub use comparison::Comparison;
pub(crate) use coverage::Coverage;
pub use shared::SharedPlan;
pub(crate) use stored::NEWEST_VERSION;

use crate::job::Job;
use crate::scheme::{AnyDesign, Design, Scheme};
use crate::{Error, Failure};
use cipherpress_algebra::Scalars;
use cipherpress_he::{self as he, Identity, Planned, Shape};
use cipherpress_iblt::Layout;
use cipherpress_prf::Seed;
use section::Section;

/// The sizes, the layout and the failure probability of a job, for one key. It can be used many times.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// The format version that it was read in, or else the oldest that can hold it.
    pub(crate) version: u16,
    identity: Identity,
    pub(crate) job: Job,
    pub(crate) design: AnyDesign,
    pub(crate) sections: Vec<Section>,
    // The rest is its maker's word, and plays no part in decoding.
    failure: Failure,
    noise_budget: Option<u16>,
    ciphertext_bytes: u64,
    cells: u64,
    seconds: f64,
}

impl Plan {
    /// The back end and the key.
    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// The number of positions.
    pub fn length(&self) -> u64 {
        self.job.length
    }

    /// The bound on non-zero positions, which is at most the length.
    pub fn max_nonzero(&self) -> u64 {
        self.job.max_nonzero
    }

    /// The encrypted limbs in a record.
    pub fn limbs(&self) -> u32 {
        self.job.limbs
    }

    /// The clear bytes in a record.
    pub fn payload_bytes(&self) -> u32 {
        self.job.payload_bytes
    }

    /// The positions in one ciphertext. It is 1 unless a position is a slot.
    pub fn span(&self) -> u64 {
        self.job.span.into()
    }

    /// The most shards that can be merged into one digest.
    pub fn max_shards(&self) -> u32 {
        self.job.max_shards
    }

    /// The scheme.
    pub fn scheme(&self) -> Scheme {
        self.design.scheme()
    }

    /// The rows of the table, if the scheme has one.
    pub fn layout(&self) -> Option<&Layout> {
        self.design.layout()
    }

    /// The cells of the table, and the symbols of a syndrome or a check. It counts each once for all lanes.
    pub fn cells(&self) -> u64 {
        self.cells
    }

    /// The declared width of values.
    pub fn value_bits(&self) -> Option<u32> {
        self.job.value_bits
    }

    /// How many of the [value bits](Self::value_bits) lie after the binary point.
    pub fn fraction_bits(&self) -> u32 {
        self.job.fraction_bits
    }

    /// A rough prediction of the time to compress and decompress on one x86 core with AVX-512 IFMA.
    ///
    /// It is the same on every machine, so that plans are too. It serves to compare plans.
    pub fn predicted_seconds(&self) -> f64 {
        self.seconds
    }

    /// The width of a tag, or 0 if the scheme has none.
    pub fn tag_bits(&self) -> u32 {
        self.design.tag_bits()
    }

    /// The number of ciphertexts in a digest.
    pub fn ciphertexts(&self) -> u64 {
        self.sections.iter().map(|section| section.ciphertexts).fold(0, u64::saturating_add)
    }

    /// The exact size of a digest.
    pub fn digest_bytes(&self) -> u64 {
        let header = self.shared_bytes() + Coverage::BYTES;
        self.sections.iter().map(|section| section.bytes).fold(header, u64::saturating_add)
    }

    /// The size of the vector: its ciphertexts and any clear payloads. It saturates at `u64::MAX`.
    pub fn input_bytes(&self) -> u64 {
        let encrypted = self.ciphertext_bytes.saturating_mul(1 + u64::from(self.job.limbs));
        let records = self.job.length.div_ceil(self.job.span.into());
        let payloads = self.job.length * u64::from(self.job.payload_bytes);
        encrypted.saturating_mul(records).saturating_add(payloads)
    }

    /// Whether a digest is smaller than the vector. If not, send the vector.
    pub fn shrinks(&self) -> bool {
        self.digest_bytes() < self.input_bytes()
    }

    /// The failure probability, by cause. In a plan that was read from bytes, it is its maker's word.
    pub fn failure(&self) -> Failure {
        self.failure
    }

    /// The noise budget in bits that each input needs for that bound, where the back end leaves it to the plan.
    ///
    /// It is for the worst case, so inputs with a little less often decode too. The rest give an error,
    /// as the decoder checks every part of its answer.
    pub fn noise_budget(&self) -> Option<u32> {
        self.noise_budget.map(u32::from)
    }

    /// `−log₂` of the total failure probability. From [`PlanBuilder`], it is at least what was asked for.
    pub fn failure_bits(&self) -> f64 {
        -self.failure.total().max(f64::MIN_POSITIVE).log2()
    }

    pub(crate) fn check_key(&self, key: &Identity) -> Result<(), Error> {
        if *key == self.identity {
            return Ok(());
        }
        Err(Error::WrongKey { expected: self.identity.to_string(), found: key.to_string() })
    }

    /// The first part in which two plans would give different sums, as people name it.
    ///
    /// Predictions may differ between releases, and are left out.
    pub(crate) fn difference(&self, other: &Self) -> Option<&'static str> {
        if self.identity != other.identity {
            Some("key")
        } else if self.length() != other.length() {
            Some("length")
        } else if self.max_nonzero() != other.max_nonzero() {
            Some("bound on entries")
        } else if self.scheme() != other.scheme() {
            Some("scheme")
        } else if self.job != other.job {
            Some("records or shards")
        } else if self.design != other.design || self.sections != other.sections {
            Some("sizes")
        } else {
            None
        }
    }

    /// The outline of each section, with the back end's encoding and a seed of its own.
    pub(crate) fn shapes(&self, scalars: &Scalars, seed: &Seed) -> Result<Vec<Shape>, Error> {
        // A sum takes at least a bit. So a plan from outside cannot claim few bytes and then take much
        // memory, whether for its outlines or for its sums.
        if self.design.least_sums(&self.job, scalars)? / 8 > self.digest_bytes() {
            return Err(he::Error::Malformed.into());
        }
        let outlines = self.design.shapes(&self.job, scalars)?;
        if outlines.len() != self.sections.len() {
            return Err(he::Error::Malformed.into());
        }
        let mut shapes = Vec::new();
        for (number, (shape, section)) in outlines.into_iter().zip(&self.sections).enumerate() {
            if shape.sums() / 8 > section.bytes {
                return Err(he::Error::Malformed.into());
            }
            let own_seed = seed.derive(&[b"back end".as_slice(), &[number as u8]].concat());
            let shape = shape.with_encoding(&section.encoding).with_format_version(self.version);
            shapes.push(shape.with_seed(*own_seed.as_bytes()));
        }
        Ok(shapes)
    }
}

impl Planned for Plan {
    fn identity(&self) -> &Identity {
        &self.identity
    }

    fn encoding(&self, section: usize) -> Option<&[u8]> {
        self.sections.get(section).map(|section| section.encoding.as_slice())
    }
}
