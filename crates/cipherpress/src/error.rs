//! The one error type of planning, compression and decompression.

use crate::Reason;
use cipherpress_algebra::BigUint;
use cipherpress_he as he;
use cipherpress_iblt::DecodeError;
use cipherpress_limits::{OutOfMemory, OutOfRange};
use std::fmt::Display;
use std::ops::Range;

/// Everything that can go wrong between planning and decompression.
///
/// Show people an error's `Display`. A variant's own text may end in a mark, whose form is no part of
/// the API, and which [`Self::reason`] reads.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter of a plan, or a size that follows from them, is outside its range.
    #[error(transparent)]
    OutOfRange(#[from] OutOfRange),
    /// No plan meets the request. The text says what to change, and [`Self::reason`] tells a program.
    #[error("{}", Reason::unmarked(.0))]
    Infeasible(String),
    /// The back end refused.
    #[error(transparent)]
    Backend(he::Error),
    /// The system refused the memory for a table or a digest.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
    /// The operating system gave no random bytes for a seed.
    #[error(
        "the system gave no random bytes ({cause}): use Plan::compressor with your own generator"
    )]
    #[non_exhaustive]
    Randomness {
        /// What the system said.
        cause: String,
    },
    /// Bytes are not a whole, well-formed plan or digest.
    #[error(transparent)]
    Format(#[from] cipherpress_wire::Error),
    /// The key is not the one that the plan or digest was made for.
    #[error(
        "this was made for the key {expected}, but the key given is {found}: use the matching key and back end"
    )]
    #[non_exhaustive]
    WrongKey {
        /// The back end and fingerprint in the plan.
        expected: String,
        /// Those of the key given.
        found: String,
    },
    /// One input was refused. The compressor is as it was before.
    #[error("position {position}: {cause}")]
    #[non_exhaustive]
    Input {
        /// Where in the vector.
        position: u64,
        /// Why, and what to do.
        cause: String,
        /// Why, for a program.
        reason: Reason,
    },
    /// The number of positions given is not what the plan says.
    #[error(
        "the plan is for {expected} positions, but {found} were given: plan for the vector's length"
    )]
    #[non_exhaustive]
    Length {
        /// The plan's length.
        expected: u64,
        /// The positions given so far. A ciphertext may hold many.
        found: u64,
    },
    /// Two shards cover the same positions.
    #[error("positions {} to {} are in two shards: merge each shard once", positions.start, positions.end - 1)]
    #[non_exhaustive]
    Overlap {
        /// Those positions.
        positions: Range<u64>,
    },
    /// No shard covers some positions.
    #[error("positions {} to {} are in no shard: compress them and merge all shards", positions.start, positions.end - 1)]
    #[non_exhaustive]
    Gap {
        /// Those positions.
        positions: Range<u64>,
    },
    /// Shards differ in their plan or their seed.
    #[error("the plans or their seeds differ: make every shard from the one shared plan")]
    DifferentPlans,
    /// A digest does not follow the plan that was required of it.
    #[error(
        "the digest and the plan differ in their {part}: have the digest made from this plan's bytes"
    )]
    #[non_exhaustive]
    UnexpectedPlan {
        /// The first part that differs, for people.
        part: &'static str,
    },
    /// The vector has more non-zero entries than the digest can give back.
    #[error(
        "the vector has more than {max_nonzero} non-zero entries: raise the bound (max_nonzero) \
         and compress again. If it should have no more, check how it was encoded and summed"
    )]
    #[non_exhaustive]
    TooManyEntries {
        /// The plan's bound.
        max_nonzero: u64,
    },
    /// A value may be wider than declared, or there are too many entries.
    #[error(
        "a value is no integer within value_bits, or there are more than max_nonzero entries: raise \
         the bound, the width or, for fractions, fraction_bits, and compress again"
    )]
    BeyondBounds,
    /// The scheme needs positions, and they were not given or are not usable.
    #[error("{}", Reason::unmarked(.0))]
    Positions(String),
    /// An entry lies outside the positions given.
    #[error(
        "an entry lies outside the positions given: list all positions, and raise the bound (max_nonzero) if they exceed it"
    )]
    EntryOutside,
    /// The seed was one of the few that the failure bound allows for.
    #[error(
        "the seed gave a table that cannot be solved, which is as rare as the plan says: compress again"
    )]
    UnluckySeed,
    /// A payload is not zero at a position whose flag is.
    #[error("{}", DecodeError::StrayPayload)]
    StrayPayload,
    /// A record's clear payload travels as a multiple of its flag, and this flag cannot be divided out.
    #[error(
        "the flag at position {position} shares a factor with the plaintext modulus {modulus}, which \
         loses a part of its payload: make flags 0 or 1, or use a prime modulus"
    )]
    #[non_exhaustive]
    FlagNotUnit {
        /// Where in the vector.
        position: u64,
        /// The modulus of the flags.
        modulus: BigUint,
    },
    /// An [open map](crate::open::Map) was given another number of sums than it has.
    #[error("the map has {expected} sums, but {found} were given: give them all, in their order")]
    #[non_exhaustive]
    SumCount {
        /// The map's.
        expected: u64,
        /// Those given.
        found: u64,
    },
    /// A sum that was given to an open map is no plaintext.
    #[error("sum {number}: {cause}")]
    #[non_exhaustive]
    Sum {
        /// Which, from 0.
        number: u64,
        /// Why, and what to do.
        cause: String,
    },
    /// No vector gives this digest.
    #[error("the digest contradicts itself: have its sender make it again")]
    Inconsistent,
}

impl From<he::Error> for Error {
    fn from(error: he::Error) -> Self {
        match error {
            he::Error::OutOfMemory(refusal) => Self::OutOfMemory(refusal),
            error => Self::Backend(error),
        }
    }
}

impl Error {
    /// Whether a well-formed digest was decrypted with the right key, and then did not decode.
    pub fn is_decoding_failure(&self) -> bool {
        matches!(
            self,
            Self::TooManyEntries { .. }
                | Self::BeyondBounds
                | Self::EntryOutside
                | Self::UnluckySeed
                | Self::StrayPayload
                | Self::FlagNotUnit { .. }
                | Self::Inconsistent
                | Self::Backend(he::Error::Undecodable(_))
        )
    }

    /// The cause behind [`Self::Infeasible`], [`Self::Backend`], [`Self::Input`] or [`Self::Positions`].
    ///
    /// Every other variant has one cause, and gives `None`. A value beyond its declared width shows
    /// either as [`Self::BeyondBounds`] or as [`he::Fault::BeyondBounds`], whichever check meets it first.
    ///
    /// ```
    /// use cipherpress::{Plan, Reason, Scheme, algebra::SmallRing, he::Clear};
    ///
    /// let backend = Clear::new(SmallRing::new(65537)?);
    /// let refusal = Plan::builder(1 << 20, 5000).scheme(Scheme::Syndrome).build(&backend);
    /// assert_eq!(refusal.unwrap_err().reason(), Some(Reason::BoundTooLarge));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reason(&self) -> Option<Reason> {
        match self {
            Self::Infeasible(text) | Self::Positions(text) => Reason::of(text),
            Self::Backend(error) => Some(Reason::Backend(error.fault())),
            Self::Input { reason, .. } => Some(*reason),
            _ => None,
        }
    }

    pub(crate) fn infeasible(reason: Reason, text: impl Display) -> Self {
        Self::Infeasible(reason.mark(text))
    }

    pub(crate) fn positions(reason: Reason, text: impl Display) -> Self {
        Self::Positions(reason.mark(text))
    }

    pub(crate) fn input(position: u64, reason: Reason, text: impl Display) -> Self {
        Self::Input { position, cause: text.to_string(), reason }
    }

    /// The error for a table that did not peel.
    pub(crate) fn decoding(error: DecodeError, max_nonzero: u64) -> Self {
        match error {
            DecodeError::Overfull => Self::TooManyEntries { max_nonzero },
            DecodeError::StrayPayload => Self::StrayPayload,
            _ => Self::Inconsistent,
        }
    }
}
