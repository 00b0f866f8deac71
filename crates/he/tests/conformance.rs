//! The clear-text back end conforms, and the suite catches back ends that do not.

use cipherpress_algebra::{BigRing, Extension, Ring, SmallRing};
use cipherpress_he::conformance::{Violation, check};
use cipherpress_he::{Additive, AdditiveSecret, Clear, Identity, Noise, Shape, overlong_sum};
use num_bigint::BigUint;
use rand::{RngExt, SeedableRng, rngs::StdRng};

fn conforms<R: Ring>(ring: R) {
    let clear = Clear::new(ring);
    check(&clear, &clear, |slots, _| slots[0].clone(), &mut StdRng::seed_from_u64(1)).unwrap();
}

#[test]
fn clear_text_conforms_over_every_kind_of_ring() {
    for modulus in [2, 3, 4, 65537, u64::MAX - 58] {
        conforms(SmallRing::new(modulus).unwrap());
    }
    conforms(Extension::new(SmallRing::new(3).unwrap(), 5).unwrap());
    conforms(BigRing::prime((BigUint::from(1u8) << 521) - 1u8).unwrap());
}

/// Scales by the low byte of the factor only.
struct Faulty;

impl Additive for Faulty {
    type Ring = SmallRing;
    type Ciphertext = u64;

    fn key_identity(&self) -> Identity {
        Identity::new("faulty", vec![])
    }
    fn plaintexts(&self) -> SmallRing {
        SmallRing::new(65537).unwrap()
    }
    fn noise(&self) -> Noise {
        Noise::NONE
    }
    fn zero(&self) -> u64 {
        0
    }
    fn add(&self, sum: &mut u64, term: &u64) {
        *sum = (*sum % 65537 + term % 65537) % 65537;
    }
    fn scale(&self, value: &u64, factor: &u64) -> u64 {
        value * (factor % 256)
    }
    fn to_bytes(&self, value: &u64) -> Vec<u8> {
        value.to_le_bytes().to_vec()
    }
    fn parse(&self, bytes: &[u8]) -> Option<u64> {
        bytes.try_into().ok().map(u64::from_le_bytes)
    }
}

impl AdditiveSecret for Faulty {
    type Public = Self;

    fn public(&self) -> &Self {
        self
    }
    fn decrypt(&self, value: &u64) -> Option<u64> {
        Some(value % 65537)
    }
}

#[test]
fn a_faulty_back_end_is_caught() {
    let result = check(&Faulty, &Faulty, |slots, _| slots[0], &mut StdRng::seed_from_u64(1));
    assert_eq!(result, Err(Violation::Law("sums decrypt to the linear map of the plaintexts")));
}

#[test]
fn overlong_sums_are_rarer_than_their_bound() {
    let mut rng = StdRng::seed_from_u64(2);
    let mut overlong = || {
        let mut loads = [0; 8];
        (0..200).for_each(|_| loads[rng.random_range(0..8)] += 1);
        loads.iter().any(|&load| load > 42)
    };
    let seen = (0..20_000).filter(|_| overlong()).count() as f64 / 20_000.0;
    let bound = overlong_sum(&Shape::new(200, 0, [8]), 42);
    assert!(seen > 0.0 && seen <= bound && bound < 0.05, "{seen} for {bound}");
}

#[test]
fn clear_rings_of_one_order_have_their_own_identities() {
    use cipherpress_he::Model;

    let bits = SmallRing::new(2).unwrap();
    let field = |low: &[u64]| Clear::new(Extension::with_polynomial(bits, low).unwrap()).profile();
    let residues = Clear::new(SmallRing::new(8).unwrap()).profile();
    let [a, b, c] = [field(&[1, 1, 0]), field(&[1, 0, 1]), residues].map(|one| one.identity);
    assert!(a != b && b != c && a != c);
    assert_eq!(c.key(), [8]);
}
