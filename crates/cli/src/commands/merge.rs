use crate::failure::{Context, Failure, Result, note};
use crate::io::{Output, Place, stdin_once, stored_bytes};
use cipherpress::Digest;
use cipherpress::paillier::PublicKey;
use std::fs::File;
use std::io::Seek;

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
    stdin_once(&args.digests)?;
    let output = Output::binary(&args.output, &args.digests)?;
    // Each shard is read for its range, and again in order, so that only one is held at a time.
    let (mut shared, mut shards) = (None, Vec::new());
    for place in &args.digests {
        let mut file = place.open_seekable()?;
        let shard = Digest::from_bytes(&stored_bytes(&file).context(place)?).context(place)?;
        if *shared.get_or_insert_with(|| shard.shared_plan().clone()) != *shard.shared_plan() {
            let places = format!("{} and {place}", args.digests[0]);
            return Err(cipherpress::Error::DifferentPlans).context(places);
        }
        file.rewind().context(place)?;
        // Only the copy of a pipe stays open: there may be more shards than descriptors.
        let copy = place.path().is_none_or(|path| !path.is_file()).then_some(file);
        shards.push((shard.positions().start, place, copy));
    }
    shards.sort_by_key(|(start, ..)| *start);
    let shared =
        shared.ok_or_else(|| Failure::usage("there is nothing to merge: name the shards"))?;
    let key = PublicKey::from_identity(shared.plan().identity()).context(&args.digests[0])?;
    let load = |(_, place, copy): &(u64, &Place, Option<File>)| match copy {
        Some(file) => Digest::from_bytes(&stored_bytes(file).context(place)?).context(place),
        None => place.load(Digest::from_bytes),
    };
    let mut merged = Digest::merge(&key, [&load(&shards[0])?]).context(shards[0].1)?;
    for shard in &shards[1..] {
        merged = Digest::merge(&key, [&merged, &load(shard)?]).context(shard.1)?;
    }
    let (covered, length) = (merged.positions(), merged.plan().length());
    if covered != (0..length) {
        note(format_args!(
            "this is still a shard: {} of {length} positions",
            covered.end - covered.start
        ));
    }
    output.put(&merged.to_bytes())
}
