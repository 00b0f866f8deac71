//! The client encrypts all ones for its keyword and all zeros for the others. The
//! server multiplies each keyword's ciphertext by the values of that keyword's rows.

use super::{Args, Outcome, Search, Times, timed};
use crate::bfv::{Bfv, PLAINTEXT};
use crate::failure::Result;
use crate::io::progress;
use cipherpress::bfv::{Client, Reading, SlotClient};
use cipherpress::he::Model;
use fhe::bfv::Ciphertext;

const KEYWORDS: u16 = 16;

fn query(bfv: &Bfv, search: &Search) -> Result<Vec<Ciphertext>> {
    (0..KEYWORDS)
        .map(|keyword| {
            bfv.encrypt(vec![u64::from(keyword == search.wanted); bfv.parameters.degree()])
        })
        .collect()
}

/// One row a ciphertext, with its value in two slots.
pub(super) fn records(args: &Args) -> Result<Outcome> {
    let length = args.length.unwrap_or(1 << 13);
    let search = Search::random(length, args.max_nonzero.unwrap_or(16), KEYWORDS, u32::MAX);
    let (bfv, mut times, mut rng) = (Bfv::for_records()?, Times::default(), rand::rng());
    let (server, client) =
        (bfv.server()?, Client::new(&bfv.secret, &bfv.parameters, Reading::Slots)?);
    let plan = args.options.builder(length, search.matches)?.build(&server)?;
    let query = timed(&mut times.query, || query(&bfv, &search))?;

    let mut compressor = plan.compressor(&server, &mut rng)?;
    for &(keyword, value) in progress("searching", Some(length)).wrap_iter(search.rows.iter()) {
        let halves = [value & 0xffff, value >> 16].map(u64::from);
        let result = timed(&mut times.search, || {
            bfv.encode(halves).map(|value| &query[usize::from(keyword)] * &value)
        })?;
        timed(&mut times.compress, || compressor.push(result))?;
    }
    let bytes = timed(&mut times.compress, || compressor.finish(&mut rng))?.to_bytes();
    let entries = timed(&mut times.decompress, || search.decompress(&bytes, &client))?;
    Ok(Outcome {
        setting: format!(
            "one of {KEYWORDS} keywords, a row a ciphertext, degree 4096, p = {PLAINTEXT}"
        ),
        found: entries
            .iter()
            .map(|entry| (entry.position(), entry.value()[0] | entry.value()[1] << 16))
            .collect(),
        dense_bytes: server.dense_bytes(length, None),
        sent_bytes: bytes.len() as u64,
        search,
        plan,
        times,
    })
}

/// One row a slot.
pub(super) fn slots(args: &Args) -> Result<Outcome> {
    let length = args.length.unwrap_or(1 << 17);
    let search = Search::random(length, args.max_nonzero.unwrap_or(64), KEYWORDS, u16::MAX.into());
    let (bfv, mut times, mut rng) = (Bfv::for_slots()?, Times::default(), rand::rng());
    let (server, client) = (bfv.slot_server()?, SlotClient::new(&bfv.secret, &bfv.parameters)?);
    let plan = args.options.builder(length, search.matches)?.build(&server)?;
    let keys = timed(&mut times.query, || bfv.rotation_keys(&plan))?;
    let (query, server) =
        (timed(&mut times.query, || query(&bfv, &search))?, server.with_rotation_keys(&keys)?);

    let (mut compressor, bar) =
        (plan.compressor(&server, &mut rng)?, progress("searching", Some(length)));
    for rows in search.rows.chunks(bfv.parameters.degree()) {
        let mut result = Ciphertext::zero(&bfv.parameters);
        for (keyword, mark) in (0..).zip(&query) {
            let values = rows.iter().map(|row| if row.0 == keyword { row.1.into() } else { 0 });
            result +=
                &timed(&mut times.search, || bfv.encode(values).map(|values| mark * &values))?;
        }
        timed(&mut times.compress, || compressor.push(result))?;
        bar.inc(rows.len() as u64);
    }
    let bytes = timed(&mut times.compress, || compressor.finish(&mut rng))?.to_bytes();
    let entries = timed(&mut times.decompress, || search.decompress(&bytes, &client))?;
    Ok(Outcome {
        setting: format!("one of {KEYWORDS} keywords, a row a slot, degree 8192, p = {PLAINTEXT}"),
        found: entries.iter().map(|entry| (entry.position(), *entry.value())).collect(),
        dense_bytes: server.dense_bytes(length, None),
        sent_bytes: bytes.len() as u64,
        search,
        plan,
        times,
    })
}
