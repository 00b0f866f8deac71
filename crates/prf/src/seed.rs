use hmac::{Hmac, KeyInit, Mac};
use rand_core::CryptoRng;
use sha2::Sha256;

/// 32 bytes from which all of a digest's cells and tags follow.
///
/// A seed travels with its digest, so it is not a secret. It must be drawn
/// independently of the data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Seed([u8; 32]);

impl Seed {
    /// Draws a fresh seed.
    pub fn random<R: CryptoRng + ?Sized>(rng: &mut R) -> Self {
        let mut bytes = [0; 32];
        rng.fill_bytes(&mut bytes);
        Self(bytes)
    }

    /// A stored seed.
    pub const fn from_bytes(bytes: [u8; 32]) -> Self {
        Self(bytes)
    }

    /// The bytes to store.
    pub const fn as_bytes(&self) -> &[u8; 32] {
        &self.0
    }

    /// An independent seed for each `purpose`: HMAC-SHA-256 under this one.
    pub fn derive(&self, purpose: &[u8]) -> Self {
        // HMAC pads a short key with zeros to one block.
        let mut key = [0; 64];
        key[..32].copy_from_slice(&self.0);
        Self(Hmac::<Sha256>::new(&key.into()).chain_update(purpose).finalize().into_bytes().into())
    }
}
