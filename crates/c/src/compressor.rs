//! The compressor as C sees it: ciphertexts are staged one by one, and then pushed as a record.
//!
//! It is the only object that changes. A lock makes sure that one thread at a time does that.

use crate::bytes::Bytes;
use crate::failure::{Failure, Result, Status, guard};
use crate::handle::{Handle, HandleMut, NewHandle, Object};
use crate::key::Key;
use crate::names;
use crate::options::{Options, form_named};
use crate::plan::Plan;
use crate::pointer::{Array, Out};
use crate::stream::{self, Input, Stream};
use crate::system::fresh_rng;
use cipherpress::{Digest, seal};
use std::sync::{Mutex, MutexGuard, TryLockError};

pub(crate) struct Compressor {
    pub(crate) plan: cipherpress::Plan,
    key: Key,
    is_shard: bool,
    rerandomize: bool,
    progress: Mutex<Progress>,
}

struct Progress {
    stream: Box<dyn Stream>,
    /// The flag and the limbs so far of the next record.
    staged: Vec<Input>,
}

impl Object for Compressor {
    const KIND: &'static str = "cipherpress_compressor";
}

impl Compressor {
    fn new(key: &Key, plan: &Plan, mut options: Options) -> Result<Self> {
        let start = options.number(names::SHARD_START)?;
        // Only Paillier's sums are ever re-randomised, so under another key the option is left over.
        let is_paillier = matches!(key, Key::Paillier(_));
        let rerandomize = !(is_paillier && options.switch(names::NO_RERANDOMIZE)?);
        options.finish()?;
        let shared = match plan {
            Plan::Unshared(plan) if start.is_none() => plan.share(&mut fresh_rng()?),
            _ => plan.shared("a shard")?.clone(),
        };
        let stream = stream::open(key.server(shared.plan())?, &shared, start)?;
        Ok(Self {
            plan: shared.plan().clone(),
            key: key.clone(),
            is_shard: start.is_some(),
            rerandomize,
            progress: Mutex::new(Progress { stream, staged: Vec::new() }),
        })
    }

    fn progress(&self) -> Result<MutexGuard<'_, Progress>> {
        // Records count by their order, so waiting for the lock would only hide a race.
        self.progress.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => {
                Failure::usage("another thread is using the compressor: give each thread a shard")
            }
            TryLockError::Poisoned(_) => {
                Failure::new(Status::Internal, "a fault has broken the compressor: make a new one")
            }
        })
    }

    pub(crate) fn position(&self) -> Result<u64> {
        self.progress()?.stream.position()
    }

    fn parameters(&self) -> Result<&seal::Parameters> {
        match &self.key {
            Key::Packing(key) => Ok(key.parameters()),
            Key::Paillier(_) => Err(stream::not_for_rings()),
        }
    }

    /// Adds the ciphertext that `read` gives to the next record. Any failure drops that record.
    fn stage(&self, read: impl FnOnce() -> Result<Input>) -> Result<()> {
        let mut progress = self.progress()?;
        let position = progress.stream.position()?;
        let limbs = self.plan.limbs();
        let input = if progress.staged.len() > limbs as usize {
            Err(Failure::usage(format!(
                "the record has its flag and the plan's {limbs} limbs: push it before staging more"
            )))
        } else {
            read()
        };
        match input {
            Ok(input) => progress.staged.push(input),
            Err(failure) => {
                progress.staged.clear();
                return Err(failure.at(format_args!("position {position}")));
            }
        }
        Ok(())
    }

    fn finish(&self) -> Result<Digest> {
        let mut progress = self.progress()?;
        let position = progress.stream.position()?;
        if !progress.staged.is_empty() {
            return Err(Failure::usage("the last record is only staged: push it before finishing"));
        }
        // The library checks this too, but would give up the sums so far.
        let length = self.plan.length();
        if !self.is_shard && position < length {
            let text = format!(
                "the plan is for {length} positions, but {position} were given: push the rest, or \
                 plan for the vector's length"
            );
            return Err(Failure::new(Status::Input, text));
        }
        progress.stream.finish(self.rerandomize)
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cipherpress_compressor_new(
    key: Handle<Key>,
    plan: Handle<Plan>,
    options: Array<u64>,
    option_words: usize,
    compressor: Out<Handle<Compressor>>,
) -> Status {
    guard(|| {
        let compressor = NewHandle::at(compressor, "compressor")?;
        // SAFETY: `option_words` counts the words of `options`.
        let options = unsafe { Options::read(options, option_words) }?;
        compressor.set(Compressor::new(key.get("key")?, plan.get("plan")?, options)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cipherpress_stage_seal(
    compressor: HandleMut<Compressor>,
    saved: Array<u8>,
    size: usize,
) -> Status {
    guard(|| {
        let compressor = compressor.get("compressor")?;
        compressor.stage(|| {
            // SAFETY: `size` is the size of `saved`.
            let saved = unsafe { saved.read(size, "saved") }?;
            Ok(Input::Ring(seal::Ciphertext::from_bytes(compressor.parameters()?, saved)?))
        })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cipherpress_stage_residues(
    compressor: HandleMut<Compressor>,
    body: Array<u64>,
    mask: Array<u64>,
    words: usize,
    form: u64,
    correction_factor: u64,
) -> Status {
    guard(|| {
        let compressor = compressor.get("compressor")?;
        compressor.stage(|| {
            // SAFETY: `words` counts those of `body`.
            let body = unsafe { body.read(words, "body") }?;
            // SAFETY: and those of `mask`.
            let mask = unsafe { mask.read(words, "mask") }?;
            let parameters = compressor.parameters()?;
            let bare = seal::Ciphertext::from_residues(parameters, body, mask, form_named(form)?)?;
            Ok(Input::Ring(bare.with_correction_factor(correction_factor)?))
        })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cipherpress_stage_paillier(
    compressor: HandleMut<Compressor>,
    number: Array<u64>,
    words: usize,
    exponent: i32,
) -> Status {
    guard(|| {
        let compressor = compressor.get("compressor")?;
        compressor.stage(|| {
            // SAFETY: `words` counts those of `number`.
            let number = unsafe { number.read(words, "number") }?;
            let Key::Paillier(key) = &compressor.key else {
                return Err(stream::not_for_paillier());
            };
            let exponent = exponent.try_into().map_err(|_| {
                let text = format!("the exponent is {exponent}: give one that fits 16 bits");
                Failure::new(Status::Input, text)
            })?;
            let ciphertext = key.ciphertext_from_words(number)?;
            Ok(Input::Paillier(ciphertext.with_exponent(exponent)))
        })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cipherpress_push(
    compressor: HandleMut<Compressor>,
    payloads: Array<u8>,
    size: usize,
) -> Status {
    guard(|| {
        let mut progress = compressor.get("compressor")?.progress()?;
        let Progress { stream, staged } = &mut *progress;
        // However this call ends, the record is no longer staged.
        let mut inputs = staged.drain(..);
        // SAFETY: `size` is the size of `payloads`.
        let payloads = unsafe { payloads.read(size, "payloads") }?;
        stream.push(&mut inputs, payloads)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cipherpress_finish(
    compressor: HandleMut<Compressor>,
    digest: Out<Handle<Bytes>>,
) -> Status {
    guard(|| {
        let digest = NewHandle::at(digest, "digest")?;
        digest.set(Bytes(compressor.get("compressor")?.finish()?.to_bytes()));
        Ok(())
    })
}
