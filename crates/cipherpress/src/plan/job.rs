use crate::error::{Error, in_range};
use cipherpress_wire::{self as wire, Reader, Writer};

/// What is to be compressed, whatever the scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Job {
    pub(crate) length: u64,
    pub(crate) max_nonzero: u64,
    pub(crate) limbs: u32,
    pub(crate) payload_bytes: u32,
    pub(crate) max_shards: u32,
    pub(crate) random_signs: bool,
}

impl Job {
    pub(crate) const MAX_LENGTH: u64 = 1 << 40;
    pub(crate) const MAX_LIMBS: u32 = 1 << 16;
    pub(crate) const MAX_PAYLOAD_BYTES: u32 = 1 << 16;

    pub(crate) fn check(&self) -> Result<(), Error> {
        in_range("the length", self.length, 0, Self::MAX_LENGTH)?;
        in_range("max_nonzero", self.max_nonzero, 0, self.length)?;
        in_range("the number of limbs", self.limbs.into(), 0, Self::MAX_LIMBS.into())?;
        in_range("the payload size", self.payload_bytes.into(), 0, Self::MAX_PAYLOAD_BYTES.into())?;
        in_range("the number of shards", self.max_shards.into(), 1, u32::MAX.into())
    }

    pub(crate) fn write(&self, writer: &mut Writer) {
        writer.u64(self.length).u64(self.max_nonzero).u32(self.limbs).u32(self.payload_bytes);
        writer.u32(self.max_shards).u8(self.random_signs.into());
    }

    pub(crate) fn read(reader: &mut Reader<'_>) -> Result<Self, wire::Error> {
        let job = Self {
            length: reader.u64("length")?,
            max_nonzero: reader.u64("max_nonzero")?,
            limbs: reader.u32("limbs")?,
            payload_bytes: reader.u32("payload_bytes")?,
            max_shards: reader.u32("max_shards")?,
            random_signs: reader.flag("random_signs")?,
        };
        reader.require(job.check().is_ok(), "a size of the job").map(|()| job)
    }
}
