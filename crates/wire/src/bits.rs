//! Words on the torus, kept to their top bits and written lowest bit first.

/// Rounds each word to its width, which is from 1 to 64, and packs them.
pub fn pack(words: impl IntoIterator<Item = (u64, u32)>) -> Vec<u8> {
    let (mut bytes, mut pending, mut held) = (Vec::new(), 0u128, 0);
    for (word, width) in words {
        let rounded = word.wrapping_add((1 << 63) >> (width - 1) >> 1) >> (64 - width);
        pending |= u128::from(rounded) << held;
        held += width;
        if held >= 64 {
            bytes.extend((pending as u64).to_le_bytes());
            (pending, held) = (pending >> 64, held - 64);
        }
    }
    bytes.extend(&pending.to_le_bytes()[..held.div_ceil(8) as usize]);
    bytes
}

/// The words that [`pack`] kept, back at the top of 64 bits. Missing bytes count as zero.
pub fn unpack(bytes: &[u8], widths: impl IntoIterator<Item = u32>) -> impl Iterator<Item = u64> {
    let (mut chunks, mut pending, mut held) = (bytes.chunks(8), 0u128, 0);
    widths.into_iter().map(move |width| {
        if held < width {
            let chunk = chunks.next().unwrap_or_default();
            pending |=
                chunk.iter().rev().fold(0, |high, &byte| high << 8 | u128::from(byte)) << held;
            held += 64;
        }
        let word = (pending as u64) << (64 - width);
        (pending, held) = (pending >> width, held - width);
        word
    })
}

/// Adds up packings of words with these `widths`.
pub fn add<I: IntoIterator<Item = u32>>(packings: &[&[u8]], widths: impl Fn() -> I) -> Vec<u8> {
    let mut readers: Vec<_> = packings.iter().map(|bytes| unpack(bytes, widths())).collect();
    let mut sum = || readers.iter_mut().filter_map(Iterator::next).fold(0, u64::wrapping_add);
    pack(widths().into_iter().map(|width| (sum(), width)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_come_back_rounded() {
        let words =
            [(0x17ff << 48, 4), (u64::MAX, 9), (0x18 << 56, 4), (u64::MAX - 5, 64), (1 << 62, 1)];
        let (bytes, widths) = (pack(words), || words.map(|word| word.1));
        assert_eq!(bytes.len(), 11);
        assert_eq!(
            unpack(&bytes, widths()).collect::<Vec<_>>(),
            [1 << 60, 0, 2 << 60, u64::MAX - 5, 1 << 63]
        );
        assert_eq!(
            unpack(&add(&[&bytes, &bytes], widths), widths()).collect::<Vec<_>>(),
            [2 << 60, 0, 4 << 60, u64::MAX - 11, 0]
        );
    }
}
