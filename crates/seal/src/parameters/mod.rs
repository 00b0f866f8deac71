//! The ring, the moduli and the levels that ciphertexts live in.
//!
//! Every [`Parameters`] has passed [`ParametersBuilder::build`], so each of its transforms and bases
//! exists. Those are made when first used: a transform takes 32 bytes for each coefficient.

mod builder;
mod saved;
mod slots;
mod wire;

pub use builder::ParametersBuilder;
pub use slots::SlotOrder;

use crate::Form;
use crate::saved::ParmsId;
use cipherpress_algebra::{Ring, SmallRing};
use cipherpress_lattice::{Basis, Transform};
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

/// The encryption scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// The plaintext is in the top bits of a decryption, above the noise.
    Bfv,
    /// The noise is a multiple of the plaintext modulus.
    Bgv,
}

impl Scheme {
    /// SEAL's `scheme_type`.
    fn code(self) -> u8 {
        match self {
            Self::Bfv => 1,
            Self::Bgv => 3,
        }
    }

    fn from_code(code: u8) -> Option<Self> {
        [Self::Bfv, Self::Bgv].into_iter().find(|scheme| scheme.code() == code)
    }
}

/// BFV or BGV parameters. A clone is cheap, and shares all tables.
///
/// They are checked to be sound, and not to be secure.
#[derive(Clone)]
pub struct Parameters(Arc<Shared>);

struct Shared {
    numbers: ParametersBuilder,
    plaintexts: SmallRing,
    /// The levels that a ciphertext can be at.
    levels: RangeInclusive<usize>,
    /// One for each prime, the special one included.
    chain: Vec<Link>,
    slot_transform: OnceLock<Option<Transform>>,
}

/// A prime, and the level that ends with it.
struct Link {
    field: SmallRing,
    parms_id: ParmsId,
    transform: OnceLock<Transform>,
    basis: OnceLock<Basis>,
}

impl Parameters {
    /// The least and the largest degree.
    #[doc(hidden)]
    pub const DEGREES: RangeInclusive<usize> = 16..=1 << 17;
    /// The most primes, with the special one.
    #[doc(hidden)]
    pub const MAX_PRIMES: usize = 128;

    /// BFV or BGV.
    pub fn scheme(&self) -> Scheme {
        self.0.numbers.scheme
    }

    /// The number of coefficients of a polynomial, and of slots.
    pub fn degree(&self) -> usize {
        self.0.numbers.degree
    }

    /// The modulus of plaintexts.
    pub fn plaintext_modulus(&self) -> u64 {
        self.0.numbers.plaintext_modulus
    }

    /// All the primes. The last is SEAL's special prime, which only keys use, if no level reaches it.
    pub fn primes(&self) -> &[u64] {
        &self.0.numbers.primes
    }

    /// How many primes a ciphertext can have: from those of the last level to those of a fresh one.
    pub fn levels(&self) -> RangeInclusive<usize> {
        self.0.levels.clone()
    }

    /// SEAL's `parms_id` for the first `level` primes, as it is saved. Keys have that of all the primes.
    #[doc(hidden)]
    pub fn parms_id(&self, level: usize) -> Option<[u8; 32]> {
        Some(self.0.chain.get(level.checked_sub(1)?)?.parms_id)
    }

    /// The level that SEAL's objects name by `parms_id`. They are never under stated roots.
    pub(crate) fn level_named(&self, parms_id: ParmsId) -> Option<usize> {
        let last_prime = self.0.chain.iter().position(|link| link.parms_id == parms_id)?;
        self.0.numbers.roots.is_none().then_some(last_prime + 1)
    }

    /// Brings rows of residues modulo the first `level` primes into `form`, from the other.
    pub(crate) fn convert(&self, words: &mut [u64], level: usize, form: Form) {
        for (number, row) in words.chunks_exact_mut(self.degree()).enumerate() {
            self.convert_row(row, number % level, form);
        }
    }

    /// The same for one row, modulo the `prime` with this number.
    pub(crate) fn convert_row(&self, row: &mut [u64], prime: usize, form: Form) {
        match form {
            Form::Coefficients => self.transform(prime).backward(row),
            Form::Ntt => self.transform(prime).forward(row),
        }
    }

    /// Multiplies public rows of residues, each by the multiplier for its prime.
    pub(crate) fn scale(&self, words: &mut [u64], multipliers: &[u64]) {
        for (number, row) in words.chunks_exact_mut(self.degree()).enumerate() {
            let prime = number % multipliers.len();
            self.scale_row(row, prime, multipliers[prime]);
        }
    }

    /// The same for one row, modulo the `prime` with this number.
    pub(crate) fn scale_row(&self, row: &mut [u64], prime: usize, multiplier: u64) {
        self.transform(prime).scale(row, multiplier);
    }
}

/// For the back ends. These panic on a prime or a level that the parameters lack.
#[doc(hidden)]
impl Parameters {
    /// The integers modulo the plaintext modulus.
    pub fn plaintexts(&self) -> &SmallRing {
        &self.0.plaintexts
    }

    /// The integers modulo the prime with this `number`, from 0.
    pub fn field(&self, number: usize) -> &SmallRing {
        &self.0.chain[number].field
    }

    /// The transform between the two forms, modulo the prime with this `number`.
    pub fn transform(&self, number: usize) -> &Transform {
        self.0.chain[number].transform.get_or_init(|| {
            let root = self.0.numbers.roots.as_ref().map(|roots| roots[number]);
            transform(self.degree(), self.primes()[number], root).expect("a checked prime and root")
        })
    }

    /// The first `level` primes.
    pub fn basis(&self, level: usize) -> &Basis {
        let build = || Basis::new(&self.primes()[..level]).expect("checked primes");
        self.0.chain[level - 1].basis.get_or_init(build)
    }

    /// What to multiply a ciphertext's words by, for each prime of `level`, to get a BFV ciphertext.
    ///
    /// That is `−1/t` for BGV, in either form, and keeps the noise budget. It is 1 for BFV.
    /// [`Ciphertext::plaintext_factor`](crate::Ciphertext::plaintext_factor) says what the result holds.
    pub fn bfv_multipliers(&self, level: usize) -> Vec<u64> {
        if self.scheme() == Scheme::Bfv {
            return vec![1; level];
        }
        let mut multipliers = Vec::with_capacity(level);
        for Link { field, .. } in &self.0.chain[..level] {
            let inverse = field.inverse(&field.reduce(self.plaintext_modulus().into()));
            multipliers.push(field.modulus() - inverse.expect("checked to be coprime"));
        }
        multipliers
    }

    /// The bytes in which SEAL 4 saves a ciphertext at `level`, with no seed and no compression.
    pub fn ciphertext_bytes(&self, level: usize) -> usize {
        /// Two headers, the fields between them, and the count of words.
        const OVERHEAD: usize = 113;
        OVERHEAD + 2 * level * self.degree() * size_of::<u64>()
    }
}

/// The transform at `root`, or else at the least root, if there is one.
fn transform(degree: usize, prime: u64, root: Option<u64>) -> Option<Transform> {
    match root {
        Some(root) => Transform::with_root(degree, prime, root).ok(),
        None => Transform::new(degree, prime).ok(),
    }
}

impl PartialEq for Parameters {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.numbers == other.0.numbers
    }
}

impl Eq for Parameters {}

impl fmt::Debug for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parameters")
            .field("scheme", &self.scheme())
            .field("degree", &self.degree())
            .field("plaintext_modulus", &self.plaintext_modulus())
            .field("primes", &self.primes())
            .field("levels", &self.levels())
            .field("slot_order", &self.slot_order())
            .finish_non_exhaustive()
    }
}
