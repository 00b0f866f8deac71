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
    let mut product = vec![ring.zero(); a.len() + b.len()];
    for (i, a) in a.iter().enumerate().filter(|(_, a)| !ring.is_zero(a)) {
        for (p, b) in product[i..].iter_mut().zip(b) {
            *p = ring.add(p, &ring.mul(a, b));
        }
    }
    trim(ring, product)
}

/// The quotient and remainder of `a` by `monic`, whose last coefficient is one.
pub fn div_rem<R: Ring>(
    ring: &R,
    mut a: Polynomial<R>,
    monic: &[R::Element],
) -> (Polynomial<R>, Polynomial<R>) {
    let degree = monic.len().saturating_sub(1);
    for top in (degree..a.len()).rev() {
        let (low, high) = a.split_at_mut(top);
        if !ring.is_zero(&high[0]) {
            for (a, m) in low[top - degree..].iter_mut().zip(monic) {
                *a = ring.sub(a, &ring.mul(&high[0], m));
            }
        }
    }
    let quotient = a.split_off(degree.min(a.len()));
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
