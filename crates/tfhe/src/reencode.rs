//! Turns a record's blocks into the LWE ciphertexts that are summed, in as few bootstraps as it can.

use crate::encoding::{Encoding, Form, Slot, Symbol};
use crate::input::{Input, Kind, Source};
use crate::{Error, MESSAGES, NATIVE_MODULUS};
use std::borrow::Cow;
use tfhe::core_crypto::prelude::*;
use tfhe::shortint::atomic_pattern::AtomicPattern;
use tfhe::shortint::ciphertext::{Degree, MaxDegree, NoiseLevel};
use tfhe::shortint::server_key::{LookupTableOwned, ManyLookupTableOwned};
use tfhe::shortint::{Ciphertext, ServerKey};

pub(crate) type Lwe = LweCiphertextOwned<u64>;

/// The values that a bootstrap tells apart. Two outputs from one bootstrap halve them.
const VALUES: u64 = MESSAGES * MESSAGES;
/// This many clean blocks can be added within the limits on degree and noise.
const FAN_IN: usize = 5;

/// The bootstraps that one clean record takes to give the symbols of `slots`.
pub(crate) fn bootstraps(encoding: &Encoding, slots: &[Slot]) -> usize {
    let limbs = encoding.inputs.limbs as usize;
    let uses = |limb: bool| usize::from(slots.iter().any(|slot| (slot.symbol.0 > 0) == limb));
    let for_limbs = if encoding.form == Form::Unchanged { 0 } else { uses(true) * limbs };
    let for_flag = match (encoding.inputs.kind, encoding.form) {
        (Kind::Sparse, _) => {
            let levels = std::iter::successors(Some(limbs.div_ceil(FAN_IN)), |&n| {
                (n > 1).then(|| n.div_ceil(FAN_IN))
            });
            levels.sum()
        }
        (_, Form::Unchanged) => 0,
        (_, Form::Whole) if for_limbs > 0 => 0,
        _ => 1,
    };
    for_limbs + uses(false) * for_flag
}

/// The lookup tables of one encoding.
pub(crate) struct Tables {
    /// Whether a block's message is not zero, over F_2.
    flag: LookupTableOwned,
    /// Whether a message and its carry are not zero, over F_2 and as a block.
    any_as_flag: LookupTableOwned,
    any_as_block: LookupTableOwned,
    /// On `2·block + flag`: the block in Z_4 and the flag, or the block's two bits.
    pair: ManyLookupTableOwned,
}

impl Tables {
    pub(crate) fn new(key: &ServerKey, encoding: &Encoding) -> Self {
        let size = key.atomic_pattern.lookup_table_size();
        let table = |f: &dyn Fn(u64) -> u64| {
            let (n, k) = (size.polynomial_size(), size.glwe_size());
            generate_programmable_bootstrap_glwe_lut(
                n,
                k,
                VALUES as usize,
                key.ciphertext_modulus,
                1,
                f,
            )
        };
        let flag = |f: &dyn Fn(u64) -> bool| LookupTableOwned {
            acc: table(&|x| u64::from(f(x)) << 63),
            degree: Degree::new(1),
        };
        let pair = |x: u64| {
            let (output, block, flag) = (x / (VALUES / 2), x / 2 % MESSAGES, x % 2);
            let block = if encoding.inputs.kind == Kind::Masked { block * flag } else { block };
            match (encoding.form, output) {
                (Form::Split, bit) => block >> bit << 63,
                (_, 0) => block << 62,
                _ => flag << 63,
            }
        };
        Self {
            flag: flag(&|x| x % MESSAGES != 0),
            any_as_flag: flag(&|x| x != 0),
            any_as_block: key.generate_lookup_table(|x| u64::from(x != 0)),
            pair: ManyLookupTableOwned {
                acc: table(&pair),
                input_max_degree: MaxDegree::new(VALUES / 2 - 1),
                sample_extraction_stride: size.polynomial_size().0 / 2,
                per_function_output_degree: vec![Degree::new(MESSAGES - 1); 2],
            },
        }
    }
}

pub(crate) struct Reencoder<'a> {
    pub(crate) key: &'a ServerKey,
    pub(crate) tables: &'a Tables,
    pub(crate) encoding: &'a Encoding,
}

fn block(input: &Input) -> Result<&Ciphertext, Error> {
    match &input.0.source {
        Source::Block(block) => Ok(block),
        _ => Err(Error::Block("is not a block: make records with the server that compresses them")),
    }
}

impl Reencoder<'_> {
    /// Each of `symbols` for `record`, which is the flag and then the limbs.
    pub(crate) fn symbols(&self, record: &[&Input], symbols: &[Symbol]) -> Result<Vec<Lwe>, Error> {
        let (kind, form) = (self.encoding.inputs.kind, self.encoding.form);
        let blocks = record[1..].iter().map(|limb| block(limb)).collect::<Result<Vec<_>, _>>()?;
        let mut limbs = Vec::new();
        if symbols.iter().any(|symbol| symbol.0 > 0) {
            let flag = (kind != Kind::Sparse && form != Form::Unchanged)
                .then(|| block(record[0]))
                .transpose()?;
            let flag = flag.map(|flag| self.clean_flag(flag));
            limbs.extend(blocks.iter().map(|block| self.limb(block, flag.as_deref())));
        }
        let flag = || {
            let cache = &record[0].0.flag;
            Ok(match (kind, form, limbs.first()) {
                (Kind::Sparse, ..) => cache.get_or_init(|| self.non_zero(&blocks)).clone(),
                (_, Form::Unchanged, _) => {
                    let mut flag = self.clean_flag(block(record[0])?).into_owned().ct;
                    lwe_ciphertext_cleartext_mul_assign(&mut flag, Cleartext(NATIVE_MODULUS / 2));
                    flag
                }
                (_, Form::Whole, Some(outputs)) => outputs[1].clone(),
                _ => {
                    let flag = block(record[0])?;
                    cache
                        .get_or_init(|| self.key.apply_lookup_table(flag, &self.tables.flag).ct)
                        .clone()
                }
            })
        };
        let symbol = |&(source, part): &Symbol| {
            if source == 0 { flag() } else { Ok(limbs[source - 1][part].clone()) }
        };
        symbols.iter().map(symbol).collect()
    }

    fn limb(&self, block: &Ciphertext, flag: Option<&Ciphertext>) -> Vec<Lwe> {
        if self.encoding.form == Form::Unchanged {
            return vec![self.clean(block, 1).into_owned().ct];
        }
        // Twice a block's noise and once a flag's must stay within the key's limit.
        let block = self.clean(block, self.key.max_noise_level.get().saturating_sub(1) / 2);
        let mut pair = self.key.unchecked_scalar_mul(&block, 2);
        if let Some(flag) = flag {
            self.key.unchecked_add_assign(&mut pair, flag);
        }
        self.key
            .apply_many_lookup_table(&pair, &self.tables.pair)
            .into_iter()
            .map(|out| out.ct)
            .collect()
    }

    /// The block with no carry, and with at most `noise` times a bootstrap's noise.
    fn clean<'b>(&self, block: &'b Ciphertext, noise: u64) -> Cow<'b, Ciphertext> {
        let is_clean = block.carry_is_empty() && block.noise_level().get() <= noise;
        if is_clean { Cow::Borrowed(block) } else { Cow::Owned(self.key.message_extract(block)) }
    }

    /// The flag as a block that holds 0 or 1.
    fn clean_flag<'b>(&self, flag: &'b Ciphertext) -> Cow<'b, Ciphertext> {
        if flag.degree.get() <= 1 && flag.noise_level() <= NoiseLevel::NOMINAL {
            return Cow::Borrowed(flag);
        }
        Cow::Owned(self.key.evaluate_msg_univariate_function(flag, |x| u64::from(x != 0)))
    }

    /// Whether any block is not zero, over F_2. There is at least one.
    fn non_zero(&self, blocks: &[&Ciphertext]) -> Lwe {
        let mut level: Vec<_> =
            blocks.iter().map(|block| self.clean(block, 1).into_owned()).collect();
        let fan_in = FAN_IN.min(self.key.max_noise_level.get() as usize).max(2);
        loop {
            let is_last = level.len() <= fan_in;
            let table = if is_last { &self.tables.any_as_flag } else { &self.tables.any_as_block };
            let any = |group: &[Ciphertext]| {
                let sum = group[1..]
                    .iter()
                    .fold(group[0].clone(), |sum, term| self.key.unchecked_add(&sum, term));
                self.key.apply_lookup_table(&sum, table)
            };
            level = level.chunks(fan_in).map(any).collect();
            if is_last {
                return level.swap_remove(0).ct;
            }
        }
    }
}
