//! Ciphertexts one after another, from a file, a pipe or a TenSEAL vector.
//!
//! The first byte of each item tells a bare object from the fields of a vector. One buffer holds one
//! saved ciphertext at a time, and grows only as bytes arrive, up to what the parameters allow.

use crate::saved::tenseal::{self, Chunks};
use crate::saved::{self, HEADER_BYTES, Header, protobuf};
use crate::{Ciphertext, Error, Kind, Parameters};
use std::fmt;
use std::io::{BufReader, Read};
use std::iter::FusedIterator;

/// Reads saved ciphertexts, or TenSEAL's serialized `BFVVector`s, that stand end to end.
///
/// A vector gives one ciphertext for each chunk, and its last may have a shorter
/// [length](Ciphertext::length). Memory does not grow with the number of ciphertexts. The first error
/// ends the iteration. A source that is cut just between two bare ciphertexts looks complete.
pub struct Ciphertexts<R> {
    parameters: Parameters,
    source: BufReader<R>,
    saved: Vec<u8>,
    /// What the vector being read still owes.
    chunks: Chunks,
    /// Whether the ciphertext in the buffer is of a vector.
    is_chunk: bool,
    has_ended: bool,
}

/// A ciphertext that is not yet parsed, so that other threads can inflate it, or none at all.
#[derive(Clone)]
#[doc(hidden)]
pub struct SavedCiphertext {
    bytes: Vec<u8>,
    length: usize,
    is_chunk: bool,
}

impl SavedCiphertext {
    /// What [`Ciphertext::length`] will be.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The bytes that it is stored in.
    pub fn stored_bytes(&self) -> usize {
        self.bytes.len()
    }

    /// Parses it, against the `parameters` of its stream.
    pub fn parse(&self, parameters: &Parameters) -> Result<Ciphertext, Error> {
        let vector_length = self.is_chunk.then_some(self.length);
        Ok(Ciphertext::from_bytes(parameters, &self.bytes)?.with_vector_length(vector_length))
    }
}

impl<R: Read> Ciphertexts<R> {
    /// Reads from `source`, which needs no buffer of its own and may be a slice of bytes.
    pub fn new(parameters: &Parameters, source: R) -> Self {
        Self {
            parameters: parameters.clone(),
            source: BufReader::new(source),
            saved: Vec::new(),
            chunks: Chunks::default(),
            is_chunk: false,
            has_ended: false,
        }
    }

    /// As `next`, but leaves the parsing, and so most errors, for later.
    #[doc(hidden)]
    pub fn next_saved(&mut self) -> Option<Result<SavedCiphertext, Error>> {
        if self.has_ended {
            return None;
        }
        let length = self.advance().transpose();
        self.has_ended = !matches!(length, Some(Ok(_)));
        let bytes = std::mem::take(&mut self.saved);
        Some(length?.map(|length| SavedCiphertext { bytes, length, is_chunk: self.is_chunk }))
    }

    /// Reads the next ciphertext into the buffer, and gives its length, unless the source has ended.
    fn advance(&mut self) -> Result<Option<usize>, Error> {
        let degree = self.parameters.degree();
        self.saved.clear();
        self.is_chunk = false;
        if self.chunks.is_empty() {
            self.fill_to(1)?;
            match self.saved[..] {
                [] => return Ok(None),
                [tenseal::VECTOR_LENGTHS] => self.chunks = Chunks::read(&mut self.source, degree)?,
                [tenseal::VECTOR_CHUNK | tenseal::TENSOR_BATCH_SIZE] => {
                    return Err(Error::NotAVector);
                }
                _ => return self.read_object().and(Ok(Some(degree))),
            }
            self.saved.clear();
        }

        if protobuf::varint(&mut self.source)? != u64::from(tenseal::VECTOR_CHUNK) {
            return Err(Error::NotAVector);
        }
        let field_bytes = protobuf::varint(&mut self.source)?;
        self.read_object()?;
        if field_bytes != self.saved.len() as u64 {
            return Err(Error::NotAVector);
        }
        self.is_chunk = true;
        Ok(Some(self.chunks.take(degree)))
    }

    /// Completes the object that the buffer starts, if any.
    fn read_object(&mut self) -> Result<(), Error> {
        self.fill_to(HEADER_BYTES)?;
        let most = saved::most_stored(Ciphertext::most_content(&self.parameters));
        match Header::read(&self.saved) {
            Ok(header) if header.stored <= most as u64 => {
                let length = HEADER_BYTES + header.stored as usize;
                self.fill_to(length)?;
                if self.saved.len() == length {
                    return Ok(());
                }
            }
            Ok(_) | Err(Error::Unrecognized) => self.fill_to(Kind::PREFIX_BYTES)?,
            Err(error) => return Err(error),
        }
        // It is cut, too large or foreign. The parser says which, and what it is if it is no ciphertext.
        Ciphertext::from_bytes(&self.parameters, &self.saved).and(Err(Error::Cut))
    }

    /// Reads until the buffer has `length` bytes, or the source ends.
    fn fill_to(&mut self, length: usize) -> Result<(), Error> {
        let missing = (length - self.saved.len()) as u64;
        self.source.by_ref().take(missing).read_to_end(&mut self.saved)?;
        Ok(())
    }
}

impl<R: Read> Iterator for Ciphertexts<R> {
    type Item = Result<Ciphertext, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let ciphertext = self.next_saved()?.and_then(|saved| {
            let parsed = saved.parse(&self.parameters);
            // The buffer serves again.
            self.saved = saved.bytes;
            parsed
        });
        self.has_ended = ciphertext.is_err();
        Some(ciphertext)
    }
}

impl<R: Read> FusedIterator for Ciphertexts<R> {}

impl<R> fmt::Debug for Ciphertexts<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ciphertexts").field("parameters", &self.parameters).finish_non_exhaustive()
    }
}

/// The bytes stay out, since a secret key may have been given by mistake.
impl fmt::Debug for SavedCiphertext {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SavedCiphertext").field("length", &self.length).finish_non_exhaustive()
    }
}
