use super::objects::Objects;
use super::text::{decode_text, peek};
use super::{Error, binary};
use crate::{Ciphertext, PublicKey};
use rayon::prelude::*;
use std::fmt;
use std::io::{BufRead, BufReader, Read, Write};

/// Ciphertexts are parsed this many at a time.
const BATCH: usize = 1024;

/// Reads a vector of ciphertexts as a stream. The content tells whether it is JSON or binary.
pub struct VectorReader<'a>(Source<'a>);

/// What a vector holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Survey {
    /// The number of ciphertexts.
    pub length: u64,
    /// Whether their exponents differ.
    pub mixed_exponents: bool,
}

enum Source<'a> {
    Json(Objects<Box<dyn BufRead + Send + 'a>>),
    Binary(Box<binary::Decoder<Box<dyn BufRead + Send + 'a>>>),
}

impl<'a> VectorReader<'a> {
    /// Starts to read. It does its own buffering.
    pub fn new(reader: impl Read + Send + 'a) -> Result<Self, Error> {
        let (head, reader) = peek(reader, binary::MAGIC.len() as u64)?;
        Ok(Self(if head == binary::MAGIC {
            let reader: Box<dyn BufRead + Send> =
                Box::new(BufReader::with_capacity(1 << 16, reader));
            Source::Binary(Box::new(binary::Decoder::start(reader)?))
        } else if head.starts_with(&binary::MAGIC[..4]) {
            return Err(cipherpress_wire::Error::wrong_kind("vector").into());
        } else {
            Source::Json(Objects::new(Box::new(decode_text(reader)?)))
        }))
    }

    /// The key that a binary vector names. JSON names none.
    pub fn key(&self) -> Option<&PublicKey> {
        match &self.0 {
            Source::Json(_) => None,
            Source::Binary(decoder) => Some(&decoder.key),
        }
    }

    /// The next ciphertexts, parsed on all threads. An empty list is the end.
    ///
    /// A binary vector's checksum is verified at its end, so read on to there.
    pub fn read(&mut self, key: &PublicKey) -> Result<Vec<Ciphertext>, Error> {
        if self.key().is_some_and(|own| own != key) {
            return Err(crate::Error::ForeignCiphertext.into());
        }
        let records = std::iter::from_fn(|| self.next().transpose()).take(BATCH);
        let records = records.collect::<Result<Vec<_>, _>>()?;
        let is_binary = self.key().is_some();
        let parse = |(line, bytes): &(u64, Vec<u8>)| match is_binary {
            true => Ok(binary::parse(key, bytes)?),
            false => (key.ciphertext_from_json(&String::from_utf8_lossy(bytes)))
                .map_err(|cause| Error::Line { line: *line, cause: cause.to_string() }),
        };
        // Two steps, so that the error reported is the first in the file.
        records.par_iter().map(parse).collect::<Vec<_>>().into_iter().collect()
    }

    /// Reads to the end without parsing the ciphertexts, to learn what a plan needs to know.
    ///
    /// A JSON object that lacks a ciphertext's fields is an error.
    pub fn survey(mut self) -> Result<Survey, Error> {
        let (mut survey, mut first) = (Survey { length: 0, mixed_exponents: false }, None);
        while let Some((line, bytes)) = self.next()? {
            let exponent = match self.key() {
                Some(_) => bytes.first_chunk().copied().map(i16::from_le_bytes),
                None => Some(
                    Ciphertext::exponent_from_json(&String::from_utf8_lossy(&bytes))
                        .map_err(|cause| Error::Line { line, cause: cause.to_string() })?,
                ),
            };
            survey.length += 1;
            survey.mixed_exponents |= *first.get_or_insert(exponent) != exponent;
        }
        Ok(survey)
    }

    fn next(&mut self) -> Result<Option<(u64, Vec<u8>)>, Error> {
        match &mut self.0 {
            Source::Json(objects) => objects.next(),
            Source::Binary(decoder) => Ok(decoder.next()?.map(|record| (0, record))),
        }
    }
}

/// Writes a vector of ciphertexts as a stream.
pub struct VectorWriter<W> {
    out: W,
    key: PublicKey,
    binary: Option<binary::Encoder>,
}

impl<W: Write> VectorWriter<W> {
    /// Writes JSON Lines: one ciphertext to a line, as python-paillier's `pheutil` has it.
    pub fn json(out: W, key: &PublicKey) -> Self {
        Self { out, key: key.clone(), binary: None }
    }

    /// Writes the binary form, which is 2.4 times smaller, names its key and has a checksum.
    pub fn binary(mut out: W, key: &PublicKey) -> Result<Self, Error> {
        let binary = Some(binary::Encoder::start(&mut out, key)?);
        Ok(Self { out, key: key.clone(), binary })
    }

    /// Appends `ciphertexts`.
    pub fn write(&mut self, ciphertexts: &[Ciphertext]) -> Result<(), Error> {
        ciphertexts.iter().try_for_each(|ciphertext| self.key.check(ciphertext))?;
        for batch in ciphertexts.chunks(BATCH) {
            match &mut self.binary {
                Some(encoder) => {
                    let records: Vec<_> =
                        batch.iter().map(|c| binary::Encoder::record(&self.key, c)).collect();
                    encoder.write(&mut self.out, &records.concat())?;
                }
                None => {
                    let lines: String = batch.par_iter().map(|c| c.to_json() + "\n").collect();
                    self.out.write_all(lines.as_bytes())?;
                }
            }
        }
        Ok(())
    }

    /// Ends the vector, flushes, and gives the output back.
    pub fn finish(mut self) -> Result<W, Error> {
        if let Some(encoder) = self.binary {
            encoder.finish(&mut self.out)?;
        }
        self.out.flush()?;
        Ok(self.out)
    }
}

impl fmt::Debug for VectorReader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VectorReader").field("key", &self.key()).finish_non_exhaustive()
    }
}

impl<W> fmt::Debug for VectorWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VectorWriter").field("key", &self.key).finish_non_exhaustive()
    }
}
