//! The roots of a locator polynomial, which must be distinct and have indices from 1 to the length.
//!
//! In a field, Cantor–Zassenhaus finds them whatever the length. In Z_N nobody
//! can take roots, but ours are small integers: while the coefficients are below
//! N they are those of an integer polynomial, which is factored modulo a small
//! prime. Past that, only a scan of the positions is left.

use cipherpress_algebra::polynomial::{self, Polynomial};
use cipherpress_algebra::{Ring, Scalars, SmallRing};
use num_bigint::BigUint;

/// The most additions in a scan: a few minutes.
pub const MAX_SCAN: u64 = 1 << 33;

const SMALL_PRIME: u64 = (1 << 61) - 1;

/// Whether the coefficients, which are at most `(length + 1)^degree`, stay below the modulus.
fn lifts(scalars: &Scalars, degree: u64, length: u64) -> bool {
    let bits = degree.saturating_mul((u64::BITS - length.leading_zeros()).into());
    scalars.order() == scalars.characteristic() && bits.max(64) < scalars.order().bits()
}

/// The additions that a scan for `entries` roots takes, or 0 if there is no need to scan.
pub fn scan_steps(scalars: &Scalars, entries: u64, length: u64) -> u64 {
    if scalars.is_field() || lifts(scalars, entries, length) {
        0
    } else {
        entries.saturating_mul(length)
    }
}

pub(super) fn find<R: Ring>(ring: &R, monic: &[R::Element], length: u64) -> Option<Vec<u64>> {
    let (scalars, degree) = (ring.scalars(), monic.len() - 1);
    let roots = if degree == 0 {
        Vec::new()
    } else if lifts(&scalars, degree as u64, length) {
        let field = SmallRing::new(SMALL_PRIME).ok()?;
        // With positive roots, the signs alternate.
        let lift = |(i, c): (usize, &R::Element)| match (degree - i) % 2 {
            0 => field.element(&ring.index(c).to_u64_digits()),
            _ => field.neg(&field.element(&ring.index(&ring.neg(c)).to_u64_digits())),
        };
        split(&field, monic.iter().enumerate().map(lift).collect())?
    } else if scalars.is_field() {
        split(ring, monic.to_vec())?
    } else {
        // The sum of the roots exposes nearly every bad polynomial before the long scan.
        let plausible = ring.index(&ring.neg(&monic[degree - 1])) <= BigUint::from(length) * degree;
        (plausible && scan_steps(&scalars, degree as u64, length) <= MAX_SCAN)
            .then(|| scan(ring, monic, length))?
    };
    (roots.len() == degree && roots.iter().all(|root| (1..=length).contains(root))).then_some(roots)
}

/// Evaluates at 1, 2, 3 and so on, by finite differences.
fn scan<R: Ring>(ring: &R, monic: &[R::Element], length: u64) -> Vec<u64> {
    let degree = monic.len() - 1;
    let value = |x| polynomial::evaluate(ring, monic, &ring.element(&[x]));
    let mut differences: Vec<_> = (1..=monic.len() as u64).map(value).collect();
    for order in 1..=degree {
        for i in (order..=degree).rev() {
            differences[i] = ring.sub(&differences[i], &differences[i - 1]);
        }
    }
    let is_root = |_: &u64| {
        let is_root = ring.is_zero(&differences[0]);
        (0..degree).for_each(|i| differences[i] = ring.add(&differences[i], &differences[i + 1]));
        is_root
    };
    (1..=length).filter(is_root).take(degree).collect()
}

/// Cantor–Zassenhaus, if `monic` is a product of distinct linear factors.
fn split<R: Ring>(field: &R, monic: Polynomial<R>) -> Option<Vec<u64>> {
    let (order, z) = (field.scalars().order().clone(), vec![field.zero(), field.one()]);
    if monic.len() > 2 && polynomial::pow_mod(field, &z, &order, &monic) != z {
        return None;
    }
    let (mut pending, mut roots, mut state) = (vec![monic], Vec::new(), 0u64);
    // Each try splits with probability a half or so. The limit bounds the work on a crafted polynomial.
    let mut tries = 0;
    while let Some(factor) = pending.pop() {
        if let [constant, _] = &factor[..] {
            roots.push(field.index(&field.neg(constant)).try_into().ok()?);
            continue;
        }
        let word = |_| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            state ^ state >> 32
        };
        let shift = field.element(&(0..order.bits().div_ceil(64)).map(word).collect::<Vec<_>>());
        let part = polynomial::gcd(field, &factor, &half(field, &order, shift, &factor))?;
        if (2..factor.len()).contains(&part.len()) {
            pending.extend([polynomial::div_rem(field, factor, &part).0, part]);
            tries = 0;
        } else if tries < 400 {
            pending.push(factor);
            tries += 1;
        } else {
            return None;
        }
    }
    Some(roots)
}

/// Modulo `monic`, a polynomial that is zero on half the field. `shift` chooses the half.
fn half<R: Ring>(
    field: &R,
    order: &BigUint,
    shift: R::Element,
    monic: &[R::Element],
) -> Polynomial<R> {
    if order.bit(0) {
        let power = polynomial::pow_mod(field, &[shift, field.one()], &(order >> 1), monic);
        return polynomial::sub(field, &power, &[field.one()]);
    }
    // The trace of shift·z. In characteristic two, a square is the squares of its terms.
    let term = polynomial::trim(field, vec![field.zero(), shift]);
    (2..order.bits()).fold(term.clone(), |trace, _| {
        let square = trace.iter().flat_map(|c| [field.mul(c, c), field.zero()]).collect();
        polynomial::sub(field, &polynomial::div_rem(field, square, monic).1, &term)
    })
}
