//! `cipherpress decompress`: prints a digest's entries as a table of `index,value`.

mod paillier;
mod seal;

use crate::failure::{Context, Failure, Result};
use crate::flags::Flags;
use crate::io::{Expected, Output, Place, Values, check_room, progress, stdin_once};
use crate::keys::{ClientKey, client_key};
use crate::options::fraction_bits;
use cipherpress::he::Decryptor;
use cipherpress::{Digest, Entry, Error, Plan, Scheme, SharedPlan};
use std::io::Write;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The secret key: Paillier's, SEAL's, or a TenSEAL context that was saved with it
    #[arg(long, value_name = "FILE")]
    secret: Place,
    /// The digest
    digest: Place,
    /// Where to write the table of index,value
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: Place,
    /// Refuse a digest that does not follow this plan and its seed
    #[arg(long, value_name = "PLAN")]
    plan: Option<Place>,
    /// The positions that may be non-zero, one a line. A known-positions digest needs them
    #[arg(long, value_name = "FILE")]
    positions: Option<Place>,
    /// Print residues from 0, with no sign and no exponent. At a fixed point, of each value times 2^F
    #[arg(long)]
    raw: bool,
    /// Print each fraction in the fewest digits that give it back: at the digest's fixed point, or else as a double
    #[arg(long, conflicts_with = "raw")]
    shortest: bool,
    /// The fixed point for --shortest, if the digest declares none
    #[arg(long, value_name = "F", requires = "shortest", value_parser = fraction_bits())]
    fraction_bits: Option<u32>,
    /// Print SEAL's records as the coefficients of their plaintexts, and not as slots
    #[arg(long)]
    coefficients: bool,
}

pub(crate) fn run(args: &Args, flags: &Flags) -> Result<()> {
    let inputs = [&args.secret, &args.digest].into_iter().chain(&args.plan).chain(&args.positions);
    stdin_once(inputs.clone())?;
    let key = client_key(&args.secret)?;
    match key {
        ClientKey::Paillier(_) => flags.check_without_seal()?,
        ClientKey::Seal(_) => flags.check_for_seal()?,
    }
    let mut digest = args.digest.load(Digest::from_bytes)?;
    if let Some(place) = &args.plan {
        let shared = place.load(SharedPlan::from_bytes)?;
        let both_files = format!("{place} and {}", args.digest);
        digest = digest.require_shared_plan(&shared).context(both_files)?;
    }
    let output = Output::create(&args.output, inputs)?;
    match key {
        ClientKey::Paillier(key) => paillier::run(args, &digest, &key, output),
        ClientKey::Seal(key) => seal::run(args, flags, &digest, &key, output),
    }
}

fn decrypt<D: Decryptor>(
    args: &Args,
    digest: &Digest,
    key: &D,
    explain: impl FnOnce(Error) -> Failure,
) -> Result<Vec<Entry<D::Value>>> {
    let _bar = progress("decrypting", None);
    let entries = if let Some(place) = &args.positions {
        digest.decompress_at(key, read_positions(place)?)
    } else if digest.plan().scheme() == Scheme::KnownPositions {
        let message = "this digest holds no positions: give them with --positions FILE";
        return Err(Failure::usage(message));
    } else {
        digest.decompress(key)
    };
    entries.map_err(explain).context(&args.digest)
}

fn read_positions(place: &Place) -> Result<Vec<u64>> {
    let Values { length, listed } = Values::read(place, Expected::Positions)?;
    // The list doubles as it grows.
    check_room("the list of positions", (listed.len() * 2 * size_of::<u64>()) as u64)?;
    let mut positions = Vec::new();
    for entry in listed.values() {
        let position = entry.value.to_integer().and_then(|integer| integer.try_into().ok());
        let Some(position) = position else {
            let failure = Failure::input("a position must be a whole number from 0 up");
            return Err(failure.at(format_args!("{place}: line {}", entry.line)));
        };
        positions.push(position);
    }
    // Zeros are not listed, and repeats do not count.
    if (listed.len() as u64) < length {
        positions.push(0);
    }
    Ok(positions)
}

/// Adds what the library cannot know: that files may have been used with the wrong key.
fn explain(error: Error) -> Failure {
    if error.is_decoding_failure() && error != Error::UnluckySeed {
        Failure::from(error).hint(
            "A vector that was encrypted under another key than `compress` was given fails in the \
             same way",
        )
    } else {
        error.into()
    }
}

/// An entry's value, and then its limbs.
fn columns<V>(entry: &Entry<V>) -> impl Iterator<Item = &V> {
    std::iter::once(entry.value()).chain(entry.limbs())
}

/// Writes the whole output, with each value and limb as `text` gives it.
fn write_table<V>(
    args: &Args,
    plan: &Plan,
    entries: &[Entry<V>],
    text: impl Fn(&V) -> String,
    mut output: Output,
) -> Result<()> {
    writeln!(output, "{}", header(plan))?;
    for entry in entries {
        writeln!(output, "{}", row(entry, plan, &text)).context(&args.output)?;
    }
    output.commit()
}

fn header(plan: &Plan) -> String {
    let mut columns = vec!["index".to_owned(), "value".to_owned()];
    columns.extend((0..plan.limbs()).map(|limb| format!("limb{limb}")));
    if plan.payload_bytes() > 0 {
        columns.push("payload".to_owned());
    }
    columns.join(",")
}

fn row<V>(entry: &Entry<V>, plan: &Plan, text: impl Fn(&V) -> String) -> String {
    let mut cells = vec![entry.position().to_string()];
    cells.extend(columns(entry).map(text));
    if plan.payload_bytes() > 0 {
        let digits: String = entry.payload().iter().map(|byte| format!("{byte:02x}")).collect();
        cells.push(format!("0x{digits}"));
    }
    cells.join(",")
}
