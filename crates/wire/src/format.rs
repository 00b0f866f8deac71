//! The envelope: a magic and a version before the fields, and a checksum after them.

use crate::{CHECKSUM_BYTES, Error, Reader, Writer, checksum};

/// One kind of stored object.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    magic: [u8; 8],
    /// What errors call it.
    name: &'static str,
    /// The newest version.
    version: u16,
}

impl Format {
    /// A format whose versions are 1 to `version`.
    pub const fn new(magic: [u8; 8], name: &'static str, version: u16) -> Self {
        Self { magic, name, version }
    }

    /// Starts an object in the newest version.
    pub fn writer(&self) -> Writer {
        self.writer_at(self.version)
    }

    /// Starts an object in `version`, which is one of this format's.
    ///
    /// Give a new object the oldest version that can hold it, so that older releases read it. Give an
    /// object that was read its [own version](Reader::version), so that its bytes stay the same.
    #[doc(hidden)]
    pub fn writer_at(&self, version: u16) -> Writer {
        let mut writer = Writer::default();
        writer.raw(&self.magic).u16(version);
        writer
    }

    /// Checks the magic, the version and the checksum, and gives the fields.
    pub fn reader<'a>(&self, bytes: &'a [u8]) -> Result<Reader<'a>, Error> {
        let format = self.name;
        let rest = bytes.strip_prefix(&self.magic).ok_or(Error::WrongKind { format })?;
        let (version, rest) = rest.split_first_chunk().ok_or(Error::Damaged { format })?;
        let (fields, sum) =
            rest.split_last_chunk::<CHECKSUM_BYTES>().ok_or(Error::Damaged { format })?;
        // The checksum comes first, so that a damaged version is not taken for a newer one.
        let covered = &bytes[..bytes.len() - CHECKSUM_BYTES];
        if *sum != checksum(covered) {
            return Err(Error::Damaged { format });
        }
        let found = u16::from_le_bytes(*version);
        if !(1..=self.version).contains(&found) {
            return Err(Error::UnknownVersion { format, found, newest: self.version });
        }
        Ok(Reader::new(format, found, fields))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NOTE: Format = Format::new(*b"EXAMPLE\0", "note", 1);

    #[test]
    fn every_cut_and_flip_is_refused() {
        let mut writer = NOTE.writer();
        writer.u64(5).sized(b"abc");
        let bytes = writer.finish();
        for i in 0..bytes.len() {
            assert!(NOTE.reader(&bytes[..i]).is_err());
            let mut flipped = bytes.clone();
            flipped[i] ^= 1;
            assert!(NOTE.reader(&flipped).is_err());
        }
    }

    #[test]
    fn a_huge_length_under_a_good_checksum_is_malformed() {
        let mut writer = NOTE.writer();
        writer.u64(u64::MAX);
        let bytes = writer.finish();
        let error = NOTE.reader(&bytes).unwrap().sized("body", u64::MAX).unwrap_err();
        assert_eq!(error, Error::Malformed { format: "note", field: "body" });
        assert!(NOTE.reader(&bytes).unwrap().finish().is_err());
    }

    #[test]
    fn a_reader_learns_the_version_that_was_written() {
        let grown = Format::new(*b"EXAMPLE\0", "note", 3);
        for version in 1..=3 {
            let bytes = grown.writer_at(version).finish();
            assert_eq!(grown.reader(&bytes).unwrap().version(), version);
        }
        assert_eq!(grown.writer_at(1).finish(), NOTE.writer().finish());
    }

    #[test]
    fn a_newer_version_says_so() {
        let bytes = Format::new(*b"EXAMPLE\0", "note", 2).writer().finish();
        assert!(matches!(NOTE.reader(&bytes), Err(Error::UnknownVersion { found: 2, .. })));
    }
}
