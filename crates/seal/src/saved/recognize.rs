//! Tells the kind of an object from its content.
//!
//! No header says it. But each kind has its first nested header at its own offset, after these fields:
//!
//! | Kind | Fields, with their bytes |
//! |---|---|
//! | Parameters | Scheme 1, degree 8, count of primes 8 |
//! | Plaintext, secret key | `parms_id` 32, count of words 8, scale 8 |
//! | Evaluation keys | `parms_id` 32, count of entries 8, then each entry's count of parts 8 |
//! | Ciphertext, public key | `parms_id` 32, form 1, three sizes 24, scale 8, and from SEAL 4 a factor 8 |

use super::content::Content;
use super::header::{Header, NO_LEVEL, ParmsId};
use super::{pyfhel, tenseal};
use crate::{Error, Kind};

const PARAMETERS_NESTED_AT: usize = 17;
const PLAINTEXT_NESTED_AT: usize = 48;
const CIPHERTEXT_FACTOR_AT: usize = 65;
const CIPHERTEXT_NESTED_AT: usize = 73;
const AFTER_ID: usize = size_of::<ParmsId>();
/// Galois keys have an entry for each coefficient, and SEAL's largest degree is this.
const MAX_ENTRIES: u64 = 1 << 17;
/// An entry has a part for each prime but one, and SEAL allows this many primes.
const MAX_PARTS: u64 = 256;
/// No object is taken to be larger. Only its head is inflated, whatever window zstd asks for.
const ANY_OBJECT_BYTES: usize = 1 << 30;

impl Kind {
    /// [`Self::of`] needs no more than this much of the start of a file.
    #[doc(hidden)]
    pub const PREFIX_BYTES: usize = 1 << 19;

    /// The kind of the object that `bytes` start with. The object may yet prove unsound.
    ///
    /// Bytes from anywhere but SEAL and its wrappers give [`Error::Unrecognized`].
    pub fn of(bytes: &[u8]) -> Result<Self, Error> {
        match wrapper(bytes) {
            Some(kind) => Ok(kind),
            None if bytes.is_empty() => Err(Error::Unrecognized),
            None => Content::peek_at_any(bytes)?.kind(),
        }
    }
}

fn wrapper(bytes: &[u8]) -> Option<Kind> {
    tenseal::recognize(bytes).or(pyfhel::parameters(bytes).and(Some(Kind::PyfhelContext)))
}

/// Refuses an object in a wrapper, where a bare one of the kind `expected` must stand.
pub(crate) fn require_bare(bytes: &[u8], expected: Kind) -> Result<(), Error> {
    wrapper(bytes).map_or(Ok(()), |found| Err(Error::wrong_kind(expected, found)))
}

impl<'a> Content<'a> {
    /// The head of an object of any kind.
    pub(crate) fn peek_at_any(saved: &'a [u8]) -> Result<Self, Error> {
        Self::peek(saved, ANY_OBJECT_BYTES)
    }

    /// The `parms_id` that every kind but parameters starts with.
    pub(crate) fn parms_id(&self) -> ParmsId {
        self.head().first_chunk().copied().unwrap_or(NO_LEVEL)
    }

    pub(crate) fn kind(&self) -> Result<Kind, Error> {
        if self.has_header_at(PARAMETERS_NESTED_AT) {
            return Ok(Kind::Parameters);
        }
        let first = self.word_at(AFTER_ID).ok_or(Error::Unrecognized)?;
        let second = self.word_at(AFTER_ID + 8).ok_or(Error::Unrecognized)?;
        // As a count, a scale would be huge.
        if self.has_header_at(PLAINTEXT_NESTED_AT) && second > MAX_PARTS {
            let may_be_key = self.parms_id() != NO_LEVEL && f64::from_bits(second) == 1.0;
            return Ok(if may_be_key { Kind::SecretKey } else { Kind::Plaintext });
        }
        if let Some(kind) = self.kind_of_ciphertext() {
            return Ok(kind);
        }
        // The first entry of Galois keys has no parts, and the first header may be far off.
        let has_parts = second == 0 || self.has_header_at(PLAINTEXT_NESTED_AT);
        if (1..=MAX_ENTRIES).contains(&first) && has_parts {
            return Ok(Kind::EvaluationKeys);
        }
        Err(Error::Unrecognized)
    }

    fn kind_of_ciphertext(&self) -> Option<Kind> {
        let has_factor = self.header.has_correction_factor();
        let nested_at = if has_factor { CIPHERTEXT_NESTED_AT } else { CIPHERTEXT_FACTOR_AT };
        if !self.has_header_at(nested_at) {
            return None;
        }
        let is_ntt = self.head()[AFTER_ID] == 1;
        let is_pair = self.word_at(AFTER_ID + 1) == Some(2);
        let is_uncorrected = !has_factor || self.word_at(CIPHERTEXT_FACTOR_AT) == Some(1);
        if is_ntt && is_pair && is_uncorrected {
            return Some(Kind::PublicKeyOrCiphertext);
        }
        Some(Kind::Ciphertext)
    }

    fn has_header_at(&self, offset: usize) -> bool {
        self.head().get(offset..).is_some_and(|bytes| Header::read(bytes).is_ok())
    }

    fn word_at(&self, offset: usize) -> Option<u64> {
        self.head().get(offset..)?.first_chunk().copied().map(u64::from_le_bytes)
    }
}
