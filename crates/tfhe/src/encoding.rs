//! The choices that a plan records, and the order of the sums that follows from them.

use crate::input::{Inputs, Kind, MAX_MODULUS};
use crate::symbols::Symbols;
use crate::{MESSAGES, NATIVE_MODULUS};
use cipherpress_he::{Error, Shape};
use cipherpress_wire::{Reader, Writer};

/// How blocks become the LWE ciphertexts that are summed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// As they are, with no bootstrap. It bears the shortest sums.
    Unchanged,
    /// Each block is bootstrapped to Z_4.
    Whole,
    /// Each block is bootstrapped to two bits over F_2. It bears the longest sums.
    Split,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Encoding {
    pub(crate) inputs: Inputs,
    pub(crate) form: Form,
    /// The bits kept of each packed mask word, and of each body word.
    pub(crate) mask_bits: u32,
    pub(crate) body_bits: u32,
}

/// One of the ciphertexts that a record is summed as: its source, and which part of it.
pub(crate) type Symbol = (usize, usize);

/// One sum of a cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) lane: usize,
    pub(crate) symbol: Symbol,
    pub(crate) class: Class,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Unscaled,
    /// The flag, times 0 or 1.
    Binary,
    Scaled,
}

impl Encoding {
    pub(crate) const MAX_BITS: u32 = 32;

    /// The plaintext modulus of a source's symbols.
    pub(crate) fn modulus(&self, source: usize) -> u64 {
        match (self.inputs.kind, self.form) {
            _ if source == 0 => self.inputs.flag_modulus().into(),
            (Kind::Lwe { limb_modulus, .. }, _) => limb_modulus.into(),
            (_, Form::Unchanged) => NATIVE_MODULUS,
            (_, Form::Whole) => MESSAGES,
            (_, Form::Split) => 2,
        }
    }

    /// The symbols that a source becomes.
    pub(crate) fn parts(&self, source: usize) -> usize {
        if source > 0 && self.form == Form::Split { 2 } else { 1 }
    }

    pub(crate) fn ring(&self, source: usize) -> Result<Symbols, Error> {
        Symbols::new(self.modulus(source), self.parts(source) == 2).ok_or(Error::Malformed)
    }

    /// The sums of a cell, in the order in which they are kept and sealed: by class, then by lane.
    pub(crate) fn slots(&self, shape: &Shape) -> Vec<Slot> {
        let mut slots = Vec::new();
        for (number, lane) in shape.lanes().iter().enumerate() {
            let class = match (lane.multiplier(), lane.source(), shape.multiplier_bits(lane)) {
                (None, ..) => Class::Unscaled,
                (_, 0, 1) => Class::Binary,
                _ => Class::Scaled,
            };
            let slot = |part| Slot { lane: number, symbol: (lane.source(), part), class };
            slots.extend((0..self.parts(lane.source())).map(slot));
        }
        slots.sort_by_key(|slot| slot.class);
        slots
    }

    /// The number of LWE sums in a table.
    pub(crate) fn sums(&self, shape: &Shape) -> u64 {
        let parts = shape.lanes().iter().map(|lane| self.parts(lane.source()) as u64);
        shape.cells().saturating_mul(parts.sum())
    }

    pub(crate) fn to_bytes(self) -> Vec<u8> {
        let mut writer = Writer::default();
        writer
            .u8(self.form as u8)
            .u8(self.mask_bits as u8)
            .u8(self.body_bits as u8)
            .u32(self.inputs.limbs);
        match self.inputs.kind {
            Kind::Masked => writer.u8(0),
            Kind::Premasked => writer.u8(1),
            Kind::Sparse => writer.u8(2),
            Kind::Lwe { flag_modulus, limb_modulus, deviation } => {
                writer.u8(3).u16(flag_modulus).u16(limb_modulus).u64(deviation.to_bits())
            }
        };
        writer.into_fields()
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(Reader::fields("encoding", bytes)).ok_or(Error::Malformed)
    }

    fn read(mut reader: Reader<'_>) -> Option<Self> {
        let [form, mask_bits, body_bits] = reader.array("form").ok()?;
        let form = *[Form::Unchanged, Form::Whole, Form::Split].get(usize::from(form))?;
        let limbs = reader.u32("limbs").ok()?;
        let kind = match reader.u8("kind").ok()? {
            0 if form != Form::Unchanged => Kind::Masked,
            1 => Kind::Premasked,
            2 => Kind::Sparse,
            3 if form == Form::Unchanged => Kind::Lwe {
                flag_modulus: reader.u16("modulus").ok()?,
                limb_modulus: reader.u16("modulus").ok().filter(|&m| m <= MAX_MODULUS)?,
                deviation: f64::from_bits(reader.u64("deviation").ok()?),
            },
            _ => return None,
        };
        let (inputs, [mask_bits, body_bits]) =
            (Inputs { kind, limbs }, [mask_bits, body_bits].map(u32::from));
        let valid = reader.finish().is_ok()
            && inputs.field().is_ok()
            && (6..=Self::MAX_BITS).contains(&mask_bits)
            && (2..=Self::MAX_BITS).contains(&body_bits);
        valid.then_some(Self { inputs, form, mask_bits, body_bits })
    }
}
