//! Labelled PSI with a bounded intersection, on BFV slots.
//!
//!     cargo run --release -p cipherpress-examples --features bfv --example labelled_psi -- [--server FILE] [--client FILE] [--bound 16]
//!
//! The server's file has `item,label` on each line, and the client's has items. Each
//! slot is a hash bin. The client encrypts each digit of its bins' fingerprints one-hot.
//! For each layer of its own bins the server selects by its digits and multiplies,
//! which leaves 1 at the matches. Times the labels, that is a sparse vector.
//! Two different items in a bin match with probability `2^-32`.

use cipherpress::bfv::{FheRng, Inputs, Rotations, SlotClient, SlotServer};
use cipherpress::{Digest, Plan};
use cipherpress_examples::{
    Message, Result, bfv_parameters, bins, cuckoo, hashes, lines, option, run, size,
};
use fhe::bfv::{
    BfvParameters, Ciphertext, Encoding, EvaluationKey, Multiplicator, Plaintext,
    RelinearizationKey, SecretKey,
};
use fhe_traits::{DeserializeParametrized, FheEncoder, FheEncrypter, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

const BINS: usize = 8192;
const DIGITS: usize = 8;
/// A label is this many slots of two bytes plus one, so that none is zero.
const CHUNKS: usize = 8;
/// What is left after the equality test and the labels, with a margin.
const NOISE_BUDGET: u32 = 50;

/// For each bin's item, whether digit `i / 16` of its fingerprint is `i % 16`.
fn one_hot(parameters: &Arc<BfvParameters>, prints: &[Option<u64>], i: usize) -> Result<Plaintext> {
    let marks = prints.iter().map(|print| {
        u64::from(print.is_some_and(|print| print >> (i / 16 * 4) & 15 == i as u64 % 16))
    });
    Ok(Plaintext::try_encode(&marks.collect::<Vec<_>>(), Encoding::simd(), parameters)?)
}

/// Both parties make the same plan from the number of layers.
fn plan(
    parameters: &Arc<BfvParameters>,
    layers: usize,
    bound: u64,
) -> Result<(SlotServer<'static>, Plan)> {
    let server = SlotServer::new(parameters, Inputs::new(NOISE_BUDGET))?;
    let plan = Plan::builder((layers * CHUNKS * BINS) as u64, bound.saturating_mul(CHUNKS as u64))
        .build(&server)?;
    Ok((server, plan))
}

fn query(
    parameters: &Arc<BfvParameters>,
    secret: &SecretKey,
    prints: &[Option<u64>],
    plan: &Plan,
) -> Result<Message> {
    let rotations = Rotations::of(plan)?.generate(secret, &mut rand::rng())?;
    let mut message = vec![
        rotations.to_bytes(),
        RelinearizationKey::new(secret, &mut FheRng::new(rand::rng()))?.to_bytes(),
    ];
    for i in 0..16 * DIGITS {
        let ciphertext: Ciphertext =
            secret.try_encrypt(&one_hot(parameters, prints, i)?, &mut FheRng::new(rand::rng()))?;
        message.push(ciphertext.to_bytes());
    }
    Ok(message)
}

fn answer(
    parameters: &Arc<BfvParameters>,
    table: &[Vec<(u64, &str)>],
    layers: usize,
    query: &Message,
    bound: u64,
) -> Result<Vec<u8>> {
    let rotations = EvaluationKey::from_bytes(&query[0], parameters)?;
    let multiplicator =
        Multiplicator::default(&RelinearizationKey::from_bytes(&query[1], parameters)?)?;
    let marks = query[2..]
        .iter()
        .map(|bytes| Ciphertext::from_bytes(bytes, parameters))
        .collect::<fhe::Result<Vec<_>>>()?;
    let (server, plan) = plan(parameters, layers, bound)?;
    let server = server.with_rotation_keys(&rotations)?;
    let mut compressor = plan.compressor(&server, &mut rand::rng())?;
    for layer in 0..layers {
        let prints: Vec<_> = table.iter().map(|bin| bin.get(layer).map(|item| item.0)).collect();
        let mut equal = vec![Ciphertext::zero(parameters); DIGITS];
        for (i, mark) in marks.iter().enumerate() {
            equal[i / 16] += &(mark * &one_hot(parameters, &prints, i)?);
        }
        while equal.len() > 1 {
            equal = equal
                .chunks(2)
                .map(|pair| multiplicator.multiply(&pair[0], &pair[1]))
                .collect::<fhe::Result<_>>()?;
        }
        for chunk in 0..CHUNKS {
            let byte = |bin: &[(u64, &str)], i| {
                bin.get(layer)
                    .and_then(|item| item.1.as_bytes().get(i).copied())
                    .map_or(0, u64::from)
            };
            let values: Vec<_> = table
                .iter()
                .map(|bin| 1 + byte(bin, 2 * chunk) + 256 * byte(bin, 2 * chunk + 1))
                .collect();
            compressor
                .push(&equal[0] * &Plaintext::try_encode(&values, Encoding::simd(), parameters)?)?;
        }
    }
    Ok(compressor.finish(&mut rand::rng())?.to_bytes())
}

fn main() -> std::process::ExitCode {
    run(|| {
        let server_lines =
            lines("--server", (0..2000).map(|i| format!("user{i}@example.org,room {}", i % 450)))?;
        let client_lines =
            lines("--client", (0..300).map(|i| format!("user{}@example.org", i * 181)))?;
        let mut labels = BTreeMap::new();
        for (number, line) in (1..).zip(&server_lines).filter(|(_, line)| !line.trim().is_empty()) {
            let pair =
                line.split_once([',', ';', '\t']).map(|(item, label)| (item.trim(), label.trim()));
            let fits = pair.is_some_and(|(item, label)| {
                label.len() <= 2 * CHUNKS && labels.insert(item, label).is_none()
            });
            fits.then_some(()).ok_or(format!(
                "line {number}: give a new item, a comma, and a label of up to 16 bytes"
            ))?;
        }
        let items = Vec::from_iter(
            client_lines
                .iter()
                .map(|line| line.trim())
                .filter(|item| !item.is_empty())
                .collect::<BTreeSet<_>>(),
        );
        let (parameters, bound) = (bfv_parameters(BINS, 65537)?, option("--bound")?.unwrap_or(16));

        // The client sends a salt, and the server replies with its fullest bin's size.
        let (salt, slots) = cuckoo(&items, BINS)?;
        let mut table = vec![Vec::new(); BINS];
        for (item, &label) in &labels {
            bins(salt, item.as_bytes(), BINS)
                .into_iter()
                .for_each(|bin| table[bin].push((hashes(salt, item.as_bytes())[3], label)));
        }
        let layers = table.iter().map(Vec::len).max().unwrap_or(0);

        let (secret, plan) = (
            SecretKey::random(&parameters, &mut FheRng::new(rand::rng())),
            plan(&parameters, layers, bound)?.1,
        );
        let prints: Vec<_> = slots
            .iter()
            .map(|slot| slot.map(|item| hashes(salt, items[item].as_bytes())[3]))
            .collect();
        let query = query(&parameters, &secret, &prints, &plan)?;
        let response = answer(&parameters, &table, layers, &query, bound)?;
        let mut found = BTreeMap::<_, Vec<u8>>::new();
        for entry in Digest::from_bytes(&response)?
            .require_plan(&plan)?
            .decompress(&SlotClient::new(&secret, &parameters)?)?
        {
            let item = slots[entry.position() as usize % BINS].ok_or("a match in an empty bin")?;
            found
                .entry(items[item])
                .or_default()
                .extend((*entry.value() as u16).wrapping_sub(1).to_le_bytes());
        }

        let found: Vec<_> = found
            .iter()
            .map(|(&item, label)| (item, String::from_utf8_lossy(label).replace('\0', "")))
            .collect();
        assert_eq!(
            found,
            items
                .iter()
                .filter_map(|item| Some((*item, labels.get(item)?.to_string())))
                .collect::<Vec<_>>()
        );
        println!("intersection, as in the clear: {found:?}\nquery: {} bytes", size(&query));
        let uncompressed = cipherpress::he::Model::dense_bytes(
            &self::plan(&parameters, layers, bound)?.0,
            plan.length(),
            None,
        );
        println!("response: {} bytes, or {uncompressed} without compression", response.len());
        println!("The server learns the bound, and that cuckoo hashing worked for the salt.");
        println!(
            "The client learns the shared items' labels and the bins' loads, and may learn more from the noise."
        );
        Ok(())
    })
}
