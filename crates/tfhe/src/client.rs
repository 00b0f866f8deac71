//! The key holder's side: derives the keys that sums are packed under, and decrypts them.

use crate::encoding::Encoding;
use crate::error::Error;
use crate::input::Inputs;
use crate::keys::{self, FullKey, GLWE_WORDS, KeyParameters, Material, PACKED, PackingKey};
use crate::model::Parameters;
use crate::moduli::CIPHERTEXT_MODULUS;
use crate::noise::{ALARM_LEVEL, ALARM_SHARE};
use crate::symbols::Symbols;
use cipherpress_he::{self as he, Decryptor, Fault, Identity, Shape};
use cipherpress_lattice::{self as lattice, PackingSecret};
use rand_core::CryptoRng;
use rayon::prelude::*;
use std::fmt;
use tfhe::core_crypto::prelude::*;
use zeroize::{Zeroize, Zeroizing};

/// BLAKE3's context for all that is derived from a client key. Stored keys and digests depend on it.
const DERIVATION: &str = "cipherpress tfhe client 1";

/// The key holder's side. All that it holds follows from the `ClientKey`, so it needs no storing.
pub struct Client {
    parameters: KeyParameters,
    key_hash: [u8; 32],
    /// The key of the blocks, one bit a word.
    block_key: Zeroizing<Vec<u64>>,
    /// The key that a full packing key packs sums under, one bit a word.
    packed_key: Zeroizing<Vec<u64>>,
    /// Those of a small packing key.
    small: PackingSecret,
}

/// One LWE sum after decryption. Its two fields make up the exact phase, so they are wiped as it is.
#[derive(Clone, Copy, Default)]
struct Decrypted {
    value: u64,
    /// As a fraction of what would have changed the value, from −1 to 1.
    noise: f64,
}

impl zeroize::DefaultIsZeroes for Decrypted {}

impl Decrypted {
    fn new(phase: u32, modulus: u64) -> Self {
        // In fixed point: the value before the point, and 64 bits of noise after it.
        let scaled = (u128::from(phase) << 32) * u128::from(modulus);
        let nearest = ((scaled + (1 << 63)) >> 64) as u64;
        let signed_fraction = scaled as i64;
        Self {
            value: nearest % modulus,
            noise: signed_fraction as f64 / (CIPHERTEXT_MODULUS / 2.0),
        }
    }
}

impl Client {
    /// The client of a `tfhe::ClientKey`, or of a `ClientKey` or `RadixClientKey` of tfhe's `integer` API.
    pub fn new(key: &impl AsRef<tfhe::integer::ClientKey>) -> Result<Self, Error> {
        let key: &tfhe::shortint::ClientKey = key.as_ref().as_ref();
        let parameters = KeyParameters::new(&key.parameters())?;
        let block_key = Zeroizing::new(key.encryption_key().as_ref().to_vec());

        let material: Zeroizing<Vec<u8>> =
            Zeroizing::new(block_key.iter().map(|&bit| bit as u8).collect());
        let mut hasher = blake3::Hasher::new_derive_key(DERIVATION);
        let mut stream = hasher.update(&material).finalize_xof();
        let mut key_hash = [0; 32];
        stream.fill(&mut key_hash);
        let packed_key = draw_packed_key(&mut stream);
        hasher.zeroize();
        stream.zeroize();

        // tfhe subtracts the mask times the key from the body, and the core adds it.
        let negated = block_key.iter().map(|&bit| (bit as i8).wrapping_neg()).collect();
        let small = PackingSecret::new(parameters.small_sizes(), Zeroizing::new(negated))
            .map_err(|_| Error::NOT_BINARY)?;
        Ok(Self { parameters, key_hash, block_key, packed_key, small })
    }

    /// Makes the key that a server needs beside the `ServerKey`. One serves any number of digests.
    ///
    /// It has 7.5 MB under tfhe's default parameters.
    pub fn small_packing_key<R: CryptoRng + ?Sized>(
        &self,
        mut rng: &mut R,
    ) -> Result<PackingKey, Error> {
        self.small_key(true, &mut rng)
    }

    /// The same key in 0.8 MB, without the part that lets thousands of sums share one mask.
    ///
    /// Digests of long records are then about three times as large.
    pub fn small_packing_key_without_shared_masks<R: CryptoRng + ?Sized>(
        &self,
        mut rng: &mut R,
    ) -> Result<PackingKey, Error> {
        self.small_key(false, &mut rng)
    }

    fn small_key(&self, shares_masks: bool, rng: &mut dyn CryptoRng) -> Result<PackingKey, Error> {
        let key = lattice::PackingKey::generate(&self.small, shares_masks, rng)
            .map_err(|_| Error::NOT_BINARY)?;
        Ok(PackingKey::new(self.parameters, self.key_hash, Material::Small(key.into())))
    }

    /// Makes a full packing key, for a server that has only the first release. It has 33.6 MB, and
    /// takes 134 MB more once used. [`Self::small_packing_key`] also gives smaller digests.
    pub fn packing_key<R: CryptoRng + ?Sized>(&self, mut rng: &mut R) -> PackingKey {
        let from = LweSecretKey::from_container(self.block_key.as_slice());
        let to = GlweSecretKey::from_container(self.packed_key.as_slice(), PolynomialSize(PACKED));
        let key = FullKey::generate(&from, &to, &mut rng);
        PackingKey::new(self.parameters, self.key_hash, Material::Full(key.into()))
    }

    /// What the client plans with. It gives the plans of a [`Server`](crate::Server) for this key and `inputs`.
    ///
    /// They are for a full packing key, unless [told otherwise](Parameters::with_small_key).
    pub fn parameters(&self, inputs: Inputs) -> Result<Parameters, Error> {
        Parameters::for_key(self.key_hash, self.parameters, inputs)
    }

    /// Each sublane of each cell.
    fn decrypt(
        &self,
        shape: &Shape,
        encoding: &Encoding,
        sealed: &[u8],
    ) -> Result<Zeroizing<Vec<Decrypted>>, he::Error> {
        let phases = self.stored_phases(shape, encoding, sealed)?;
        let (before_ring, in_ring) = phases.split_at(encoding.counts(shape).before_ring as usize);
        let mut before_ring = before_ring.iter();
        let mut in_ring = in_ring.iter();
        let sublanes = encoding.sublanes(shape);
        let sums = shape.cells() as usize * sublanes.len();

        // A vector that grew would leave its old buffer unwiped.
        let mut decrypted = Zeroizing::new(Vec::with_capacity(sums));
        for sublane in sublanes.iter().cycle().take(sums) {
            let is_in_ring = encoding.is_in_ring(sublane.symbol.source);
            let phase = if is_in_ring { in_ring.next() } else { before_ring.next() };
            decrypted.push(Decrypted::new(*phase.ok_or(he::Error::Malformed)?, sublane.modulus));
        }
        Ok(decrypted)
    }

    /// The top half of each stored sum's phase, in their stored order.
    fn stored_phases(
        &self,
        shape: &Shape,
        encoding: &Encoding,
        sealed: &[u8],
    ) -> Result<Zeroizing<Vec<u32>>, he::Error> {
        let form = encoding.sealed(shape);
        form.check(sealed)?;
        let mut all = Zeroizing::new(Vec::with_capacity(form.sums as usize));
        if let Some(packing) = encoding.small_packing() {
            let phases = self.small.phases(packing, form.sums, sealed);
            all.extend(phases.iter().map(|phase| (phase >> (u128::BITS - u32::BITS)) as u32));
            return Ok(all);
        }
        // The top half of each word holds all its stored bits.
        const { assert!(Encoding::MAX_BITS <= u32::BITS) };
        let words: Vec<_> = form.unpack(sealed).map(|word| (word >> 32) as u32).collect();
        let by_glwe: Vec<_> =
            words.par_chunks(GLWE_WORDS).map(|glwe| phases(&self.packed_key, glwe)).collect();
        all.extend(by_glwe.iter().flat_map(|phases| phases.iter()));
        Ok(all)
    }
}

/// The noise formulas assume that half the key's bits are set, so heavier keys are passed over.
fn draw_packed_key(stream: &mut blake3::OutputReader) -> Zeroizing<Vec<u64>> {
    let mut bytes = Zeroizing::new([0u8; PACKED / 8]);
    loop {
        stream.fill(bytes.as_mut());
        let weight: u32 = bytes.iter().map(|byte| byte.count_ones()).sum();
        if weight as usize <= PACKED / 2 {
            break;
        }
    }
    Zeroizing::new((0..PACKED).map(|i| u64::from(bytes[i / 8] >> (i % 8) & 1)).collect())
}

/// `body − mask·key` modulo `X^PACKED + 1`, for a mask followed by up to `PACKED` words of its body.
///
/// Exact phases and their ciphertext would give the key away, and tfhe's own decryption leaves the
/// product on the heap. This has no branch or address that depends on the key's bits.
fn phases(key: &[u64], glwe: &[u32]) -> Zeroizing<Vec<u32>> {
    let (mask, body) = glwe.split_at(PACKED);
    // The mask times `X^i` starts at word `PACKED − i` of this.
    let negated = mask.iter().map(|word| word.wrapping_neg());
    let shifts: Vec<_> = negated.chain(mask.iter().copied()).collect();
    let mut phases = Zeroizing::new(body.to_vec());
    for (i, &bit) in key.iter().enumerate() {
        let ones_if_set = (bit as u32).wrapping_neg();
        for (phase, word) in phases.iter_mut().zip(&shifts[PACKED - i..]) {
            *phase = phase.wrapping_sub(word & ones_if_set);
        }
    }
    phases
}

impl Decryptor for Client {
    type Ring = Symbols;
    type Value = u64;

    fn identity(&self) -> Identity {
        keys::identity(self.key_hash)
    }

    fn ring(&self, encoding: &[u8], source: usize) -> Result<Symbols, he::Error> {
        Encoding::from_bytes(encoding)?.ring(source)
    }

    fn open(&self, shape: &Shape, sealed: &[u8]) -> Result<Vec<u64>, he::Error> {
        let encoding = Encoding::of(shape)?;
        let decrypted = self.decrypt(shape, &encoding, sealed)?;
        let alarming = decrypted.iter().filter(|sum| sum.noise.abs() > ALARM_LEVEL).count();
        if alarming as f64 > ALARM_SHARE * decrypted.len() as f64 {
            return Err(he::Error::new(
                Fault::NoisySums,
                "the sums are far noisier than planned: declare the inputs' true noise, and check \
                 that the inputs, the server key and the packing key come from one client key",
            ));
        }

        // Back from sublanes to lanes, where the two bits of a split limb join again.
        let sublanes = encoding.sublanes(shape);
        let mut sums = vec![0; shape.sums() as usize];
        let cells = sums.chunks_mut(shape.lanes().len().max(1));
        for (cell, decrypted) in cells.zip(decrypted.chunks(sublanes.len().max(1))) {
            for (sublane, sum) in sublanes.iter().zip(decrypted) {
                cell[sublane.lane] |= sum.value << sublane.symbol.bit;
            }
        }
        Ok(sums)
    }

    fn value(&self, slots: &[u64], _label: u16) -> u64 {
        slots.first().copied().unwrap_or(0)
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client").field("parameters", &self.parameters).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod measured_noise;
#[cfg(test)]
mod tests;
