use super::stream::Stream;
use super::{FORMAT, TEST_BITS};
use crate::OutOfRange;
use crate::sketch::Error;
use crate::sketch::item::{Item, Widths};
use cipherpress_prf::Seed;
use rand_core::CryptoRng;

/// The options of an [`Encoder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    failure_bits: u32,
    key_bytes: Option<usize>,
    value_bytes: Option<usize>,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// The default options.
    pub fn new() -> Self {
        Self { failure_bits: 40, key_bytes: None, value_bytes: None }
    }

    /// A decoder is wrong with probability at most `2^-bits`, for `bits` from 1 to 128. The default is 40.
    pub fn failure_bits(self, bits: u32) -> Self {
        Self { failure_bits: bits, ..self }
    }

    /// The width of keys, as in [a table](crate::sketch::Builder::key_bytes).
    pub fn key_bytes(self, bytes: usize) -> Self {
        Self { key_bytes: Some(bytes), ..self }
    }

    /// The width of values, as [`Self::key_bytes`].
    pub fn value_bytes(self, bytes: usize) -> Self {
        Self { value_bytes: Some(bytes), ..self }
    }

    /// The stream of a set of entries, with fresh randomness. Repeated entries count once.
    pub fn build<K: Item, V: Item>(
        &self,
        entries: impl IntoIterator<Item = (K, V)>,
        rng: &mut (impl CryptoRng + ?Sized),
    ) -> Result<Encoder, Error> {
        OutOfRange::check("failure_bits", self.failure_bits, 1..=128)?;
        let widths = Widths::new::<K, V>(self.key_bytes, self.value_bytes)?;
        let (seed, check_bits) = (Seed::random(rng), self.failure_bits + TEST_BITS + 1);
        let mut header = FORMAT.writer();
        widths.write(&mut header);
        header.raw(seed.as_bytes()).u8(check_bits as u8);
        let stream = Stream::new(widths, check_bits, &seed, entries, false)?;
        Ok(Encoder { stream, header: header.finish(), sent: 0 })
    }
}

/// The sender's side: an iterator over cells, all of one size, that never ends.
#[derive(Debug)]
pub struct Encoder {
    stream: Stream,
    header: Vec<u8>,
    sent: u64,
}

impl Encoder {
    /// What a [`Decoder`](super::Decoder) needs before the first cell.
    pub fn header(&self) -> Vec<u8> {
        self.header.clone()
    }
}

impl Iterator for Encoder {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        let stream = &mut self.stream;
        if self.sent == stream.end {
            stream.cells.clear();
            stream.first = stream.end;
            stream.grow();
        }
        let start = (self.sent - stream.first) as usize * stream.format.words();
        self.sent += 1;
        Some(stream.format.pack(&stream.cells[start..][..stream.format.words()]))
    }
}
