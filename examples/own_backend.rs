//! Plugs another crate's scheme, `fast-paillier`, into cipherpress, and checks it.
//!
//!     cargo run --release -p cipherpress-examples --example own_backend

use cipherpress::Plan;
use cipherpress::algebra::{BigRing, BigUint};
use cipherpress::he::{Additive, AdditiveSecret, Identity, Noise, conformance};

use fast_paillier::backend::Integer;
use fast_paillier::{DecryptionKey, EncryptionKey};

struct Public(EncryptionKey, BigRing);
struct Secret(DecryptionKey, Public);

impl Additive for Public {
    type Ring = BigRing;
    type Ciphertext = Integer;

    fn key_identity(&self) -> Identity {
        Identity::new("fast-paillier", self.0.n().to_bytes_msf())
    }
    fn plaintexts(&self) -> BigRing {
        self.1.clone()
    }
    fn noise(&self) -> Noise {
        Noise::NONE
    }
    fn zero(&self) -> Integer {
        Integer::one()
    }
    fn add(&self, sum: &mut Integer, term: &Integer) {
        *sum = (&*sum * term).modulo(self.0.nn());
    }
    fn scale(&self, ciphertext: &Integer, factor: &BigUint) -> Integer {
        self.0.omul(&Integer::from_bytes_msf(&factor.to_bytes_be()), ciphertext).expect("units")
    }
    fn to_bytes(&self, ciphertext: &Integer) -> Vec<u8> {
        let bytes = ciphertext.to_bytes_msf();
        [vec![0; 512 - bytes.len()], bytes].concat()
    }
    fn parse(&self, bytes: &[u8]) -> Option<Integer> {
        Some(Integer::from_bytes_msf(bytes)).filter(|integer| integer < self.0.nn())
    }
}

impl AdditiveSecret for Secret {
    type Public = Public;

    fn public(&self) -> &Public {
        &self.1
    }
    fn decrypt(&self, ciphertext: &Integer) -> Option<BigUint> {
        let residue = self.0.decrypt(ciphertext).ok()?.modulo(self.0.n());
        Some(BigUint::from_bytes_be(&residue.to_bytes_msf()))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [p, q] = [(); 2].map(|()| Integer::generate_prime(&mut rand_08::thread_rng(), 1024));
    let key = DecryptionKey::from_primes(p, q)?;
    let ring = BigRing::composite(BigUint::from_bytes_be(&key.n().to_bytes_msf()), 1023)?;
    let secret = Secret(key.clone(), Public(key.encryption_key().clone(), ring));
    let encrypt = |value: &BigUint| {
        // fast-paillier takes plaintexts between −N/2 and N/2.
        let shifted = Integer::from_bytes_msf(&value.to_bytes_be()) + secret.1.0.half_n();
        let value = shifted.modulo(key.n()) - secret.1.0.half_n();
        key.encrypt_with_random(&mut rand_08::thread_rng(), &value).expect("in range").0
    };
    conformance::check(&secret.1, &secret, |slots, _| encrypt(&slots[0]), &mut rand::rng())?;

    let plan = Plan::builder(20, 1).build(&secret.1)?;
    let mut compressor = plan.compressor(&secret.1, &mut rand::rng())?;
    compressor.extend((0..20u8).map(|i| encrypt(&(if i == 7 { 42u8 } else { 0 }).into())))?;
    let entries = compressor.finish(&mut rand::rng())?.decompress(&secret)?;
    assert_eq!((entries[0].position(), entries[0].value()), (7, &42u8.into()));
    println!("it conforms, and {} bytes became {}", plan.input_bytes(), plan.digest_bytes());
    Ok(())
}
