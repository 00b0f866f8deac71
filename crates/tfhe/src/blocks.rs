//! Encrypted values as blocks, and decrypted blocks as Rust values.

use crate::{BLOCK_BITS, Error, MESSAGES};
use tfhe::integer::{IntegerCiphertext, RadixCiphertext, U256};
use tfhe::shortint::Ciphertext;
use tfhe::{FheInt, FheIntId, FheUint, FheUintId};

/// An encrypted value: an integer, a shortint block, or a `Vec` of them such as a byte string.
pub trait IntoBlocks {
    /// The blocks of each integer in the value, lowest first. Carries stay within an integer.
    fn into_blocks(self) -> Vec<Vec<Ciphertext>>;
}

impl IntoBlocks for Ciphertext {
    fn into_blocks(self) -> Vec<Vec<Ciphertext>> {
        vec![vec![self]]
    }
}

impl IntoBlocks for RadixCiphertext {
    fn into_blocks(self) -> Vec<Vec<Ciphertext>> {
        vec![self.blocks().to_vec()]
    }
}

impl<Id: FheUintId> IntoBlocks for FheUint<Id> {
    fn into_blocks(self) -> Vec<Vec<Ciphertext>> {
        self.into_raw_parts().0.into_blocks()
    }
}

impl<Id: FheIntId> IntoBlocks for FheInt<Id> {
    fn into_blocks(self) -> Vec<Vec<Ciphertext>> {
        vec![self.into_raw_parts().0.blocks().to_vec()]
    }
}

impl<T: IntoBlocks> IntoBlocks for Vec<T> {
    fn into_blocks(self) -> Vec<Vec<Ciphertext>> {
        self.into_iter().flat_map(T::into_blocks).collect()
    }
}

/// A Rust value that an entry's limbs can be read as.
pub trait FromBlocks: Sized {
    /// The value with these little-endian bytes, if they are the right number.
    fn from_le_bytes(bytes: Vec<u8>) -> Option<Self>;
}

macro_rules! integers {
    ($($int:ty)*) => {$(
        impl FromBlocks for $int {
            fn from_le_bytes(bytes: Vec<u8>) -> Option<Self> {
                bytes.try_into().ok().map(<$int>::from_le_bytes)
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

impl FromBlocks for U256 {
    fn from_le_bytes(bytes: Vec<u8>) -> Option<Self> {
        let ([low, high], []) = bytes.as_chunks() else { return None };
        Some((u128::from_le_bytes(*low), u128::from_le_bytes(*high)).into())
    }
}

impl FromBlocks for Vec<u8> {
    fn from_le_bytes(bytes: Vec<u8>) -> Option<Self> {
        Some(bytes)
    }
}

/// The integer or byte string in an entry's `limbs`. Its size is rounded up to whole bytes.
pub fn from_blocks<T: FromBlocks>(limbs: &[u64]) -> Result<T, Error> {
    let byte = |blocks: &[u64]| {
        blocks.iter().rev().fold(0, |high, &block| high << BLOCK_BITS | block as u8)
    };
    let are_blocks = limbs.iter().all(|&limb| limb < MESSAGES);
    (are_blocks
        .then(|| T::from_le_bytes(limbs.chunks(8 / BLOCK_BITS).map(byte).collect()))
        .flatten())
    .ok_or(Error::Value { expected: std::any::type_name::<T>(), found: BLOCK_BITS * limbs.len() })
}
