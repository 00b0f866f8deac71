use num_bigint::BigUint;
use std::fmt::Debug;

/// A finite commutative ring with one.
///
/// Elements are numbered `0..order`, with zero and one numbered 0 and 1. That
/// number, the *index*, is how multipliers travel between schemes and back ends.
pub trait Ring: Clone + Debug + Send + Sync {
    /// An element, always in canonical form.
    type Element: Clone + Debug + PartialEq + Send + Sync;

    /// What a planner needs to know of this ring.
    fn scalars(&self) -> Scalars;

    /// The element whose index is `words` (little-endian) modulo the order.
    fn element(&self, words: &[u64]) -> Self::Element;

    /// The index of `a`.
    fn index(&self, a: &Self::Element) -> BigUint;

    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `a − b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `a · b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `1/a`, if `a` is a unit.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// The additive identity.
    fn zero(&self) -> Self::Element {
        self.element(&[])
    }

    /// The multiplicative identity.
    fn one(&self) -> Self::Element {
        self.element(&[1])
    }

    /// Whether `a` is zero.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// `−a`.
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }

    /// `Σ aᵢ·bᵢ` as far as both slices go. Decoders spend their time here.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        a.iter().zip(b).fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    /// Writes the index of `a` to `words`, which has room for it.
    fn write_index(&self, a: &Self::Element, words: &mut [u64]) {
        words.fill(0);
        words.iter_mut().zip(self.index(a).iter_u64_digits()).for_each(|(to, word)| *to = word);
    }

    /// `base` to the power `exponent`.
    fn pow(&self, base: &Self::Element, exponent: &BigUint) -> Self::Element {
        (0..exponent.bits()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, base) } else { square }
        })
    }

    /// For each dividend, the `x` of least index with `x · divisor = dividend`.
    ///
    /// A ring whose [`Scalars`] separate multipliers must answer for every
    /// non-zero divisor. The provided method handles units, which suffices in a field.
    fn divide(
        &self,
        dividends: &[Self::Element],
        divisor: &Self::Element,
    ) -> Option<Vec<Self::Element>> {
        let inverse = self.inverse(divisor)?;
        Some(dividends.iter().map(|a| self.mul(a, &inverse)).collect())
    }
}

/// The size and kind of a ring, without its arithmetic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scalars {
    order: BigUint,
    characteristic: BigUint,
    /// `None` in a field.
    factor_bits: Option<u32>,
    polynomial: Vec<BigUint>,
}

impl Scalars {
    pub(crate) fn prime(prime: BigUint) -> Self {
        Self { factor_bits: None, ..Self::residues(prime, 0) }
    }

    pub(crate) fn extended(&self, polynomial: Vec<BigUint>) -> Self {
        Self { order: self.order.pow(polynomial.len() as u32), polynomial, ..self.clone() }
    }

    /// The integers modulo `modulus`, whose prime factors are all at least `2^factor_bits`.
    pub fn residues(modulus: BigUint, factor_bits: u32) -> Self {
        let order = modulus.max(2u8.into());
        Self {
            characteristic: order.clone(),
            order,
            factor_bits: Some(factor_bits),
            polynomial: Vec::new(),
        }
    }

    /// The number of elements.
    pub fn order(&self) -> &BigUint {
        &self.order
    }

    /// The additive order of one.
    pub fn characteristic(&self) -> &BigUint {
        &self.characteristic
    }

    /// For an extension modulo `x^m + r(x)`, the index of each coefficient of `r`, lowest first. Otherwise empty.
    pub fn polynomial(&self) -> &[BigUint] {
        &self.polynomial
    }

    /// Whether every non-zero element is a unit.
    pub fn is_field(&self) -> bool {
        self.factor_bits.is_none()
    }

    /// Whether `m · x` determines `x` for every `m ≠ 0`, among indices of at most `bits` bits.
    ///
    /// Tags need this. It holds in a field, and in Z_N below the least factor of N.
    pub fn separates(&self, bits: u32) -> bool {
        self.factor_bits.is_none_or(|least| bits <= least)
    }
}

/// The integer with these little-endian words.
pub fn from_words(words: &[u64]) -> BigUint {
    BigUint::new(words.iter().flat_map(|&w| [w as u32, (w >> 32) as u32]).collect())
}
