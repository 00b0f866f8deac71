//! The server for one position a slot.

use super::inputs::{Level, check_parameters};
use super::key::{PackingKey, missing_key};
use super::name::{Name, SLOTS};
use crate::{Ciphertext, Error, Form, Parameters};
use cipherpress_he::{self as he, Backend, Batch, Fault, Fit, Identity, Model, Profile, Shape};
use cipherpress_lattice::slots::{self as core, Coefficients, SlotModel};
use cipherpress_limits::OutOfRange;
use rand_core::CryptoRng;
use std::sync::Arc;

/// The back end for one position a slot. Position `d` is slot `d mod degree` of ciphertext `⌊d / degree⌋`.
///
/// Records may have limbs and payloads. Slots past the vector's length are ignored. The inputs may be at
/// any one level. It packs its sums, as `bfv::PackedServer` does for the `fhe` crate.
#[derive(Clone, Debug)]
pub struct SlotServer {
    name: Name,
    model: SlotModel,
    key: Option<Arc<cipherpress_lattice::PackingKey>>,
}

/// The running sums of a [`SlotServer`].
#[derive(Debug)]
pub struct SlotSums {
    core: core::SlotSums,
    level: Level,
}

impl SlotServer {
    /// A server for the ciphertexts of the client who made `key`.
    pub fn new(key: &PackingKey) -> Result<Self, Error> {
        let model = key.parameters().slot_model()?.with_shared_masks(key.shares_masks());
        let core = key.core.clone().ok_or(Error::KeyForRecords)?;
        Ok(Self { name: key.name.clone(), model, key: Some(core) })
    }

    /// A server with no key, whose plans only inform: they name no client.
    pub fn for_planning(parameters: &Parameters) -> Result<Self, Error> {
        Self::without_key(Name::of_nobody(parameters))
    }

    /// A server with no key, that merges the shards whose plan has this `identity`.
    pub fn for_merging(identity: &Identity) -> Result<Self, Error> {
        Self::without_key(Name::in_identity(identity, &[SLOTS])?)
    }

    fn without_key(name: Name) -> Result<Self, Error> {
        Ok(Self { model: name.parameters.slot_model()?, name, key: None })
    }

    /// States that every input has so many `bits` of noise budget, as SEAL measures it.
    ///
    /// A job that needs more is then refused as it is planned. Without this, the plan says what it needs,
    /// and it is the client who gets the error.
    pub fn with_noise_budget(self, bits: u32) -> Self {
        Self { model: self.model.with_noise_budget(bits), ..self }
    }

    /// Has only the first `span` slots of each ciphertext hold positions, as in TenSEAL vectors of that size.
    ///
    /// Position `d` is then slot `d mod span` of ciphertext `⌊d / span⌋`. Masking the others takes noise budget.
    pub fn with_span(self, span: u64) -> Result<Self, Error> {
        OutOfRange::check(
            "the positions in a ciphertext",
            span,
            1..=self.name.parameters.degree() as u64,
        )?;
        Ok(Self { model: self.model.with_span(span), ..self })
    }

    /// The parameters of its inputs.
    pub fn parameters(&self) -> &Parameters {
        &self.name.parameters
    }

    fn core(&self) -> Result<core::SlotServer<'_>, he::Error> {
        let key = self.key.as_ref().ok_or_else(missing_key)?;
        Ok(core::SlotServer { model: &self.model, key })
    }
}

fn coefficients(input: &Ciphertext) -> Coefficients<'_> {
    Coefficients {
        basis: input.parameters().basis(input.level()),
        residues: input.bfv_residues_in(Form::Coefficients),
        correction: input.plaintext_factor(),
    }
}

/// TenSEAL fills the slots past a vector's end with copies, which must not be taken for positions.
/// Nor may a vector's own values be taken for such copies. Only one that fills the slots may, like a
/// bare ciphertext, go on past the plan's length.
fn check_lengths(batch: &Batch<'_, Ciphertext>) -> Result<(), he::Error> {
    let span = batch.shape().span() as usize;
    for record in (0..batch.records()).step_by(span) {
        let needed = span.min(batch.records() - record);
        for source in 0..batch.shape().sources() {
            let input = batch.ciphertext(record, source);
            let Some(found) = input.vector_length() else { continue };
            let is_full = found == input.parameters().degree();
            let expected = if is_full { span } else { needed };
            if found != expected {
                let position = batch.start() + record as u64;
                let text = format!(
                    "the vector at position {position} has {found} values, and the plan takes {needed} \
                     of it: give the true length, and make all vectors but the last one size"
                );
                return Err(he::Error::new(Fault::InvalidInput, text));
            }
        }
    }
    Ok(())
}

impl Model for SlotServer {
    fn profile(&self) -> Profile {
        self.model.profile(self.name.identity(SLOTS), self.parameters().input_bytes())
    }

    fn dense_bytes(&self, count: u64, _value_bits: Option<u32>) -> u64 {
        count
            .div_ceil(self.model.span())
            .saturating_mul(self.parameters().smallest_ciphertext_bytes())
    }

    fn fit(&self, shape: &Shape, allowed: f64) -> Result<Fit, he::Error> {
        self.model.fit(shape, allowed)
    }
}

impl Backend for SlotServer {
    type Ciphertext = Ciphertext;
    type Sums = SlotSums;

    fn admit(&self, _shape: &Shape, input: &Ciphertext, _source: usize) -> Result<u16, he::Error> {
        check_parameters(self.parameters(), input).and(Ok(0))
    }

    fn positions(&self, input: &Ciphertext) -> Option<u64> {
        Some(input.length() as u64)
    }

    fn start(&self, shape: &Shape) -> Result<SlotSums, he::Error> {
        Ok(SlotSums { core: self.core()?.start(shape)?, level: Level::default() })
    }

    fn batch_records(&self, shape: &Shape) -> usize {
        core::batch_records(shape)
    }

    fn accumulate(
        &self,
        sums: &mut SlotSums,
        batch: &Batch<'_, Ciphertext>,
    ) -> Result<(), he::Error> {
        sums.level.check(batch)?;
        check_lengths(batch)?;
        self.core()?.accumulate(&mut sums.core, batch, |input| Some(coefficients(input)))
    }

    fn seal(
        &self,
        shape: &Shape,
        sums: SlotSums,
        _rng: Option<&mut dyn CryptoRng>,
    ) -> Result<Vec<u8>, he::Error> {
        self.core()?.seal(shape, sums.core)
    }

    fn merge(&self, shape: &Shape, sealed: &[&[u8]]) -> Result<Vec<u8>, he::Error> {
        self.model.merge(shape, sealed)
    }
}
