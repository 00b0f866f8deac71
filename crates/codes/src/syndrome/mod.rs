//! Power sums `S_j = Σ m_d · x_d^j`, where `x_d` is the element with index `length − d`.
//!
//! In a ring with more than `length` elements, the symbols are `S_0` to `S_{2t−1}`:
//! a Reed–Solomon syndrome. In a smaller field F_q, `x_d` lies in the least
//! extension that is large enough, and the symbols are the coordinates of `S_1`
//! to `S_2t`: a BCH syndrome. Those with `q | j` are left out, as `S_qj = S_j^q`.

mod locator;
mod narrow;
mod roots;
mod vandermonde;

#[doc(hidden)]
pub use roots::{MAX_SCAN, scan_steps};
#[doc(hidden)]
pub use vandermonde::solve;

use cipherpress_algebra::{BinaryField, Extension, Ring, Scalars};
use narrow::NarrowField;
use num_bigint::BigUint;

/// The most entries: decoding is quadratic in their number.
pub const MAX_ENTRIES: u64 = 4096;

/// The degree of the extension that numbers `length` positions, if the ring can have a syndrome.
#[doc(hidden)]
pub fn degree(scalars: &Scalars, length: u64) -> Option<usize> {
    let spans =
        std::iter::successors(Some(scalars.order().clone()), |span| Some(span * scalars.order()));
    let degree = 1 + spans.take_while(|span| *span <= length.into()).count();
    (scalars.is_field() || degree == 1 && scalars.separates(u64::BITS)).then_some(degree)
}

/// The number of symbols for up to `max_entries` entries.
#[doc(hidden)]
pub fn symbols(scalars: &Scalars, length: u64, max_entries: u64) -> Option<usize> {
    let (degree, sums) = (degree(scalars, length)?, 2 * max_entries.min(MAX_ENTRIES));
    let implied =
        u64::try_from(scalars.order()).ok().filter(|_| degree > 1).map_or(0, |q| sums / q);
    (max_entries <= MAX_ENTRIES).then_some((sums - implied) as usize * degree)
}

/// A decoded entry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry<E> {
    /// Its position.
    pub position: u64,
    /// Its value, one element for each slot.
    pub slots: Vec<E>,
}

/// The syndrome code of one ring, length and bound.
#[derive(Clone, Debug)]
pub struct Syndrome<R: Ring> {
    ring: R,
    locators: Locators<R>,
    length: u64,
    sums: usize,
    symbols: usize,
    symbol_words: usize,
}

#[derive(Clone, Debug)]
enum Locators<R: Ring> {
    Direct,
    Binary(BinaryField, Tower),
    Quadratic(NarrowField<2>, Tower),
    Cubic(NarrowField<3>, Tower),
    Extension(Extension<R>, Tower),
}

/// An extension's base order and degree.
#[derive(Clone, Copy, Debug)]
struct Tower {
    q: u64,
    degree: usize,
}

impl<R: Ring> Locators<R> {
    /// The fastest form of an extension of `ring`.
    fn of(ring: &R, tower: Tower) -> Option<Self> {
        let special = match tower {
            Tower { q: 2, degree } => Some(Self::Binary(BinaryField::new(degree).ok()?, tower)),
            Tower { degree: 2, .. } => {
                NarrowField::new(&ring.scalars()).map(|field| Self::Quadratic(field, tower))
            }
            Tower { degree: 3, .. } => {
                NarrowField::new(&ring.scalars()).map(|field| Self::Cubic(field, tower))
            }
            _ => None,
        };
        special.or_else(|| {
            Some(Self::Extension(Extension::new(ring.clone(), tower.degree).ok()?, tower))
        })
    }
}

impl Tower {
    /// Has `write` put the coefficients of each power of `x` that is sent into their part of `out`.
    fn column<F: Ring>(
        self,
        field: &F,
        x: u64,
        out: &mut [u64],
        write: impl Fn(&F::Element, &mut [u64]),
    ) {
        let (x, mut power, mut exponent) = (field.element(&[x]), field.one(), 0);
        for digits in out.chunks_mut(self.degree) {
            (power, exponent) = (field.mul(&power, &x), exponent + 1);
            if exponent == self.q {
                (power, exponent) = (field.mul(&power, &x), 1);
            }
            write(&power, digits);
        }
    }
}

impl<R: Ring> Syndrome<R> {
    /// The code for up to `max_entries` of `length` positions, if the ring allows one.
    pub fn new(ring: R, length: u64, max_entries: u64) -> Option<Self> {
        let scalars = ring.scalars();
        let (degree, symbols) =
            (degree(&scalars, length)?, symbols(&scalars, length, max_entries)?);
        let locators = match u64::try_from(scalars.order()) {
            Ok(q) if degree > 1 => Locators::of(&ring, Tower { q, degree })?,
            _ => Locators::Direct,
        };
        let symbol_words = (scalars.order() - 1u8).bits().div_ceil(64) as usize;
        Some(Self { ring, locators, length, sums: 2 * max_entries as usize, symbols, symbol_words })
    }

    /// The number of symbols.
    pub fn symbols(&self) -> usize {
        self.symbols
    }

    /// What a value at `position` is multiplied by in each symbol, or `None` beyond the length.
    pub fn column(&self, position: u64) -> Option<Vec<R::Element>> {
        (position < self.length).then(|| {
            let mut words = vec![0; self.symbols * self.symbol_words];
            self.write_column(position, &mut words);
            words.chunks(self.symbol_words).map(|index| self.ring.element(index)).collect()
        })
    }

    /// Writes the indices of a position's [column](Self::column), in the words that the ring's indices take.
    #[doc(hidden)]
    pub fn write_column(&self, position: u64, out: &mut [u64]) {
        let x = [self.length - position];
        let out = &mut out[..self.symbols * self.symbol_words];
        match &self.locators {
            Locators::Direct => {
                powers(&self.ring, self.ring.one(), x[0], out.chunks_mut(self.symbol_words))
            }
            Locators::Binary(field, tower) => {
                let (mut power, square) = (field.element(&x), field.mul(&x[0], &x[0]));
                for bits in out.chunks_mut(tower.degree) {
                    bits.iter_mut().enumerate().for_each(|(i, bit)| *bit = power >> i & 1);
                    power = field.mul(&power, &square);
                }
            }
            Locators::Quadratic(field, tower) => tower.column(field, x[0], out, |power, digits| {
                digits.copy_from_slice(&power.map(u64::from))
            }),
            Locators::Cubic(field, tower) => tower.column(field, x[0], out, |power, digits| {
                digits.copy_from_slice(&power.map(u64::from))
            }),
            Locators::Extension(field, tower) => tower.column(field, x[0], out, |power, digits| {
                digits.fill(0);
                digits
                    .chunks_mut(1)
                    .zip(power)
                    .for_each(|(word, c)| self.ring.write_index(c, word));
            }),
        }
    }

    /// The entries in ascending order, if few enough explain `symbols`, each of which has `slots` elements.
    ///
    /// With more entries than the bound, the answer may be wrong. A `cipherpress` digest adds checks that expose that.
    pub fn decode(&self, symbols: &[R::Element], slots: usize) -> Option<Vec<Entry<R::Element>>> {
        if slots == 0 || Some(symbols.len()) != self.symbols.checked_mul(slots) {
            return None;
        }
        let slot =
            |slot: usize| symbols.iter().skip(slot).step_by(slots).cloned().collect::<Vec<_>>();
        let slots: Vec<_> = (0..slots).map(slot).collect();
        match &self.locators {
            Locators::Direct => locator::decode(&self.ring, &slots, self.length),
            Locators::Binary(field, tower) => self.decode_in(field, *tower, &slots),
            Locators::Quadratic(field, tower) => self.decode_in(field, *tower, &slots),
            Locators::Cubic(field, tower) => self.decode_in(field, *tower, &slots),
            Locators::Extension(field, tower) => self.decode_in(field, *tower, &slots),
        }
    }

    fn decode_in<F: Ring>(
        &self,
        field: &F,
        tower: Tower,
        slots: &[Vec<R::Element>],
    ) -> Option<Vec<Entry<R::Element>>> {
        let sequence = |symbols: &Vec<R::Element>| {
            let (mut sent, mut sums) = (symbols.chunks(tower.degree), Vec::new());
            for j in 1..=self.sums as u64 {
                sums.push(if j % tower.q == 0 {
                    field.pow(&sums[(j / tower.q) as usize - 1], &tower.q.into())
                } else {
                    let digits = sent.next().unwrap_or_default().iter().rev();
                    let index = digits
                        .fold(BigUint::ZERO, |high, digit| high * tower.q + self.ring.index(digit));
                    field.element(&index.to_u64_digits())
                });
            }
            sums
        };
        // The sums start at the first power, so each value comes back times its x.
        let lower = |Entry { position, slots }| {
            let values = field.divide(&slots, &field.element(&[self.length - position]))?;
            let in_base =
                |value| u64::try_from(field.index(value)).ok().filter(|&index| index < tower.q);
            let values = values.iter().map(|value| Some(self.ring.element(&[in_base(value)?])));
            Some(Entry { position, slots: values.collect::<Option<_>>()? })
        };
        let sequences: Vec<_> = slots.iter().map(sequence).collect();
        locator::decode(field, &sequences, self.length)?.into_iter().map(lower).collect()
    }
}

/// Writes the indices of `first`, `first·x`, `first·x²` and so on.
#[doc(hidden)]
pub fn powers<'a, R: Ring>(
    ring: &R,
    first: R::Element,
    x: u64,
    out: impl Iterator<Item = &'a mut [u64]>,
) {
    let x = ring.element(&[x]);
    out.fold(first, |power, words| {
        ring.write_index(&power, words);
        ring.mul(&power, &x)
    });
}
