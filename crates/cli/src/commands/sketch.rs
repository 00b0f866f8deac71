//! Set reconciliation on files of lines. A line is an item: its bytes, a one, and zeros up to the width.

use crate::failure::{Context, Failure, Result, note};
use crate::io::{Output, Place, for_each_line, stdin_once};
use crate::options::PreferName;
use cipherpress::sketch::{Builder, DecodeError, MAX_ITEM_BYTES, Rows, Table};
use std::io::Write;

/// Lines are held in memory, to drop repeats.
const MAX_FILE_BYTES: u64 = 1 << 32;

#[derive(clap::Args)]
pub(crate) struct SketchArgs {
    /// The most lines that may be in only one of the two files
    #[arg(long, value_name = "T")]
    max_difference: u64,
    /// A text file. Its lines are a set: order and repeats do not count, and an empty line does
    lines: Place,
    /// Where to write the sketch. Its size is about 2 × T × the longest line
    #[arg(short, long, value_name = "SKETCH")]
    output: Place,
    /// Fail with probability at most 2^-BITS
    #[arg(long, value_name = "BITS", default_value_t = 40)]
    failure_bits: u32,
    /// How to trade bytes against time
    #[arg(long, default_value = "size")]
    prefer: PreferName,
}

#[derive(clap::Args)]
pub(crate) struct ReconcileArgs {
    /// The sketch of the other file. Its lines are printed after "< "
    sketch: Place,
    /// A text file. Its lines are printed after "> "
    lines: Place,
}

/// What makes a line differ from one that looks the same.
fn unseen(line: &[u8]) -> Option<&'static str> {
    match std::str::from_utf8(line) {
        Err(_) => Some("is not UTF-8"),
        Ok(text) if text.trim().is_empty() => Some("is blank"),
        Ok(text) => (text.trim_end() != text).then_some("ends in white space"),
    }
}

/// The distinct lines, in order. None may be longer than `longest`.
fn read_lines(place: &Place, longest: usize) -> Result<Vec<Vec<u8>>> {
    let (mut lines, mut bytes, mut noted) = (Vec::new(), 0, Vec::new());
    for_each_line(place, |number, line| {
        if let Some(oddity) = unseen(line).filter(|oddity| !noted.contains(oddity)) {
            noted.push(oddity);
            note(format_args!(
                "{place}: line {number} {oddity}, and lines are compared byte for byte"
            ));
        }
        bytes += (line.len() + size_of::<Vec<u8>>()) as u64;
        if line.len() > longest {
            return Err(Failure::input(format!(
                "it is longer than {longest} bytes: sketch hashes of the lines instead"
            )));
        } else if bytes > MAX_FILE_BYTES {
            return Err(Failure::input("the lines take more than 4 GiB: split the file"));
        }
        lines.push(line.to_vec());
        Ok(())
    })?;
    let count = lines.len();
    lines.sort_unstable();
    lines.dedup();
    if lines.len() < count {
        note(format_args!("{place}: {} repeated lines count once", count - lines.len()));
    }
    Ok(lines)
}

fn entry(mut line: Vec<u8>, width: usize) -> (Vec<u8>, ()) {
    line.push(1);
    line.resize(width, 0);
    (line, ())
}

pub(crate) fn sketch(args: &SketchArgs) -> Result<()> {
    let output = Output::binary(&args.output, [&args.lines])?;
    let lines = read_lines(&args.lines, MAX_ITEM_BYTES - 1)?;
    let width = 1 + lines.iter().map(Vec::len).max().unwrap_or(0);
    let builder =
        Builder::new(args.max_difference).failure_bits(args.failure_bits).key_bytes(width);
    let mut table = builder.rows(Rows::Stacked(args.prefer.into())).build(&mut rand::rng())?;
    table.insert_all(lines.into_iter().map(|line| entry(line, width)))?;
    output.put(&table.to_bytes())
}

pub(crate) fn reconcile(args: &ReconcileArgs) -> Result<()> {
    stdin_once([&args.sketch, &args.lines])?;
    let mut table = args.sketch.load(Table::<Vec<u8>>::from_bytes)?;
    let width = table.key_bytes();
    // A line too long for the sketch cannot be in it.
    let (short, mut only_here): (Vec<_>, _) =
        read_lines(&args.lines, usize::MAX)?.into_iter().partition(|line| line.len() < width);
    table.delete_all(short.into_iter().map(|line| entry(line, width)))?;
    let listing = table.list().map_err(|error| match error {
        DecodeError::Overfull => Failure::undecodable(format!(
            "the files differ in more than {} lines: raise --max-difference and sketch again",
            table.max_difference()
        )),
        error => Failure::undecodable(error),
    });
    let listing = listing.context(&args.sketch)?;
    let line = |(item, ()): &(Vec<u8>, ())| {
        let line = item[..item.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
            .strip_suffix(&[1]);
        let line = line.filter(|line| !line.iter().any(|byte| b"\r\n".contains(byte)));
        line.map(<[u8]>::to_vec).ok_or_else(|| {
            Failure::input("this is no sketch of lines: make it with `cipherpress sketch`")
        })
    };
    let only_there =
        listing.inserted().iter().map(line).collect::<Result<Vec<_>>>().context(&args.sketch)?;
    only_here.extend(
        listing.deleted().iter().map(line).collect::<Result<Vec<_>>>().context(&args.sketch)?,
    );

    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for (mark, mut lines) in [(b"< ", only_there), (b"> ", only_here)] {
        lines.sort_unstable();
        lines
            .iter()
            .try_for_each(|line| out.write_all(&[mark, line.as_slice(), b"\n"].concat()))?;
    }
    Ok(out.flush()?)
}
