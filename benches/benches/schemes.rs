//! The schemes against each other on Paillier with a 2048-bit key, on one thread.

use cipherpress::algebra::{Ring, SmallRing};
use cipherpress::paillier::SecretKey;
use cipherpress::{Plan, PlanBuilder, Prefer, Scheme};
use cipherpress_benches::{Bench, sparse_vector};
use cipherpress_codes::syndrome::Syndrome;

fn main() {
    let mut bench = Bench::default();
    let secret = SecretKey::generate(2048, &mut rand::rng()).expect("a key");
    let key = secret.public();
    let inputs = |length, t| sparse_vector(key, length, t).collect::<Vec<_>>();
    let compress = |builder: &PlanBuilder, inputs: &[_], rerandomize: bool| {
        let mut compressor =
            builder.build(key).expect("a plan").compressor(key, &mut rand::rng()).expect("its key");
        compressor.extend(inputs.iter().cloned()).expect("valid inputs");
        if rerandomize {
            compressor.finish(&mut rand::rng())
        } else {
            compressor.finish_without_rerandomizing()
        }
        .expect("a digest")
    };

    // Re-randomising is left out here, since it would favour the smaller digest.
    let (vector, plain) = (inputs(1 << 16, 256), Plan::builder(1 << 16, 256));
    bench.run("packing/without", 1, || compress(&plain, &vector, false));
    bench.run("packing/with", 1, || compress(&plain.clone().value_bits(32), &vector, false));
    bench.ratio("packing/with", "packing/without");

    let vector = inputs(1 << 16, 16);
    for scheme in [Scheme::Stacked, Scheme::Syndrome] {
        bench.run(&format!("t16/{scheme}"), 1, || {
            compress(&Plan::builder(1 << 16, 16).scheme(scheme), &vector, false)
        });
    }
    bench.ratio("t16/stacked", "t16/syndrome");

    // The sums are formed in the clear, as decryption would give them modulo the plan's prime.
    let primes = ((3 << 31) + 1..).map(|modulus| SmallRing::new(modulus).expect("a modulus"));
    let field = primes.into_iter().find(|ring| ring.scalars().is_field()).expect("a prime");
    let code = Syndrome::new(field, 1 << 24, 1024).expect("a field");
    let mut sums = vec![0; code.symbols()];
    for position in rand::seq::index::sample(&mut rand::rng(), 1 << 24, 1024) {
        let column = code.column(position as u64).expect("a position");
        let value = u64::from(rand::random::<u32>() | 1);
        sums.iter_mut()
            .zip(&column)
            .for_each(|(sum, x)| *sum = field.add(sum, &field.mul(x, &value)));
    }
    bench.run("decode/syndrome-1024", 1, || {
        assert_eq!(code.decode(&sums, 1).expect("few entries").len(), 1024)
    });

    for (length, t) in
        [(1 << 10, 4), (1 << 10, 128), (1 << 14, 16), (1 << 14, 48), (1 << 14, 96), (1 << 15, 160)]
    {
        let vector = inputs(length, t);
        for declared in [false, true] {
            let builder = Plan::builder(length, t).prefer(Prefer::Speed);
            let builder = if declared { builder.value_bits(32) } else { builder };
            let name = |scheme| {
                format!("auto/{length}-{t}-{}-{scheme}", if declared { "32" } else { "full" })
            };
            let schemes = [Scheme::Stacked, Scheme::Syndrome];
            for scheme in schemes {
                let builder = builder.clone().scheme(scheme);
                bench.run(&name(scheme), 1, || {
                    compress(&builder, &vector, true).decompress(&secret).expect("few entries")
                });
            }
            let chosen = builder.scheme(Scheme::Auto).build(key).expect("a plan").scheme();
            let seconds = |scheme: &Scheme| bench.seconds(&name(*scheme)).unwrap_or(0.0);
            let fastest = schemes.into_iter().min_by(|a, b| seconds(a).total_cmp(&seconds(b)));
            bench.ratio(&name(chosen), &name(fastest.unwrap_or(chosen)));
        }
    }
}
