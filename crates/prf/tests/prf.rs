//! The PRF against known answers and simple statistics.

use cipherpress_prf::{Prf, Seed};
use num_bigint::BigUint;
use std::num::NonZeroU64;

fn prf() -> Prf {
    Prf::new(&Seed::from_bytes([7; 32]))
}

/// The answers were computed from the crate's written definition with OpenSSL's AES.
#[test]
fn known_answers() {
    for (size, input, value) in [
        ("1000003", "sixteen byte msg", "47455"),
        ("18446744073709551615", "sixteen byte msg", "2321406196482679710"),
        ("1000003", "", "184845"),
        ("18446744073709551616", "sixteen byte msg", "2140912917245468748"),
        (
            "1000000000000000000000000000000000000000000000000000000000000",
            "abc",
            "661790559925181872305766283543888820718008646357880062352602",
        ),
    ] {
        let got = prf().evaluate(&size.parse().unwrap(), input.as_bytes()).unwrap();
        assert_eq!(got.to_string(), value);
    }
}

#[test]
fn smallest_codomains() {
    assert_eq!(prf().evaluate(&0u8.into(), b"x"), None);
    assert_eq!(prf().evaluate(&1u8.into(), b"x"), Some(BigUint::ZERO));
}

#[test]
fn batches_equal_single_values() {
    let codomain = prf().codomain(NonZeroU64::new(121).unwrap());
    for count in [0, 1, 255, 256, 257, 1000] {
        let mut got = Vec::new();
        codomain.evaluate_blocks(count, |i| (i as u128).to_le_bytes(), |_, v| got.push(v));
        let single: Vec<_> =
            (0..count).map(|i| codomain.evaluate(&(i as u128).to_le_bytes())).collect();
        assert_eq!(got, single);
    }
}

/// A shared key would make the value in 0..4 a function of the value in 0..8.
#[test]
fn codomains_are_uniform_and_independent_on_both_routes() {
    let [four, eight] = [4, 8].map(|n| prf().codomain(NonZeroU64::new(n).unwrap()));
    for width in [16, 5] {
        let mut counts = [0f64; 32];
        for i in 0..32_000u128 {
            let input = &i.to_le_bytes()[..width];
            counts[(four.evaluate(input) * 8 + eight.evaluate(input)) as usize] += 1.0;
        }
        let chi_square: f64 = counts.iter().map(|c| (c - 1000.0).powi(2) / 1000.0).sum();
        assert!(chi_square < 70.0, "{chi_square} at 31 degrees of freedom");
    }
}

/// Reducing too few bits would favour the lowest third of this codomain.
#[test]
fn huge_codomains_are_uniform() {
    let third = BigUint::from(1u8) << 254;
    let size = &third * 3u8;
    let low = (0..3000u32).filter(|i| prf().evaluate(&size, &i.to_le_bytes()).unwrap() < third);
    assert!((900..1100).contains(&low.count()));
}
