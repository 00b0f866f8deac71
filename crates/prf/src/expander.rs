use crate::Seed;
use aes::cipher::{BlockCipherEncrypt, KeyInit};
use aes::{Aes256, Block};
use std::fmt;

/// Gives each input of one fixed width up to 255 pseudorandom 128-bit blocks.
///
/// For inputs of up to 15 bytes, block `i` is `AES-256(HMAC(seed, "expander short"), input ‖ zeros ‖ i)`.
/// For longer ones it is `AES-256(HMAC(HMAC(seed, "expander long"), input), zeros ‖ i)`.
#[derive(Clone)]
pub struct Expander {
    short: Aes256,
    long: Seed,
}

impl Expander {
    /// The function for `seed`.
    pub fn new(seed: &Seed) -> Self {
        Self {
            short: Aes256::new(seed.derive(b"expander short").as_bytes().into()),
            long: seed.derive(b"expander long"),
        }
    }

    /// Replaces `out` with the blocks in `numbers` of each input. Batches are many times faster a block.
    pub fn expand<'a>(
        &self,
        inputs: impl Iterator<Item = (&'a [u8], std::ops::Range<u8>)>,
        out: &mut Vec<[u8; 16]>,
    ) {
        out.clear();
        let mut done = 0;
        for (input, numbers) in inputs {
            let (start, mut block) = (out.len(), [0; 16]);
            if input.len() < block.len() {
                block[..input.len()].copy_from_slice(input);
            }
            let block = u128::from_le_bytes(block);
            out.extend(numbers.map(|number| (block | u128::from(number) << 120).to_le_bytes()));
            if input.len() >= 16 {
                self.short.encrypt_blocks(Block::cast_slice_from_core_mut(&mut out[done..start]));
                let cipher = Aes256::new(self.long.derive(input).as_bytes().into());
                cipher.encrypt_blocks(Block::cast_slice_from_core_mut(&mut out[start..]));
                done = out.len();
            }
        }
        self.short.encrypt_blocks(Block::cast_slice_from_core_mut(&mut out[done..]));
    }
}

impl fmt::Debug for Expander {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Expander").finish_non_exhaustive()
    }
}
