//! Reading a vector in either form.

use super::json::{Item, Splitter, at_line};
use super::text::{BUFFER_BYTES, decode_text, peek};
use super::{Error, binary};
use crate::json::Fields;
use crate::{Ciphertext, PublicKey};
use rayon::prelude::*;
use std::fmt;
use std::io::{BufRead, BufReader, Read};

/// Ciphertexts are parsed this many at a time: enough to share among threads, in a few megabytes.
const BATCH: usize = 1024;

/// Reads a vector of ciphertexts as a stream. The content tells whether it is JSON or binary.
pub struct VectorReader<'a> {
    source: Source<'a>,
    /// What came of reading JSON up to its first ciphertext, to learn its key.
    ahead: Option<Result<Option<Item>, Error>>,
    /// The position of the next ciphertext.
    position: u64,
}

/// What a vector holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Survey {
    /// The number of ciphertexts.
    pub length: u64,
    /// Whether their exponents differ.
    pub mixed_exponents: bool,
    /// The least of their exponents, unless there are none.
    pub least_exponent: Option<i16>,
    /// The key that the vector names, at its start or at its end.
    pub key: Option<PublicKey>,
}

enum Source<'a> {
    Json(Box<Splitter<Box<dyn BufRead + Send + 'a>>>),
    Binary(Box<binary::Decoder<Box<dyn BufRead + Send + 'a>>>),
}

impl<'a> VectorReader<'a> {
    /// Starts to read. It does its own buffering.
    pub fn new(reader: impl Read + Send + 'a) -> Result<Self, Error> {
        let (head, reader) = peek(reader, binary::MAGIC.len() as u64)?;
        if head == binary::MAGIC {
            let reader: Box<dyn BufRead + Send> =
                Box::new(BufReader::with_capacity(BUFFER_BYTES, reader));
            let source = Source::Binary(Box::new(binary::Decoder::start(reader)?));
            return Ok(Self { source, ahead: None, position: 0 });
        }
        if head.starts_with(binary::MAGIC_PREFIX) {
            return Err(cipherpress_wire::Error::wrong_kind("vector").into());
        }
        let reader: Box<dyn BufRead + Send> = Box::new(decode_text(reader)?);
        let mut splitter = Box::new(Splitter::new(reader));
        let ahead = Some(splitter.next());
        Ok(Self { source: Source::Json(splitter), ahead, position: 0 })
    }

    /// Reads a shard whose first ciphertext stands at `position`.
    ///
    /// A JSON object may state its `"index"`, and [`Self::read`] refuses one that stands elsewhere.
    #[must_use]
    pub fn starting_at(self, position: u64) -> Self {
        Self { position, ..self }
    }

    /// Whether the vector is in the binary form.
    #[doc(hidden)]
    pub fn is_binary(&self) -> bool {
        matches!(self.source, Source::Binary(_))
    }

    /// The key that the vector has named so far: in a binary header, or as JSON's `"public_key"`.
    pub fn key(&self) -> Option<&PublicKey> {
        match &self.source {
            Source::Json(splitter) => splitter.key.as_ref(),
            Source::Binary(decoder) => Some(&decoder.key),
        }
    }

    /// The next ciphertexts, parsed on all threads. An empty list is the end.
    ///
    /// A binary vector ends in its checksum, and JSON may end in its key, so read on to there.
    pub fn read(&mut self, key: &PublicKey) -> Result<Vec<Ciphertext>, Error> {
        self.check_key(key)?;
        let mut items = Vec::new();
        while items.len() < BATCH {
            let Some(item) = self.next()? else { break };
            items.push(item);
        }
        // Reading on may have come across the key.
        self.check_key(key)?;

        let first = self.position;
        self.position = first.saturating_add(items.len() as u64);
        let is_binary = self.is_binary();
        let parse = |(offset, item): (usize, &Item)| {
            if is_binary {
                Ok(binary::parse(key, &item.bytes)?)
            } else {
                parse_json(key, item, first.saturating_add(offset as u64))
            }
        };
        // Two steps, so that the error reported is the first in the file.
        let results: Vec<_> = items.par_iter().enumerate().map(parse).collect();
        results.into_iter().collect()
    }

    /// Reads to the end without parsing the ciphertexts, to learn what a plan needs to know.
    ///
    /// A JSON object that lacks a ciphertext's fields is an error.
    pub fn survey(mut self) -> Result<Survey, Error> {
        let mut survey =
            Survey { length: 0, mixed_exponents: false, least_exponent: None, key: None };
        while let Some(item) = self.next()? {
            let exponent = self.exponent(&item)?;
            // Until one differs, all exponents so far equal the least.
            let least = survey.least_exponent.unwrap_or(exponent);
            survey.mixed_exponents |= exponent != least;
            survey.least_exponent = Some(least.min(exponent));
            survey.length += 1;
        }
        survey.key = self.key().cloned();
        Ok(survey)
    }

    fn exponent(&self, item: &Item) -> Result<i16, Error> {
        if self.is_binary() {
            return Ok(binary::exponent(&item.bytes)?);
        }
        let text = String::from_utf8_lossy(&item.bytes);
        let fields = Fields::parse(&text).map_err(|cause| at_line(item.line, cause))?;
        Ok(fields.exponent)
    }

    fn check_key(&self, key: &PublicKey) -> Result<(), Error> {
        if self.key().is_some_and(|own| own != key) {
            return Err(crate::Error::ForeignCiphertext.into());
        }
        Ok(())
    }

    fn next(&mut self) -> Result<Option<Item>, Error> {
        if let Some(ahead) = self.ahead.take() {
            return ahead;
        }
        match &mut self.source {
            Source::Json(splitter) => splitter.next(),
            // A binary file has no lines, and its errors name none.
            Source::Binary(decoder) => Ok(decoder.next()?.map(|bytes| Item { line: 0, bytes })),
        }
    }
}

/// The ciphertext in `item`, which stands at `position`.
fn parse_json(key: &PublicKey, item: &Item, position: u64) -> Result<Ciphertext, Error> {
    let text = String::from_utf8_lossy(&item.bytes);
    let fields = Fields::parse(&text).map_err(|cause| at_line(item.line, cause))?;
    if let Some(index) = fields.index.filter(|index| index.parse() != Ok(position)) {
        let cause = format!(
            "the ciphertext has the index {index:.40}, but stands at position {position}: give a \
             ciphertext for every position, in order from 0 or from the shard's start"
        );
        return Err(at_line(item.line, cause));
    }
    fields.ciphertext(key).map_err(|cause| at_line(item.line, cause))
}

impl fmt::Debug for VectorReader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VectorReader").field("key", &self.key()).finish_non_exhaustive()
    }
}
