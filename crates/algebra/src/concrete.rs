//! From a ring's description back to its arithmetic.

use crate::{BigRing, Extension, Ring, Scalars, SmallRing};

/// Work that can be done in any ring.
pub trait WithRing {
    /// Its result.
    type Output;

    /// Does the work.
    fn run<R: Ring + 'static>(self, ring: R) -> Self::Output;
}

impl Scalars {
    /// Does `work` in the ring that this describes. Gives `None` for an extension of an extension.
    #[doc(hidden)]
    pub fn with_ring<W: WithRing>(&self, work: W) -> Option<W::Output> {
        match u64::try_from(self.characteristic()) {
            Ok(modulus) => self.over(SmallRing::new(modulus).ok()?, work),
            Err(_) if self.is_field() => {
                self.over(BigRing::prime(self.characteristic().clone()).ok()?, work)
            }
            Err(_) => Some(work.run(BigRing::composite(self.order().clone(), 0).ok()?)),
        }
    }

    fn over<R: Ring + 'static, W: WithRing>(&self, base: R, work: W) -> Option<W::Output> {
        if self.order() == self.characteristic() {
            return Some(work.run(base));
        }
        let low: Vec<_> =
            self.polynomial().iter().map(|c| base.element(&c.to_u64_digits())).collect();
        let field = Extension::with_polynomial(base, &low).ok()?;
        (field.scalars() == *self).then(|| work.run(field))
    }
}
