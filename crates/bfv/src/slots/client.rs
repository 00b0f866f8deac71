use super::{NAME, model};
use crate::encoding::Encoding;
use crate::transform::Transform;
use crate::{Client, Error, Reading};
use cipherpress_algebra::{Ring, SmallRing};
use cipherpress_he::{self as he, Decryptor, Identity, Shape};
use fhe::bfv::{BfvParameters, Ciphertext, SecretKey};
use std::sync::Arc;

/// The key holder's side of a [`SlotServer`](crate::SlotServer). Each value is one slot.
#[derive(Debug)]
pub struct SlotClient(Client);

impl SlotClient {
    /// The client of `secret`. `parameters` need only equal those that made it.
    pub fn new(secret: &SecretKey, parameters: &Arc<BfvParameters>) -> Result<Self, Error> {
        Client::new(secret, parameters, Reading::Slots).map(Self)
    }

    /// As [`Client::noise_budget`].
    pub fn noise_budget(&self, ciphertext: &Ciphertext) -> Result<u32, Error> {
        self.0.noise_budget(ciphertext)
    }
}

impl Decryptor for SlotClient {
    type Ring = SmallRing;
    type Value = u64;

    fn identity(&self) -> Identity {
        self.0.setting.identity(NAME, self.0.slots.as_ref().map(Transform::root))
    }

    fn ring(&self, encoding: &[u8], source: usize) -> Result<SmallRing, he::Error> {
        self.0.ring(encoding, source)
    }

    fn open(&self, shape: &Shape, sealed: &[u8]) -> Result<Vec<u64>, he::Error> {
        let (setting, encoding) = (&self.0.setting, Encoding::from_bytes(shape.encoding())?);
        let blocks = model::blocks(setting, shape).map_err(|_| he::Error::Malformed)?;
        encoding.check(setting.degree(), 1, sealed)?;
        let (slots, mut sums) =
            (self.0.value(&self.0.decrypt(&encoding, sealed)?, 0), vec![0; shape.lanes().len()]);
        for row in slots.chunks(blocks.row) {
            for block in blocks.ranges() {
                sums.iter_mut()
                    .zip(&row[block])
                    .for_each(|(sum, part)| *sum = setting.ring.add(sum, part));
            }
        }
        Ok(sums)
    }

    fn value(&self, slots: &[u64], _label: u16) -> u64 {
        slots.first().copied().unwrap_or(0)
    }
}
