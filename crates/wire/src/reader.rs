//! Reading fields from bytes that nobody has vouched for. Each error names its field.

use crate::Error;

/// Takes fields in order. It borrows from its input and allocates nothing.
#[derive(Debug)]
pub struct Reader<'a> {
    format: &'static str,
    version: u16,
    rest: &'a [u8],
}

impl<'a> Reader<'a> {
    pub(crate) fn new(format: &'static str, version: u16, fields: &'a [u8]) -> Self {
        Self { format, version, rest: fields }
    }

    /// Reads fields that have no envelope of their own. They count as version 1.
    pub fn fields(format: &'static str, bytes: &'a [u8]) -> Self {
        Self::new(format, 1, bytes)
    }

    /// The format version that the fields were written in.
    #[doc(hidden)]
    pub fn version(&self) -> u16 {
        self.version
    }

    /// The error for an impossible `field`.
    pub fn malformed(&self, field: &'static str) -> Error {
        Error::Malformed { format: self.format, field }
    }

    /// Fails with [`Error::Malformed`] unless `valid`.
    pub fn require(&self, valid: bool, field: &'static str) -> Result<(), Error> {
        if valid { Ok(()) } else { Err(self.malformed(field)) }
    }

    /// Takes a `u8`.
    pub fn u8(&mut self, field: &'static str) -> Result<u8, Error> {
        self.array(field).map(u8::from_le_bytes)
    }

    /// Takes a `u16`.
    pub fn u16(&mut self, field: &'static str) -> Result<u16, Error> {
        self.array(field).map(u16::from_le_bytes)
    }

    /// Takes a `u32`.
    pub fn u32(&mut self, field: &'static str) -> Result<u32, Error> {
        self.array(field).map(u32::from_le_bytes)
    }

    /// Takes a `u64`.
    pub fn u64(&mut self, field: &'static str) -> Result<u64, Error> {
        self.array(field).map(u64::from_le_bytes)
    }

    /// Takes `count` bytes.
    pub fn raw(&mut self, field: &'static str, count: u64) -> Result<&'a [u8], Error> {
        let count = usize::try_from(count).map_err(|_| self.malformed(field))?;
        let (taken, rest) = self.rest.split_at_checked(count).ok_or(self.malformed(field))?;
        self.rest = rest;
        Ok(taken)
    }

    /// Takes `N` bytes.
    pub fn array<const N: usize>(&mut self, field: &'static str) -> Result<[u8; N], Error> {
        let (taken, rest) = self.rest.split_first_chunk().ok_or(self.malformed(field))?;
        self.rest = rest;
        Ok(*taken)
    }

    /// Takes a `u64` length of at most `limit`, and that many bytes.
    pub fn sized(&mut self, field: &'static str, limit: u64) -> Result<&'a [u8], Error> {
        let count = self.u64(field)?;
        self.require(count <= limit, field)?;
        self.raw(field, count)
    }

    /// Takes a byte that is 0 or 1.
    pub fn flag(&mut self, field: &'static str) -> Result<bool, Error> {
        let byte = self.u8(field)?;
        self.require(byte <= 1, field)?;
        Ok(byte == 1)
    }

    /// Whether all fields have been read.
    #[doc(hidden)]
    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// Refuses trailing bytes.
    pub fn finish(self) -> Result<(), Error> {
        self.require(self.rest.is_empty(), "trailing bytes")
    }
}
