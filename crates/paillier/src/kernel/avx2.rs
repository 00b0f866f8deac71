//! Four lanes of 27- to 29-bit limbs, whose whole products fit a 64-bit column.

use super::montgomery::{self, Simd};
use super::{Modulus, Operation, Unit};
use std::arch::x86_64::*;

const BLOCK: usize = 4;

/// Made only by [`detect`], so a value proves that the processor has AVX2.
#[derive(Clone, Copy)]
struct Avx2;

pub(super) fn detect() -> Option<&'static dyn Unit> {
    is_x86_feature_detected!("avx2").then_some(&Avx2)
}

#[target_feature(enable = "avx2")]
fn run(
    simd: Avx2,
    modulus: &Modulus,
    operation: Operation<'_>,
    out: &mut [u64],
    scratch: &mut [u64],
) {
    montgomery::run::<_, 4, BLOCK, { 2 * BLOCK }>(simd, modulus, operation, out, scratch);
}

impl Unit for Avx2 {
    fn lanes(&self) -> usize {
        4
    }

    fn geometry(&self, bits: u32) -> (u32, usize) {
        super::widest(bits, 64, BLOCK)
    }

    fn run(
        &self,
        modulus: &Modulus,
        operation: Operation<'_>,
        out: &mut [u64],
        scratch: &mut [u64],
    ) {
        // SAFETY: `self` proves the features that `run` is compiled with.
        unsafe { run(*self, modulus, operation, out, scratch) }
    }
}

impl Simd<4> for Avx2 {
    type Limb = __m256i;
    type Column = __m256i;

    #[inline(always)]
    fn load(self, limb: &[u64; 4]) -> __m256i {
        // SAFETY: both types are 32 bytes, and every bit pattern is valid in both.
        unsafe { std::mem::transmute::<[u64; 4], __m256i>(*limb) }
    }

    #[inline(always)]
    fn store(self, limb: __m256i) -> [u64; 4] {
        // SAFETY: both types are 32 bytes, and every bit pattern is valid in both.
        unsafe { std::mem::transmute::<__m256i, [u64; 4]>(limb) }
    }

    #[inline(always)]
    fn splat(self, limb: u64) -> __m256i {
        // SAFETY: `self` proves AVX2, and only registers are used.
        unsafe { _mm256_set1_epi64x(limb as i64) }
    }

    #[inline(always)]
    fn widen(self, limb: __m256i) -> __m256i {
        limb
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2, and only registers are used.
        unsafe { _mm256_add_epi64(a, b) }
    }

    #[inline(always)]
    fn add_product(self, column: &mut __m256i, _next: &mut __m256i, a: __m256i, b: __m256i) {
        // SAFETY: `self` proves AVX2, and only registers are used.
        unsafe {
            *column = _mm256_add_epi64(*column, _mm256_mul_epu32(a, b));
        }
    }

    #[inline(always)]
    fn low_product(self, column: __m256i, factor: __m256i, radix: u32) -> __m256i {
        // SAFETY: `self` proves AVX2, and only registers are used.
        unsafe { self.low(_mm256_mul_epu32(column, factor), radix) }
    }

    #[inline(always)]
    fn low(self, column: __m256i, radix: u32) -> __m256i {
        // SAFETY: `self` proves AVX2, and only registers are used.
        unsafe { _mm256_and_si256(column, self.splat(!(u64::MAX << (radix % 64)))) }
    }

    #[inline(always)]
    fn carry(self, column: __m256i, radix: u32) -> __m256i {
        // SAFETY: `self` proves AVX2, and only registers are used.
        unsafe { _mm256_srlv_epi64(column, self.splat(radix.into())) }
    }
}
