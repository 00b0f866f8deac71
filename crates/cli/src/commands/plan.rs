use crate::failure::Result;
use crate::io::{Output, Place};
use crate::options::{Backend, PlanOptions, public_key};
use crate::report::Report;
use cipherpress::paillier;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Positions in the vector
    #[arg(long, value_name = "N")]
    length: u64,
    /// The most positions that are not zero
    #[arg(long, value_name = "T")]
    max_nonzero: u64,
    /// The encryption scheme
    #[arg(long, default_value = "paillier")]
    backend: Backend,
    /// The size of the Paillier modulus
    #[arg(long, value_name = "BITS", default_value_t = 2048)]
    modulus_bits: u32,
    /// Plan for this Paillier key
    #[arg(long, value_name = "FILE", conflicts_with_all = ["modulus_bits", "backend"])]
    public: Option<Place>,
    /// Write the plan with a fresh seed, for the shards of one digest
    #[arg(short, long, value_name = "PLAN", requires = "public", conflicts_with_all = ["limbs", "payload_bytes"])]
    output: Option<Place>,
    /// Encrypted limbs in each record, beside its flag. A tfhe limb is a block of two bits
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    limbs: u32,
    /// Bytes in each record that the server knows in the clear
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    payload_bytes: u32,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: PlanOptions,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let builder = args.options.builder(args.length, args.max_nonzero)?;
    let builder = builder.limbs(args.limbs).payload_bytes(args.payload_bytes);
    let plan = match (&args.public, args.backend) {
        (Some(public), _) => builder.build(&public_key(public)?)?,
        (None, Backend::Paillier) => {
            builder.build(&paillier::Parameters::new(args.modulus_bits)?)?
        }
        #[cfg(feature = "tfhe")]
        (None, Backend::Tfhe) => {
            use cipherpress::tfhe::{Inputs, Parameters};
            builder.build(&Parameters::new(Inputs::masked(args.limbs.saturating_mul(2)))?)?
        }
        #[cfg(not(feature = "tfhe"))]
        (None, Backend::Tfhe) => return Err(crate::options::missing("tfhe")),
    };
    if let Some(output) = &args.output {
        Output::binary(output, &args.public)?.put(&plan.share(&mut rand::rng()).to_bytes())?;
        if output.path().is_none() {
            return Ok(());
        }
    }
    Report::default().plan(&plan).print(args.json)
}
