//! Files of plain values: one integer to a line, or a table of `index,value`.

use super::Place;
use super::lines::for_each_line;
use crate::failure::{Context, Failure, Result, note};
use cipherpress::paillier::BigInt;
use std::collections::BTreeMap;

/// Values that are listed are held in memory, so that a bad line shows before any is encrypted.
const MAX_LISTED: usize = 1 << 26;
/// More digits than any modulus has.
const MAX_DIGITS: usize = 2500;
/// More text than this above the first value is no heading.
const MAX_HEADING_LINES: usize = 10;

/// A vector of integers. Positions that are not listed are zero.
#[derive(Default)]
pub(crate) struct Values {
    pub(crate) length: u64,
    pub(crate) listed: BTreeMap<u64, BigInt>,
}

#[derive(Default)]
struct Parser {
    values: Values,
    stated_length: Option<u64>,
    /// The cells in a line, once the first value has been seen.
    columns: Option<usize>,
    value_first: bool,
    heading: Vec<u64>,
}

impl Values {
    /// `admit` refuses a value that cannot be encrypted.
    pub(crate) fn read(
        place: &Place,
        length: Option<u64>,
        admit: impl Fn(&BigInt) -> Result<()>,
    ) -> Result<Self> {
        let mut parser = Parser { stated_length: length, ..Parser::default() };
        for_each_line(place, |number, line| {
            parser.line(number, &String::from_utf8_lossy(line), &admit)
        })?;
        let Parser { mut values, columns, heading, .. } = parser;
        match (length, columns) {
            (Some(length), Some(1)) if length != values.length => {
                let message =
                    format!("it lists {} values, but --length is {length}", values.length);
                return Err(Failure::input(message)).context(place);
            }
            (None, None) if !heading.is_empty() => {
                return Err(Failure::input("it holds text, and no integers")).context(place);
            }
            _ => values.length = length.unwrap_or(values.length),
        }
        for number in heading {
            note(format_args!("{place}: line {number} was skipped as a heading"));
        }
        Ok(values)
    }
}

impl Parser {
    fn line(
        &mut self,
        number: u64,
        line: &str,
        admit: &impl Fn(&BigInt) -> Result<()>,
    ) -> Result<()> {
        let cells = cells(line);
        if cells.is_empty() || cells[0].starts_with('#') && !is_missing_value(cells[0]) {
            return Ok(());
        }
        if self.columns.is_none() && self.heading.len() < MAX_HEADING_LINES && is_heading(&cells) {
            let named = |cell: &str, names: &[&str]| {
                names.iter().any(|name| cell.eq_ignore_ascii_case(name))
            };
            self.value_first = matches!(cells[..], [first, second]
                if named(first, &["value", "values"]) || named(second, &["index", "position"]));
            self.heading.push(number);
            return Ok(());
        }
        let columns = *self.columns.get_or_insert(cells.len());
        let (position, value) = match (&cells[..], self.stated_length) {
            ([value], _) if columns == 1 => (self.values.length, integer(value)?),
            ([first, second], Some(length)) if columns == 2 => {
                let (index, value) =
                    if self.value_first { (second, first) } else { (first, second) };
                let position = u64::try_from(integer(index)?).ok().filter(|&p| p < length);
                let outside = || {
                    Failure::input(format!(
                        "the index {index} must be from 0 to below --length {length}"
                    ))
                };
                (position.ok_or_else(outside)?, integer(value)?)
            }
            _ => {
                return Err(Failure::input(format!(
                    "{} has {} columns: give one integer a line with no digit grouping, or \
                     index,value on every line with --length",
                    quote(line.trim()),
                    cells.len()
                )));
            }
        };
        admit(&value)?;
        self.values.length += 1;
        if self.values.listed.len() == MAX_LISTED {
            return Err(Failure::input(format!(
                "more than {MAX_LISTED} values are listed: split the file"
            )));
        }
        if (columns == 2 || value != BigInt::ZERO)
            && self.values.listed.insert(position, value).is_some()
        {
            return Err(Failure::input(format!("the index {position} is listed twice: keep one")));
        }
        Ok(())
    }
}

/// The cells of a line, unquoted, without the empty ones at either end.
fn cells(line: &str) -> Vec<&str> {
    let line =
        line.trim_matches(|c: char| c.is_whitespace() || "\u{feff}\u{200b}\u{1a}".contains(c));
    let quoted = line.starts_with('"') && line.ends_with('"') && line.matches('"').count() == 2;
    let parts: Vec<_> = match [';', '\t', '|', ','].into_iter().find(|&c| line.contains(c)) {
        _ if quoted => vec![line],
        Some(separator) => line.split(separator).collect(),
        None => line.split_ascii_whitespace().collect(),
    };
    let mut cells: Vec<_> =
        parts.into_iter().map(unquote).skip_while(|cell| cell.is_empty()).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// Spreadsheets keep a long number whole as `"12"`, `'12` or `="12"`.
fn unquote(cell: &str) -> &str {
    let cell = cell.trim();
    let inner = |open: &str, close: &str| cell.strip_prefix(open)?.strip_suffix(close);
    let pairs = [("\"", "\""), ("=\"", "\""), ("'", "'"), ("'", "")];
    pairs.into_iter().find_map(|(open, close)| inner(open, close)).unwrap_or(cell).trim()
}

fn is_missing_value(cell: &str) -> bool {
    let words = ["nan", "na", "n/a", "null", "none", "inf", "-inf", "true", "false", "#n/a"];
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
        || cell.starts_with('#') && cell.ends_with(['!', '?'])
}

/// Words, as against a mistyped or missing value. Skipping one of those would shift every position.
fn is_heading(cells: &[&str]) -> bool {
    let is_word = |cell: &&str| {
        cell.split_whitespace().any(|word| {
            let letters = word.chars().take_while(|c| c.is_alphabetic()).count();
            letters >= 3 || letters > 0 && !word.contains(|c: char| c.is_ascii_digit())
        })
    };
    let is_title = is_word(&cells[0]) || cells.iter().filter(|cell| is_word(cell)).count() >= 2;
    is_title && !cells.iter().any(|cell| is_missing_value(cell) || cell.starts_with('{'))
}

fn integer(cell: &str) -> Result<BigInt> {
    // 1.000 may mean a thousand, but 1.0 and 1.00 cannot.
    let whole = cell.strip_suffix(".0").or_else(|| cell.strip_suffix(".00")).unwrap_or(cell);
    let (negative, digits) = match whole.strip_prefix(['-', '−']) {
        Some(digits) => (true, digits),
        None => (false, whole.strip_prefix('+').unwrap_or(whole)),
    };
    let plain = digits.len() <= MAX_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    let magnitude = plain.then(|| digits.parse::<BigInt>().ok()).flatten().ok_or_else(|| {
        Failure::input(format!(
            "{} is not an integer: write it in up to {MAX_DIGITS} plain digits, with no grouping, fraction or exponent",
            quote(cell)
        ))
    })?;
    Ok(if negative { -magnitude } else { magnitude })
}

fn quote(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}
