//! The choices that a plan records, and the order of the sums that follows from them.
//!
//! What is summed are *symbols*: LWE ciphertexts over a small modulus. A flag becomes one symbol, and a
//! limb becomes one or, if it is split into its bits, two. A lane thus takes one or two LWE sums in
//! each cell, which are its *sublanes*.
//!
//! Under a small key, the flag's sublanes may be summed *in the ring*. They are then stored apart: first
//! come the others of all cells, and from the next whole ciphertext on those of the flag.

use crate::input::{Inputs, Kind};
use crate::keys::{PACKED, SMALL_VERSION};
use crate::moduli::{BLOCK_BITS, MESSAGES, NATIVE_MODULUS};
use crate::symbols::Symbols;
use cipherpress_he::{Error, Shape};
use cipherpress_lattice::lwe::{Class, Sublane, Symbol};
use cipherpress_lattice::{KeySizes, MAX_STRIDE, Order, Packing, Precision, Sealed};
use cipherpress_wire::{self as wire, Reader, Writer};
use std::ops::RangeInclusive;

/// How blocks become symbols. The numbers are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// As they are, with no bootstrap. It bears the shortest sums.
    Unchanged = 0,
    /// Each block is bootstrapped to Z_4.
    Whole = 1,
    /// Each block is bootstrapped to two bits over F_2. It bears the longest sums.
    Split = 2,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Encoding {
    pub(crate) inputs: Inputs,
    pub(crate) form: Form,
    /// The bits kept of each packed mask word.
    pub(crate) mask_bits: u32,
    /// The bits kept of each packed body word.
    pub(crate) body_bits: u32,
    /// `None` under a full key.
    pub(crate) small: Option<Small>,
}

/// How a small key is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Small {
    /// LWE sums are packed with every so many levels of the key.
    pub(crate) stride: usize,
    pub(crate) bodies_a_mask: usize,
    /// The same for making a constant of each flag, if the flag's sums are in the ring.
    pub(crate) constants_stride: Option<usize>,
}

/// The number of stored sums before and in the ring.
pub(crate) struct Counts {
    /// With the padding to a whole ciphertext, if any sums follow.
    pub(crate) before_ring: u64,
    pub(crate) in_ring: u64,
}

impl Encoding {
    /// Sums are kept in 32-bit words, so more would hold nothing.
    pub(crate) const MAX_BITS: u32 = 32;
    /// The widths that the format allows.
    pub(crate) const MASK_BITS: RangeInclusive<u32> = 6..=Self::MAX_BITS;
    pub(crate) const BODY_BITS: RangeInclusive<u32> = 2..=Self::MAX_BITS;

    /// The plaintext modulus of a source's symbols.
    pub(crate) fn modulus(&self, source: usize) -> u64 {
        if source == 0 {
            return self.inputs.flag_modulus().into();
        }
        match (self.inputs.kind, self.form) {
            (Kind::Lwe { limb_modulus, .. }, _) => limb_modulus.into(),
            (_, Form::Unchanged) => NATIVE_MODULUS,
            (_, Form::Whole) => MESSAGES,
            (_, Form::Split) => 2,
        }
    }

    fn splits(&self, source: usize) -> bool {
        source > 0 && self.form == Form::Split
    }

    /// The number of symbols that a source becomes.
    fn symbols_of(&self, source: usize) -> usize {
        if self.splits(source) { BLOCK_BITS } else { 1 }
    }

    pub(crate) fn ring(&self, source: usize) -> Result<Symbols, Error> {
        let ring = if self.splits(source) {
            Symbols::split_block()
        } else {
            Symbols::modulo(self.modulus(source))
        };
        ring.ok_or(Error::Malformed)
    }

    /// The sums of a cell, in the order in which they are kept and sealed: by class, then by lane.
    pub(crate) fn sublanes(&self, shape: &Shape) -> Vec<Sublane> {
        let mut sublanes = Vec::new();
        for (number, lane) in shape.lanes().iter().enumerate() {
            let source = lane.source();
            let modulus = self.modulus(source);
            let class = Class::of(shape, lane);
            for bit in 0..self.symbols_of(source) {
                let symbol = Symbol { source, bit };
                sublanes.push(Sublane { lane: number, symbol, modulus, class });
            }
        }
        sublanes.sort_by_key(|sublane| sublane.class);
        sublanes
    }

    pub(crate) fn constants_stride(&self) -> Option<usize> {
        self.small?.constants_stride
    }

    /// Whether the sums of a source are in the ring.
    pub(crate) fn is_in_ring(&self, source: usize) -> bool {
        source == 0 && self.constants_stride().is_some()
    }

    pub(crate) fn counts(&self, shape: &Shape) -> Counts {
        let mut as_lwes = 0u64;
        let mut in_ring = 0u64;
        for lane in shape.lanes() {
            let count = if self.is_in_ring(lane.source()) { &mut in_ring } else { &mut as_lwes };
            *count += self.symbols_of(lane.source()) as u64;
        }
        let unit = if in_ring > 0 { PACKED as u64 } else { 1 };
        Counts {
            before_ring: shape.cells().saturating_mul(as_lwes).div_ceil(unit).saturating_mul(unit),
            in_ring: shape.cells().saturating_mul(in_ring),
        }
    }

    /// The number of stored sums.
    pub(crate) fn sums(&self, shape: &Shape) -> u64 {
        let Counts { before_ring, in_ring } = self.counts(shape);
        before_ring.saturating_add(in_ring)
    }

    fn precision(&self) -> Precision {
        Precision { body_bits: self.body_bits, mask_bits: self.mask_bits }
    }

    /// How the lattice core packs and stores the sums, under a small key.
    pub(crate) fn small_packing(&self) -> Option<Packing> {
        let Small { stride, bodies_a_mask, .. } = self.small?;
        Some(Packing { stride, bodies_a_mask, precision: self.precision() })
    }

    /// The form of the sealed table: ring ciphertexts, each a mask and then a body word for each sum.
    pub(crate) fn sealed(&self, shape: &Shape) -> Sealed {
        Sealed {
            degree: PACKED,
            bodies_a_mask: self.small.map_or(1, |small| small.bodies_a_mask),
            sums: self.sums(shape),
            precision: self.precision(),
            order: Order::MaskFirst,
        }
    }

    pub(crate) fn to_bytes(self) -> Vec<u8> {
        let mut writer = Writer::default();
        writer.u8(self.form as u8);
        writer.u8(self.mask_bits as u8);
        writer.u8(self.body_bits as u8);
        writer.u32(self.inputs.limbs);
        write_kind(&mut writer, self.inputs.kind);
        if let Some(small) = self.small {
            writer.u8(small.stride as u8);
            writer.u8(small.bodies_a_mask as u8);
            writer.u8(small.constants_stride.unwrap_or(0) as u8);
        }
        writer.into_fields()
    }

    /// The encoding of a `shape`, which may come from anyone.
    pub(crate) fn of(shape: &Shape) -> Result<Self, Error> {
        let encoding = Self::from_bytes(shape.encoding())?;
        if encoding.small.is_some() {
            shape.require_format_version(SMALL_VERSION)?;
        }
        Ok(encoding)
    }

    /// Reads bytes from anyone.
    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(Reader::fields("encoding", bytes)).map_err(|_| Error::Malformed)
    }

    fn read(mut reader: Reader<'_>) -> Result<Self, wire::Error> {
        let form = match reader.u8("form")? {
            0 => Form::Unchanged,
            1 => Form::Whole,
            2 => Form::Split,
            _ => return Err(reader.malformed("form")),
        };
        let mask_bits = u32::from(reader.u8("mask bits")?);
        reader.require(Self::MASK_BITS.contains(&mask_bits), "mask bits")?;
        let body_bits = u32::from(reader.u8("body bits")?);
        reader.require(Self::BODY_BITS.contains(&body_bits), "body bits")?;
        let limbs = reader.u32("limbs")?;
        let kind = read_kind(&mut reader)?;
        reader.require(Form::all_for(kind).contains(&form), "form")?;
        let inputs = Inputs { kind, limbs };
        reader.require(inputs.field().is_ok(), "inputs")?;
        let small = if reader.is_empty() { None } else { Some(Small::read(&mut reader)?) };
        reader.finish()?;
        Ok(Self { inputs, form, mask_bits, body_bits, small })
    }
}

impl Small {
    fn read(reader: &mut Reader<'_>) -> Result<Self, wire::Error> {
        // No dimension changes that.
        let most_bodies = KeySizes::for_few_bits(1).max_bodies_a_mask();
        let stride = usize::from(reader.u8("stride")?);
        reader.require((1..=MAX_STRIDE).contains(&stride), "stride")?;
        let bodies_a_mask = usize::from(reader.u8("bodies")?);
        reader.require((1..=most_bodies).contains(&bodies_a_mask), "bodies")?;
        let for_constants = usize::from(reader.u8("stride of constants")?);
        reader.require(for_constants <= MAX_STRIDE, "stride of constants")?;
        Ok(Self {
            stride,
            bodies_a_mask,
            constants_stride: (for_constants > 0).then_some(for_constants),
        })
    }
}

impl Form {
    /// Masking takes a bootstrap, and raw inputs cannot have one.
    pub(crate) fn all_for(kind: Kind) -> &'static [Self] {
        match kind {
            Kind::Masked => &[Self::Whole, Self::Split],
            Kind::Premasked | Kind::Sparse => &[Self::Unchanged, Self::Whole, Self::Split],
            Kind::Lwe { .. } => &[Self::Unchanged],
        }
    }
}

fn write_kind(writer: &mut Writer, kind: Kind) {
    match kind {
        Kind::Masked => writer.u8(0),
        Kind::Premasked => writer.u8(1),
        Kind::Sparse => writer.u8(2),
        Kind::Lwe { flag_modulus, limb_modulus, deviation } => {
            writer.u8(3).u16(flag_modulus).u16(limb_modulus).u64(deviation.to_bits())
        }
    };
}

fn read_kind(reader: &mut Reader<'_>) -> Result<Kind, wire::Error> {
    match reader.u8("kind")? {
        0 => Ok(Kind::Masked),
        1 => Ok(Kind::Premasked),
        2 => Ok(Kind::Sparse),
        3 => Ok(Kind::Lwe {
            flag_modulus: reader.u16("flag modulus")?,
            limb_modulus: reader.u16("limb modulus")?,
            deviation: f64::from_bits(reader.u64("deviation")?),
        }),
        _ => Err(reader.malformed("kind")),
    }
}
