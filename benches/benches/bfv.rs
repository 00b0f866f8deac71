//! Both BFV back ends at p = 65537, on one thread.
//!
//! The times of PDQ (Cheon, Lee, Park and Yeo) were taken on a machine where one `fhe`
//! ciphertext × plaintext product took 183 µs. They are carried here by that product's time.

use cipherpress::bfv::{FheRng, Inputs, Rotations, Server, SlotClient, SlotServer};
use cipherpress::{Digest, Plan};
use cipherpress_benches::Bench;
use cipherpress_iblt::CellMap;
use cipherpress_prf::Seed;
use fhe::bfv::{BfvParameters, BfvParametersBuilder, Ciphertext, Encoding, Plaintext, SecretKey};
use fhe_traits::{FheEncoder, FheEncrypter};
use std::sync::Arc;

const LENGTH: u64 = 1 << 14;
const PRODUCT: f64 = 183e-6;
/// t, and PDQ's seconds to compress and to decode.
const PDQ: [(u64, f64, f64); 2] = [(16, 0.23, 2.0e-3), (128, 0.99, 19.5e-3)];

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn parameters(degree: usize, moduli_bits: &[usize]) -> fhe::Result<Arc<BfvParameters>> {
    let mut builder = BfvParametersBuilder::new();
    builder
        .set_degree(degree)
        .set_plaintext_modulus(65537)
        .set_moduli_sizes(moduli_bits)
        .build_arc()
}

/// The stacked table of 4,096 records, beside as many of `fhe`'s own products and additions.
fn records(bench: &mut Bench) -> Outcome {
    const RECORDS: usize = 4096;
    let (parameters, mut rng) = (parameters(4096, &[36, 36, 37])?, FheRng::new(rand::rng()));
    let (secret, zero) =
        (SecretKey::random(&parameters, &mut rng), Plaintext::zero(Encoding::poly(), &parameters)?);
    let factor = Plaintext::try_encode(&[12345u64], Encoding::poly(), &parameters)?;
    let computed = |_| secret.try_encrypt(&zero, &mut rng).map(|fresh: Ciphertext| -&fresh);
    let inputs = (0..256).map(computed).collect::<fhe::Result<Vec<_>>>()?;
    let server = Server::new(&parameters, Inputs::new(55))?;
    let plan = Plan::builder(RECORDS as u64, 64).build(&server)?;
    let layout = plan.layout().ok_or("no table")?;
    let lanes = (plan.ciphertexts() / layout.cells()) as usize;
    println!("records: rows {layout}, {lanes} lanes");
    let inputs = || inputs.iter().cycle().take(RECORDS);
    bench.run("records/ours", 1, || {
        let mut compressor = plan.compressor(&server, &mut rand::rng()).expect("its parameters");
        compressor.extend(inputs().cloned()).expect("valid inputs");
        compressor.finish(&mut rand::rng()).expect("a digest")
    });
    let map = CellMap::new(layout, &Seed::random(&mut rand::rng()))?;
    bench.run("records/plain", 1, || {
        let mut sums = vec![Ciphertext::zero(&parameters); map.cells() * lanes];
        let mut cells = vec![0; map.rows()];
        for (position, input) in (0..).zip(inputs()) {
            map.locate(|_| position, &mut cells);
            for lane in 0..lanes {
                let scaled = (lane > 0).then(|| input * &factor);
                let term = scaled.as_ref().unwrap_or(input);
                cells.iter().for_each(|&cell| sums[cell as usize * lanes + lane] += term);
            }
        }
        sums
    });
    bench.ratio_each(("records/plain", RECORDS as f64), ("records/ours", RECORDS as f64));
    Ok(())
}

fn main() -> Outcome {
    let mut bench = Bench::default();
    records(&mut bench).and_then(|()| slots(&mut bench))
}

fn slots(bench: &mut Bench) -> Outcome {
    let parameters = parameters(8192, &[43, 43, 44, 44, 44])?;
    let secret = SecretKey::random(&parameters, &mut FheRng::new(rand::rng()));
    let client = SlotClient::new(&secret, &parameters)?;
    let encode = |slots: &[u64]| Plaintext::try_encode(slots, Encoding::simd(), &parameters);

    for (t, compress_seconds, decode_seconds) in PDQ {
        let values: Vec<_> =
            (0..LENGTH).map(|i| if i % (LENGTH / t) == 1 { i } else { 0 }).collect();
        let encrypt = |slots| secret.try_encrypt(&encode(slots)?, &mut FheRng::new(rand::rng()));
        let inputs = values.chunks(8192).map(encrypt).collect::<fhe::Result<Vec<Ciphertext>>>()?;
        let server = SlotServer::new(&parameters, Inputs::new(60))?;
        let plan = Plan::builder(LENGTH, t).build(&server)?;
        let keys = Rotations::of(&plan)?.generate(&secret, &mut rand::rng())?;
        let server = server.with_rotation_keys(&keys)?;
        let compress = || {
            let mut compressor = plan.compressor(&server, &mut rand::rng()).expect("its keys");
            compressor.extend(inputs.clone()).expect("valid inputs");
            compressor.finish(&mut rand::rng()).expect("a digest").to_bytes()
        };
        let (bytes, plaintext) = (compress(), encode(&values[..8192])?);
        let decode = || {
            Digest::from_bytes(&bytes)
                .and_then(|digest| digest.decompress(&client))
                .expect("few entries")
        };
        assert_eq!(decode().len() as u64, t);
        println!(
            "t = {t}: {} bytes, {} sums, {}",
            bytes.len(),
            plan.cells(),
            Rotations::of(&plan)?
        );

        let [product, compressing, decoding] =
            ["product", "compress", "decode"].map(|name| format!("t{t}/{name}"));
        bench.run(&product, 1, || &inputs[0] * &plaintext);
        bench.run(&compressing, 1, compress);
        bench.run(&decoding, 1, decode);
        println!("PDQ's time over ours, to compress and to decode:");
        bench.ratio_each((&product, PRODUCT / compress_seconds), (&compressing, 1.0));
        bench.ratio_each((&product, PRODUCT / decode_seconds), (&decoding, 1.0));
    }
    Ok(())
}
