use crate::failure::{Failure, Result, note};
use crate::io::{Output, Place, progress};
use cipherpress::paillier::SecretKey;
use std::io::Write;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The size of the modulus
    #[arg(long, value_name = "BITS", default_value_t = 3072)]
    modulus_bits: u32,
    /// Where to write the secret key. It must not exist
    #[arg(long, value_name = "FILE")]
    secret: Place,
    /// Where to write the public key. It must not exist
    #[arg(long, value_name = "FILE")]
    public: Place,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let absolute = |place: &Place| place.path().and_then(|path| std::path::absolute(path).ok());
    if absolute(&args.secret) == absolute(&args.public) {
        return Err(Failure::usage("--secret and --public must be different files"));
    }
    let (mut secret, mut public) =
        (Output::key(&args.secret, true)?, Output::key(&args.public, false)?);
    let bar = progress("finding primes", None);
    let key = SecretKey::generate(args.modulus_bits, &mut rand::rng())?;
    drop(bar);
    if args.modulus_bits < 2048 {
        note("a modulus below 2048 bits is for experiments only");
    }
    // Both are written before either appears, so that a full disk leaves no half of a pair.
    writeln!(secret, "{}", key.to_json().as_str())?;
    writeln!(public, "{}", key.public().to_json())?;
    secret.commit()?;
    public.commit()
}
