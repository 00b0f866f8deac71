//! Packed sums as bytes. Each GLWE ciphertext is its 2048 mask words and then one body word
//! for each of its sums, all rounded to their top bits and written lowest bit first.

use crate::encoding::Encoding;
use crate::keys::PACKED;
use cipherpress_he::Error;

pub(crate) fn size(encoding: &Encoding, sums: u64) -> u64 {
    let masks = u128::from(sums).next_multiple_of(PACKED as u128) * u128::from(encoding.mask_bits);
    let bytes = (masks + u128::from(sums) * u128::from(encoding.body_bits)).div_ceil(8);
    bytes.try_into().unwrap_or(u64::MAX)
}

/// The bits of each stored word.
fn widths(encoding: &Encoding, sums: u64) -> impl Iterator<Item = u32> {
    (0..sums).step_by(PACKED).flat_map(move |first| {
        let bodies = std::iter::repeat_n(encoding.body_bits, PACKED.min((sums - first) as usize));
        std::iter::repeat_n(encoding.mask_bits, PACKED).chain(bodies)
    })
}

/// Rounds and writes `words`: whole masks and bodies, of which the last body may be cut short.
pub(crate) fn write(
    encoding: &Encoding,
    sums: u64,
    words: impl IntoIterator<Item = u64>,
) -> Vec<u8> {
    let (mut bytes, mut pending, mut count) = (Vec::new(), 0u64, 0);
    for (bits, word) in widths(encoding, sums).zip(words) {
        pending |= (word.wrapping_add(1 << (63 - bits)) >> (64 - bits)) << count;
        count += bits;
        while count >= 8 {
            bytes.push(pending as u8);
            (pending, count) = (pending >> 8, count - 8);
        }
    }
    bytes.extend((count > 0).then_some(pending as u8));
    bytes
}

/// The words that [`write`] kept, back at the top of 64 bits.
pub(crate) fn read(encoding: &Encoding, sums: u64, sealed: &[u8]) -> Result<Vec<u64>, Error> {
    if sealed.len() as u64 != size(encoding, sums) {
        return Err(Error::Malformed);
    }
    let (mut bytes, mut pending, mut count) = (sealed.iter(), 0u64, 0);
    let word = |bits| {
        while count < bits {
            pending |= u64::from(bytes.next().copied().unwrap_or(0)) << count;
            count += 8;
        }
        let word = pending << (64 - bits);
        (pending, count) = (pending >> bits, count - bits);
        word
    };
    Ok(widths(encoding, sums).map(word).collect())
}
