//! The binary vector: a header with the key, records of one size, and a checksum.
//!
//! It is the usual envelope, read and written as a stream.

use super::Error;
use crate::{BigUint, Ciphertext, MAX_MODULUS_BYTES, PublicKey};
use cipherpress_wire::{self as wire, CHECKSUM_BYTES};
use sha2::{Digest, Sha256};
use std::io::{self, Read, Write};

pub(super) const MAGIC: &[u8; 8] = b"CPRSVECT";
/// How the magic of each of our formats begins.
pub(super) const MAGIC_PREFIX: &[u8; 4] = b"CPRS";
/// The version for keys with the generator N + 1.
const FIRST_VERSION: u16 = 1;
/// The version that has a generator after the modulus.
const GENERATOR_VERSION: u16 = 2;
const NAME: &str = "vector";
const DAMAGED: wire::Error = wire::Error::damaged(NAME);

/// A record is an exponent and then an integer, both little-endian.
fn record_bytes(key: &PublicKey) -> usize {
    size_of::<i16>() + key.ciphertext_bytes()
}

pub(super) struct Encoder {
    /// Of all that was written so far.
    hash: Sha256,
}

impl Encoder {
    pub(super) fn start(out: &mut impl Write, key: &PublicKey) -> io::Result<Self> {
        let mut header = wire::Writer::default();
        let version = if key.generator.is_some() { GENERATOR_VERSION } else { FIRST_VERSION };
        header.raw(MAGIC).u16(version).sized(&key.modulus().to_bytes_le());
        if let Some(generator) = &key.generator {
            header.sized(&generator.to_bytes_le());
        }
        let mut encoder = Self { hash: Sha256::new() };
        encoder.write(out, &header.into_fields())?;
        Ok(encoder)
    }

    pub(super) fn record(key: &PublicKey, ciphertext: &Ciphertext) -> Vec<u8> {
        let mut record = ciphertext.exponent().to_le_bytes().to_vec();
        record.extend(ciphertext.to_integer().to_bytes_le());
        record.resize(record_bytes(key), 0);
        record
    }

    pub(super) fn write(&mut self, out: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
        self.hash.update(bytes);
        out.write_all(bytes)
    }

    pub(super) fn finish(self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(&self.hash.finalize()[..CHECKSUM_BYTES])
    }
}

pub(super) struct Decoder<R> {
    reader: R,
    pub(super) key: PublicKey,
    /// `None` once the checksum has been verified.
    hash: Option<Sha256>,
}

fn read_up_to(reader: &mut impl Read, count: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(count);
    reader.take(count as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads a number of the header, of at most `limit` bytes, and adds it to `hash`.
fn read_number(
    reader: &mut impl Read,
    hash: &mut Sha256,
    field: &'static str,
    limit: u64,
) -> Result<BigUint, Error> {
    let prefix = read_up_to(reader, size_of::<u64>())?;
    let mut fields = wire::Reader::fields(NAME, &prefix);
    let size = fields.u64(field)?;
    fields.require(size <= limit, field)?;
    let bytes = read_up_to(reader, size as usize)?;
    hash.update(&prefix);
    hash.update(&bytes);
    Ok(BigUint::from_bytes_le(&bytes))
}

impl<R: Read> Decoder<R> {
    pub(super) fn start(mut reader: R) -> Result<Self, Error> {
        let header = read_up_to(&mut reader, MAGIC.len() + size_of::<u16>())?;
        let after_magic = header.get(MAGIC.len()..).unwrap_or_default();
        let mut fields = wire::Reader::fields(NAME, after_magic);
        let version = fields.u16("version")?;
        if !(FIRST_VERSION..=GENERATOR_VERSION).contains(&version) {
            return Err(wire::Error::unknown_version(NAME, version, GENERATOR_VERSION).into());
        }
        let mut hash = Sha256::new().chain_update(&header);
        let modulus = read_number(&mut reader, &mut hash, "modulus", MAX_MODULUS_BYTES)?;
        let mut key = PublicKey::from_modulus(modulus).map_err(|_| DAMAGED)?;
        if version == GENERATOR_VERSION {
            let generator =
                read_number(&mut reader, &mut hash, "generator", 2 * MAX_MODULUS_BYTES)?;
            key = key.with_generator(&generator).map_err(|_| DAMAGED)?;
            // A key with the usual generator is written in the first version.
            if key.generator.is_none() {
                return Err(DAMAGED.into());
            }
        }
        Ok(Self { reader, key, hash: Some(hash) })
    }

    /// The next record. A checksum is shorter than any record, which is how the end shows.
    pub(super) fn next(&mut self) -> Result<Option<Vec<u8>>, Error> {
        let Some(hash) = &mut self.hash else { return Ok(None) };
        let size = record_bytes(&self.key);
        let record = read_up_to(&mut self.reader, size)?;
        if record.len() == size {
            hash.update(&record);
            return Ok(Some(record));
        }
        if record != hash.clone().finalize()[..CHECKSUM_BYTES] {
            return Err(DAMAGED.into());
        }
        self.hash = None;
        Ok(None)
    }
}

pub(super) fn parse(key: &PublicKey, record: &[u8]) -> Result<Ciphertext, crate::Error> {
    let (exponent, integer) = record.split_first_chunk().ok_or(crate::Error::CiphertextRange)?;
    let ciphertext = key.ciphertext(&BigUint::from_bytes_le(integer))?;
    Ok(ciphertext.with_exponent(i16::from_le_bytes(*exponent)))
}

/// The exponent of `record`, with no look at its integer.
pub(super) fn exponent(record: &[u8]) -> Result<i16, crate::Error> {
    let bytes = record.first_chunk().ok_or(crate::Error::CiphertextRange)?;
    Ok(i16::from_le_bytes(*bytes))
}
