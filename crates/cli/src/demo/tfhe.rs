//! The client encrypts its keyword. The server compares it with each keyword once,
//! and every row takes its keyword's flag, with its value as a clear payload.

use super::{Args, Outcome, Search, Times, timed};
use crate::failure::Result;
use crate::io::progress;

use cipherpress::he::Model;
use cipherpress::tfhe::{Client, Input, Inputs, Server};
use tfhe::prelude::*;

const KEYWORDS: u16 = 64;

pub(super) fn run(args: &Args) -> Result<Outcome> {
    let length = args.length.unwrap_or(1 << 16);
    let search = Search::random(length, args.max_nonzero.unwrap_or(64), KEYWORDS, u32::MAX);
    let (mut rng, mut times) = (rand::rng(), Times::default());

    let bar = progress("searching", Some(length));
    let (client_key, server_key) = tfhe::generate_keys(tfhe::ConfigBuilder::default());
    let client = Client::new(&client_key)?;
    let server = Server::new(&server_key, &client.packing_key(&mut rng), Inputs::flags())?;
    let plan = args.options.builder(length, search.matches)?.payload_bytes(4).build(&server)?;
    let query =
        timed(&mut times.query, || tfhe::FheUint8::encrypt(search.wanted as u8, &client_key));

    tfhe::set_server_key(server_key.clone());
    let compare = |keyword| Input::from(query.eq(keyword as u8));
    let flags: Vec<_> = timed(&mut times.search, || (0..KEYWORDS).map(compare).collect());
    let bytes = timed(&mut times.compress, || {
        let mut compressor = plan.compressor(&server, &mut rng)?;
        for &(keyword, value) in bar.wrap_iter(search.rows.iter()) {
            let flag = flags[usize::from(keyword)].clone();
            compressor.push(server.flag(flag).with_payload(value.to_le_bytes()))?;
        }
        compressor.finish(&mut rng).map(|digest| digest.to_bytes())
    })?;

    let entries = timed(&mut times.decompress, || search.decompress(&bytes, &client))?;
    let value = |payload: &[u8]| payload.try_into().map_or(0, u32::from_le_bytes).into();
    Ok(Outcome {
        setting: format!("one of {KEYWORDS} keywords, 32-bit values, tfhe's default parameters"),
        found: entries.iter().map(|entry| (entry.position(), value(entry.payload()))).collect(),
        dense_bytes: server.dense_bytes(length * u64::from(u32::BITS / 2), None),
        sent_bytes: bytes.len() as u64,
        search,
        plan,
        times,
    })
}
