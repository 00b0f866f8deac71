/// One position of the input: a flag, and a payload that counts where the flag is not zero.
///
/// A lone ciphertext converts to a record with no payload.
#[derive(Clone, Debug)]
pub struct Record<C> {
    pub(crate) flag: C,
    pub(crate) limbs: Vec<C>,
    pub(crate) payload: Vec<u8>,
}

impl<C> Record<C> {
    /// A record that is present exactly when `flag` encrypts something other than zero.
    pub fn new(flag: C) -> Self {
        Self { flag, limbs: Vec::new(), payload: Vec::new() }
    }

    /// Adds encrypted limbs. Each must encrypt zero if the flag does.
    pub fn with_limbs(self, limbs: impl IntoIterator<Item = C>) -> Self {
        Self { limbs: limbs.into_iter().collect(), ..self }
    }

    /// Adds bytes that the server knows in the clear. The client gets them only if the flag is set.
    pub fn with_payload(self, payload: impl Into<Vec<u8>>) -> Self {
        Self { payload: payload.into(), ..self }
    }
}

impl<C> From<C> for Record<C> {
    fn from(flag: C) -> Self {
        Self::new(flag)
    }
}

/// A non-zero position of the vector, as the key holder recovers it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry<V> {
    pub(crate) position: u64,
    pub(crate) value: V,
    pub(crate) limbs: Vec<V>,
    pub(crate) payload: Vec<u8>,
}

impl<V> Entry<V> {
    /// The position, from 0.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The plaintext of the ciphertext, or of a record's flag.
    pub fn value(&self) -> &V {
        &self.value
    }

    /// The plaintexts of a record's limbs.
    pub fn limbs(&self) -> &[V] {
        &self.limbs
    }

    /// A record's clear payload.
    pub fn payload(&self) -> &[u8] {
        &self.payload
    }
}
