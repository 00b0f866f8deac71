//! What is public in SEAL's files, and in the keys and digests that are made for them.
//!
//! SEAL's objects name their parameters only by a hash, so without `--parameters` most tell just their kind.

use super::Args;
use crate::failure::{Context, Result, note};
use crate::flags::Flags;
use crate::io::{Place, progress, seal_bytes};
use crate::keys::{KeyFile, seal_setting};
use crate::options::Backend;
use crate::report::Report;
use crate::seal::{Input, Inputs};
use cipherpress::Plan;
use cipherpress::he::{Identity, Model};
use cipherpress::seal::{
    self, Kind, PackingKey, Parameters, RecordServer, Scheme, SecretKey, SlotServer,
    UnboundSecretKey,
};
use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::Read;
use zeroize::Zeroizing;

/// Describes the file that starts with `head`.
pub(super) fn describe(
    args: &Args,
    flags: &Flags,
    head: Zeroizing<Vec<u8>>,
    rest: impl Read + Send,
) -> Result<Report> {
    let place = &args.file;
    let setting = args.parameters.as_ref().map(seal_setting).transpose()?;
    let parameters = setting.as_ref().map(|setting| setting.parameters());
    let kind = match parameters {
        Some(parameters) => parameters.kind_of(&head),
        None => Kind::of(&head),
    };
    let kind = kind.context(place)?;

    let mut report = Report::default();
    report.text("kind", name(kind));
    report.text("format", format(kind));
    if !matches!(kind, Kind::Ciphertext | Kind::PublicKeyOrCiphertext | Kind::TensealVector) {
        flags.refuse(&["secret"], "applies only to ciphertexts")?;
        let bytes = seal_bytes(head, rest).context(place)?;
        describe_object(&mut report, kind, &bytes, parameters).context(place)?;
    } else if let Some(parameters) = parameters {
        let secret =
            args.secret.as_ref().map(|place| read_secret(place, parameters)).transpose()?;
        let inputs = Inputs::of_reader(parameters, place, Box::new(head.as_slice().chain(rest)));
        describe_ciphertexts(&mut report, inputs, secret.as_ref())?;
    } else {
        note("with --parameters, this would count and check the ciphertexts");
    }
    Ok(report)
}

fn name(kind: Kind) -> &'static str {
    match kind {
        Kind::Parameters => "parameters",
        Kind::Ciphertext | Kind::TensealVector => "ciphertexts",
        Kind::PublicKey => "public key",
        Kind::PublicKeyOrCiphertext => "public key or ciphertexts",
        Kind::SecretKey => "secret key",
        Kind::EvaluationKeys => "evaluation keys",
        Kind::Plaintext => "plaintext",
        Kind::TensealContext | Kind::PyfhelContext => "context",
        _ => "other",
    }
}

fn format(kind: Kind) -> &'static str {
    match kind {
        Kind::TensealContext | Kind::TensealVector => "tenseal",
        Kind::PyfhelContext => "pyfhel",
        _ => "seal",
    }
}

fn read_secret(place: &Place, parameters: &Parameters) -> Result<SecretKey> {
    KeyFile::read(place)?.seal_secret().context(place)?.bind(parameters).context(place)
}

/// Anything but ciphertexts, under the `given` parameters if it has none of its own.
fn describe_object(
    report: &mut Report,
    kind: Kind,
    bytes: &[u8],
    given: Option<&Parameters>,
) -> Result<()> {
    if kind == Kind::SecretKey {
        let unbound = UnboundSecretKey::from_bytes(bytes)?;
        if let Some(parameters) = given {
            describe_secret(report, &unbound.bind(parameters)?)?;
        }
    }
    if matches!(kind, Kind::Parameters | Kind::TensealContext | Kind::PyfhelContext) {
        let parameters = Parameters::from_bytes(bytes)?;
        describe_parameters(report, &parameters);
        if kind == Kind::TensealContext {
            let secret = match SecretKey::from_bytes(&parameters, bytes) {
                Err(seal::Error::NoSecretKey) => None,
                outcome => Some(outcome?),
            };
            report.fact("has_secret_key", secret.is_some(), secret.is_some());
            if let Some(secret) = &secret {
                describe_secret(report, secret)?;
            }
        }
    }
    Ok(())
}

fn describe_secret(report: &mut Report, secret: &SecretKey) -> Result<()> {
    describe_name(report, &PackingKey::for_records(secret)?)
}

/// The fingerprints by which plans and digests name the secret of `key`.
fn describe_name(report: &mut Report, key: &PackingKey) -> Result<()> {
    let for_records = RecordServer::new(key)?.profile().identity;
    if SlotServer::for_planning(key.parameters()).is_ok() {
        let backend = Backend::SealSlots.to_string();
        report.text("key", Identity::new(&backend, for_records.key().to_vec()));
    }
    report.text("key_for_records", for_records);
    Ok(())
}

pub(super) fn describe_packing_key(
    report: &mut Report,
    key: &PackingKey,
    bytes: usize,
) -> Result<()> {
    report.text("kind", "packing key");
    describe_name(report, key)?;
    report.count("bytes", bytes as u64);
    report.fact("packs_slots", key.packs_slots(), key.packs_slots());
    report.fact("shares_masks", key.shares_masks(), key.shares_masks());
    describe_parameters(report, key.parameters());
    Ok(())
}

/// Adds the parameters of `plan`, if it is for SEAL.
pub(super) fn describe_named_parameters(report: &mut Report, plan: &Plan) {
    if let Ok(parameters) = Parameters::named_by(plan.identity()) {
        describe_parameters(report, &parameters);
    }
}

fn describe_parameters(report: &mut Report, parameters: &Parameters) {
    report.text("encryption", if parameters.scheme() == Scheme::Bgv { "bgv" } else { "bfv" });
    report.count("degree", parameters.degree() as u64);
    // These have up to 60 bits, and many readers of JSON round a number to 53.
    report.text("plaintext_modulus", parameters.plaintext_modulus());
    let primes: Vec<_> = parameters.primes().iter().map(u64::to_string).collect();
    report.fact("primes", primes.as_slice(), listed(&primes));
    report.fact("has_slots", parameters.has_slots(), parameters.has_slots());
}

fn describe_ciphertexts(
    report: &mut Report,
    mut inputs: Inputs<'_>,
    secret: Option<&SecretKey>,
) -> Result<()> {
    let _bar = progress("reading", None);
    let mut count = 0;
    let mut slots = 0;
    let mut levels = BTreeSet::new();
    let mut budgets = BTreeSet::new();
    while let Some(Input { ciphertext, .. }) = inputs.take()? {
        count += 1;
        slots += ciphertext.length() as u64;
        levels.insert(ciphertext.level());
        if let Some(secret) = secret {
            budgets.insert(secret.noise_budget(&ciphertext)?);
        }
    }
    report.count("ciphertexts", count);
    report.count("length", slots);
    let levels = Vec::from_iter(levels);
    report.fact("levels", levels.as_slice(), format!("{} (primes left)", listed(&levels)));
    if let Some(&bits) = budgets.first() {
        report.count("least_noise_budget", bits.into());
    }
    Ok(())
}

fn listed(numbers: &[impl Display]) -> String {
    let texts: Vec<_> = numbers.iter().map(ToString::to_string).collect();
    texts.join(", ")
}
