//! `cipherpress compress`: streams ciphertexts, and any payloads, into a digest or into one shard.
//!
//! The key tells which kind of ciphertexts to expect, and each kind has a module.

mod paillier;
mod seal;

use crate::failure::{Context, Failure, Result, note};
use crate::flags::Flags;
use crate::io::{Output, Payloads, Place, stdin_once};
use crate::keys::{ServerKey, server_key};
use crate::options::{KernelOption, PlanOptions};
use crate::seal::ServerOptions;
use cipherpress::he::Backend;
use cipherpress::{Compressor, Plan, PlanBuilder, SharedPlan};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A Paillier public key, or a packing key for SEAL [default: the key that the vector names]
    #[arg(long, value_name = "KEY")]
    public: Option<Place>,
    /// The most positions that are not zero
    #[arg(long, value_name = "T", required_unless_present = "plan")]
    max_nonzero: Option<u64>,
    /// Files that SEAL or TenSEAL saved, in order. Or one Paillier vector, as JSON or binary
    #[arg(required = true)]
    ciphertexts: Vec<Place>,
    /// Where to write the digest
    #[arg(short, long, value_name = "DIGEST")]
    output: Place,
    /// Positions in the vector. This spares counting them, and copying a pipe to disk for that
    #[arg(long, value_name = "N")]
    length: Option<u64>,
    /// Bytes that the server knows in the clear, for each position of these ciphertexts, end to end
    #[arg(long, value_name = "FILE")]
    payloads: Option<Place>,
    /// The size of one position's payload [default: the plan's]
    #[arg(long, value_name = "B", requires = "payloads", value_parser = clap::value_parser!(u32).range(1..))]
    payload_bytes: Option<u32>,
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
    #[command(flatten)]
    seal: ServerOptions,
}

pub(crate) fn run(args: &Args, flags: &Flags) -> Result<()> {
    if args.payloads.is_some() && args.payload_bytes.is_none() && args.plan.is_none() {
        return Err(Failure::usage("--payloads needs --payload-bytes, the size of one payload"));
    }
    let others = args.public.iter().chain(&args.plan).chain(&args.payloads);
    let inputs = args.ciphertexts.iter().chain(others);
    stdin_once(inputs.clone())?;
    let key = args.public.as_ref().map(server_key).transpose()?;
    let output = Output::binary(&args.output, inputs)?;
    let plan = args.plan.as_ref().map(|place| place.load(SharedPlan::from_bytes)).transpose()?;

    match key {
        Some(ServerKey::Seal(key)) => seal::run(args, flags, key, plan, output),
        Some(ServerKey::Paillier(key)) => paillier::run(args, flags, Some(&key), plan, output),
        None => paillier::run(args, flags, None, plan, output),
    }
}

impl Args {
    /// The options of the plan for a whole vector, where `--plan` gives none.
    fn builder(&self, length: u64) -> Result<PlanBuilder> {
        let builder = self.options.builder(length, self.max_nonzero.unwrap_or(0))?;
        Ok(builder.payload_bytes(self.payload_bytes.unwrap_or(0)))
    }

    /// Draws the seed for such a plan, and says so if it is of no use.
    fn share(&self, plan: &Plan) -> SharedPlan {
        if plan.length() == 0 {
            note(format_args!("{} holds no ciphertexts", self.ciphertexts[0]));
        } else if !plan.shrinks() {
            note("the digest is no smaller than the vector: consider sending the vector itself");
        }
        plan.share(&mut rand::rng())
    }

    fn compressor<'a, B: Backend>(
        &self,
        shared: &SharedPlan,
        backend: &'a B,
    ) -> Result<Compressor<'a, B>> {
        match &self.plan {
            Some(place) => shared.shard(backend, self.start).context(place),
            None => Ok(shared.compressor(backend)?),
        }
    }

    /// The file of payloads, if `plan` takes any.
    fn open_payloads(&self, plan: &Plan) -> Result<Option<Payloads>> {
        let width = plan.payload_bytes();
        let Some(place) = &self.payloads else {
            if width == 0 {
                return Ok(None);
            }
            let message = format!("the plan is for payloads of {width} bytes: give --payloads");
            return Err(Failure::usage(message));
        };
        if width == 0 || self.payload_bytes.is_some_and(|stated| stated != width) {
            return Err(Failure::usage(format!(
                "the plan is for payloads of {width} bytes: give `plan` the --payload-bytes of these"
            )));
        }
        let length = self.plan.is_none().then_some(plan.length());
        Ok(Some(Payloads::open(place, plan, length)?))
    }
}
