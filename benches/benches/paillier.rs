//! The stacked table on Paillier beside GMP, on each kernel and on two threads.

use cipherpress::paillier::{BigUint, Kernel, Parameters, PublicKey, SecretKey};
use cipherpress::{Plan, Prefer, SharedPlan};
use cipherpress_benches::{Bench, sparse_vector};
use cipherpress_iblt::count_free::Code;
use cipherpress_prf::Seed;
use rug::Integer;
use rug::integer::Order;

const LENGTH: u64 = 1 << 16;
const NONZERO: u64 = 256;

fn to_gmp(integer: &BigUint) -> Integer {
    Integer::from_digits(&integer.to_u64_digits(), Order::Lsf)
}

/// The body of the same digest: one power for each input, and two products for each row.
fn gmp_table(key: &PublicKey, shared: &SharedPlan, inputs: &[Integer]) -> Vec<u8> {
    let (plan, bytes) = (shared.plan(), shared.to_bytes());
    let seed = Seed::from_bytes(*bytes[..bytes.len() - 16].last_chunk().expect("a seed"));
    let layout = plan.layout().expect("a table");
    let code = Code::new(layout, LENGTH, plan.tag_bits(), &seed).expect("a valid plan");
    let (modulus, rows) = (to_gmp(key.modulus()).square(), code.map().rows());
    let mut cells = vec![0; inputs.len() * rows];
    code.map().locate(|i| i as u64, &mut cells);
    let mut sums = vec![Integer::from(1); 2 * code.map().cells()];
    for ((position, input), cells) in (0..).zip(inputs).zip(cells.chunks(rows)) {
        let tag = Integer::from_digits(code.tags().entry(position, 0).words(), Order::Lsf);
        let tagged = Integer::from(input.pow_mod_ref(&tag, &modulus).expect("a positive power"));
        for &cell in cells {
            for (sum, term) in sums[2 * cell as usize..].iter_mut().zip([input, &tagged]) {
                *sum *= term;
                *sum %= &modulus;
            }
        }
    }
    let mut body = vec![0u8; sums.len() * key.ciphertext_bytes()];
    for (sum, bytes) in sums.iter().zip(body.chunks_mut(key.ciphertext_bytes())) {
        sum.write_digits(bytes, Order::Lsf);
    }
    body
}

fn main() {
    let (mut bench, mut rng) = (Bench::default(), rand::rng());
    let secret = SecretKey::generate(2048, &mut rng).expect("a key");
    let inputs: Vec<_> = sparse_vector(secret.public(), LENGTH, NONZERO).collect();
    let plan = Plan::builder(LENGTH, NONZERO).build(secret.public()).expect("a plan");
    let shared = plan.share(&mut rng);
    println!("rows {}, tags of {} bits", plan.layout().expect("a table"), plan.tag_bits());
    let summed = |key| {
        let mut compressor = shared.shard(key, 0).expect("the plan's key");
        compressor.extend(inputs.iter().cloned()).expect("valid inputs");
        compressor
    };
    let table = |key| summed(key).finish_without_rerandomizing().expect("a digest");
    let digest = table(secret.public());
    assert_eq!(digest.decompress(&secret).expect("few entries").len() as u64, NONZERO);
    let bytes = digest.to_bytes();

    let integers: Vec<_> = inputs.iter().map(|c| to_gmp(&c.to_integer())).collect();
    bench.run("table/gmp", 1, || {
        let body = gmp_table(secret.public(), &shared, &integers);
        assert!(bytes[..bytes.len() - 16].ends_with(&body), "GMP computes the same table");
    });
    let keys: Vec<_> =
        Kernel::available().map(|k| secret.public().with_kernel(k).expect("available")).collect();
    for key in &keys {
        bench.run(&format!("table/{}", key.kernel()), 1, || table(key));
    }
    bench.run("table/two-threads", 2, || table(secret.public()));
    bench.run("table/rerandomized", 1, || summed(secret.public()).finish(&mut rand::rng()));

    bench.run("open/decompress", 1, || digest.decompress(&secret));
    let ciphertexts = &inputs[..plan.ciphertexts() as usize];
    bench.run("open/decryptions", 1, || {
        ciphertexts.iter().filter(|c| secret.decrypt(c).is_ok()).count()
    });

    let parameters = Parameters::new(2048).expect("a size");
    for t in [4096, 1 << 20] {
        let builder = Plan::builder(1 << 40, t).prefer(Prefer::Size);
        bench.run(&format!("plan/{t}"), 1, || builder.build(&parameters));
    }

    let fastest = format!("table/{}", secret.public().kernel());
    keys.iter().for_each(|key| bench.ratio("table/gmp", &format!("table/{}", key.kernel())));
    bench.ratio(&fastest, "table/two-threads");
    bench.ratio("table/rerandomized", &fastest);
    bench.ratio("open/decompress", "open/decryptions");
}
