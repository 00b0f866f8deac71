//! One lane, with 128-bit columns.

use super::montgomery::{self, Simd};
use super::{Modulus, Operation, Unit};

const BLOCK: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Unit for Portable {
    fn lanes(&self) -> usize {
        1
    }

    fn geometry(&self, bits: u32) -> (u32, usize) {
        super::widest(bits, 128, BLOCK)
    }

    fn run(
        &self,
        modulus: &Modulus,
        operation: Operation<'_>,
        out: &mut [u64],
        scratch: &mut [u64],
    ) {
        montgomery::run::<_, 1, BLOCK, { 2 * BLOCK }>(*self, modulus, operation, out, scratch);
    }
}

// The radix rules out overflow. Wrapping operations keep out a check that would branch on data.
impl Simd<1> for Portable {
    type Limb = u64;
    type Column = u128;

    #[inline(always)]
    fn load(self, limb: &[u64; 1]) -> u64 {
        limb[0]
    }

    #[inline(always)]
    fn store(self, limb: u64) -> [u64; 1] {
        [limb]
    }

    #[inline(always)]
    fn splat(self, limb: u64) -> u64 {
        limb
    }

    #[inline(always)]
    fn widen(self, limb: u64) -> u128 {
        limb.into()
    }

    #[inline(always)]
    fn add(self, a: u128, b: u128) -> u128 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn add_product(self, column: &mut u128, _next: &mut u128, a: u64, b: u64) {
        *column = column.wrapping_add(u128::from(a).wrapping_mul(b.into()));
    }

    #[inline(always)]
    fn low_product(self, column: u128, factor: u64, radix: u32) -> u64 {
        self.low((column as u64).wrapping_mul(factor).into(), radix)
    }

    #[inline(always)]
    fn low(self, column: u128, radix: u32) -> u64 {
        column as u64 & !(u64::MAX << (radix % 64))
    }

    #[inline(always)]
    fn carry(self, column: u128, radix: u32) -> u128 {
        column >> (radix % 64)
    }
}
