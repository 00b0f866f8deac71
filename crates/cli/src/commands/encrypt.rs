use crate::failure::{Context, Failure, Result, note};
use crate::io::{Output, Place, Values, progress, stdin_once};
use crate::options::{KernelOption, public_key};
use cipherpress::paillier::BigInt;
use cipherpress::paillier::files::VectorWriter;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The public key
    #[arg(long, value_name = "FILE")]
    public: Place,
    /// One integer a line, or an index,value table with --length
    values: Place,
    /// Where to write the ciphertexts
    #[arg(short, long, value_name = "VECTOR")]
    output: Place,
    /// Positions in the vector. Those that a table does not list are zero
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=1 << 40))]
    length: Option<u64>,
    /// Write the binary form, which is smaller, in place of python-paillier's JSON
    #[arg(long)]
    binary: bool,
    /// Take values as residues from 0 to N − 1, and not as signed numbers
    #[arg(long)]
    raw: bool,
    #[command(flatten)]
    kernel: KernelOption,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let inputs = [&args.public, &args.values];
    stdin_once(inputs)?;
    let key = args.kernel.apply(&public_key(&args.public)?)?;
    let limit = if args.raw { key.modulus().clone() } else { key.modulus() / 3u8 };
    let admit = |value: &BigInt| match *value.magnitude() < limit {
        true => Ok(()),
        false => Err(Failure::input(
            "the value is too large for this key: signed values must be below N/3, and residues \
             (with --raw) below N",
        )),
    };
    let Values { length, mut listed } = Values::read(&args.values, args.length, admit)?;
    if length == 0 {
        note(format_args!("{} holds no values, so the vector is empty", args.values));
    }
    let mut writer = match args.binary {
        true => VectorWriter::binary(Output::binary(&args.output, inputs)?, &key)?,
        false => VectorWriter::json(Output::create(&args.output, inputs)?, &key),
    };
    let (bar, step) = (progress("encrypting", Some(length)), 128 * rayon::current_num_threads());
    for start in (0..length).step_by(step) {
        let values =
            (start..length).take(step).map(|position| listed.remove(&position).unwrap_or_default());
        let ciphertexts = key.encrypt_all(values, &mut rand::rng())?;
        writer.write(&ciphertexts).context(&args.output)?;
        bar.inc(ciphertexts.len() as u64);
    }
    writer.finish().context(&args.output)?.commit()
}
