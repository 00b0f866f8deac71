use crate::failure::{Context, Failure, Result};
use crate::io::{Output, Place, Values, progress, stdin_once};
use crate::options::secret_key;
use cipherpress::{Digest, Scheme, SharedPlan};
use std::io::Write;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The secret key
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
    /// Print residues from 0 to N − 1, with no sign and no exponent
    #[arg(long)]
    raw: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let inputs = [&args.secret, &args.digest].into_iter().chain(&args.plan).chain(&args.positions);
    stdin_once(inputs.clone())?;
    let (key, mut digest) = (secret_key(&args.secret)?, args.digest.load(Digest::from_bytes)?);
    if let Some(place) = &args.plan {
        let shared = place.load(SharedPlan::from_bytes)?;
        digest =
            digest.require_shared_plan(&shared).context(format!("{place} and {}", args.digest))?;
    }
    let mut output = Output::create(&args.output, inputs)?;
    let bar = progress("decrypting", None);
    let entries = match &args.positions {
        Some(place) => digest.decompress_at(&key, positions(place)?),
        None if digest.plan().scheme() == Scheme::KnownPositions => {
            return Err(Failure::usage(
                "this digest holds no positions: give them with --positions FILE",
            ));
        }
        None => digest.decompress(&key),
    };
    let entries = entries.context(&args.digest)?;
    drop(bar);
    let overflow =
        entries.iter().find(|e| e.limbs().iter().chain([e.value()]).any(|v| v.overflowed()));
    if let Some(entry) = overflow.filter(|_| !args.raw) {
        return Err(Failure::input(format!(
            "the value at index {} is between N/3 and 2N/3, which marks an overflow or a ciphertext \
             under another key: use --raw to print residues",
            entry.position()
        )));
    }

    let has_payload = digest.plan().payload_bytes() > 0;
    let limbs: String = (0..digest.plan().limbs()).map(|limb| format!(",limb{limb}")).collect();
    writeln!(output, "index,value{limbs}{}", if has_payload { ",payload" } else { "" })?;
    for entry in &entries {
        let mut cells = vec![entry.position().to_string()];
        for value in [entry.value()].into_iter().chain(entry.limbs()) {
            cells.push(if args.raw { value.residue().to_string() } else { value.to_string() });
        }
        if has_payload {
            cells.push(
                entry
                    .payload()
                    .iter()
                    .fold("0x".to_owned(), |hex, byte| hex + &format!("{byte:02x}")),
            );
        }
        writeln!(output, "{}", cells.join(",")).context(&args.output)?;
    }
    output.commit()
}

fn positions(place: &Place) -> Result<Vec<u64>> {
    let position = |value: &_| {
        u64::try_from(value)
            .map_err(|_| Failure::input("a position must be a whole number from 0 up"))
    };
    let Values { length, listed } = Values::read_list(place, |value| position(value).map(drop))?;
    (0..length).map(|line| listed.get(&line).map_or(Ok(0), position)).collect()
}
