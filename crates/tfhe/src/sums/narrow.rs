//! From 64-bit ciphertexts to tiles of 32-bit words.

use super::{TILE, Tile};

/// Appends the coordinates from `first` on of each symbol to `tiles`, negated where its sign says.
pub(super) struct Narrow<'a> {
    pub(super) symbols: &'a [&'a [u64]],
    pub(super) signs: &'a [bool],
    pub(super) first: usize,
    pub(super) tiles: &'a mut [Vec<Tile>],
}

/// The top half of `word`, negated if `sign` is all ones. Halves round to even, which has no bias.
#[inline(always)]
fn narrow(word: u64, sign: u32) -> u32 {
    let top = (word.wrapping_add(0x7fff_ffff).wrapping_add(word >> 32 & 1) >> 32) as u32;
    (top ^ sign).wrapping_sub(sign)
}

#[inline(always)]
fn tile(words: &[u64; TILE], sign: u32) -> Tile {
    let mut narrowed = [0; TILE];
    for i in 0..TILE {
        narrowed[i] = narrow(words[i], sign);
    }
    narrowed
}

impl pulp::WithSimd for Narrow<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        for (words, &negated) in self.symbols.iter().zip(self.signs) {
            let (sign, (whole, rest)) =
                (u32::from(negated).wrapping_neg(), words[self.first..].as_chunks());
            for (tiles, words) in self.tiles.iter_mut().zip(whole) {
                tiles.push(tile(words, sign));
            }
            if let Some(tiles) = self.tiles.get_mut(whole.len()) {
                let mut padded = [0; TILE];
                padded[..rest.len()].copy_from_slice(rest);
                tiles.push(tile(&padded, sign));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn narrowing_rounds_halves_to_even() {
        let words = [0x2_8000_0000, 0x3_8000_0000, 0x2_8000_0001, 0x3_7fff_ffff, u64::MAX];
        assert_eq!(words.map(|word| super::narrow(word, 0)), [2, 4, 3, 3, 0]);
        assert_eq!(super::narrow(5 << 32, u32::MAX), 5u32.wrapping_neg());
    }
}
