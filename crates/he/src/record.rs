/// One position of the input: a flag, and a payload that counts where the flag is not zero.
///
/// A lone ciphertext converts to a record with no payload.
#[derive(Clone, Debug)]
pub struct Record<C> {
    flag: C,
    limbs: Vec<C>,
    payload: Vec<u8>,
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

    /// The flag, the limbs and the clear payload.
    pub fn into_parts(self) -> (C, Vec<C>, Vec<u8>) {
        (self.flag, self.limbs, self.payload)
    }
}

impl<C> From<C> for Record<C> {
    fn from(flag: C) -> Self {
        Self::new(flag)
    }
}
