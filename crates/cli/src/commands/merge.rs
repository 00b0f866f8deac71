use crate::failure::{Context, Result, note};
use crate::io::{Output, Place};
use cipherpress::Digest;
use cipherpress::paillier::PublicKey;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Shards of one plan, in any order. They must cover one unbroken range
    #[arg(required = true, value_name = "DIGEST")]
    digests: Vec<Place>,
    /// Where to write their sum
    #[arg(short, long, value_name = "DIGEST")]
    output: Place,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let output = Output::binary(&args.output, &args.digests)?;
    let shards = args
        .digests
        .iter()
        .map(|place| place.load(Digest::from_bytes))
        .collect::<Result<Vec<_>>>()?;
    if let Some(odd) =
        shards.iter().position(|shard| shard.shared_plan() != shards[0].shared_plan())
    {
        let places = format!("{} and {}", args.digests[0], args.digests[odd]);
        return Err(cipherpress::Error::DifferentPlans).context(places);
    }
    let key = PublicKey::from_identity(shards[0].plan().identity()).context(&args.digests[0])?;
    let merged = Digest::merge(&key, &shards)?;
    let (covered, length) = (merged.positions(), merged.plan().length());
    if covered != (0..length) {
        note(format_args!(
            "this is still a shard: {} of {length} positions",
            covered.end - covered.start
        ));
    }
    output.put(&merged.to_bytes())
}
