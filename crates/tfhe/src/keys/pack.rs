//! tfhe's packing keyswitch, bit for bit, for 2048 sums at once.
//!
//! Coordinate `i` of all the sums forms one polynomial, which is multiplied by
//! key ciphertext `i`. The products are added up under two number-theoretic
//! transforms. A coefficient is a sum of at most `2^24` terms, each a 23-bit digit
//! times a uniform 64-bit word, so by Hoeffding's bound it leaves the range of
//! the two primes (`±2^101`) with probability below `2^-180`.

use super::{BASE_LOG, PACKED};
use cipherpress_algebra::{Ring, SmallRing};
use tfhe::core_crypto::prelude::*;
use tfhe_ntt::prime64::Plan;

/// The largest primes below `2^51` that are 1 modulo `2^16`. They suit IFMA.
const PRIMES: [u64; 2] = [0x7fffffffe0001, 0x7ffffffdd0001];

/// The key under both transforms: for each coordinate and each prime, the mask and then the body.
pub(crate) struct Transformed {
    plans: [Plan; 2],
    words: Vec<u64>,
}

/// A GLWE ciphertext that coordinates are being added to.
pub(crate) struct Packer<'a> {
    key: &'a Transformed,
    products: Vec<u64>,
    digits: Vec<i64>,
    scratch: Vec<u64>,
}

impl Transformed {
    pub(super) fn new(key: &LwePackingKeyswitchKeyOwned<u64>) -> Self {
        let plans = PRIMES
            .map(|prime| Plan::try_new(PACKED, prime).expect("a prime that is 1 modulo 4096"));
        let mut words = Vec::with_capacity(2 * key.as_ref().len());
        for ciphertext in key.as_ref().chunks(2 * PACKED) {
            for plan in &plans {
                let start = words.len();
                words.extend(
                    ciphertext.iter().map(|&w| (w as i64).rem_euclid(plan.modulus() as i64) as u64),
                );
                words[start..].chunks_mut(PACKED).for_each(|polynomial| plan.fwd(polynomial));
            }
        }
        Self { plans, words }
    }

    pub(crate) fn packer(&self) -> Packer<'_> {
        Packer {
            key: self,
            products: vec![0; 4 * PACKED],
            digits: vec![0; PACKED],
            scratch: vec![0; PACKED],
        }
    }
}

/// The top bits of `word` as tfhe's `SignedDecomposer` gives them for a rounded input.
fn digit(word: u32) -> i64 {
    const DROPPED: usize = 32 - BASE_LOG;
    const HALF: i64 = 1 << (BASE_LOG - 1);
    let digit = i64::from(word.wrapping_add(1 << (DROPPED - 1)) >> DROPPED);
    if digit > HALF { digit - 2 * HALF } else { digit }
}

impl Packer<'_> {
    /// Takes mask coordinate `coordinate` of each sum, as its top 32 bits.
    pub(crate) fn add(&mut self, coordinate: usize, words: &[u32]) {
        self.digits.fill(0);
        self.digits.iter_mut().zip(words).for_each(|(to, &word)| *to = digit(word));
        let keys = self.key.words[4 * PACKED * coordinate..].chunks(2 * PACKED);
        for ((plan, products), key) in
            self.key.plans.iter().zip(self.products.chunks_mut(2 * PACKED)).zip(keys)
        {
            let prime = plan.modulus() as i64;
            let pairs = self.scratch.iter_mut().zip(&self.digits);
            pairs.for_each(|(to, &digit)| *to = digit.wrapping_add(digit >> 63 & prime) as u64);
            plan.fwd(&mut self.scratch);
            for (product, key) in products.chunks_mut(PACKED).zip(key.chunks(PACKED)) {
                plan.mul_accumulate(product, &self.scratch, key);
            }
        }
    }

    /// The mask and then the body, given the sums' bodies.
    pub(crate) fn finish(mut self, bodies: &[u32]) -> Vec<u64> {
        for (plan, products) in self.key.plans.iter().zip(self.products.chunks_mut(2 * PACKED)) {
            for product in products.chunks_mut(PACKED) {
                plan.inv(product);
                plan.normalize(product);
            }
        }
        let [p, q] = PRIMES;
        let ring = SmallRing::new(q).expect("a prime");
        let inverse = ring.inverse(&(p % q)).expect("distinct primes");
        let (at_p, at_q) = self.products.split_at(2 * PACKED);
        let negated_product = |(&a, b): (&u64, &u64)| {
            let high = ring.mul(&ring.sub(b, &(a % q)), &inverse);
            let centred = if high > q / 2 { high.wrapping_sub(q) } else { high };
            centred.wrapping_mul(p).wrapping_add(a).wrapping_neg()
        };
        let mut packed: Vec<_> = at_p.iter().zip(at_q).map(negated_product).collect();
        let pairs = packed[PACKED..].iter_mut().zip(bodies);
        pairs.for_each(|(to, &body)| *to = to.wrapping_add(u64::from(body) << 32));
        packed
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    /// The keyswitch is linear in the key, so a random key tests it as well as a real one.
    #[test]
    fn equals_tfhes_packing_keyswitch() {
        let (mut rng, native) = (StdRng::seed_from_u64(1), CiphertextModulus::new_native());
        for (dimension, count) in [(2048, 40), (24, PACKED)] {
            let words: Vec<u64> = (0..dimension * 2 * PACKED).map(|_| rng.random()).collect();
            let (base, level) = (DecompositionBaseLog(BASE_LOG), DecompositionLevelCount(1));
            let key = LwePackingKeyswitchKey::from_container(
                words,
                base,
                level,
                GlweSize(2),
                PolynomialSize(PACKED),
                native,
            );
            let edges =
                [1 << 31, (1 << 31) - 256, (1 << 31) + 255, (1 << 31) + 256, u32::MAX, 0, 256];
            let word = |i: usize| edges.get(i % 23).copied().unwrap_or_else(|| rng.random());
            let sums: Vec<u32> = (0..count * (dimension + 1)).map(word).collect();

            let wide: Vec<_> = sums.iter().map(|&word| u64::from(word) << 32).collect();
            let list = LweCiphertextList::from_container(wide, LweSize(dimension + 1), native);
            let mut expected = GlweCiphertext::new(0, GlweSize(2), PolynomialSize(PACKED), native);
            keyswitch_lwe_ciphertext_list_and_pack_in_glwe_ciphertext(&key, &list, &mut expected);

            let transformed = Transformed::new(&key);
            let mut packer = transformed.packer();
            let column =
                |i: usize| sums[i..].iter().step_by(dimension + 1).copied().collect::<Vec<_>>();
            (0..dimension).for_each(|i| packer.add(i, &column(i)));
            assert_eq!(packer.finish(&column(dimension)), expected.as_ref());
        }
    }
}
