use super::{Job, Plan, Section};
use crate::error::{Error, in_range};
use crate::scheme::{Candidate, Request};
use crate::{PaperConstants, Prefer, Scheme};
use cipherpress_he::Model;

/// The options of a [`Plan`].
#[derive(Clone, Debug)]
#[must_use]
pub struct PlanBuilder {
    job: Job,
    shards: Option<u32>,
    failure_bits: u32,
    prefer: Prefer,
    scheme: Scheme,
    paper: PaperConstants,
}

impl PlanBuilder {
    pub(super) fn new(length: u64, max_nonzero: u64) -> Self {
        Self {
            job: Job {
                length,
                max_nonzero: max_nonzero.min(length),
                limbs: 0,
                payload_bytes: 0,
                max_shards: 1,
                random_signs: false,
            },
            shards: None,
            failure_bits: 40,
            prefer: Prefer::default(),
            scheme: Scheme::default(),
            paper: PaperConstants::default(),
        }
    }

    /// Fail with probability at most `2^-bits`, for `bits` from 1 to 128. The default is 40.
    pub fn failure_bits(self, bits: u32) -> Self {
        Self { failure_bits: bits, ..self }
    }

    /// How to trade bytes against time. The default is [`Prefer::Balanced`].
    pub fn prefer(self, prefer: Prefer) -> Self {
        Self { prefer, ..self }
    }

    /// The scheme. The default is [`Scheme::Stacked`].
    pub fn scheme(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    /// The constants of [`Scheme::Paper`].
    pub fn paper_constants(self, paper: PaperConstants) -> Self {
        Self { paper, ..self }
    }

    /// Each record has this many encrypted limbs beside its flag. Some back ends know that themselves.
    pub fn limbs(mut self, limbs: u32) -> Self {
        self.job.limbs = limbs;
        self
    }

    /// Each record has this many bytes that the server knows in the clear.
    pub fn payload_bytes(mut self, bytes: u32) -> Self {
        self.job.payload_bytes = bytes;
        self
    }

    /// Leaves room to merge this many shards.
    ///
    /// Only a back end with noise needs to know, and for it the default is one.
    pub fn max_shards(self, shards: u32) -> Self {
        Self { shards: Some(shards), ..self }
    }

    /// Plans for a public key, or for a back end's parameters when only the sizes are wanted.
    pub fn build<M: Model + ?Sized>(&self, model: &M) -> Result<Plan, Error> {
        let profile = model.profile();
        let max_shards = self.shards.unwrap_or(if profile.noisy { 1 } else { u32::MAX });
        let limbs = profile.limbs.filter(|_| self.job.limbs == 0).unwrap_or(self.job.limbs);
        let job = Job { limbs, max_shards, random_signs: profile.random_signs, ..self.job };
        job.check()?;
        in_range("failure_bits", self.failure_bits.into(), 1, 128)?;
        let request = Request {
            job,
            fit: &|shape, allowed| model.fit(shape, allowed),
            profile: &profile,
            failure_bits: self.failure_bits,
            prefer: self.prefer,
            paper: self.paper,
        };
        let Candidate { design, fits, failure } = request.plan(self.scheme)?;
        let storable = |bytes: usize| bytes as u64 <= Section::MAX_ENCODING_BYTES;
        if !profile.identity.is_valid() || !fits.iter().all(|fit| storable(fit.encoding.len())) {
            return Err(Error::Infeasible(
                "the back end's identity or encoding cannot be stored: keep them within the \
                 documented limits"
                    .into(),
            ));
        }
        let sections = (fits.into_iter())
            .map(|fit| Section {
                encoding: fit.encoding,
                ciphertexts: fit.ciphertexts,
                bytes: fit.bytes,
            })
            .collect();
        let (identity, ciphertext_bytes) = (profile.identity, profile.ciphertext_bytes);
        Ok(Plan { identity, job, design, sections, failure, ciphertext_bytes })
    }
}
