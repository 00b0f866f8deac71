//! The one thing that a client sends to a server, and its bytes.

use super::name::{Name, RECORDS};
use crate::{Error, Parameters, SecretKey};
use cipherpress_he::{self as he, Fault};
use cipherpress_lattice as lattice;
use cipherpress_wire::Format;
use rand_core::CryptoRng;
use std::fmt;
use std::sync::Arc;

const FORMAT: Format = Format::new(PackingKey::MAGIC, "SEAL packing key", 1);

/// All that a server needs of its client: the parameters, a name for the secret, and what packs slots.
///
/// It is public, and serves every plan. Any key of one secret serves all of its digests. Clones share
/// their memory.
#[derive(Clone)]
pub struct PackingKey {
    pub(super) name: Name,
    /// `None` in a key for records alone.
    pub(super) core: Option<Arc<lattice::PackingKey>>,
}

impl PackingKey {
    /// The first bytes of a stored key.
    #[doc(hidden)]
    pub const MAGIC: [u8; 8] = *b"CPRSSEAL";

    /// Makes the key for slots and for records. Under parameters whose slots cannot be packed, it is
    /// [that for records](Self::for_records).
    pub fn generate<R: CryptoRng + ?Sized>(
        secret: &SecretKey,
        mut rng: &mut R,
    ) -> Result<Self, Error> {
        Self::with_slots(secret, true, &mut rng)
    }

    /// The same key, without the part that makes up most of it.
    ///
    /// That part lets thousands of sums share one mask. It halves the digests of long payloads, and does
    /// nothing for those of flags alone.
    pub fn generate_without_shared_masks<R: CryptoRng + ?Sized>(
        secret: &SecretKey,
        mut rng: &mut R,
    ) -> Result<Self, Error> {
        Self::with_slots(secret, false, &mut rng)
    }

    /// The key for a [`RecordServer`](crate::RecordServer) alone, of about a hundred bytes.
    pub fn for_records(secret: &SecretKey) -> Result<Self, Error> {
        let hash = *secret.packing_secret()?.hash();
        Ok(Self { name: Name { parameters: secret.parameters().clone(), hash }, core: None })
    }

    /// The key for records that a plan's `identity` names. Such a key is no more than that name.
    #[doc(hidden)]
    pub fn for_records_of(identity: &he::Identity) -> Result<Self, Error> {
        Ok(Self { name: Name::in_identity(identity, &[RECORDS])?, core: None })
    }

    fn with_slots(
        secret: &SecretKey,
        shares_masks: bool,
        rng: &mut dyn CryptoRng,
    ) -> Result<Self, Error> {
        let parameters = secret.parameters();
        if parameters.slot_plaintexts().is_err() {
            return Self::for_records(secret);
        }
        let core = lattice::PackingKey::generate(&secret.packing_secret()?, shares_masks, rng)?;
        Ok(Self::of_core(parameters.clone(), core))
    }

    fn of_core(parameters: Parameters, core: lattice::PackingKey) -> Self {
        Self { name: Name { parameters, hash: *core.hash() }, core: Some(Arc::new(core)) }
    }

    /// The parameters of the secret.
    pub fn parameters(&self) -> &Parameters {
        &self.name.parameters
    }

    /// Whether it serves a [`SlotServer`](crate::SlotServer).
    pub fn packs_slots(&self) -> bool {
        self.core.is_some()
    }

    /// Whether it has the part that shares masks.
    pub fn shares_masks(&self) -> bool {
        self.core.as_ref().is_some_and(|core| core.shares_masks())
    }

    /// The bytes to store or send.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = FORMAT.writer();
        self.parameters().write(&mut writer);
        writer.u8(self.packs_slots().into());
        if let Some(core) = &self.core {
            core.write(&mut writer);
        } else {
            writer.raw(&self.name.hash);
        }
        writer.finish()
    }

    /// Reads a key from anyone. It takes up to ten times the memory of `bytes`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let mut reader = FORMAT.reader(bytes)?;
        let parameters = Parameters::read(&mut reader)?;
        let key = if reader.flag("slots")? {
            let core = lattice::PackingKey::read(&mut reader, parameters.key_sizes())?;
            reader.require(parameters.slot_plaintexts().is_ok(), "slots")?;
            Self::of_core(parameters, core)
        } else {
            Self { name: Name { parameters, hash: reader.array("key hash")? }, core: None }
        };
        reader.finish()?;
        Ok(key)
    }
}

/// The refusal of a server that was made without a key, when it is asked to compress.
pub(super) fn missing_key() -> he::Error {
    let text = "this server only plans and merges: make one from the client's packing key";
    he::Error::new(Fault::MissingKey, text)
}

impl fmt::Debug for PackingKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PackingKey")
            .field("parameters", self.parameters())
            .field("packs_slots", &self.packs_slots())
            .field("shares_masks", &self.shares_masks())
            .finish()
    }
}
