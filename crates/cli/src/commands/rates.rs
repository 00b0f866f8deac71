//! `cipherpress rates`: compares all schemes over a grid of jobs, by prediction or with real keys.

use crate::failure::{Context, Failure, Result, note};
use crate::flags::Flags;
use crate::io::{Output, Place, progress};
use crate::options::{Backend, PreferName};
use crate::report::PREDICTIONS;
use crate::seal::ModelOptions;
use cipherpress::Record;
use cipherpress::he::{self, Decryptor};
use cipherpress::paillier::{self, SecretKey};
use cipherpress::rates::{Axis, Grid, Method, Quantity, Rates, measure};
use std::io::Write;
use std::path::{Path, PathBuf};

/// What plots run along and what they show, with the words for them in the files' names.
const AXES: [(Axis, &str); 3] = [
    (Axis::Length, "length"),
    (Axis::MaxNonzero, "max-nonzero"),
    (Axis::FailureBits, "failure-bits"),
];
const QUANTITIES: [(Quantity, &str); 2] =
    [(Quantity::Bytes, "bytes"), (Quantity::Seconds, "seconds")];

/// Every byte of a measured payload. It is not zero, so that it takes work.
const PAYLOAD_BYTE: u8 = 0xa5;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The encryption scheme. For tfhe, a record is a flag and --value-bits encrypted bits
    #[arg(long, default_value = "paillier")]
    backend: Backend,
    /// Lengths, separated by commas
    #[arg(long, value_name = "N", value_delimiter = ',', default_value = "16384,1048576,16777216")]
    length: Vec<u64>,
    /// Bounds on non-zero positions
    #[arg(long, value_name = "T", value_delimiter = ',', default_value = "4,16,64,256,1024")]
    max_nonzero: Vec<u64>,
    /// Failure bits
    #[arg(long, value_name = "BITS", value_delimiter = ',', default_value = "20,40,80")]
    failure_bits: Vec<u32>,
    /// Every value is an integer of magnitude below 2^V. A fixed point within it changes no size
    #[arg(long, value_name = "V")]
    value_bits: Option<u32>,
    /// Bytes in each record that the server knows in the clear
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    payload_bytes: u32,
    /// The size of the Paillier modulus
    #[arg(long, value_name = "BITS", default_value_t = 2048)]
    modulus_bits: u32,
    /// How each scheme trades bytes against time
    #[arg(long, default_value = "size")]
    prefer: PreferName,
    /// Compare only these, separated by commas [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    methods: Vec<MethodName>,
    /// Also run, with real keys, each plan that is predicted to take at most this long and has 20 failure bits or more
    #[arg(long, value_name = "SECONDS")]
    measure: Option<f64>,
    /// Write SVG plots of bytes and time into this folder
    #[arg(long, value_name = "FOLDER")]
    plots: Option<PathBuf>,
    /// Print JSON
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print CSV
    #[arg(long)]
    csv: bool,
    #[command(flatten)]
    seal: ModelOptions,
}

/// [`Method`], as the values of `--methods`.
#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    Uncompressed,
    Dense,
    Paper,
    #[value(name = "eurocrypt-2023")]
    Eurocrypt2023,
    EqualWidth,
    Stacked,
    Syndrome,
    KnownPositions,
    Floor,
}

impl From<MethodName> for Method {
    fn from(name: MethodName) -> Self {
        match name {
            MethodName::Uncompressed => Self::Uncompressed,
            MethodName::Dense => Self::Dense,
            MethodName::Paper => Self::Paper,
            MethodName::Eurocrypt2023 => Self::Eurocrypt2023,
            MethodName::EqualWidth => Self::EqualWidth,
            MethodName::Stacked => Self::Stacked,
            MethodName::Syndrome => Self::Syndrome,
            MethodName::KnownPositions => Self::KnownPositions,
            MethodName::Floor => Self::Floor,
        }
    }
}

impl Args {
    fn grid(&self) -> Grid {
        let mut grid =
            Grid::new(self.length.clone(), self.max_nonzero.clone(), self.failure_bits.clone())
                .prefer(self.prefer.into())
                .payload_bytes(self.payload_bytes);
        if !self.methods.is_empty() {
            let methods: Vec<Method> = self.methods.iter().map(|&name| name.into()).collect();
            grid = grid.methods(&methods);
        }
        match self.value_bits {
            Some(bits) => grid.value_bits(bits),
            None => grid,
        }
    }
}

pub(crate) fn run(args: &Args, flags: &Flags) -> Result<()> {
    let backend = args.seal.backend(args.backend, flags)?;
    if backend.is_seal() {
        flags.refuse(&["measure"], "needs ciphertexts, which only SEAL itself makes")?;
    }
    let rates = compare(args, backend)?;
    if let Some(folder) = &args.plots {
        write_plots(&rates, folder, backend)?;
    }
    note(PREDICTIONS);
    let text = if args.json {
        rates.to_json() + "\n"
    } else if args.csv {
        rates.to_csv()
    } else {
        rates.to_string()
    };
    Ok(std::io::stdout().write_all(text.as_bytes())?)
}

fn compare(args: &Args, backend: Backend) -> Result<Rates> {
    let _bar = progress("comparing", None);
    match backend {
        Backend::Paillier => paillier_rates(args),
        Backend::Seal | Backend::SealSlots => {
            let model = args.seal.model(backend, &args.seal.setting()?)?;
            Ok(args.grid().predict(&*model)?)
        }
        #[cfg(feature = "tfhe")]
        Backend::Tfhe => tfhe_rates(args),
        #[cfg(feature = "bfv")]
        Backend::Bfv => bfv_record_rates(args),
        #[cfg(feature = "bfv")]
        Backend::BfvSlots => bfv_slot_rates(args),
        #[allow(unreachable_patterns, reason = "a build may have every back end")]
        backend => Err(backend.missing()),
    }
}

fn write_plots(rates: &Rates, folder: &Path, backend: Backend) -> Result<()> {
    std::fs::create_dir_all(folder).context(folder.display())?;
    let mut written = 0;
    for (axis, axis_name) in AXES {
        for (quantity, quantity_name) in QUANTITIES {
            let Some(svg) = rates.to_svg(axis, quantity) else { continue };
            let path = folder.join(format!("{backend}-{quantity_name}-by-{axis_name}.svg"));
            let place = Place::from(path.into_os_string());
            Output::create(&place, [])?.put(svg.as_bytes())?;
            written += 1;
        }
    }
    if written == 0 {
        return Err(Failure::usage("a plot needs two or more lengths, bounds or failure bits"));
    }
    Ok(())
}

/// [`measured_rates`] for one record a ciphertext. `record(is_present)` gives an input.
fn record_rates<B: he::Backend>(
    args: &Args,
    backend: &B,
    secret: &impl Decryptor,
    record: impl Fn(bool) -> Record<B::Ciphertext>,
) -> Result<Rates> {
    measured_rates(args, backend, secret, |marks| record(marks[0]))
}

/// Predicts, and measures if `--measure` is given.
///
/// `record(marks)` gives an input with a position for each mark, to which this adds the payloads.
fn measured_rates<B: he::Backend>(
    args: &Args,
    backend: &B,
    secret: &impl Decryptor,
    record: impl Fn(&[bool]) -> Record<B::Ciphertext>,
) -> Result<Rates> {
    let mut rates = args.grid().predict(backend)?;
    let Some(max_seconds) = args.measure else { return Ok(rates) };
    let payload_bytes = args.payload_bytes as usize;
    let input = |marks: &[bool]| {
        record(marks).with_payload(vec![PAYLOAD_BYTE; marks.len() * payload_bytes])
    };
    rates.measure(max_seconds, |plan| measure(plan, backend, secret, input, &mut rand::rng()))?;
    Ok(rates)
}

fn paillier_rates(args: &Args) -> Result<Rates> {
    // Predictions need no key, which takes long to make.
    if args.measure.is_none() {
        return Ok(args.grid().predict(&paillier::Parameters::new(args.modulus_bits)?)?);
    }
    let secret = SecretKey::generate(args.modulus_bits, &mut rand::rng())?;
    let flags = secret.public().encrypt_all([0, 1], &mut rand::rng())?;
    let record = |is_present| Record::new(flags[usize::from(is_present)].clone());
    record_rates(args, secret.public(), &secret, record)
}

#[cfg(feature = "tfhe")]
fn tfhe_rates(args: &Args) -> Result<Rates> {
    use cipherpress::tfhe::{Client, Input, Inputs, Parameters, Server};
    use tfhe::prelude::FheEncrypt;

    const BLOCK_BITS: u32 = 2;
    /// Keeps an absurd `--value-bits` from filling the memory before the planner has seen it.
    const MAX_BLOCKS: u32 = 1 << 16;

    let value_bits = args.value_bits.unwrap_or(0);
    let inputs = Inputs::masked(value_bits);
    if args.measure.is_none() {
        return Ok(args.grid().predict(&Parameters::new(inputs)?.with_small_key())?);
    }
    let (client_key, server_key) = tfhe::generate_keys(tfhe::ConfigBuilder::default());
    let client = Client::new(&client_key)?;
    let server = Server::new(&server_key, &client.small_packing_key(&mut rand::rng())?, inputs)?;

    let flags = [false, true].map(|is_set| tfhe::FheBool::encrypt(is_set, &client_key));
    let block_count = value_bits.div_ceil(BLOCK_BITS).min(MAX_BLOCKS);
    let blocks = vec![Input::from(flags[1].clone()); block_count as usize];
    record_rates(args, &server, &client, |is_present| {
        server.flag(flags[usize::from(is_present)].clone()).with_limbs(blocks.clone())
    })
}

#[cfg(feature = "bfv")]
fn bfv_record_rates(args: &Args) -> Result<Rates> {
    use cipherpress::bfv::{Client, Reading};

    let bfv = crate::bfv::Bfv::for_records()?;
    let client = Client::new(&bfv.secret, &bfv.parameters, Reading::Slots)?;
    let flags = [bfv.encrypt([0])?, bfv.encrypt([1])?];
    let record = |is_present| Record::new(flags[usize::from(is_present)].clone());
    record_rates(args, &bfv.server()?, &client, record)
}

#[cfg(feature = "bfv")]
fn bfv_slot_rates(args: &Args) -> Result<Rates> {
    let bfv = crate::bfv::Bfv::for_slots()?;
    if args.measure.is_none() {
        return Ok(args.grid().predict(&bfv.slot_model()?)?);
    }
    let client = bfv.slot_client()?;
    measured_rates(args, &bfv.slot_server(&client)?, &client, |marks| {
        let encrypted = bfv.encrypt(marks.iter().map(|&mark| u64::from(mark)));
        // A failure to encrypt would lose entries, which `measure` reports.
        Record::new(encrypted.unwrap_or_else(|_| fhe::bfv::Ciphertext::zero(&bfv.parameters)))
    })
}
