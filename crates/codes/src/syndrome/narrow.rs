//! Extensions of degree 2 and 3 over a prime below `2^24`, with no allocation.
//!
//! These number the positions of a vector that is longer than BFV's plaintext modulus.

use cipherpress_algebra::{Extension, Ring, Scalars, SmallRing};
use num_bigint::BigUint;

const PRIME_BITS: u32 = 24;
/// A coefficient of this many products is below `3·2^61`, which leaves room to reduce it.
const RUN: usize = 1 << 13;

/// The coefficients of a product before it is reduced.
type Wide = [u64; 5];

/// The same field as [`Extension::new`] of degree `M`.
#[derive(Clone, Debug)]
pub(super) struct NarrowField<const M: usize> {
    plain: Extension<SmallRing>,
    base: SmallRing,
    /// `x^M` as an element.
    overflow: [u32; M],
}

impl<const M: usize> NarrowField<M> {
    /// The field over `scalars`, if they are a prime field that is narrow enough.
    pub(super) fn new(scalars: &Scalars) -> Option<Self> {
        const { assert!(M == 2 || M == 3) };
        let prime = u64::try_from(scalars.order()).ok().filter(|q| q >> PRIME_BITS == 0)?;
        let base = SmallRing::new(prime).ok().filter(|base| base.scalars() == *scalars)?;
        let plain = Extension::new(base, M).ok()?;
        let overflow = padded(&plain.pow(&vec![0, 1], &M.into()));
        Some(Self { plain, base, overflow })
    }

    #[inline]
    fn reduce(&self, mut wide: Wide) -> [u32; M] {
        for high in (M..2 * M - 1).rev() {
            let top = self.base.reduce(wide[high].into()) as u32;
            for i in 0..M {
                wide[high - M + i] = product_plus(top, self.overflow[i], wide[high - M + i]);
            }
        }
        std::array::from_fn(|i| self.base.reduce(wide[i].into()) as u32)
    }
}

fn padded<const M: usize>(coefficients: &[u64]) -> [u32; M] {
    std::array::from_fn(|i| coefficients.get(i).map_or(0, |&c| c as u32))
}

#[inline]
fn product_plus(a: u32, b: u32, sum: u64) -> u64 {
    sum.wrapping_add(u64::from(a).wrapping_mul(b.into()))
}

#[inline]
fn accumulate<const M: usize>(mut wide: Wide, (a, b): (&[u32; M], &[u32; M])) -> Wide {
    for i in 0..M {
        for j in 0..M {
            wide[i + j] = product_plus(a[i], b[j], wide[i + j]);
        }
    }
    wide
}

impl<const M: usize> Ring for NarrowField<M> {
    type Element = [u32; M];

    fn scalars(&self) -> Scalars {
        self.plain.scalars()
    }

    fn element(&self, words: &[u64]) -> [u32; M] {
        padded(&self.plain.element(words))
    }

    fn index(&self, a: &[u32; M]) -> BigUint {
        a.iter().rev().fold(BigUint::ZERO, |high, &c| high * self.base.modulus() + c)
    }

    fn zero(&self) -> [u32; M] {
        [0; M]
    }

    fn one(&self) -> [u32; M] {
        padded(&[1])
    }

    fn add(&self, a: &[u32; M], b: &[u32; M]) -> [u32; M] {
        std::array::from_fn(|i| self.base.add(&a[i].into(), &b[i].into()) as u32)
    }

    fn sub(&self, a: &[u32; M], b: &[u32; M]) -> [u32; M] {
        std::array::from_fn(|i| self.base.sub(&a[i].into(), &b[i].into()) as u32)
    }

    #[inline]
    fn mul(&self, a: &[u32; M], b: &[u32; M]) -> [u32; M] {
        self.reduce(accumulate(Wide::default(), (a, b)))
    }

    fn dot(&self, a: &[[u32; M]], b: &[[u32; M]]) -> [u32; M] {
        a.chunks(RUN).zip(b.chunks(RUN)).fold(self.zero(), |sum, (a, b)| {
            self.add(&sum, &self.reduce(a.iter().zip(b).fold(Wide::default(), accumulate)))
        })
    }

    fn inverse(&self, a: &[u32; M]) -> Option<[u32; M]> {
        let order = BigUint::from(self.base.modulus()).pow(M as u32);
        (!self.is_zero(a)).then(|| self.pow(a, &(order - 2u8)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    fn agrees<const M: usize>(prime: u64) {
        let field = NarrowField::<M>::new(&SmallRing::new(prime).unwrap().scalars()).unwrap();
        let (plain, mut rng) = (&field.plain, StdRng::seed_from_u64(prime));
        let largest = (plain.scalars().order() - 1u8).to_u64_digits();
        let mut indices = vec![vec![0], vec![1], largest.clone()];
        indices.extend((0..20).map(|_| vec![rng.random(), rng.random()]));
        for (a, b) in indices.iter().flat_map(|a| indices.iter().map(move |b| (a, b))) {
            let ([x, y], [u, v]) =
                ([a, b].map(|i| field.element(i)), [a, b].map(|i| plain.element(i)));
            assert_eq!(field.index(&field.mul(&x, &y)), plain.index(&plain.mul(&u, &v)));
            assert_eq!(field.index(&field.add(&x, &y)), plain.index(&plain.add(&u, &v)));
            assert_eq!(field.index(&field.sub(&x, &y)), plain.index(&plain.sub(&u, &v)));
            assert_eq!(field.inverse(&x), plain.inverse(&u).map(|inverse| padded(&inverse)));
        }
        let ours = vec![field.element(&largest); 3 * RUN];
        let theirs = vec![plain.element(&largest); 3 * RUN];
        assert_eq!(field.dot(&ours, &ours), padded(&plain.dot(&theirs, &theirs)));
    }

    #[test]
    fn it_is_the_plain_extension() {
        for prime in [3, 257, 65537, (1 << PRIME_BITS) - 3] {
            agrees::<2>(prime);
            agrees::<3>(prime);
        }
        let gf9 = Extension::new(SmallRing::new(3).unwrap(), 2).unwrap();
        assert!(NarrowField::<2>::new(&gf9.scalars()).is_none());
    }
}
