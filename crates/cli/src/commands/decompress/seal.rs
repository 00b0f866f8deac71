//! The entries of a SEAL digest, signed or as residues. The digest names the parameters of the secret.

use super::{Args, decrypt, explain, write_table};
use crate::failure::{Context, Failure, Result};
use crate::flags::Flags;
use crate::io::Output;
use crate::options::Backend;
use cipherpress::Digest;
use cipherpress::seal::{self, Parameters, Reading, RecordClient, SlotClient, UnboundSecretKey};

pub(super) fn run(
    args: &Args,
    flags: &Flags,
    digest: &Digest,
    key: &UnboundSecretKey,
    output: Output,
) -> Result<()> {
    let plan = digest.plan();
    let parameters = Parameters::named_by(plan.identity()).context(&args.digest)?;
    let secret = key.bind(&parameters).map_err(explain_binding).context(&args.secret)?;
    let modulus = parameters.plaintext_modulus();
    let text = |&residue: &u64| {
        if args.raw { residue.to_string() } else { signed(residue, modulus) }
    };

    if Backend::of(plan) == Some(Backend::SealSlots) {
        flags.refuse(&["coefficients"], "applies only to a digest of records")?;
        let entries = decrypt(args, digest, &SlotClient::new(&secret)?, explain)?;
        return write_table(args, plan, &entries, text, output);
    }
    let has_slots = parameters.has_slots() && !args.coefficients;
    let reading = if has_slots { Reading::Slots } else { Reading::Coefficients };
    let entries = decrypt(args, digest, &RecordClient::new(&secret, reading)?, explain)?;
    write_table(args, plan, &entries, |plaintext| spaced(plaintext, text), output)
}

/// The user gave no parameters, so other ones mean another key.
fn explain_binding(error: seal::Error) -> Failure {
    if matches!(error, seal::Error::OtherParameters { .. }) {
        return Failure::input(
            "this secret key is under other parameters than the digest: give the one that the \
             packing key was made from",
        );
    }
    error.into()
}

/// Between `−modulus/2` and `modulus/2`, as `BatchEncoder` decodes it.
fn signed(residue: u64, modulus: u64) -> String {
    if residue <= modulus / 2 { residue.to_string() } else { format!("-{}", modulus - residue) }
}

/// A whole plaintext as one cell.
fn spaced(residues: &[u64], text: impl Fn(&u64) -> String) -> String {
    let texts: Vec<_> = residues.iter().map(text).collect();
    texts.join(" ")
}
