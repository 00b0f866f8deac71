//! The server: checks its inputs, has them re-encoded, and sums them.

use crate::blocks::IntoBlocks;
use crate::encoding::Encoding;
use crate::error::Error;
use crate::input::{Content, Input, Inputs, Kind, Lwe};
use crate::keys::{KeyKind, PackingKey};
use crate::model::Parameters;
use crate::moduli::{BLOCK_BITS, BLOCK_VALUES, MESSAGES};
use crate::reencode::{FAN_IN, LookupTables, Reencoder};
use crate::server_key::AsServerKey;
use crate::sums::{Sums, Tables, Words, other_key};
use cipherpress_he::{self as he, Backend, Batch, Fault, Fit, Model, Profile, Record, Shape};
use cipherpress_lattice::lwe::Symbol;
use rand_core::CryptoRng;
use rayon::prelude::*;
use std::borrow::Cow;
use std::fmt;
use tfhe::integer::{self, IntegerCiphertext, RadixCiphertext};
use tfhe::shortint::atomic_pattern::AtomicPattern;
use tfhe::shortint::ciphertext::NoiseLevel;
use tfhe::shortint::{self, Ciphertext, PBSOrder};

/// The ciphertexts in a batch, which are about 32 MB under tfhe's default parameters.
const BATCH_CIPHERTEXTS: usize = 2048;
/// Where flags are summed in the ring, a thread takes so many. Their constants then stay in its cache.
const CONSTANTS_A_THREAD: usize = 32;

/// The back end: plan for it, and compress with it.
#[derive(Clone)]
pub struct Server<'a> {
    key: Option<&'a integer::ServerKey>,
    packing: PackingKey,
    model: Parameters,
}

impl<'a> Server<'a> {
    /// A server for `inputs`. `key` is a `tfhe::ServerKey` or a `tfhe::integer::ServerKey`, from the
    /// same client key as `packing`.
    pub fn new<Api>(
        key: &'a impl AsServerKey<Api>,
        packing: &PackingKey,
        inputs: Inputs,
    ) -> Result<Self, Error> {
        let key = key.as_integer_key();
        if !suits(key.as_ref(), packing) {
            return Err(Error::KeyMismatch);
        }
        Self::build(Some(key), packing, inputs)
    }

    /// A server for raw LWE inputs, which need no server key.
    pub fn without_server_key(packing: &PackingKey, inputs: Inputs) -> Result<Self, Error> {
        if !inputs.are_raw() {
            return Err(Error::Inputs("blocks need a server key: use Server::new".into()));
        }
        Self::build(None, packing, inputs)
    }

    fn build(
        key: Option<&'a integer::ServerKey>,
        packing: &PackingKey,
        inputs: Inputs,
    ) -> Result<Self, Error> {
        let model = Parameters::for_packing_key(packing, inputs)?;
        Ok(Self { key, packing: packing.clone(), model })
    }

    /// The record of a flag, for [`Inputs::flags`] and [`Inputs::lwe`].
    pub fn flag(&self, flag: impl Into<Input>) -> Record<Input> {
        Record::new(flag.into())
    }

    /// The record of a flag and a value, for [`Inputs::masked`] and [`Inputs::premasked`].
    pub fn record(
        &self,
        flag: impl Into<Input>,
        value: impl IntoBlocks,
    ) -> Result<Record<Input>, Error> {
        if self.model.inputs.kind == Kind::Sparse {
            return Err(Error::Inputs("Inputs::sparse have no flag: use Server::value".into()));
        }
        self.with_blocks(flag.into(), value)
    }

    /// The record of a value that is present unless it is zero, for [`Inputs::sparse`].
    pub fn value(&self, value: impl IntoBlocks) -> Result<Record<Input>, Error> {
        if self.model.inputs.kind != Kind::Sparse {
            return Err(Error::Inputs(
                "only Inputs::sparse have no flag: use Server::record".into(),
            ));
        }
        self.with_blocks(Input::new(Content::NonZero), value)
    }

    fn with_blocks(&self, flag: Input, value: impl IntoBlocks) -> Result<Record<Input>, Error> {
        let mut limbs = Vec::new();
        for integer in value.into_blocks() {
            limbs.extend(self.propagate_carries(integer)?.into_iter().map(Input::from));
        }
        let found = BLOCK_BITS * limbs.len();
        let declared = BLOCK_BITS * self.model.inputs.limbs as usize;
        if found != declared {
            return Err(Error::Inputs(format!(
                "the value has {found} bits, and the inputs were declared with {declared}: \
                 give the server Inputs for {found} bits, such as Inputs::masked({found})"
            )));
        }
        Ok(Record::new(flag).with_limbs(limbs))
    }

    /// The last block's carry may stay. It is no part of the integer, and re-encoding drops it.
    fn propagate_carries(&self, blocks: Vec<Ciphertext>) -> Result<Vec<Ciphertext>, Error> {
        let key = self.key.ok_or(Error::KeyMismatch)?;
        for block in &blocks {
            self.check_block(block)?;
        }
        if blocks.iter().rev().skip(1).all(Ciphertext::carry_is_empty) {
            return Ok(blocks);
        }
        let mut radix = RadixCiphertext::from(blocks);
        key.full_propagate_parallelized(&mut radix);
        Ok(radix.blocks().to_vec())
    }

    /// The key for blocks, unless the inputs are raw.
    fn block_key(&self) -> Option<&'a shortint::ServerKey> {
        if self.model.inputs.are_raw() { None } else { self.key.map(AsRef::as_ref) }
    }

    fn check_lwe(&self, lwe: &Lwe) -> Result<(), Error> {
        if lwe.as_ref().len() != self.model.key.dimension + 1
            || !lwe.ciphertext_modulus().is_native_modulus()
        {
            return Err(Error::OTHER_PARAMETERS);
        }
        Ok(())
    }

    /// Refuses all that would make tfhe panic, or a bootstrap go wrong.
    fn check_block(&self, block: &Ciphertext) -> Result<(), Error> {
        let key = self.block_key().ok_or(Error::NOT_RAW)?;
        self.check_lwe(&block.ct)?;
        if block.message_modulus != key.message_modulus
            || block.carry_modulus != key.carry_modulus
            || block.atomic_pattern != key.atomic_pattern.kind()
        {
            return Err(Error::OTHER_MODULI);
        }
        if block.noise_level().get() > key.max_noise_level.get() {
            return Err(Error::TOO_NOISY);
        }
        if block.degree.get() >= BLOCK_VALUES {
            return Err(Error::OVERFLOWED);
        }
        if block.noise_level() == NoiseLevel::ZERO && !block.is_trivial() {
            return Err(Error::UNSTATED_NOISE);
        }
        Ok(())
    }

    /// The encoding of a plan, if the plan is for this server's inputs.
    fn encoding(&self, shape: &Shape) -> Result<Encoding, he::Error> {
        let encoding = Encoding::of(shape)?;
        if encoding.inputs != self.model.inputs || shape.sources() != encoding.inputs.sources() {
            return Err(he::Error::new(
                Fault::PlanForOtherInputs,
                "the plan is for other tfhe inputs: plan with this server",
            ));
        }
        let suits_the_key = match (self.packing.kind(), encoding.small) {
            (KeyKind::Small { shares_masks }, Some(small)) => {
                shares_masks || small.bodies_a_mask == 1
            }
            (kind, small) => kind == KeyKind::Full && small.is_none(),
        };
        if suits_the_key { Ok(encoding) } else { Err(other_key()) }
    }
}

/// Whether `key` makes blocks that `packing` takes, and bears the additions of re-encoding.
fn suits(key: &shortint::ServerKey, packing: &PackingKey) -> bool {
    key.ciphertext_lwe_dimension().0 == packing.key_parameters().dimension
        && key.atomic_pattern.kind().pbs_order() == PBSOrder::KeyswitchBootstrap
        && key.ciphertext_modulus.is_native_modulus()
        && key.message_modulus.0 == MESSAGES
        && key.carry_modulus.0 == MESSAGES
        && key.max_noise_level.get() >= FAN_IN as u64
}

/// Raw inputs are their own symbols.
fn raw_words<'a>(batch: &Batch<'a, Input>, wanted: &[Symbol]) -> Result<Words<'a>, he::Error> {
    let mut words = Vec::with_capacity(batch.records() * wanted.len());
    for record in 0..batch.records() {
        for symbol in wanted {
            let Content::Lwe(lwe) = batch.ciphertext(record, symbol.source).content() else {
                return Err(he::Error::Malformed);
            };
            words.push(Cow::Borrowed(lwe.as_ref()));
        }
    }
    Ok(words)
}

fn reencoded_words(
    reencoder: &Reencoder<'_>,
    batch: &Batch<'_, Input>,
    wanted: &[Symbol],
) -> Result<Words<'static>, he::Error> {
    // Records differ greatly in cost, since trivial ones take no bootstrap. So each is its own task.
    let reencoded = (0..batch.records())
        .into_par_iter()
        .with_max_len(1)
        .map(|record| reencoder.symbols(batch, record, wanted))
        .collect::<Result<Vec<_>, _>>()?;
    Ok(reencoded.into_iter().flatten().map(|lwe| Cow::Owned(lwe.into_container())).collect())
}

impl Model for Server<'_> {
    fn profile(&self) -> Profile {
        self.model.profile()
    }

    fn dense_bytes(&self, count: u64, value_bits: Option<u32>) -> u64 {
        self.model.dense_bytes(count, value_bits)
    }

    fn fit(&self, shape: &Shape, allowed: f64) -> Result<Fit, he::Error> {
        self.model.fit(shape, allowed)
    }
}

impl Backend for Server<'_> {
    type Ciphertext = Input;
    type Sums = Sums;

    fn admit(&self, _shape: &Shape, input: &Input, source: usize) -> Result<u16, he::Error> {
        let inputs = self.model.inputs;
        let is_sparse_flag = inputs.kind == Kind::Sparse && source == 0;
        match input.content() {
            Content::NonZero if is_sparse_flag => {}
            Content::Block(block) if !is_sparse_flag => self.check_block(block)?,
            Content::Lwe(lwe) if inputs.are_raw() => self.check_lwe(lwe)?,
            _ => return Err(Error::UNDECLARED.into()),
        }
        Ok(0)
    }

    fn start(&self, shape: &Shape) -> Result<Sums, he::Error> {
        let encoding = self.encoding(shape)?;
        let lookups = self.block_key().map(|key| LookupTables::new(key, &encoding));
        let tables = Tables::new(shape, &encoding, &self.packing)?;
        Ok(Sums { encoding, lookups, tables })
    }

    fn batch_records(&self, shape: &Shape) -> usize {
        let threads = rayon::current_num_threads();
        let mut records = BATCH_CIPHERTEXTS / shape.sources();
        if self.encoding(shape).is_ok_and(|encoding| encoding.is_in_ring(0)) {
            records = records.min(CONSTANTS_A_THREAD * threads);
        }
        // However long a record is, each thread gets one to bootstrap.
        records.max(threads)
    }

    fn accumulate(&self, sums: &mut Sums, batch: &Batch<'_, Input>) -> Result<(), he::Error> {
        let Sums { encoding, lookups, tables } = sums;
        let Some((key, lookups)) = self.block_key().zip(lookups.as_ref()) else {
            return tables.add(&self.packing, batch, |wanted| raw_words(batch, wanted));
        };
        let reencoder = Reencoder { key, lookups, encoding };
        tables.add(&self.packing, batch, |wanted| reencoded_words(&reencoder, batch, wanted))
    }

    fn seal(
        &self,
        shape: &Shape,
        sums: Sums,
        _rng: Option<&mut dyn CryptoRng>,
    ) -> Result<Vec<u8>, he::Error> {
        sums.seal(shape, &self.packing)
    }

    fn merge(&self, shape: &Shape, tables: &[&[u8]]) -> Result<Vec<u8>, he::Error> {
        let encoding = Encoding::of(shape)?;
        encoding.sealed(shape).merge(tables)
    }
}

impl fmt::Debug for Server<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Server").field("inputs", &self.model.inputs).finish_non_exhaustive()
    }
}
