//! `k`-wise independent hashing: for each row, a uniform polynomial of degree below `k` over a prime field.

use cipherpress_algebra::{BigRing, Ring, SmallRing};
use cipherpress_wire::{self as wire, Reader, Writer};
use num_bigint::BigUint;
use rand_core::CryptoRng;

/// The exponents of Mersenne primes. The least that exceeds an item's bits is used.
const EXPONENTS: [u32; 5] = [61, 89, 127, 521, 607];
pub(super) const MAX_INDEPENDENCE: u32 = 1024;
const MAX_COEFFICIENTS: u64 = 1 << 24;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Polynomials {
    pub(super) independence: u32,
    exponent: u32,
    coefficients: Coefficients,
}

#[derive(Clone, Debug, PartialEq)]
enum Coefficients {
    Small(SmallRing, Vec<u64>),
    Big(BigRing, Vec<BigUint>),
}

impl Polynomials {
    /// `next` fills one coefficient's bytes. Gives `None` beyond the limits, or if `next` does.
    fn new(
        item_bytes: usize,
        rows: u32,
        independence: u32,
        mut next: impl FnMut(&mut [u8]) -> Option<()>,
    ) -> Option<Self> {
        let exponent =
            EXPONENTS.into_iter().find(|&exponent| exponent as usize > 8 * item_bytes)?;
        let count = u64::from(rows) * u64::from(independence);
        ((1..=MAX_INDEPENDENCE).contains(&independence) && count <= MAX_COEFFICIENTS)
            .then_some(())?;
        let (prime, mut bytes) =
            ((BigUint::from(1u8) << exponent) - 1u8, vec![0; exponent.div_ceil(8) as usize]);
        // All ones is the prime itself, and is drawn again.
        let values = std::iter::from_fn(|| {
            next(&mut bytes).map(|()| BigUint::from_bytes_le(&bytes) & &prime)
        });
        let values: Vec<_> = values.filter(|value| *value != prime).take(count as usize).collect();
        (values.len() as u64 == count).then_some(())?;
        let coefficients = match u64::try_from(&prime) {
            Ok(prime) => Coefficients::Small(
                SmallRing::new(prime).ok()?,
                values.iter().filter_map(|v| v.try_into().ok()).collect(),
            ),
            Err(_) => Coefficients::Big(BigRing::composite(prime, exponent - 1).ok()?, values),
        };
        Some(Self { independence, exponent, coefficients })
    }

    pub(super) fn random<R: CryptoRng + ?Sized>(
        item_bytes: usize,
        rows: u32,
        independence: u32,
        rng: &mut R,
    ) -> Option<Self> {
        Self::new(item_bytes, rows, independence, |bytes| {
            rng.fill_bytes(bytes);
            Some(())
        })
    }

    pub(super) fn random_bits(&self, rows: u32) -> u64 {
        u64::from(rows) * u64::from(self.independence) * u64::from(self.exponent)
    }

    /// Each row's polynomial at `item`, modulo that row's width.
    pub(super) fn evaluate(&self, item: &[u8], widths: impl Iterator<Item = u64>) -> Vec<u64> {
        fn values<'a, R: Ring>(
            ring: &'a R,
            coefficients: &'a [R::Element],
            k: u32,
            item: &[u8],
        ) -> impl Iterator<Item = R::Element> + use<'a, R> {
            let x = ring.element(&BigUint::from_bytes_le(item).to_u64_digits());
            let powers: Vec<_> =
                std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, &x)))
                    .take(k as usize)
                    .collect();
            coefficients.chunks(powers.len()).map(move |row| ring.dot(row, &powers))
        }
        match &self.coefficients {
            Coefficients::Small(ring, all) => {
                values(ring, all, self.independence, item).zip(widths).map(|(y, w)| y % w).collect()
            }
            Coefficients::Big(ring, all) => values(ring, all, self.independence, item)
                .zip(widths)
                .map(|(y, w)| (y % w).try_into().unwrap_or(0))
                .collect(),
        }
    }

    pub(super) fn write(&self, writer: &mut Writer) {
        let mut put = |mut bytes: Vec<u8>| {
            bytes.resize(self.exponent.div_ceil(8) as usize, 0);
            writer.raw(&bytes);
        };
        match &self.coefficients {
            Coefficients::Small(_, all) => all.iter().for_each(|c| put(c.to_le_bytes().into())),
            Coefficients::Big(_, all) => all.iter().for_each(|c| put(c.to_bytes_le())),
        }
    }

    pub(super) fn read(
        reader: &mut Reader<'_>,
        item_bytes: usize,
        rows: u32,
        independence: u32,
    ) -> Result<Self, wire::Error> {
        let next = |bytes: &mut [u8]| {
            reader
                .raw("polynomials", bytes.len() as u64)
                .ok()
                .map(|read| bytes.copy_from_slice(read))
        };
        Self::new(item_bytes, rows, independence, next).ok_or(reader.malformed("polynomials"))
    }
}
