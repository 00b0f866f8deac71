//! The choices that a plan for records makes, and their bytes.

use cipherpress_he::{Error, Shape};
use cipherpress_lattice::Precision;
use cipherpress_lattice::records::{Form, Parameters};
use cipherpress_wire::{self as wire, Reader, Writer};

/// The first version of the format that has plans for SEAL.
const SINCE: u16 = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Encoding {
    /// How each sum is stored.
    pub(super) form: Form,
    /// The least that the inputs must have for the plan's failure bound to hold.
    pub(super) noise_budget: u32,
}

impl Encoding {
    pub(super) fn bytes(precision: Precision, noise_budget: u32) -> Vec<u8> {
        let mut writer = Writer::default();
        writer.u8(precision.body_bits as u8);
        writer.u8(precision.mask_bits as u8);
        writer.u16(noise_budget as u16);
        writer.into_fields()
    }

    /// The encoding of a `shape`, which may come from anyone.
    pub(super) fn of(shape: &Shape, parameters: &Parameters) -> Result<Self, Error> {
        shape.require_format_version(SINCE)?;
        let read = |mut reader: Reader<'_>| -> Result<_, wire::Error> {
            let body_bits = reader.u8("body bits")?.into();
            let mask_bits = reader.u8("mask bits")?.into();
            let noise_budget = reader.u16("noise budget")?;
            reader.finish()?;
            Ok((Precision { body_bits, mask_bits }, noise_budget))
        };
        let (precision, noise_budget) =
            read(Reader::fields("encoding", shape.encoding())).map_err(|_| Error::Malformed)?;
        if shape.span() != 1 {
            return Err(Error::Malformed);
        }
        Ok(Self { form: Form::new(parameters, precision)?, noise_budget: noise_budget.into() })
    }
}
