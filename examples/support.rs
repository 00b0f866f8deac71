//! What the example protocols share: arguments, files of lines, messages and cuckoo hashing.

use sha2::{Digest, Sha256};
use std::io::Read;
use std::process::ExitCode;

/// Any error, as the examples report it.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// What one party sends the other: nothing but bytes.
pub type Message = Vec<Vec<u8>>;

/// The largest file that an example reads.
const MAX_FILE_BYTES: u64 = 1 << 28;

/// The bytes in a message.
pub fn size(message: &Message) -> usize {
    message.iter().map(Vec::len).sum()
}

/// Runs an example, and prints its error for people.
pub fn run(example: impl FnOnce() -> Result<()>) -> ExitCode {
    example()
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

/// The value after `name` on the command line, if it is there.
pub fn option<T: std::str::FromStr>(name: &str) -> Result<Option<T>> {
    let mut words = std::env::args_os().skip_while(|word| word != name);
    let value = words.next().map(|_| words.next().and_then(|word| word.to_str()?.parse().ok()));
    Ok(value.map(|value| value.ok_or(format!("{name} needs a valid value"))).transpose()?)
}

/// The lines of the file after `name` on the command line, or else `built_in`.
pub fn lines(name: &str, built_in: impl Iterator<Item = String>) -> Result<Vec<String>> {
    let Some(path) = option::<String>(name)? else { return Ok(built_in.collect()) };
    let mut text = String::new();
    let read = std::fs::File::open(&path).and_then(cipherpress::paillier::files::decode_text);
    let read = read.and_then(|reader| reader.take(MAX_FILE_BYTES).read_to_string(&mut text));
    if read.map_err(|error| format!("{path}: {error}: give a text file in UTF-8 or UTF-16"))? as u64
        == MAX_FILE_BYTES
    {
        return Err(format!("{path} is larger than this example's 256 MiB").into());
    }
    Ok(text.replace("\r\n", "\n").split_terminator(['\n', '\r']).map(str::to_owned).collect())
}

/// Four independent hashes of `item` under `salt`.
pub fn hashes(salt: u64, item: &[u8]) -> [u64; 4] {
    let hash = Sha256::new().chain_update(salt.to_le_bytes()).chain_update(item).finalize();
    std::array::from_fn(|i| u64::from_le_bytes(hash.as_chunks().0[i]))
}

/// The distinct bins, up to three, that `item` may take.
pub fn bins(salt: u64, item: &[u8], count: usize) -> Vec<usize> {
    let mut bins: Vec<_> =
        hashes(salt, item)[..3].iter().map(|hash| (hash % count as u64) as usize).collect();
    bins.sort_unstable();
    bins.dedup();
    bins
}

/// A salt, and for each of `count` bins the number of the item that has it to itself.
pub fn cuckoo(items: &[impl AsRef<[u8]>], count: usize) -> Result<(u64, Vec<Option<usize>>)> {
    'salts: for _ in 0..100 {
        let (salt, mut table) = (rand::random(), vec![None; count]);
        for item in 0..items.len() {
            let mut homeless = Some(item);
            for _ in 0..1000 {
                let Some(item) = homeless else { break };
                let choices = bins(salt, items[item].as_ref(), count);
                homeless = table[choices[rand::random_range(0..choices.len())]].replace(item);
            }
            if homeless.is_some() {
                continue 'salts;
            }
        }
        return Ok((salt, table));
    }
    Err("too many items for the bins: ask for fewer".into())
}

/// `fhe`'s moduli for 128-bit security at `degree`, with our own plaintext modulus.
#[cfg(feature = "bfv")]
pub fn bfv_parameters(
    degree: usize,
    plaintext: u64,
) -> Result<std::sync::Arc<fhe::bfv::BfvParameters>> {
    let standard = fhe::bfv::BfvParameters::default_parameters_128(17)?
        .find(|p| p.degree() == degree)
        .ok_or("no such degree")?;
    let mut builder = fhe::bfv::BfvParametersBuilder::new();
    Ok(builder
        .set_degree(degree)
        .set_plaintext_modulus(plaintext)
        .set_moduli(standard.moduli())
        .build_arc()?)
}

/// The programs in the manual run as tests.
#[cfg(doctest)]
mod manual {
    #[cfg(all(feature = "bfv", feature = "tfhe"))]
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/client-and-server.md")]
    struct ClientAndServer;
    #[doc = include_str!("../docs/sketches.md")]
    struct Sketches;
    #[cfg(feature = "bfv")]
    #[doc = include_str!("../docs/bfv.md")]
    struct Bfv;
}
