//! A file with the same number of bytes for each position, read as the ciphertexts arrive.

use super::memory::check_room;
use super::place::Place;
use crate::failure::{Context, Failure, Result};
use cipherpress::Plan;
use std::fmt::Display;
use std::io::{self, BufReader, Read};

/// Bytes beyond the last payload are counted up to here, since a pipe may be endless.
const MAX_SURPLUS_BYTES: u64 = 1 << 30;

pub(crate) struct Payloads {
    place: Place,
    reader: BufReader<Box<dyn Read + Send>>,
    /// The bytes of one position.
    width: u64,
    /// The positions that the file is for. A shard's show only at its end.
    length: Option<u64>,
    /// Whether a ciphertext has many positions, so that the vector may end inside one.
    has_slots: bool,
    /// The positions that have been given theirs.
    served: u64,
}

impl Payloads {
    /// A regular file that does not fit a known `length` is refused at once.
    pub(crate) fn open(place: &Place, plan: &Plan, length: Option<u64>) -> Result<Self> {
        let reader = BufReader::new(place.open()?);
        let width = plan.payload_bytes().into();
        let has_slots = plan.span() > 1;
        let payloads = Self { place: place.clone(), reader, width, length, has_slots, served: 0 };
        if let Some(length) = length
            && let Some(path) = place.path()
            && place.is_file()
        {
            let size = path.metadata().context(place)?.len();
            if size != length * payloads.width {
                return Err(payloads.wrong_size(size, "", length));
            }
        }
        Ok(payloads)
    }

    /// The payloads of the next `count` positions, end to end.
    pub(crate) fn take(&mut self, count: u64) -> Result<Vec<u8>> {
        let wanted = count * self.width;
        if count > 1 {
            // The compressor copies them into a batch for all threads, which doubles as it grows.
            let copies = 1 + 2 * rayon::current_num_threads() as u64;
            let is_first_batch = self.served < count * copies;
            check_room("the payloads", if is_first_batch { copies * wanted } else { wanted })?;
        }
        let mut bytes = Vec::with_capacity(wanted as usize);
        self.reader.by_ref().take(wanted).read_to_end(&mut bytes).context(&self.place)?;
        if (bytes.len() as u64) < wanted {
            let size = self.served * self.width + bytes.len() as u64;
            return Err(match self.length {
                Some(length) => self.wrong_size(size, "", length),
                None => self.wrong_size(size, "the shard's first ", self.served + count),
            });
        }
        self.served += count;
        Ok(bytes)
    }

    /// Fails if payloads are left over.
    pub(crate) fn finish(mut self) -> Result<()> {
        let mut rest = self.reader.by_ref().take(MAX_SURPLUS_BYTES);
        let surplus = io::copy(&mut rest, &mut io::sink()).context(&self.place)?;
        let size = self.served * self.width + surplus;
        match surplus {
            0 => Ok(()),
            MAX_SURPLUS_BYTES => Err(self.wrong_size(format!("at least {size}"), "", self.served)),
            _ => Err(self.wrong_size(size, "", self.served)),
        }
    }

    fn wrong_size(&self, size: impl Display, which: &str, positions: u64) -> Failure {
        let mut message = format!(
            "this has {size} bytes, but {which}{positions} positions of {} bytes take {}: give \
             --payload-bytes for each position of the ciphertexts, and no more",
            self.width,
            positions * self.width
        );
        if self.has_slots && self.length.is_some() {
            message += ". If the vector ends inside its last ciphertext, give its --length";
        }
        Failure::input(message).at(&self.place)
    }
}
