//! A pseudorandom function with variable codomain: `PRF(seed, γ, x)` lies in `0..γ`.
//!
//! ```
//! use cipherpress_prf::{Prf, Seed};
//! use std::num::NonZeroU64;
//!
//! let prf = Prf::new(&Seed::from_bytes([7; 32]));
//! let die = prf.codomain(NonZeroU64::new(6).unwrap());
//! assert!(die.evaluate(b"any bytes") < 6);
//!
//! let mut rolls = [0; 100];
//! die.evaluate_blocks(100, |i| (i as u128).to_le_bytes(), |i, roll| rolls[i] = roll);
//! assert_eq!(rolls[3], die.evaluate(&3u128.to_le_bytes()));
//! ```
//!
//! # Definition
//!
//! Integers are little-endian, and `γ` is written with no high zero bytes.
//! Each codomain has its own keys, which makes codomains independent.
//!
//! - **Block route**, for `γ < 2^64` and `x` of exactly 16 bytes:
//!   `y = AES-256(HMAC(seed, "prf block" ‖ γ), x)`, and `L = 128`.
//! - **Stream route**, for all else: `y` is the first `L/8 = len(γ) + 16` bytes
//!   of AES-256-CTR (zero IV, big-endian counter) under the key
//!   `HMAC(HMAC(seed, "prf stream" ‖ γ), x)`.
//!
//! HMAC is HMAC-SHA-256. The value is `⌊y·γ / 2^L⌋`.
//!
//! # Bias
//!
//! For uniform `y`, each value's probability is within a factor `1 ± γ/2^L` of
//! `1/γ`: at most `2^-64` off on the block route and `2^-128` on the stream
//! route. [`ln_bias`] turns this into a bound for any event.

mod expander;
mod seed;

use aes::cipher::{BlockCipherEncrypt, KeyInit, KeyIvInit, StreamCipher};
use aes::{Aes256, Block};
use num_bigint::BigUint;
use std::fmt;
use std::num::NonZeroU64;

#[doc(hidden)]
pub use expander::Expander;
pub use seed::Seed;

/// AES is over twenty times faster a block in runs this long than singly.
const RUN: usize = 256;

/// The function for one seed, over every codomain.
#[derive(Clone, Debug)]
pub struct Prf {
    seed: Seed,
}

impl Prf {
    /// The function for `seed`.
    pub fn new(seed: &Seed) -> Self {
        Self { seed: seed.clone() }
    }

    /// The value of `input` in `0..size`, or `None` for the empty codomain.
    pub fn evaluate(&self, size: &BigUint, input: &[u8]) -> Option<BigUint> {
        match u64::try_from(size) {
            Ok(small) => Some(self.codomain(NonZeroU64::new(small)?).evaluate(input).into()),
            Err(_) => Some(stream(&self.key("prf stream", size), size, input)),
        }
    }

    /// The function into `0..size`, with its keys prepared.
    pub fn codomain(&self, size: NonZeroU64) -> Codomain {
        let big = BigUint::from(size.get());
        Codomain {
            size: size.get(),
            block: Aes256::new(self.key("prf block", &big).as_bytes().into()),
            stream: self.key("prf stream", &big),
        }
    }

    fn key(&self, route: &str, size: &BigUint) -> Seed {
        self.seed.derive(&[route.as_bytes(), &size.to_bytes_le()].concat())
    }
}

fn stream(key: &Seed, size: &BigUint, input: &[u8]) -> BigUint {
    let mut bytes = vec![0; size.bits().div_ceil(8) as usize + 16];
    ctr::Ctr128BE::<Aes256>::new(key.derive(input).as_bytes().into(), &Block::default())
        .apply_keystream(&mut bytes);
    (BigUint::from_bytes_le(&bytes) * size) >> (8 * bytes.len())
}

/// The function for one seed and one codomain below `2^64`.
#[derive(Clone)]
pub struct Codomain {
    size: u64,
    block: Aes256,
    stream: Seed,
}

impl Codomain {
    /// The value of `input`.
    pub fn evaluate(&self, input: &[u8]) -> u64 {
        match Block::try_from(input) {
            Ok(mut block) => {
                self.block.encrypt_block(&mut block);
                self.reduce(block)
            }
            Err(_) => {
                stream(&self.stream, &self.size.into(), input).iter_u64_digits().next().unwrap_or(0)
            }
        }
    }

    /// The batched path: calls `output(i, value of input(i))` for each `i` in `0..count`.
    #[inline]
    pub fn evaluate_blocks(
        &self,
        count: usize,
        mut input: impl FnMut(usize) -> [u8; 16],
        mut output: impl FnMut(usize, u64),
    ) {
        let mut buffer = [Block::default(); RUN];
        for start in (0..count).step_by(RUN) {
            let blocks = &mut buffer[..RUN.min(count - start)];
            for (i, block) in (start..).zip(blocks.iter_mut()) {
                *block = input(i).into();
            }
            self.block.encrypt_blocks(blocks);
            for (i, block) in (start..).zip(blocks.iter()) {
                output(i, self.reduce(*block));
            }
        }
    }

    #[inline]
    fn reduce(&self, block: Block) -> u64 {
        let (y, size) = (u128::from_le_bytes(block.into()), u128::from(self.size));
        let low = (u128::from(y as u64) * size) >> 64;
        (((y >> 64) * size + low) >> 64) as u64
    }
}

impl fmt::Debug for Codomain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codomain").field("size", &self.size).finish_non_exhaustive()
    }
}

/// The natural logarithm of a factor by which the block route can make an event more likely.
///
/// The event may depend on `values` distinct inputs, with codomains of at most
/// `size`. With AES a random permutation, a given value has probability at most
/// `(2^128/γ + 1) / (2^128 − values)` whatever the others were. That is `1/γ`
/// times at most `1 + 2(γ + values)/2^128`, and the factors multiply.
pub fn ln_bias(values: f64, size: f64) -> f64 {
    values * 2.0 * (size + values) / u128::MAX as f64
}
