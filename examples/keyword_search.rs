//! Private keyword search over a text file, on Paillier.
//!
//!     cargo run --release -p cipherpress-examples --example keyword_search -- [--file TEXT] [--keyword WORD] [--max-lines 64]
//!
//! The server publishes its vocabulary. The client encrypts 1 for its keyword and 0
//! for every other word. For each line the server adds up the ciphertexts of its
//! words, which counts the keyword there, and compresses those counts.

use cipherpress::paillier::{BigUint, PublicKey, SecretKey};
use cipherpress::{Digest, Plan};
use cipherpress_examples::{Message, Result, lines, option, run, size};
use std::collections::BTreeSet;

fn words(line: &str) -> impl Iterator<Item = String> {
    line.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
}

fn query(secret: &SecretKey, vocabulary: &[u8], keyword: &str) -> Result<Message> {
    let one_hot = std::str::from_utf8(vocabulary)?.lines().map(|word| u8::from(word == keyword));
    let ciphertexts = secret.public().encrypt_all(one_hot, &mut rand::rng())?;
    let ciphertexts = ciphertexts.iter().map(|ciphertext| ciphertext.to_integer().to_bytes_le());
    Ok([secret.public().to_json().into_bytes()].into_iter().chain(ciphertexts).collect())
}

fn answer(
    text: &[String],
    vocabulary: &[String],
    query: &Message,
    max_lines: u64,
) -> Result<Vec<u8>> {
    let key = PublicKey::from_json(std::str::from_utf8(&query[0])?)?;
    let marks = query[1..].iter().map(|bytes| key.ciphertext(&BigUint::from_bytes_le(bytes)));
    let (marks, zero) =
        (marks.collect::<std::result::Result<Vec<_>, _>>()?, key.encrypt(0, &mut rand::rng())?);
    let plan = Plan::builder(text.len() as u64, max_lines).value_bits(28).build(&key)?;
    let mut compressor = plan.compressor(&key, &mut rand::rng())?;
    for line in text {
        let mut numbers = words(line).filter_map(|word| vocabulary.binary_search(&word).ok());
        compressor.push(
            numbers.try_fold(zero.clone(), |count, number| key.add(&count, &marks[number]))?,
        )?;
    }
    Ok(compressor.finish(&mut rand::rng())?.to_bytes())
}

fn main() -> std::process::ExitCode {
    run(|| {
        let built_in = (0..20_000).map(|i| {
            format!(
                "pump {} of hall {} is {}",
                i % 97,
                i % 13,
                if i % 997 == 5 { "leaking" } else { "fine" }
            )
        });
        let text = lines("--file", built_in)?;
        let keyword = option("--keyword")?.unwrap_or("leaking".to_owned()).to_lowercase();
        let vocabulary =
            Vec::from_iter(text.iter().flat_map(|line| words(line)).collect::<BTreeSet<_>>());

        let secret = SecretKey::generate(2048, &mut rand::rng())?;
        let query = query(&secret, vocabulary.join("\n").as_bytes(), &keyword)?;
        let response = answer(&text, &vocabulary, &query, option("--max-lines")?.unwrap_or(64))?;
        let digest = Digest::from_bytes(&response)?;
        let entries = digest.decompress(&secret)?;

        let found: Vec<_> =
            entries.iter().map(|entry| (entry.position() + 1, entry.value().to_string())).collect();
        let counts = (1..)
            .zip(&text)
            .map(|(number, line)| (number, words(line).filter(|word| *word == keyword).count()));
        assert_eq!(
            found,
            counts
                .filter(|count| count.1 > 0)
                .map(|(number, count)| (number, count.to_string()))
                .collect::<Vec<_>>()
        );
        println!(
            "{keyword:?} is on lines {:?}, as in the clear",
            found.iter().map(|hit| hit.0).collect::<Vec<_>>()
        );
        println!("query: {} bytes", size(&query));
        println!(
            "response: {} bytes, or {} without compression",
            response.len(),
            digest.plan().input_bytes()
        );
        println!(
            "The server learns nothing of the keyword, unless it sees whether decoding worked."
        );
        println!(
            "The client learns the vocabulary, the number of lines, and the keyword's count on each."
        );
        Ok(())
    })
}
