//! The BFV setting that `demo`, `plan` and `rates` use: p = 65537, and moduli of the sizes in `fhe`'s 128-bit parameters.

use crate::failure::Result;
use cipherpress::Plan;
use cipherpress::bfv::{FheRng, Inputs, Rotations, Server, SlotServer};
use fhe::bfv::{
    BfvParameters, BfvParametersBuilder, Ciphertext, Encoding, EvaluationKey, Plaintext, SecretKey,
};
use fhe_traits::{FheEncoder, FheEncrypter};
use std::sync::Arc;

pub(crate) const PLAINTEXT: u64 = 65537;

pub(crate) struct Bfv {
    pub(crate) parameters: Arc<BfvParameters>,
    pub(crate) secret: SecretKey,
    inputs: Inputs,
}

impl Bfv {
    /// For one record a ciphertext. The budget is what one plaintext product leaves, with a margin.
    pub(crate) fn for_records() -> Result<Self> {
        Self::new(4096, &[36, 36, 37], 55)
    }

    /// For one position a slot. The budget is what a sum of plaintext products leaves, with a margin.
    pub(crate) fn for_slots() -> Result<Self> {
        Self::new(8192, &[43, 43, 44, 44, 44], 150)
    }

    fn new(degree: usize, moduli_bits: &[usize], noise_budget: u32) -> Result<Self> {
        let mut builder = BfvParametersBuilder::new();
        let parameters = builder
            .set_degree(degree)
            .set_plaintext_modulus(PLAINTEXT)
            .set_moduli_sizes(moduli_bits)
            .build_arc()?;
        Ok(Self {
            secret: SecretKey::random(&parameters, &mut FheRng::new(rand::rng())),
            parameters,
            inputs: Inputs::new(noise_budget),
        })
    }

    pub(crate) fn server(&self) -> Result<Server> {
        Ok(Server::new(&self.parameters, self.inputs)?)
    }

    pub(crate) fn slot_server<'a>(&self) -> Result<SlotServer<'a>> {
        Ok(SlotServer::new(&self.parameters, self.inputs)?)
    }

    pub(crate) fn rotation_keys(&self, plan: &Plan) -> Result<EvaluationKey> {
        Ok(Rotations::of(plan)?.generate(&self.secret, &mut rand::rng())?)
    }

    pub(crate) fn encode(&self, slots: impl IntoIterator<Item = u64>) -> Result<Plaintext> {
        Ok(Plaintext::try_encode(
            &slots.into_iter().collect::<Vec<_>>(),
            Encoding::simd(),
            &self.parameters,
        )?)
    }

    pub(crate) fn encrypt(&self, slots: impl IntoIterator<Item = u64>) -> Result<Ciphertext> {
        Ok(self.secret.try_encrypt(&self.encode(slots)?, &mut FheRng::new(rand::rng()))?)
    }
}
