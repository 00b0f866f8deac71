//! The one algorithm behind all kernels: product scanning in blocks of `T` limbs and `L` lanes.
//!
//! Everything is inlined into a kernel's entry point, and so compiled with its instruction set.

use super::{Modulus, Operation};

/// Arithmetic on `L` lanes. A value of the type proves that the processor has the instructions.
pub(super) trait Simd<const L: usize>: Copy {
    /// A limb in each lane.
    type Limb: Copy;
    /// A sum of products in each lane.
    type Column: Copy;

    fn load(self, limb: &[u64; L]) -> Self::Limb;
    fn store(self, limb: Self::Limb) -> [u64; L];
    fn splat(self, limb: u64) -> Self::Limb;
    fn widen(self, limb: Self::Limb) -> Self::Column;
    fn add(self, a: Self::Column, b: Self::Column) -> Self::Column;
    /// Adds `a·b` to `column`. The part above the radix may go to `next` instead.
    fn add_product(
        self,
        column: &mut Self::Column,
        next: &mut Self::Column,
        a: Self::Limb,
        b: Self::Limb,
    );
    /// `column·factor mod 2^radix`.
    fn low_product(self, column: Self::Column, factor: Self::Limb, radix: u32) -> Self::Limb;
    /// `column mod 2^radix`.
    fn low(self, column: Self::Column, radix: u32) -> Self::Limb;
    /// `⌊column / 2^radix⌋`.
    fn carry(self, column: Self::Column, radix: u32) -> Self::Column;
}

type Block<const L: usize, const T: usize> = [[u64; L]; T];

/// The integer to reduce, apart from `q`.
#[derive(Clone, Copy)]
enum Terms<'a, B> {
    Zero,
    Integer(&'a [B]),
    Product(&'a [B], &'a [B]),
    TwoProducts([(&'a [B], &'a [B]); 2]),
    DoubleProduct(&'a [B], &'a [B]),
    Square(&'a [B]),
}

/// `W = 2·T` columns, which stay in registers while blocks are multiplied into them.
struct Window<S: Simd<L>, const L: usize, const T: usize, const W: usize> {
    simd: S,
    columns: [S::Column; W],
}

#[allow(
    clippy::needless_range_loop,
    reason = "constant bounds unroll, and closures may not inline"
)]
impl<S: Simd<L>, const L: usize, const T: usize, const W: usize> Window<S, L, T, W> {
    #[inline(always)]
    fn add_limb_product(&mut self, at: usize, a: S::Limb, b: S::Limb) {
        let (mut column, mut next) = (self.columns[at], self.columns[at + 1]);
        self.simd.add_product(&mut column, &mut next, a, b);
        (self.columns[at], self.columns[at + 1]) = (column, next);
    }

    #[inline(always)]
    fn add_row(&mut self, at: usize, a: S::Limb, b: &[S::Limb; T]) {
        for j in 0..T {
            self.add_limb_product(at + j, a, b[j]);
        }
    }

    #[inline(always)]
    fn load(&self, block: &Block<L, T>) -> [S::Limb; T] {
        let mut limbs = [self.simd.splat(0); T];
        for j in 0..T {
            limbs[j] = self.simd.load(&block[j]);
        }
        limbs
    }

    #[inline(always)]
    fn add_block_product(&mut self, a: &Block<L, T>, b: &[S::Limb; T]) {
        for i in 0..T {
            self.add_row(i, self.simd.load(&a[i]), b);
        }
    }

    /// Adds `a[i]·b[k − i]` for `i` from `first` up to, but not including, `end`.
    #[inline(always)]
    fn add_diagonal(
        &mut self,
        a: &[Block<L, T>],
        b: &[Block<L, T>],
        k: usize,
        first: usize,
        end: usize,
    ) {
        let (a, b) = (&a[first..end], &b[k + 1 - end..k + 1 - first]);
        for (a, b) in a.iter().zip(b.iter().rev()) {
            self.add_block_product(a, &self.load(b));
        }
    }

    #[inline(always)]
    fn add_block(&mut self, block: &Block<L, T>) {
        for j in 0..T {
            self.columns[j] =
                self.simd.add(self.columns[j], self.simd.widen(self.simd.load(&block[j])));
        }
    }

    #[inline(always)]
    fn double(&mut self) {
        for j in 0..W {
            self.columns[j] = self.simd.add(self.columns[j], self.columns[j]);
        }
    }

    #[inline(always)]
    fn propagate(&mut self, j: usize, radix: u32) {
        self.columns[j + 1] =
            self.simd.add(self.columns[j + 1], self.simd.carry(self.columns[j], radix));
    }

    /// Adds block `k` of `terms` to a window of zeros.
    #[inline(always)]
    fn add_terms(&mut self, terms: Terms<'_, Block<L, T>>, k: usize, first: usize, end: usize) {
        match terms {
            Terms::Zero => {}
            Terms::Integer(c) => self.add_block(&c[k]),
            Terms::Product(a, b) => self.add_diagonal(a, b, k, first, end),
            Terms::TwoProducts(pairs) => {
                for (a, b) in pairs {
                    self.add_diagonal(a, b, k, first, end);
                }
            }
            Terms::DoubleProduct(a, b) => {
                self.add_diagonal(a, b, k, first, end);
                self.double();
            }
            Terms::Square(a) => {
                self.add_diagonal(a, a, k, first, k.div_ceil(2).max(first));
                if k % 2 == 1 {
                    return self.double();
                }
                let middle = self.load(&a[k / 2]);
                for i in 0..T {
                    for j in i + 1..T {
                        self.add_limb_product(i + j, middle[i], middle[j]);
                    }
                }
                self.double();
                for i in 0..T {
                    self.add_limb_product(2 * i, middle[i], middle[i]);
                }
            }
        }
    }

    /// Sets `out` to `(terms + old q + q·N)/R`, with the new `q` that makes this exact.
    #[inline(always)]
    fn reduce(
        simd: S,
        modulus: &Modulus,
        terms: Terms<'_, Block<L, T>>,
        add_old_q: bool,
        q: &mut [Block<L, T>],
        out: &mut [Block<L, T>],
    ) {
        let (n, radix) = (modulus.limbs.words().as_chunks().0.as_chunks().0, modulus.radix);
        let (blocks, zero) = (n.len(), simd.widen(simd.splat(0)));
        let mut carried = [zero; T];
        for k in 0..2 * blocks {
            let first = (k + 1).saturating_sub(blocks);
            let mut window = Self { simd, columns: [zero; W] };
            window.add_terms(terms, k, first, blocks.min(k + 1));
            for j in 0..T {
                window.columns[j] = simd.add(window.columns[j], carried[j]);
            }
            window.add_diagonal(q, n, k, first, blocks.min(k));
            if k < blocks {
                if add_old_q {
                    window.add_block(&q[k]);
                }
                let (lowest, inverse) = (window.load(&n[0]), simd.splat(modulus.inverse));
                for j in 0..T {
                    let limb = simd.low_product(window.columns[j], inverse, radix);
                    q[k][j] = simd.store(limb);
                    window.add_row(j, limb, &lowest);
                    window.propagate(j, radix);
                }
            } else {
                for j in 0..T {
                    out[k - blocks][j] = simd.store(simd.low(window.columns[j], radix));
                    window.propagate(j, radix);
                }
            }
            carried.copy_from_slice(&window.columns[T..]);
        }
    }
}

#[inline(always)]
fn digits<const L: usize, const T: usize>(words: &[u64]) -> (&[Block<L, T>], &[Block<L, T>]) {
    let blocks = words.as_chunks().0.as_chunks().0;
    blocks.split_at(blocks.len() / 2)
}

/// With digits below `2N` and `R > 16N`, the first result is below `1.25·N` and the second below `1.5·N + 1`.
#[inline(always)]
pub(super) fn run<S: Simd<L>, const L: usize, const T: usize, const W: usize>(
    simd: S,
    modulus: &Modulus,
    operation: Operation<'_>,
    out: &mut [u64],
    scratch: &mut [u64],
) {
    let terms = match operation {
        Operation::Multiply(x, y) => {
            let ((a1, b1), (a2, b2)) = (digits(x), digits(y));
            [Terms::Product(a1, a2), Terms::TwoProducts([(a1, b2), (a2, b1)])]
        }
        Operation::Square(x) => {
            let (a, b) = digits(x);
            [Terms::Square(a), Terms::DoubleProduct(a, b)]
        }
        Operation::Split(c) => [Terms::Integer(c.as_chunks().0.as_chunks().0), Terms::Zero],
    };
    let q = scratch.as_chunks_mut().0.as_chunks_mut().0;
    let out = out.as_chunks_mut().0.as_chunks_mut().0;
    for (digit, out) in out.chunks_mut(q.len()).enumerate() {
        Window::<S, L, T, W>::reduce(simd, modulus, terms[digit], digit == 1, q, out);
    }
}
