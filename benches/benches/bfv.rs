//! `bfv-slots` at n = 16,384 and p = 65537, on one thread.
//!
//! The times of PDQ (Cheon, Lee, Park and Yeo) were taken on a machine where one `fhe`
//! ciphertext × plaintext product took 183 µs. They are carried here by that product's time.

use cipherpress::bfv::{FheRng, Inputs, Rotations, SlotClient, SlotServer};
use cipherpress::{Digest, Plan};
use cipherpress_benches::Bench;
use fhe::bfv::{BfvParameters, BfvParametersBuilder, Ciphertext, Encoding, Plaintext, SecretKey};
use fhe_traits::{FheEncoder, FheEncrypter};

const LENGTH: u64 = 1 << 14;
const PRODUCT: f64 = 183e-6;
/// t, and PDQ's seconds to compress and to decode.
const PDQ: [(u64, f64, f64); 2] = [(16, 0.23, 2.0e-3), (128, 0.99, 19.5e-3)];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut bench = Bench::default();
    let standard = BfvParameters::default_parameters_128(17)?
        .find(|p| p.degree() == 8192)
        .ok_or("no such degree")?;
    let parameters = BfvParametersBuilder::new()
        .set_degree(8192)
        .set_plaintext_modulus(65537)
        .set_moduli(standard.moduli())
        .build_arc()?;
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
        println!("t = {t}: {} bytes", bytes.len());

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
