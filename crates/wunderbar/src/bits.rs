//! Bit strings of any width up to 256 as FF1 numeral strings, with no allocation.
//!
//! `fpe`'s own strings go through `BigUint`, and its fast one takes whole bytes only.

use fpe::ff1::{NumeralString, Operations};

/// Room for the widest tag and its label.
pub(crate) type Words = [u64; 5];

/// An integer as FF1 splits it. The first numeral is the most significant bit.
pub(crate) struct Bits {
    high: Half,
    low: Half,
}

#[derive(Clone, Copy)]
pub(crate) struct Half {
    value: u128,
    bits: u32,
}

impl Bits {
    /// The low `bits` bits of `words`.
    pub(crate) fn new(words: &[u64], bits: u32) -> Self {
        let half = |offset, bits| Half { value: extract(words, offset, bits), bits };
        let low = bits.div_ceil(2);
        Self { high: half(low, bits - low), low: half(0, low) }
    }

    pub(crate) fn words(&self) -> Words {
        let mut words = Words::default();
        deposit(&mut words, 0, self.low.value);
        deposit(&mut words, self.low.bits, self.high.value);
        words
    }
}

fn mask(bits: u32) -> u128 {
    u128::MAX >> (128 - bits)
}

/// `count` bits of `words` from `offset` up, for `count` from 1 to 128.
pub(crate) fn extract(words: &[u64], offset: u32, count: u32) -> u128 {
    let word = |i| u128::from(words.get((offset / 64 + i) as usize).copied().unwrap_or(0));
    let shift = offset % 64;
    ((word(0) | word(1) << 64) >> shift | word(2).unbounded_shl(128 - shift)) & mask(count)
}

/// Sets the bits of `value` in `words` from `offset` up.
pub(crate) fn deposit(words: &mut Words, offset: u32, value: u128) {
    let shift = offset % 64;
    let parts = [value << shift, value << shift >> 64, value.unbounded_shr(128 - shift)];
    for (word, part) in words[(offset / 64) as usize..].iter_mut().zip(parts) {
        *word |= part as u64;
    }
}

/// The last bytes of a big-endian `u128`.
pub(crate) struct Tail([u8; 16], usize);

impl AsRef<[u8]> for Tail {
    fn as_ref(&self) -> &[u8] {
        &self.0[16 - self.1..]
    }
}

/// Big-endian bytes modulo `2^128`, which every half's modulus divides.
fn number(bytes: impl Iterator<Item = u8>) -> u128 {
    bytes.fold(0, |high, byte| high << 8 | u128::from(byte))
}

impl Operations for Half {
    type Bytes = Tail;

    fn numeral_count(&self) -> usize {
        self.bits as usize
    }

    fn to_be_bytes(&self, _radix: u32, count: usize) -> Tail {
        Tail(self.value.to_be_bytes(), count)
    }

    fn add_mod_exp(self, other: impl Iterator<Item = u8>, _radix: u32, _bits: usize) -> Self {
        Self { value: self.value.wrapping_add(number(other)) & mask(self.bits), ..self }
    }

    fn sub_mod_exp(self, other: impl Iterator<Item = u8>, _radix: u32, _bits: usize) -> Self {
        Self { value: self.value.wrapping_sub(number(other)) & mask(self.bits), ..self }
    }
}

impl NumeralString for Bits {
    type Ops = Half;

    fn is_valid(&self, radix: u32) -> bool {
        radix == 2
    }

    fn numeral_count(&self) -> usize {
        (self.high.bits + self.low.bits) as usize
    }

    fn split(&self) -> (Half, Half) {
        (self.high, self.low)
    }

    fn concat(high: Half, low: Half) -> Self {
        Self { high, low }
    }
}
