//! Packed sums as bytes. Each GLWE ciphertext is its 2048 mask words and then one body word for each of its sums.

use crate::encoding::Encoding;
use crate::keys::PACKED;
use cipherpress_he::Error;

pub(crate) fn size(encoding: &Encoding, sums: u64) -> u64 {
    let masks = u128::from(sums).next_multiple_of(PACKED as u128) * u128::from(encoding.mask_bits);
    let bytes = (masks + u128::from(sums) * u128::from(encoding.body_bits)).div_ceil(8);
    bytes.try_into().unwrap_or(u64::MAX)
}

pub(crate) fn check(encoding: &Encoding, sums: u64, sealed: &[u8]) -> Result<(), Error> {
    if sealed.len() as u64 == size(encoding, sums) { Ok(()) } else { Err(Error::Malformed) }
}

/// The bits of each stored word.
pub(crate) fn widths(encoding: &Encoding, sums: u64) -> impl Iterator<Item = u32> {
    (0..sums).step_by(PACKED).flat_map(move |first| {
        let bodies = std::iter::repeat_n(encoding.body_bits, PACKED.min((sums - first) as usize));
        std::iter::repeat_n(encoding.mask_bits, PACKED).chain(bodies)
    })
}
