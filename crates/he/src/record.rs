//! One position of the input.

use std::ops::RangeInclusive;

/// One position of the input: a flag, and a payload that counts where the flag is not zero.
///
/// A lone ciphertext converts to a record with no payload.
#[derive(Clone, Debug)]
pub struct Record<C> {
    flag: C,
    limbs: Vec<C>,
    payload: Vec<u8>,
    /// From the shortest payload to the longest, if they were given one by one.
    payload_sizes: Option<RangeInclusive<usize>>,
}

impl<C> Record<C> {
    /// A record that is present exactly when `flag` encrypts something other than zero.
    pub fn new(flag: C) -> Self {
        Self { flag, limbs: Vec::new(), payload: Vec::new(), payload_sizes: None }
    }

    /// Adds encrypted limbs. Each must encrypt zero if the flag does.
    pub fn with_limbs(self, limbs: impl IntoIterator<Item = C>) -> Self {
        Self { limbs: limbs.into_iter().collect(), ..self }
    }

    /// Adds bytes that the server knows in the clear. The client gets them only if the flag is set.
    ///
    /// Where a ciphertext holds many positions, these are the payloads of them all, end to end. Those
    /// past the end of the vector may be left out. Only a plan can then tell where each one ends, so the
    /// one-call form needs [`Self::with_payloads`].
    pub fn with_payload(self, payload: impl Into<Vec<u8>>) -> Self {
        Self { payload: payload.into(), payload_sizes: None, ..self }
    }

    /// Adds a payload for each position of a ciphertext that holds many. All must have one size.
    ///
    /// Those past the end of the vector may be left out.
    pub fn with_payloads(self, payloads: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut payload = Vec::new();
        let mut shortest = usize::MAX;
        let mut longest = 0;
        for own in payloads {
            let bytes = own.as_ref();
            shortest = shortest.min(bytes.len());
            longest = longest.max(bytes.len());
            payload.extend_from_slice(bytes);
        }
        let payload_sizes = (longest > 0).then_some(shortest..=longest);
        Self { payload, payload_sizes, ..self }
    }

    /// The flag.
    pub fn flag(&self) -> &C {
        &self.flag
    }

    /// The encrypted limbs.
    pub fn limbs(&self) -> &[C] {
        &self.limbs
    }

    /// The clear payload.
    pub fn payload(&self) -> &[u8] {
        &self.payload
    }

    /// The bytes of the shortest and the longest of [its payloads](Self::with_payloads), if any has some.
    #[doc(hidden)]
    pub fn payload_sizes(&self) -> Option<RangeInclusive<usize>> {
        self.payload_sizes.clone()
    }

    /// The flag, and then the limbs.
    pub fn into_ciphertexts(self) -> impl Iterator<Item = C> {
        std::iter::once(self.flag).chain(self.limbs)
    }
}

impl<C> From<C> for Record<C> {
    fn from(flag: C) -> Self {
        Self::new(flag)
    }
}
