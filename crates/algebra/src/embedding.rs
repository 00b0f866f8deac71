use crate::{Ring, Scalars, from_words};
use num_bigint::BigUint;
use num_integer::Integer;

/// The paper's `binToField` and `fieldToBin`: integers of `bits` bits as vectors over a ring.
///
/// The vector is the integer's digits in base `q`, the ring's order, lowest
/// first. Over GF(p^m) that equals its base-`p` digits, `m` to an element.
/// Integers are little-endian `u64` words.
#[derive(Clone, Debug)]
pub struct Embedding {
    base: BigUint,
    bits: u32,
    digits: usize,
}

impl Embedding {
    /// The embedding of `bits` bits into the fewest elements.
    pub fn new(scalars: &Scalars, bits: u32) -> Self {
        let base = scalars.order().clone();
        let (mut span, mut digits) = (BigUint::from(1u8), 0);
        while span.bits() <= u64::from(bits) {
            span *= &base;
            digits += 1;
        }
        Self { base, bits, digits }
    }

    /// The number of elements, the paper's η.
    pub fn digits(&self) -> usize {
        self.digits
    }

    /// The most bits that a digit's index has.
    pub fn digit_bits(&self) -> u32 {
        (&self.base - 1u8).bits().min(self.bits.into()) as u32
    }

    /// The words that [`Self::split`] writes for each digit.
    #[doc(hidden)]
    pub fn digit_words(&self) -> usize {
        self.digit_bits().div_ceil(64).max(1) as usize
    }

    /// Writes the index of each digit of `value`, which has at most `bits` bits, to `out`.
    #[doc(hidden)]
    pub fn split(&self, value: &[u64], out: &mut [u64]) {
        out.fill(0);
        match u64::try_from(&self.base) {
            _ if self.digits == 1 => out.iter_mut().zip(value).for_each(|(o, v)| *o = *v),
            Ok(2) => {
                let bits = value.iter().flat_map(|word| (0..64).map(move |i| word >> i & 1));
                out.iter_mut().zip(bits).for_each(|(o, bit)| *o = bit);
            }
            Ok(base) => {
                let mut rest = value.to_vec();
                out.iter_mut().for_each(|digit| *digit = divide_in_place(&mut rest, base));
            }
            Err(_) => {
                let mut rest = from_words(value);
                for words in out.chunks_mut(self.digit_words()) {
                    let (quotient, digit) = rest.div_rem(&self.base);
                    words.iter_mut().zip(digit.iter_u64_digits()).for_each(|(o, w)| *o = w);
                    rest = quotient;
                }
            }
        }
    }

    /// The vector of `value`, which has at most `bits` bits.
    pub fn bin_to_field<R: Ring>(&self, ring: &R, value: &[u64]) -> Vec<R::Element> {
        let width = self.digit_words();
        let mut words = vec![0; self.digits * width];
        self.split(value, &mut words);
        words.chunks(width).map(|digit| ring.element(digit)).collect()
    }

    /// The integer, in `⌈bits/64⌉` words, whose vector this is, if there is one.
    pub fn field_to_bin<R: Ring>(&self, ring: &R, vector: &[R::Element]) -> Option<Vec<u64>> {
        let value = vector.iter().rev().fold(BigUint::ZERO, |v, d| v * &self.base + ring.index(d));
        (vector.len() == self.digits && value.bits() <= self.bits.into()).then(|| {
            let mut words = value.to_u64_digits();
            words.resize(self.bits.div_ceil(64) as usize, 0);
            words
        })
    }
}

/// Divides `words` by `divisor` and returns the remainder.
fn divide_in_place(words: &mut [u64], divisor: u64) -> u64 {
    words.iter_mut().rev().fold(0, |high, word| {
        let (quotient, rest) =
            (u128::from(high) << 64 | u128::from(*word)).div_rem(&divisor.into());
        *word = quotient as u64;
        rest as u64
    })
}
