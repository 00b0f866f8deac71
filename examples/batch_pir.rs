//! Batch PIR on BFV: many lines of a file at once, with the response compressed by known positions.
//!
//!     cargo run --release -p cipherpress-examples --features bfv --example batch_pir -- [--file LINES] [--items 1024]
//!
//! The server puts each line in up to three of `1.5 × items` buckets. By cuckoo
//! hashing the client gives each line that it wants a bucket of its own, and sends
//! one PIR query for every bucket. The spare buckets' queries encrypt zero, so
//! their answers are zero too, and the client knows which they are.

use cipherpress::bfv::{Client, FheRng, Inputs, Reading, Server};
use cipherpress::{Digest, Plan, Prefer, Scheme};
use cipherpress_examples::{
    Message, Result, bfv_parameters, bins, cuckoo, lines, option, run, size,
};
use fhe::bfv::{
    BfvParameters, Ciphertext, Encoding, EvaluationKey, EvaluationKeyBuilder, Plaintext, SecretKey,
};
use fhe_traits::{DeserializeParametrized, FheEncoder, FheEncrypter, Serialize};
use std::sync::Arc;

const DEGREE: usize = 4096;
/// A coefficient is a byte plus one, and a line ends at the first zero.
const PLAINTEXT: u64 = 257;
/// Queries leave one modulus to the expansion keys.
const LEVEL: usize = 1;
/// What an answer has left, with a margin, in buckets of up to `MAX_BUCKET` lines.
const NOISE_BUDGET: u32 = 20;
const MAX_BUCKET: usize = 1024;

/// The line numbers in each bucket. Both parties can work this out.
fn buckets(salt: u64, lines: usize, count: usize) -> Result<Vec<Vec<usize>>> {
    let mut buckets = vec![Vec::new(); count];
    for line in 0..lines {
        bins(salt, &line.to_le_bytes(), count)
            .into_iter()
            .for_each(|bucket| buckets[bucket].push(line));
    }
    if buckets.iter().all(|bucket| bucket.len() <= MAX_BUCKET) {
        Ok(buckets)
    } else {
        Err("the buckets are too full: raise --items".into())
    }
}

/// Expanding a query to this many selectors multiplies it by as much.
fn selectors(bucket: &[usize]) -> usize {
    bucket.len().next_power_of_two().max(2)
}

fn query(
    parameters: &Arc<BfvParameters>,
    secret: &SecretKey,
    salt: u64,
    wanted: &[Option<usize>],
    lines: usize,
) -> Result<Message> {
    let mut keys = EvaluationKeyBuilder::new_leveled(secret, LEVEL, 0)?;
    let keys =
        keys.enable_expansion(MAX_BUCKET.ilog2() as usize)?.build(&mut FheRng::new(rand::rng()))?;
    let mut message = vec![salt.to_le_bytes().to_vec(), keys.to_bytes()];
    for (bucket, wanted) in buckets(salt, lines, wanted.len())?.iter().zip(wanted) {
        let inverse =
            (1..PLAINTEXT).find(|x| x * selectors(bucket) as u64 % PLAINTEXT == 1).unwrap_or(0);
        let selection: Vec<_> =
            bucket.iter().map(|&line| if Some(line) == *wanted { inverse } else { 0 }).collect();
        let plaintext =
            Plaintext::try_encode(&selection, Encoding::poly_at_level(LEVEL), parameters)?;
        let ciphertext: Ciphertext =
            secret.try_encrypt(&plaintext, &mut FheRng::new(rand::rng()))?;
        message.push(ciphertext.to_bytes());
    }
    Ok(message)
}

/// The response, and its size without compression.
fn answer(
    parameters: &Arc<BfvParameters>,
    database: &[String],
    query: &Message,
    items: usize,
) -> Result<(Vec<u8>, usize)> {
    let (salt, keys) = (
        u64::from_le_bytes(query[0][..].try_into()?),
        EvaluationKey::from_bytes(&query[1], parameters)?,
    );
    let server = Server::new(parameters, Inputs::new(NOISE_BUDGET).at_level(LEVEL))?;
    let builder = Plan::builder(query.len() as u64 - 2, items as u64)
        .scheme(Scheme::KnownPositions)
        .prefer(Prefer::Size);
    let (mut compressor, mut uncompressed) =
        (builder.build(&server)?.compressor(&server, &mut rand::rng())?, 0);
    for (bucket, query) in buckets(salt, database.len(), query.len() - 2)?.iter().zip(&query[2..]) {
        let mut answer = Ciphertext::zero(parameters);
        for (&line, selector) in bucket
            .iter()
            .zip(keys.expands(&Ciphertext::from_bytes(query, parameters)?, selectors(bucket))?)
        {
            let bytes: Vec<_> = database[line].bytes().map(|byte| u64::from(byte) + 1).collect();
            answer += &(&selector
                * &Plaintext::try_encode(&bytes, Encoding::poly_at_level(LEVEL), parameters)?);
        }
        compressor.push(answer.clone())?;
        if !answer.is_empty() {
            answer.switch_to_level(parameters.max_level())?;
            uncompressed += answer.to_bytes().len();
        }
    }
    Ok((compressor.finish(&mut rand::rng())?.to_bytes(), uncompressed))
}

fn main() -> std::process::ExitCode {
    run(|| {
        let items: usize = option("--items")?.unwrap_or(1024);
        let database =
            lines("--file", (0..4 * items.min(4096)).map(|i| format!("record {i}: {}", i * i)))?;
        if !(1..=database.len().min(4096)).contains(&items)
            || database.iter().any(|line| line.len() > DEGREE)
        {
            return Err(format!("--items must be from 1 to 4096 and at most the {} lines, none longer than {DEGREE} bytes", database.len()).into());
        }
        let parameters = bfv_parameters(DEGREE, PLAINTEXT)?;
        let secret = SecretKey::random(&parameters, &mut FheRng::new(rand::rng()));
        let chosen = rand::seq::index::sample(&mut rand::rng(), database.len(), items).into_vec();
        let (salt, table) = cuckoo(
            &chosen.iter().map(|line| line.to_le_bytes()).collect::<Vec<_>>(),
            (3 * items).div_ceil(2),
        )?;
        let wanted: Vec<_> = table.iter().map(|item| item.map(|item| chosen[item])).collect();

        let query = query(&parameters, &secret, salt, &wanted, database.len())?;
        let (response, uncompressed) = answer(&parameters, &database, &query, items)?;
        let (digest, client) = (
            Digest::from_bytes(&response)?,
            Client::new(&secret, &parameters, Reading::Coefficients)?,
        );
        let used = (0..).zip(&wanted).filter(|(_, line)| line.is_some()).map(|(bucket, _)| bucket);
        let mut fetched = vec![Vec::new(); wanted.len()];
        for entry in digest.decompress_at(&client, used)? {
            fetched[entry.position() as usize] = entry
                .value()
                .iter()
                .map_while(|c| c.checked_sub(1))
                .map(|byte| byte as u8)
                .collect();
        }

        assert!(
            wanted
                .iter()
                .zip(&fetched)
                .all(|(line, bytes)| line.map_or("", |line| &database[line]).as_bytes() == bytes)
        );
        println!(
            "fetched {items} of {} lines, as in the clear\nquery: {} bytes",
            database.len(),
            size(&query)
        );
        println!(
            "response: {} ciphertexts in {} bytes, or {} in {uncompressed} without compression",
            digest.plan().ciphertexts(),
            response.len(),
            wanted.len()
        );
        println!(
            "The server learns the number of items, and that cuckoo hashing worked for the salt."
        );
        println!("The client learns its lines, and may learn of others from the noise.");
        Ok(())
    })
}
