//! `cipherpress encrypt`: turns a file of integers or decimals into a vector of Paillier ciphertexts.

use crate::failure::{Context, Failure, Result, note};
use crate::io::{Expected, Output, Place, Values, check_room, progress, stdin_once};
use crate::keys::public_key;
use crate::options::{BITS_PER_EXPONENT, KernelOption, fraction_bits};
use cipherpress::paillier::files::VectorWriter;
use cipherpress::paillier::{BigInt, BigUint, Decimal, Precision, PublicKey};

/// The values that each thread encrypts between two writes.
const BATCH_PER_THREAD: usize = 128;
/// A batch is held as numbers and twice as text, which is 2.4 times as long. This rounds that up.
const COPIES_OF_A_BATCH: usize = 8;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The public key
    #[arg(long, value_name = "FILE")]
    public: Place,
    /// One number a line, or an index,value table with --length
    values: Place,
    /// Where to write the ciphertexts
    #[arg(short, long, value_name = "VECTOR")]
    output: Place,
    /// Positions in the vector. Those that a table does not list are zero
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=1 << 40))]
    length: Option<u64>,
    /// Write the binary form, which is smaller, in place of python-paillier's JSON
    #[arg(long)]
    binary: bool,
    /// Take values as residues from 0 to N − 1, and not as signed numbers
    #[arg(long)]
    raw: bool,
    /// Round each value to the nearest multiple of 2^-F [default: keep integers and doubles as they are]
    #[arg(long, value_name = "F", conflicts_with = "raw", value_parser = fraction_bits())]
    fraction_bits: Option<u32>,
    #[command(flatten)]
    kernel: KernelOption,
}

/// How values become mantissas. The whole vector has one exponent, since exponents are public.
struct Encoding {
    precision: Precision,
    /// Every mantissa's magnitude is below this.
    limit: BigUint,
}

impl Encoding {
    fn mantissa(&self, value: &Decimal) -> Result<BigInt> {
        let mantissa = self.precision.mantissa(value)?;
        if *mantissa.magnitude() < self.limit {
            return Ok(mantissa);
        }
        let fraction_bits = -BITS_PER_EXPONENT * self.precision.exponent()?;
        if fraction_bits == 0 {
            return Err(Failure::input(
                "the value is too large for this key: signed values must be below N/3, and \
                 residues (with --raw) below N",
            ));
        }
        Err(Failure::input(format!(
            "the value is too large for this key with {fraction_bits} bits after the point: give \
             fewer as --fraction-bits, or use a larger key"
        )))
    }

    fn mantissa_at(&self, values: &Values, position: u64) -> Result<BigInt> {
        match values.listed.get(&position) {
            Some(entry) => self.mantissa(&entry.value),
            None => Ok(BigInt::ZERO),
        }
    }

    /// Refuses a value that cannot be encrypted before any is, and tells of those that vanish.
    fn check(&self, place: &Place, values: &Values) -> Result<()> {
        let mut vanished = 0;
        let mut first_line = None;
        for entry in values.listed.values() {
            let mantissa = self.mantissa(&entry.value);
            let mantissa = mantissa.context(format_args!("{place}: line {}", entry.line))?;
            if mantissa == BigInt::ZERO && !entry.value.is_zero() {
                vanished += 1;
                first_line.get_or_insert(entry.line);
            }
        }
        if let Some(line) = first_line {
            note(format_args!(
                "{place}: line {line} rounds to zero ({vanished} in all): raise --fraction-bits to \
                 keep such values"
            ));
        }
        Ok(())
    }
}

/// The declared fixed point. With none, integers keep exponent 0 unless a fraction is among them.
fn precision(args: &Args, values: &Values) -> Result<Precision> {
    if let Some(bits) = args.fraction_bits {
        return Ok(Precision::FixedPoint(bits));
    }
    let Some(fraction) = values.listed.values().find(|entry| entry.value.to_integer().is_none())
    else {
        return Ok(Precision::FixedPoint(0));
    };
    let place = format!("{}: line {}", args.values, fraction.line);
    if args.raw {
        return Err(Failure::input("a residue is a whole number: leave out --raw").at(place));
    }
    note(format_args!(
        "{place} has a fraction, so values are encrypted as doubles under the exponent -32: \
         declare --fraction-bits to let digests be packed"
    ));
    Ok(Precision::Double)
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let inputs = [&args.public, &args.values];
    stdin_once(inputs)?;
    let key = args.kernel.apply(&public_key(&args.public)?)?;
    let has_fixed_point = args.fraction_bits.is_some();
    let expected = Expected::Vector { length: args.length, has_fixed_point };
    let values = Values::read(&args.values, expected)?;

    // Signed values leave the middle third of the residues free, to show an overflow.
    let limit = if args.raw { key.modulus().clone() } else { key.modulus() / 3u8 };
    let encoding = Encoding { precision: precision(args, &values)?, limit };
    encoding.check(&args.values, &values)?;
    let exponent = encoding.precision.exponent()?;
    let length = values.length;
    if length == 0 {
        note(format_args!("{} holds no values, so the vector is empty", args.values));
    }

    let mut writer = open_writer(args, inputs, &key)?;
    let bar = progress("encrypting", Some(length));
    let batch = BATCH_PER_THREAD * rayon::current_num_threads();
    let batch_bytes = batch * key.ciphertext_bytes();
    check_room("a batch of ciphertexts", (COPIES_OF_A_BATCH * batch_bytes) as u64)?;
    for start in (0..length).step_by(batch) {
        let mut mantissas = Vec::new();
        for position in (start..length).take(batch) {
            mantissas.push(encoding.mantissa_at(&values, position)?);
        }
        let integers = key.encrypt_all(mantissas, &mut rand::rng())?;
        let ciphertexts: Vec<_> =
            integers.into_iter().map(|integer| integer.with_exponent(exponent)).collect();
        writer.write(&ciphertexts).context(&args.output)?;
        bar.inc(ciphertexts.len() as u64);
    }
    writer.finish().context(&args.output)?.commit()
}

fn open_writer(args: &Args, inputs: [&Place; 2], key: &PublicKey) -> Result<VectorWriter<Output>> {
    if args.binary {
        Ok(VectorWriter::binary(Output::binary(&args.output, inputs)?, key)?)
    } else {
        Ok(VectorWriter::json(Output::create(&args.output, inputs)?, key))
    }
}
