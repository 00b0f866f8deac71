//! Reconciles two replicas of a key–value store, in the clear.
//!
//!     cargo run --release -p cipherpress-examples --example replicas

use cipherpress::sketch::rateless::{self, Decoder};
use cipherpress::sketch::{Builder, Listing, Table};
use cipherpress_examples::Result;
use std::collections::BTreeMap;

type Store = BTreeMap<u64, u32>;

/// Makes `replica` equal to the store that the listing's inserted side came from.
fn apply(mut replica: Store, listing: &Listing<u64, u32>) -> Store {
    listing.deleted().iter().for_each(|(key, _)| _ = replica.remove(key));
    replica.extend(listing.inserted().iter().copied());
    replica.extend(listing.changed().iter().map(|change| (*change.key(), *change.inserted())));
    replica
}

fn main() -> Result<()> {
    let primary: Store = (0..200_000).map(|key| (key * 31, key as u32 % 1000)).collect();
    let mut replica = primary.clone();
    replica.retain(|key, _| key % 9973 != 0);
    replica.extend([(1, 5), (2, 6), (31, 999), (62, 998)]);
    println!("the whole store is {} bytes", 12 * primary.len());

    // With a bound on the difference, one message does it.
    let mut table: Table<u64, u32> = Builder::new(64).build(&mut rand::rng())?;
    table.insert_all(primary.clone())?;
    let message = table.to_bytes();
    let mut difference = Table::from_bytes(&message)?;
    difference.delete_all(replica.clone())?;
    let listing = difference.list()?;
    assert_eq!(apply(replica.clone(), &listing), primary);
    let (missing, extra, changed) =
        (listing.inserted().len(), listing.deleted().len(), listing.changed().len());
    println!(
        "a table of {} bytes found {missing} missing, {extra} extra and {changed} changed",
        message.len()
    );

    // With none, the primary sends cells until the replica says stop.
    let encoder = rateless::Builder::new().build(primary.clone(), &mut rand::rng())?;
    let (mut sent, mut decoder) =
        (encoder.header().len(), Decoder::new(&encoder.header(), replica.clone())?);
    for cell in encoder {
        sent += cell.len();
        if let Some(listing) = decoder.push(&cell)? {
            assert_eq!(apply(replica, &listing), primary);
            break;
        }
    }
    println!("a rateless stream found the same in {sent} bytes");
    Ok(())
}
