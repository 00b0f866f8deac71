//! Parameters as SEAL saves them, and what they tell of other saved objects.

use super::{Parameters, Scheme, SlotOrder};
use crate::saved::{self, Content, Header, pyfhel, tenseal};
use crate::{Error, Kind};
use cipherpress_limits::OutOfRange;
use cipherpress_wire::Reader;

/// SEAL's `scheme_type` for CKKS.
const CKKS: u8 = 2;
/// Room for all the 256 primes that SEAL allows, at 24 bytes each, so that too many get their own error.
const MAX_CONTENT_BYTES: usize = 8192;

impl Parameters {
    /// Reads SEAL's saved `EncryptionParameters`, a TenSEAL context, or Pyfhel's `to_bytes_context()`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        if Header::starts(bytes) {
            return Self::from_saved(bytes);
        }
        if let Some(saved) = pyfhel::parameters(bytes) {
            return Self::from_saved(saved);
        }
        match Kind::of(bytes)? {
            Kind::TensealContext => Self::from_saved(tenseal::parameters(bytes)?),
            found => Err(Error::wrong_kind(Kind::Parameters, found)),
        }
    }

    fn from_saved(saved: &[u8]) -> Result<Self, Error> {
        let content = Content::open(saved, MAX_CONTENT_BYTES)?;
        let found = content.kind()?;
        if found != Kind::Parameters {
            return Err(Error::wrong_kind(Kind::Parameters, found));
        }
        content.require_whole()?;

        let mut fields = Reader::fields("set of SEAL parameters", content.head());
        let scheme = match fields.u8("scheme")? {
            CKKS => return Err(Error::Ckks),
            code => Scheme::from_code(code).ok_or(fields.malformed("scheme"))?,
        };
        let degree = usize::try_from(fields.u64("degree")?).unwrap_or(usize::MAX);
        let count = fields.u64("number of primes")?;
        OutOfRange::check("the number of primes", count, 1..=Self::MAX_PRIMES as u64)?;
        let mut primes = Vec::new();
        for _ in 0..count {
            primes.push(modulus(&mut fields)?);
        }
        let plaintext_modulus = modulus(&mut fields)?;
        fields.finish()?;

        let builder = Self::builder(degree, plaintext_modulus, &primes, SlotOrder::PowersOfThree);
        builder.scheme(scheme).last_prime_is_special().build()
    }

    /// As [`Kind::of`], but tells keys under these parameters from the objects that look like them.
    ///
    /// That takes a special prime. Without one, a public key is an ordinary encryption of zero.
    #[doc(hidden)]
    pub fn kind_of(&self, bytes: &[u8]) -> Result<Kind, Error> {
        if bytes.is_empty() || !Header::starts(bytes) {
            return Kind::of(bytes);
        }
        self.kind_of_content(&Content::peek_at_any(bytes)?)
    }

    pub(crate) fn kind_of_content(&self, content: &Content<'_>) -> Result<Kind, Error> {
        let kind = content.kind()?;
        let Some(level) = self.level_named(content.parms_id()) else { return Ok(kind) };
        let has_all_primes = level == self.primes().len();
        let has_special_prime = level > *self.levels().end();
        Ok(match kind {
            Kind::PublicKeyOrCiphertext if has_special_prime => Kind::PublicKey,
            Kind::PublicKeyOrCiphertext if !has_all_primes => Kind::Ciphertext,
            Kind::SecretKey if !has_all_primes => Kind::Plaintext,
            _ => kind,
        })
    }
}

fn modulus(fields: &mut Reader<'_>) -> Result<u64, Error> {
    let word = saved::nested(fields, "modulus")?.try_into();
    Ok(u64::from_le_bytes(word.map_err(|_| fields.malformed("modulus"))?))
}
