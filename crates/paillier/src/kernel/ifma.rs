//! Eight lanes of 52-bit limbs.
//!
//! A 64-bit column holds 4,096 half-products, and takes six for each of at most 160 limbs.

use super::montgomery::{self, Simd};
use super::{Modulus, Operation, Unit};
use std::arch::x86_64::*;

const BLOCK: usize = 5;

/// Made only by [`detect`], so a value proves that the processor has AVX-512 F and IFMA.
#[derive(Clone, Copy)]
struct Ifma;

pub(super) fn detect() -> Option<&'static dyn Unit> {
    (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma")).then_some(&Ifma)
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn run(
    simd: Ifma,
    modulus: &Modulus,
    operation: Operation<'_>,
    out: &mut [u64],
    scratch: &mut [u64],
) {
    montgomery::run::<_, 8, BLOCK, { 2 * BLOCK }>(simd, modulus, operation, out, scratch);
}

impl Unit for Ifma {
    fn lanes(&self) -> usize {
        8
    }

    fn geometry(&self, bits: u32) -> (u32, usize) {
        (52, super::limbs(bits, 52, BLOCK))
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

impl Simd<8> for Ifma {
    type Limb = __m512i;
    type Column = __m512i;

    #[inline(always)]
    fn load(self, limb: &[u64; 8]) -> __m512i {
        // SAFETY: both types are 64 bytes, and every bit pattern is valid in both.
        unsafe { std::mem::transmute::<[u64; 8], __m512i>(*limb) }
    }

    #[inline(always)]
    fn store(self, limb: __m512i) -> [u64; 8] {
        // SAFETY: both types are 64 bytes, and every bit pattern is valid in both.
        unsafe { std::mem::transmute::<__m512i, [u64; 8]>(limb) }
    }

    #[inline(always)]
    fn splat(self, limb: u64) -> __m512i {
        // SAFETY: `self` proves AVX-512 F, and only registers are used.
        unsafe { _mm512_set1_epi64(limb as i64) }
    }

    #[inline(always)]
    fn widen(self, limb: __m512i) -> __m512i {
        limb
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 F, and only registers are used.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn add_product(self, column: &mut __m512i, next: &mut __m512i, a: __m512i, b: __m512i) {
        // SAFETY: `self` proves AVX-512 IFMA, and only registers are used.
        unsafe {
            *column = _mm512_madd52lo_epu64(*column, a, b);
            *next = _mm512_madd52hi_epu64(*next, a, b);
        }
    }

    #[inline(always)]
    fn low_product(self, column: __m512i, factor: __m512i, _radix: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512 IFMA, and only registers are used.
        unsafe { _mm512_madd52lo_epu64(self.splat(0), column, factor) }
    }

    #[inline(always)]
    fn low(self, column: __m512i, _radix: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512 F, and only registers are used.
        unsafe { _mm512_and_si512(column, self.splat((1 << 52) - 1)) }
    }

    #[inline(always)]
    fn carry(self, column: __m512i, _radix: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512 F, and only registers are used.
        unsafe { _mm512_srli_epi64::<52>(column) }
    }
}
