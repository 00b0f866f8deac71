use cipherpress_algebra::{Ring, Scalars};
use cipherpress_prf::{Codomain, Prf, Seed, ln_bias};
use std::num::NonZeroU64;

const PIECE_BITS: u32 = 32;
const PIECES: NonZeroU64 = NonZeroU64::new(1 << PIECE_BITS).unwrap();

/// Sums `Σ r_d · m_d` with pseudorandom multipliers of a few bits.
///
/// If an answer was found without them and is wrong at some position, at most
/// one multiplier there makes each check agree.
#[derive(Clone, Debug)]
pub struct Checks {
    prf: Codomain,
    count: usize,
    bits: u32,
}

impl Checks {
    /// The most bits of assurance.
    pub const MAX_BITS: u32 = 160;

    /// Checks worth at least `assurance` bits over a ring with these `scalars`, if it can give them.
    pub fn new(scalars: &Scalars, assurance: u32, seed: &Seed) -> Option<Self> {
        let widest = (1..=assurance.min(Self::MAX_BITS))
            .rev()
            .find(|&bits| u64::from(bits) < scalars.order().bits() && scalars.separates(bits));
        let count = if assurance == 0 { 0 } else { assurance.div_ceil(widest?) };
        let (prf, bits) =
            (Prf::new(&seed.derive(b"checks")).codomain(PIECES), assurance.div_ceil(count.max(1)));
        (assurance <= Self::MAX_BITS).then_some(Self { prf, count: count as usize, bits })
    }

    /// The number of sums.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The bits of each multiplier.
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The words that [`Self::columns`] writes for a position.
    pub fn words(&self) -> usize {
        self.count * self.bits.div_ceil(64) as usize
    }

    /// The probability that a wrong answer passes, for a vector of `length` positions.
    pub fn failure(&self, length: u64) -> f64 {
        let bias = ln_bias(length as f64 * f64::from(Self::MAX_BITS), PIECES.get() as f64);
        libm::exp2(-f64::from(self.bits * self.count as u32)) * libm::exp(bias)
    }

    /// Writes the multipliers of the positions from `start` on, with `stride` words to a position.
    ///
    /// A position's multipliers are consecutive bits of `PRF(2^32, position ‖ i)` for `i` from 0 up.
    pub fn columns(&self, start: u64, out: &mut [u64], stride: usize) {
        let pieces = (self.count as u32 * self.bits).div_ceil(PIECE_BITS) as usize;
        let mut stream = vec![0u64; out.len().div_ceil(stride.max(1)) * pieces];
        let input = |i: usize| {
            (u128::from(start + (i / pieces) as u64) | ((i % pieces) as u128) << 96).to_le_bytes()
        };
        self.prf.evaluate_blocks(stream.len(), input, |i, piece| stream[i] = piece);
        for (out, pieces) in out.chunks_mut(stride.max(1)).zip(stream.chunks(pieces.max(1))) {
            let (mut pieces, mut pending, mut held) = (pieces.iter(), 0u128, 0);
            let widths = (0..self.bits).step_by(64).map(|from| (self.bits - from).min(64)).cycle();
            for (word, width) in out[..self.words()].iter_mut().zip(widths) {
                while held < width {
                    pending |= u128::from(pieces.next().copied().unwrap_or(0)) << held;
                    held += PIECE_BITS;
                }
                *word = pending as u64 & u64::MAX >> (64 - width);
                (pending, held) = (pending >> width, held - width);
            }
        }
    }

    /// Whether `sums`, each with `slots` elements, are the checks of `entries`.
    pub fn agree<'a, R: Ring<Element: 'a>>(
        &self,
        ring: &R,
        entries: impl IntoIterator<Item = (u64, &'a [R::Element])>,
        sums: &[R::Element],
        slots: usize,
    ) -> bool {
        let (mut rest, mut column) = (sums.to_vec(), vec![0; self.words()]);
        for (position, values) in entries {
            self.columns(position, &mut column, self.words());
            for (sums, words) in
                rest.chunks_mut(slots).zip(column.chunks(self.bits.div_ceil(64).max(1) as usize))
            {
                let multiplier = ring.element(words);
                sums.iter_mut()
                    .zip(values)
                    .for_each(|(sum, v)| *sum = ring.sub(sum, &ring.mul(v, &multiplier)));
            }
        }
        rest.iter().all(|sum| ring.is_zero(sum))
    }
}
