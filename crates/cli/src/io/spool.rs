//! Reading an input twice. A pipe is copied to a temporary file as it is read the first time.

use super::Place;
use crate::failure::{Context, Result};
use std::fs::File;
use std::io::{self, Read, Seek, Write};

/// Some 900 million ciphertexts in JSON, at 2048 bits.
const MAX_COPY_BYTES: u64 = 1 << 40;

/// An input on its first reading.
pub(crate) struct Spool {
    place: Place,
    reader: Box<dyn Read + Send>,
    /// The copy of anything but a regular file, and the bytes that it may still take.
    copy: Option<(File, u64)>,
}

/// An input that has been read once. Only a copy stays open: there may be more inputs than descriptors.
pub(crate) struct Spooled(Place, Option<File>);

impl Spool {
    pub(crate) fn open(place: &Place) -> Result<Self> {
        let copy = match place.is_file() {
            true => None,
            false => Some((tempfile::tempfile().context("a temporary file")?, MAX_COPY_BYTES)),
        };
        Ok(Self { place: place.clone(), reader: place.open()?, copy })
    }

    pub(crate) fn finish(self) -> Spooled {
        Spooled(self.place, self.copy.map(|(file, _)| file))
    }
}

impl Read for Spool {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        if let Some((copy, room)) = &mut self.copy {
            let refuse = |cause: &dyn std::fmt::Display| {
                io::Error::other(format!("copying it to a temporary file: {cause}: give a file"))
            };
            *room = room.checked_sub(count as u64).ok_or_else(|| refuse(&"it is over 1 TiB"))?;
            copy.write_all(&buffer[..count]).map_err(|error| refuse(&error))?;
        }
        Ok(count)
    }
}

impl Spooled {
    /// The input from its start.
    pub(crate) fn reopen(self) -> Result<Box<dyn Read + Send>> {
        let Some(mut copy) = self.1 else { return self.0.open() };
        copy.rewind().context(&self.0)?;
        Ok(Box::new(copy))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_pipe_meets_the_limit() {
        let copy = Some((tempfile::tempfile().unwrap(), 100_000));
        let place = Place::from(std::ffi::OsString::from("-"));
        let mut spool = Spool { place, reader: Box::new(io::repeat(b' ')), copy };
        let error = io::copy(&mut spool, &mut io::sink()).unwrap_err();
        assert!(error.to_string().contains("it is over"), "{error}");
    }
}
