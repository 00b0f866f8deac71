//! Encrypted search on tfhe's high-level API: `SELECT salary WHERE department = ?`.
//!
//!     cargo run --release -p cipherpress-examples --features tfhe --example tfhe_search [ROWS]
//!
//! The server knows each row's department, and holds its salary encrypted. It
//! learns nothing of the query. The client learns the matching rows, and perhaps
//! more from their noise, since a digest is not circuit-private.

use cipherpress::tfhe::{Client, Inputs, PackingKey, Server, from_blocks};
use cipherpress::{Digest, Plan};
use std::error::Error;
use tfhe::prelude::*;
use tfhe::{ConfigBuilder, FheUint8, FheUint16};

const DEPARTMENTS: u64 = 16;

fn main() -> Result<(), Box<dyn Error>> {
    let rows: u64 = std::env::args().nth(1).map_or(Ok(128), |rows| rows.parse())?;
    let mut rng = rand::rng();
    // Departments repeat, so the server's comparisons give bit-identical ciphertexts.
    let table: Vec<_> =
        (0..rows).map(|row| ((row * 7 % DEPARTMENTS) as u8, (row * 997) as u16)).collect();

    // The client makes its keys, and encrypts the salaries and the query.
    let (client_key, server_key) = tfhe::generate_keys(ConfigBuilder::default());
    let client = Client::new(&client_key)?;
    let packing_key = client.packing_key(&mut rng).to_bytes();
    let salaries = table.iter().map(|row| FheUint16::encrypt(row.1, &client_key));
    let (wanted, most_matches) = (5, rows.div_ceil(DEPARTMENTS));
    let query = FheUint8::encrypt(wanted, &client_key);

    // The server compares, and sends back only the matches.
    tfhe::set_server_key(server_key.clone());
    let server =
        Server::new(&server_key, &PackingKey::from_bytes(&packing_key)?, Inputs::masked(16))?;
    let plan = Plan::builder(rows, most_matches).build(&server)?;
    let mut compressor = plan.compressor(&server, &mut rng)?;
    for (row, salary) in table.iter().zip(salaries) {
        compressor.push(server.record(query.eq(row.0), salary)?)?;
    }
    let response = compressor.finish(&mut rng)?.to_bytes();

    // The client reads plain numbers, with no bootstrap.
    let mut found = Vec::new();
    for entry in Digest::from_bytes(&response)?.decompress(&client)? {
        found.push((entry.position(), from_blocks::<u16>(entry.limbs())?));
    }
    let expected = (0..).zip(&table).filter(|(_, row)| row.0 == wanted).map(|(i, row)| (i, row.1));
    assert_eq!(found, expected.collect::<Vec<_>>());
    println!("rows and salaries: {found:?}");
    println!("{} bytes sent, for {} bytes of blocks", response.len(), plan.input_bytes());
    Ok(())
}
