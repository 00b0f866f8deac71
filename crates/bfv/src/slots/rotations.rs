use crate::Error;
use crate::encoding::Encoding;
use fhe::bfv::{EvaluationKey, EvaluationKeyBuilder, SecretKey};
use rand_core::CryptoRng;
use std::fmt;

/// The rotation keys that a plan for a [`SlotServer`](crate::SlotServer) needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rotations {
    level: usize,
    steps: Vec<usize>,
}

/// The caller's randomness, under the version of `rand_core` that `fhe` takes.
struct Adapter<'a, R: ?Sized>(&'a mut R);

impl<R: CryptoRng + ?Sized> rand_core_09::RngCore for Adapter<'_, R> {
    fn next_u32(&mut self) -> u32 {
        self.0.next_u32()
    }

    fn next_u64(&mut self) -> u64 {
        self.0.next_u64()
    }

    fn fill_bytes(&mut self, bytes: &mut [u8]) {
        self.0.fill_bytes(bytes);
    }
}

impl<R: CryptoRng + ?Sized> rand_core_09::CryptoRng for Adapter<'_, R> {}

impl Rotations {
    /// What a plan for a [`SlotServer`](crate::SlotServer) needs, given its `encodings()`.
    ///
    /// Gives `None` if they are not BFV's. `Some` does not show that the plan is for slots: a plan for
    /// a [`Server`](crate::Server) needs no keys, but its encodings are those of a slot plan that
    /// rotates by 1 at level 0.
    pub fn of<'a>(encodings: impl IntoIterator<Item = &'a [u8]>) -> Option<Self> {
        Encoding::from_bytes(encodings.into_iter().next()?)
            .ok()
            .map(|encoding| Self::new(&encoding))
    }

    pub(super) fn new(encoding: &Encoding) -> Self {
        let mut steps = vec![1, encoding.baby];
        steps.dedup();
        Self { level: encoding.level, steps }
    }

    /// The ciphertext level to make the keys for. One with more moduli works too, but more slowly.
    pub fn level(&self) -> usize {
        self.level
    }

    /// The column rotations.
    pub fn steps(&self) -> &[usize] {
        &self.steps
    }

    /// Makes just these keys.
    pub fn generate<R: CryptoRng + ?Sized>(
        &self,
        secret: &SecretKey,
        rng: &mut R,
    ) -> Result<EvaluationKey, Error> {
        let mut builder = EvaluationKeyBuilder::new_leveled(secret, self.level, self.level)?;
        for &step in &self.steps {
            builder.enable_column_rotation(step)?;
        }
        Ok(builder.build(&mut Adapter(rng))?)
    }
}

impl fmt::Display for Rotations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "keys for column rotations by {:?} at level {}", self.steps, self.level)
    }
}
