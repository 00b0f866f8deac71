//! The client's secret key, and the key that it makes for a server.
//!
//! The library's types wipe themselves. They read C's memory in place, so no copy is made here.

use crate::bytes::Bytes;
use crate::failure::{Failure, Result, Status, guard};
use crate::handle::{Handle, NewHandle, Object};
use crate::key::as_json;
use crate::names;
use crate::options::{Options, form_named};
use crate::pointer::{Array, Out};
use crate::system::{Pool, fresh_rng};
use cipherpress::seal::{PackingKey, Parameters, Scheme, SlotOrder};
use cipherpress::{OutOfRange, paillier, seal};
use std::ffi::c_char;

pub(crate) enum Secret {
    Paillier(Box<paillier::SecretKey>),
    Ring(seal::SecretKey),
}

impl Object for Secret {
    const KIND: &'static str = "cipherpress_secret";
}

fn bare_parameters(
    degree: usize,
    plaintext_modulus: u64,
    primes: &[u64],
    mut options: Options,
) -> Result<Parameters> {
    // No default is safe, as the wrong order gives wrong positions and no error.
    let orders = [(3, SlotOrder::PowersOfThree), (5, SlotOrder::PowersOfFive)];
    let order = options.choice(names::SLOT_ORDER, &orders)?.ok_or_else(|| {
        Failure::usage("CIPHERPRESS_SLOT_ORDER is missing: give 3 as in SEAL, or 5 as in OpenFHE")
    })?;
    OutOfRange::check("the number of primes", primes.len(), 1..=Parameters::MAX_PRIMES)?;
    let mut builder = Parameters::builder(degree, plaintext_modulus, primes, order);
    if options.switch(names::BGV)? {
        builder = builder.scheme(Scheme::Bgv);
    }
    let roots = options.all(names::ROOT);
    if !roots.is_empty() {
        builder = builder.roots(&roots);
    }
    if let Some(root) = options.number(names::SLOT_ROOT)? {
        builder = builder.slot_root(root);
    }
    options.finish()?;
    Ok(builder.build()?)
}

fn packing_key(secret: &seal::SecretKey, mut options: Options) -> Result<PackingKey> {
    let is_for_records = options.switch(names::RECORDS_ONLY)?;
    // A key for records has no masks, so there the option is left over.
    let shares_masks = is_for_records || !options.switch(names::NO_SHARED_MASKS)?;
    options.finish()?;
    let mut rng = fresh_rng()?;
    let key = Pool::new()?.run(|| {
        if is_for_records {
            PackingKey::for_records(secret)
        } else if shares_masks {
            PackingKey::generate(secret, &mut rng)
        } else {
            PackingKey::generate_without_shared_masks(secret, &mut rng)
        }
    });
    Ok(key?)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cipherpress_secret_from_seal(
    parameters: Array<u8>,
    parameters_size: usize,
    saved: Array<u8>,
    size: usize,
    secret: Out<Handle<Secret>>,
) -> Status {
    guard(|| {
        let secret = NewHandle::at(secret, "secret")?;
        // SAFETY: `parameters_size` is the size of `parameters`.
        let parameters = unsafe { parameters.read(parameters_size, "parameters") }?;
        // SAFETY: `size` is the size of `saved`.
        let saved = unsafe { saved.read(size, "saved") }?;
        let parameters = Parameters::from_bytes(parameters)?;
        secret.set(Secret::Ring(seal::SecretKey::from_bytes(&parameters, saved)?));
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cipherpress_secret_from_residues(
    degree: usize,
    plaintext_modulus: u64,
    primes: Array<u64>,
    prime_count: usize,
    residues: Array<u64>,
    words: usize,
    form: u64,
    options: Array<u64>,
    option_words: usize,
    secret: Out<Handle<Secret>>,
) -> Status {
    guard(|| {
        let secret = NewHandle::at(secret, "secret")?;
        // SAFETY: `prime_count` counts the `primes`.
        let primes = unsafe { primes.read(prime_count, "primes") }?;
        // SAFETY: `words` counts the `residues`.
        let residues = unsafe { residues.read(words, "residues") }?;
        // SAFETY: `option_words` counts the words of `options`.
        let options = unsafe { Options::read(options, option_words) }?;
        let parameters = bare_parameters(degree, plaintext_modulus, primes, options)?;
        let key = seal::SecretKey::from_residues(&parameters, residues, form_named(form)?)?;
        secret.set(Secret::Ring(key));
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cipherpress_secret_from_paillier(
    json: Array<c_char>,
    size: usize,
    secret: Out<Handle<Secret>>,
) -> Status {
    guard(|| {
        let secret = NewHandle::at(secret, "secret")?;
        // SAFETY: `size` is the size of `json`.
        let bytes = unsafe { json.as_bytes().read(size, "json") }?;
        let json = as_json(bytes).ok_or_else(|| {
            let text = r#"this is no JSON object in UTF-8: give {"p": "…", "q": "…"}"#;
            Failure::new(Status::Input, text)
        })?;
        secret.set(Secret::Paillier(Box::new(paillier::SecretKey::from_json(json)?)));
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cipherpress_make_key(
    secret: Handle<Secret>,
    options: Array<u64>,
    option_words: usize,
    key: Out<Handle<Bytes>>,
) -> Status {
    guard(|| {
        let key = NewHandle::at(key, "key")?;
        // SAFETY: `option_words` counts the words of `options`.
        let options = unsafe { Options::read(options, option_words) }?;
        let bytes = match secret.get("secret")? {
            Secret::Ring(secret) => packing_key(secret, options)?.to_bytes(),
            Secret::Paillier(secret) => {
                options.finish()?;
                secret.public().to_json().into_bytes()
            }
        };
        key.set(Bytes(bytes));
        Ok(())
    })
}
