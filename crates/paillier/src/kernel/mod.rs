//! Multiplication modulo N², several independent numbers at a time.
//!
//! A residue `x` is held as two half-size digits `(a, b)` with `x·R ≡ a − b·N (mod N²)`,
//! where `R` is a power of two above `16·N`. If Montgomery reduction gives
//! `a₁a₂ + q·N = u·R`, then the product of two residues is
//!
//! ```text
//! (u, (q + a₁b₂ + a₂b₁)/R mod N)
//! ```
//!
//! because the `b₁b₂N²` term vanishes. That is five half-size products where
//! Montgomery multiplication modulo N² takes eight.
//!
//! Digits arrive and leave below `2·N`, in limbs below `2^radix`. No branch and
//! no address depends on a digit.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod ifma;
mod montgomery;
mod pack;
mod portable;

pub(crate) use pack::Pack;

use crate::Error;
use std::fmt;
use std::str::FromStr;

/// The instruction set that compression and batch encryption run on. All give the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// Eight lanes of AVX-512 IFMA.
    Ifma,
    /// Four lanes of AVX2.
    Avx2,
    /// One lane of plain Rust.
    Portable,
}

impl Kernel {
    const ALL: [Self; 3] = [Self::Ifma, Self::Avx2, Self::Portable];

    /// The kernels that this processor runs, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|kernel| kernel.unit().is_some())
    }

    pub(crate) fn unit(self) -> Option<&'static dyn Unit> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma => ifma::detect(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => avx2::detect(),
            Self::Portable => Some(&portable::Portable),
            #[cfg(not(target_arch = "x86_64"))]
            _ => None,
        }
    }

    pub(crate) fn fastest() -> (Self, &'static dyn Unit) {
        let first = Self::ALL.into_iter().find_map(|kernel| Some((kernel, kernel.unit()?)));
        first.unwrap_or((Self::Portable, &portable::Portable))
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Ifma => "ifma",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
        })
    }
}

impl FromStr for Kernel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.into_iter().find(|kernel| kernel.to_string() == name);
        found.ok_or_else(|| Error::Kernel { name: name.to_owned() })
    }
}

/// N, in a kernel's limbs and in every lane.
pub(crate) struct Modulus {
    pub(crate) radix: u32,
    pub(crate) limbs: Pack,
    /// `−1/N mod 2^radix`.
    pub(crate) inverse: u64,
}

/// What a kernel computes. Operands interleave their lanes: limb `i` of lane `l` is at `i·lanes + l`.
#[derive(Clone, Copy)]
pub(crate) enum Operation<'a> {
    Multiply(&'a [u64], &'a [u64]),
    Square(&'a [u64]),
    /// Splits an integer `c < N²` into the digits of the residue `c/R²`.
    Split(&'a [u64]),
}

/// A kernel that this processor has been found to run.
pub(crate) trait Unit: Send + Sync {
    fn lanes(&self) -> usize;

    /// The radix, and the limbs in a digit, for an N of `bits` bits.
    fn geometry(&self, bits: u32) -> (u32, usize);

    /// Writes both digits of the result to `out`. `scratch` holds one digit.
    fn run(
        &self,
        modulus: &Modulus,
        operation: Operation<'_>,
        out: &mut [u64],
        scratch: &mut [u64],
    );
}

/// The limbs, in whole blocks of `block`, that make `R` exceed `16·N`.
fn limbs(bits: u32, radix: u32, block: usize) -> usize {
    ((bits + 4).div_ceil(radix) as usize).next_multiple_of(block)
}

/// The widest radix at which a column of `column_bits` bits cannot overflow.
///
/// A column takes at most three products for each limb, a limb of `q` and a carry.
fn widest(bits: u32, column_bits: u32, block: usize) -> (u32, usize) {
    let mut radix = column_bits / 2 - 2;
    while 3 * limbs(bits, radix, block) + 2 > 1 << (column_bits - 2 * radix) {
        radix -= 1;
    }
    (radix, limbs(bits, radix, block))
}
