use crate::failure::{Context, Result, note};
use crate::io::{Output, Place, Spool, progress, stdin_once};
use crate::options::{KernelOption, PlanOptions, public_key};
use cipherpress::SharedPlan;
use cipherpress::paillier::files::{Survey, VectorReader};
use std::io::{IsTerminal, Read};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The public key
    #[arg(long, value_name = "FILE")]
    public: Place,
    /// The most positions that are not zero
    #[arg(long, value_name = "T", required_unless_present = "plan")]
    max_nonzero: Option<u64>,
    /// Ciphertexts: python-paillier's JSON objects, or the binary form
    vector: Place,
    /// Where to write the digest
    #[arg(short, long, value_name = "DIGEST")]
    output: Place,
    /// Positions in the vector. This spares counting them, and copying a pipe to disk for that
    #[arg(long, value_name = "N")]
    length: Option<u64>,
    /// Make a shard of the digest that `plan -o` set up
    #[arg(long, value_name = "PLAN", conflicts_with_all = ["max_nonzero", "length", "plan_options"])]
    plan: Option<Place>,
    /// The position of the shard's first ciphertext
    #[arg(
        long,
        value_name = "POSITION",
        default_value_t = 0,
        requires = "plan",
        conflicts_with = "max_nonzero"
    )]
    start: u64,
    /// Save time, but let the key holder learn how the ciphertexts were computed
    #[arg(long)]
    no_rerandomize: bool,
    #[command(flatten)]
    kernel: KernelOption,
    #[command(flatten)]
    options: PlanOptions,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let inputs = [&args.public, &args.vector].into_iter().chain(&args.plan);
    stdin_once(inputs.clone())?;
    let (key, mut rng) = (args.kernel.apply(&public_key(&args.public)?)?, rand::rng());
    let output = Output::binary(&args.output, inputs)?;
    let (input, total, mut compressor) = if let Some(place) = &args.plan {
        let compressor =
            place.load(SharedPlan::from_bytes)?.shard(&key, args.start).context(place)?;
        // Only the progress bar needs the count.
        let (input, total) = match args.vector.is_file() && std::io::stderr().is_terminal() {
            true => counted(&args.vector).map(|(input, survey)| (input, Some(survey.length)))?,
            false => (args.vector.open()?, None),
        };
        (input, total, compressor)
    } else {
        let (input, length, mixed) = match args.length {
            Some(length) => (args.vector.open()?, length, false),
            None => counted(&args.vector)
                .map(|(input, survey)| (input, survey.length, survey.mixed_exponents))?,
        };
        let builder = args.options.builder(length, args.max_nonzero.unwrap_or(0))?;
        let plan = if mixed { builder.mixed_exponents(true) } else { builder }.build(&key)?;
        if length == 0 {
            note(format_args!("{} holds no ciphertexts", args.vector));
        } else if !plan.shrinks() {
            note("the digest is no smaller than the vector: consider sending the vector itself");
        }
        (input, Some(length), plan.compressor(&key, &mut rng)?)
    };

    let (mut reader, bar) =
        (VectorReader::new(input).context(&args.vector)?, progress("compressing", total));
    loop {
        let ciphertexts = reader.read(&key).context(&args.vector)?;
        if ciphertexts.is_empty() {
            break;
        }
        bar.inc(ciphertexts.len() as u64);
        compressor.extend(ciphertexts).context(&args.vector)?;
    }
    drop(bar);
    let bar = progress("sealing", None);
    let digest = match args.no_rerandomize {
        true => compressor.finish_without_rerandomizing(),
        false => compressor.finish(&mut rng),
    };
    drop(bar);
    output.put(&digest.context(&args.vector)?.to_bytes())
}

/// The vector from its start, and what it holds.
fn counted(vector: &Place) -> Result<(Box<dyn Read + Send>, Survey)> {
    let _bar = progress("counting", None);
    let mut spool = Spool::open(vector)?;
    let survey = VectorReader::new(&mut spool).and_then(VectorReader::survey).context(vector)?;
    Ok((spool.finish().reopen()?, survey))
}
