use crate::polynomial::{self, Polynomial};
use crate::{Error, Ring, Scalars, from_words};
use num_bigint::BigUint;
use num_integer::Integer;

const MAX_DEGREE: usize = 256;
/// Candidates with small coefficients. All of them may factor, as when they lie in a subfield.
const SMALL_CANDIDATES: u64 = 1024;
/// About one in `degree` of the others is irreducible.
const CANDIDATES: u64 = 1 << 16;

/// GF(q^m): polynomials over a field of `q` elements, modulo an irreducible one of degree `m`.
///
/// An element's coefficients are the base-`q` digits of its index.
#[derive(Clone, Debug)]
pub struct Extension<R: Ring> {
    base: R,
    base_order: BigUint,
    monic: Polynomial<R>,
}

impl<R: Ring> Extension<R> {
    /// GF(q^degree), modulo the first irreducible `x^degree + r(x)`.
    ///
    /// The choice is the same everywhere. Candidate `c` has the digits of `c` in base `min(q, 256)`
    /// as its coefficients, or from 1,024 on the first digits of the fraction of `√c` in base `q`.
    pub fn new(base: R, degree: usize) -> Result<Self, Error> {
        let base_order = check(&base, degree)?;
        let radix = base_order.clone().min(256u16.into());
        for candidate in 0..CANDIDATES {
            let (number, radix) = match candidate {
                ..SMALL_CANDIDATES => (candidate.into(), &radix),
                _ => ((base_order.pow(2 * degree as u32) * candidate).sqrt(), &base_order),
            };
            let rests = std::iter::successors(Some(number), |rest| Some(rest / radix)).take(degree);
            let low: Vec<_> =
                rests.map(|rest| base.element(&(rest % radix).to_u64_digits())).collect();
            if let Ok(field) = Self::with_polynomial(base.clone(), &low) {
                return Ok(field);
            }
        }
        Err(Error::Reducible)
    }

    /// The field modulo `x^m + low(x)`, where `m` is the length of `low`.
    pub fn with_polynomial(base: R, low: &[R::Element]) -> Result<Self, Error> {
        let base_order = check(&base, low.len())?;
        let monic = [low, &[base.one()]].concat();
        // Ben-Or: a factor of degree d would divide x^(q^d) − x.
        let x = vec![base.zero(), base.one()];
        let mut power = x.clone();
        for _ in 0..low.len() / 2 {
            power = polynomial::pow_mod(&base, &power, &base_order, &monic);
            let common = polynomial::gcd(&base, &monic, &polynomial::sub(&base, &power, &x));
            if common.is_none_or(|factor| factor.len() > 1) {
                return Err(Error::Reducible);
            }
        }
        Ok(Self { base, base_order, monic })
    }

    /// The degree over the base field.
    pub fn degree(&self) -> usize {
        self.monic.len() - 1
    }
}

/// The order of `base`, if `base` and `degree` can make a field.
fn check<R: Ring>(base: &R, degree: usize) -> Result<BigUint, Error> {
    let scalars = base.scalars();
    if !scalars.is_field() {
        return Err(Error::BaseNotField);
    }
    if !(1..=MAX_DEGREE).contains(&degree) {
        return Err(Error::Degree { degree, limit: MAX_DEGREE });
    }
    Ok(scalars.order().clone())
}

impl<R: Ring> Ring for Extension<R> {
    type Element = Polynomial<R>;

    fn scalars(&self) -> Scalars {
        self.base
            .scalars()
            .extended(self.monic[..self.degree()].iter().map(|c| self.base.index(c)).collect())
    }

    fn element(&self, words: &[u64]) -> Self::Element {
        let mut rest = from_words(words);
        let mut coefficients = Vec::new();
        while rest != BigUint::ZERO && coefficients.len() < self.degree() {
            let (quotient, digit) = rest.div_rem(&self.base_order);
            coefficients.push(self.base.element(&digit.to_u64_digits()));
            rest = quotient;
        }
        polynomial::trim(&self.base, coefficients)
    }

    fn index(&self, a: &Self::Element) -> BigUint {
        a.iter().rev().fold(BigUint::ZERO, |high, c| high * &self.base_order + self.base.index(c))
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.sub(a, &self.neg(b))
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        polynomial::sub(&self.base, a, b)
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        polynomial::div_rem(&self.base, polynomial::mul(&self.base, a, b), &self.monic).1
    }

    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        (!a.is_empty()).then(|| self.pow(a, &(self.scalars().order() - 2u8)))
    }
}
