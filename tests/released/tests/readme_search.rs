//! The program in the README of release 0.1.1. It is never edited.
//!
//! To be quick it has 4,100 rows and two matches, where the README has 16,384 and five.

#![allow(deprecated, reason = "a deprecated item must still work")]

use cipherpress::{Digest, Record, paillier::SecretKey};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Client: ask for the last of four cities, by encrypting a 1 for it and a 0 for each other.
    let mut rng = rand::rng();
    let secret = SecretKey::generate(2048, &mut rng)?;
    let query = secret.public().encrypt_all([0, 0, 0, 1], &mut rng)?;

    // Server: flag each row with the ciphertext of its city, and attach the row's 16 bytes.
    let mut records = Vec::new();
    for row in 0..4_100 {
        let city = if row % 4000 == 7 { 3 } else { row % 3 };
        records.push(Record::new(query[city].clone()).with_payload(format!("resident {row:07}")));
    }

    // Server: compress for at most 8 matches. This takes only the public key.
    let reply = cipherpress::compress(secret.public(), records, 8)?.to_bytes();
    println!("a reply of {} bytes", reply.len());

    // Client: recover the rows whose flag is not zero.
    let entries = Digest::from_bytes(&reply)?.decompress(&secret)?;
    assert_eq!(entries.len(), 2);
    assert_eq!(entries[1].position(), 4007);
    assert_eq!(entries[1].payload(), b"resident 0004007");
    Ok(())
}

#[test]
fn the_released_program_runs() -> Result<(), Box<dyn std::error::Error>> {
    main()
}
