//! A saved secret key, before its parameters are known.
//!
//! SEAL saves it as a plaintext in NTT form, with a row for every prime. It names its parameters only by
//! their hash. Its words stay as they were stored until the parameters say how many there may be.

use super::SecretKey;
use crate::residues::{self, WORD_BYTES};
use crate::saved::{self, Content, HEADER_BYTES, ParmsId, tenseal};
use crate::{Error, Form, Kind, Parameters};
use cipherpress_limits::OutOfMemory;
use cipherpress_wire::Reader;
use std::fmt;
use zeroize::Zeroizing;

/// Each of a key's words is held itself, with 32 bytes of its prime's transform, and a margin for making that.
const BYTES_A_WORD: usize = 48;

/// A secret key that awaits its parameters, such as those that a digest names. It is wiped when dropped.
#[derive(Clone)]
#[doc(hidden)]
pub struct UnboundSecretKey {
    parms_id: ParmsId,
    saved: Zeroizing<Vec<u8>>,
}

impl UnboundSecretKey {
    /// Takes the same bytes as [`SecretKey::from_bytes`], and checks all that needs no parameters.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let mut saved = bytes;
        if tenseal::recognize(bytes) == Some(Kind::TensealContext) {
            // A key does not tell that it is for CKKS, but its context does.
            Parameters::from_bytes(bytes)?;
            saved = tenseal::secret_key(bytes)?;
        }
        saved::require_bare(saved, Kind::SecretKey)?;
        let most_words = Parameters::DEGREES.end() * Parameters::MAX_PRIMES;
        let content = Content::peek(saved, content_bytes(most_words))?;
        let found = content.kind()?;
        if found != Kind::SecretKey {
            return Err(Error::wrong_kind(Kind::SecretKey, found));
        }
        content.require_whole()?;
        Ok(Self { parms_id: content.parms_id(), saved: Zeroizing::new(saved.to_vec()) })
    }

    /// The [`parms_id`](Parameters::parms_id) of all the primes of its parameters.
    pub fn parms_id(&self) -> [u8; 32] {
        self.parms_id
    }

    /// The key, if it was made under `parameters`.
    pub fn bind(&self, parameters: &Parameters) -> Result<SecretKey, Error> {
        let primes = parameters.primes();
        match parameters.level_named(self.parms_id) {
            Some(level) if level == primes.len() => {}
            Some(_) => return Err(Error::wrong_kind(Kind::SecretKey, Kind::Plaintext)),
            None => return Err(Error::OtherParameters { kind: Kind::SecretKey }),
        }
        let count = primes.len() * parameters.degree();
        let content = Content::open(&self.saved, content_bytes(count))?;
        content.require_whole()?;

        let mut fields = Reader::fields("SEAL secret key", content.head());
        fields.array::<{ size_of::<ParmsId>() }>("parms_id")?;
        let stated_count = fields.u64("count of words")?;
        fields.require(stated_count == count as u64, "count of words")?;
        fields.u64("scale")?;
        let saved_words = saved::words(&mut fields)?;
        fields.require(saved_words.len() == count * WORD_BYTES, "count of words")?;
        fields.finish()?;

        OutOfMemory::check("the secret key", (count * BYTES_A_WORD) as u64)?;
        let mut words = Zeroizing::new(residues::with_room(count)?);
        residues::append_saved(&mut words, saved_words, parameters.degree(), primes)?;
        SecretKey::from_reduced(parameters, words, Form::Ntt)
    }
}

/// The content of a key of `count` words: its `parms_id`, count and scale, and an array with its own count.
fn content_bytes(count: usize) -> usize {
    size_of::<ParmsId>() + 2 * WORD_BYTES + HEADER_BYTES + (1 + count) * WORD_BYTES
}

impl fmt::Debug for UnboundSecretKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("UnboundSecretKey").finish_non_exhaustive()
    }
}
