//! Dense polynomials over a [`Ring`]: coefficients from the constant up, with no high zeros.

use crate::Ring;
use num_bigint::BigUint;

/// The coefficients of a polynomial over `R`.
pub type Polynomial<R> = Vec<<R as Ring>::Element>;

/// Drops high zero coefficients.
pub fn trim<R: Ring>(ring: &R, mut a: Polynomial<R>) -> Polynomial<R> {
    while a.last().is_some_and(|top| ring.is_zero(top)) {
        a.pop();
    }
    a
}

/// `a − b`.
pub fn sub<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Polynomial<R> {
    let mut difference = a.to_vec();
    difference.resize(a.len().max(b.len()), ring.zero());
    for (d, b) in difference.iter_mut().zip(b) {
        *d = ring.sub(d, b);
    }
    trim(ring, difference)
}

/// `a · b`.
pub fn mul<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Polynomial<R> {
    let reversed: Vec<_> = b.iter().rev().cloned().collect();
    let coefficient = |k: usize| {
        let (from_a, from_b) = ((k + 1).saturating_sub(b.len()), b.len().saturating_sub(k + 1));
        ring.dot(&a[from_a..], &reversed[from_b..])
    };
    trim(ring, (0..(a.len() + b.len()).saturating_sub(1)).map(coefficient).collect())
}

/// The quotient and remainder of `a` by `monic`, whose last coefficient is one.
pub fn div_rem<R: Ring>(
    ring: &R,
    mut a: Polynomial<R>,
    monic: &[R::Element],
) -> (Polynomial<R>, Polynomial<R>) {
    let degree = monic.len().saturating_sub(1);
    let reversed: Vec<_> = monic.iter().rev().cloned().collect();
    let mut quotient = a.split_off(degree.min(a.len()));
    for i in (0..quotient.len()).rev() {
        quotient[i] = ring.sub(&quotient[i], &ring.dot(&quotient[i + 1..], &reversed[1..]));
    }
    for (k, a) in a.iter_mut().enumerate() {
        *a = ring.sub(a, &ring.dot(&quotient, &reversed[degree - k..]));
    }
    (trim(ring, quotient), trim(ring, a))
}

/// `base^exponent` modulo `monic`.
pub fn pow_mod<R: Ring>(
    ring: &R,
    base: &[R::Element],
    exponent: &BigUint,
    monic: &[R::Element],
) -> Polynomial<R> {
    (0..exponent.bits()).rev().fold(vec![ring.one()], |power, bit| {
        let square = div_rem(ring, mul(ring, &power, &power), monic).1;
        if exponent.bit(bit) { div_rem(ring, mul(ring, base, &square), monic).1 } else { square }
    })
}

/// The monic greatest common divisor, or `None` if a leading coefficient is not a unit.
pub fn gcd<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Option<Polynomial<R>> {
    let monic = |p: &[R::Element]| {
        let scale = ring.inverse(p.last()?)?;
        Some(p.iter().map(|c| ring.mul(c, &scale)).collect::<Vec<_>>())
    };
    let (mut a, mut b) = (trim(ring, a.to_vec()), trim(ring, b.to_vec()));
    while !b.is_empty() {
        let divisor = monic(&b)?;
        b = div_rem(ring, a, &divisor).1;
        a = divisor;
    }
    monic(&a)
}

/// The value of `a` at `x`.
pub fn evaluate<R: Ring>(ring: &R, a: &[R::Element], x: &R::Element) -> R::Element {
    a.iter().rev().fold(ring.zero(), |high, c| ring.add(&ring.mul(&high, x), c))
}
