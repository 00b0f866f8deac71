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
/// The first of these that a line has parts its cells.
const SEPARATORS: [char; 4] = [';', '\t', '|', ','];
/// The certainty of a header that names both its columns.
const BOTH_NAMED: u8 = 4;
const EMPTY_CELL: &str = "a cell is empty: write 0 for a zero, or remove the cell";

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
    /// Whether the command has `--length`, and so can take a table.
    takes_tables: bool,
    /// The cells in a line, once the first value has been seen.
    columns: Option<usize>,
    heading: Heading,
    /// A skipped line that held a position if the next value is one of a list.
    gap: Option<Fault>,
    /// A line that a later one showed to be at fault. Nothing is parsed after that.
    fault: Option<Fault>,
}

/// A line's number, and what is wrong with it.
type Fault = (u64, String);

/// The text above the first value.
#[derive(Default)]
struct Heading {
    lines: Vec<u64>,
    /// The cells in the line that seems to be the column header.
    columns: Option<usize>,
    /// Whether that line calls a column `index`, `value` or the like.
    named: bool,
    value_first: bool,
    /// How plainly a line gave the order of the columns. A vaguer one does not change it.
    certainty: u8,
    /// The first line under the column header that has a digit, and so may be a value.
    stray: Option<Fault>,
}

impl Values {
    /// A list, or a table if there is a `length`. `admit` refuses a value that cannot be encrypted.
    pub(crate) fn read(
        place: &Place,
        length: Option<u64>,
        admit: impl Fn(&BigInt) -> Result<()>,
    ) -> Result<Self> {
        let parser = Parser { stated_length: length, takes_tables: true, ..Parser::default() };
        Self::parse(place, parser, admit)
    }

    /// A list, for a command that has no `--length`.
    pub(crate) fn read_list(place: &Place, admit: impl Fn(&BigInt) -> Result<()>) -> Result<Self> {
        Self::parse(place, Parser::default(), admit)
    }

    fn parse(
        place: &Place,
        mut parser: Parser,
        admit: impl Fn(&BigInt) -> Result<()>,
    ) -> Result<Self> {
        let read = for_each_line(place, |number, line| match parser.fault {
            Some(_) => Ok(()),
            None => parser.line(number, &String::from_utf8_lossy(line), &admit),
        });
        let Parser { mut values, stated_length: length, columns, heading, fault, .. } = parser;
        if let Some((number, message)) = fault {
            return Err(Failure::input(message)).context(format_args!("{place}: line {number}"));
        }
        read?;
        match (length, columns) {
            (Some(length), Some(1)) if length != values.length => {
                let message =
                    format!("it lists {} values, but --length is {length}", values.length);
                return Err(Failure::input(message)).context(place);
            }
            (None, None) if !heading.lines.is_empty() => {
                return Err(Failure::input("it holds text, and no integers")).context(place);
            }
            _ => values.length = length.unwrap_or(values.length),
        }
        for number in heading.lines {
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
        let (cells, quoted_empty) = cells(line);
        let in_data = self.columns.is_some() || self.heading.named;
        let Some(&start) = cells.first() else {
            if quoted_empty && self.columns.is_some() {
                return Err(Failure::input(EMPTY_CELL));
            } else if quoted_empty || in_data && line.contains([';', '|', ',']) {
                self.gap.get_or_insert_with(|| (number, EMPTY_CELL.to_owned()));
            }
            return Ok(());
        };
        // `### Notes` is a comment, though spaces part it into cells.
        let alone = cells.len() == 1 || line.trim().contains(SEPARATORS);
        if is_error_cell(start) || in_data && alone && may_be_error_cell(start) {
            return Err(Failure::input(format!(
                "{} is not an integer but a spreadsheet's error: mend the cell, or start a \
                 comment with \"# \"",
                quote(start)
            )));
        } else if start.starts_with('#') {
            return Ok(());
        }
        if self.columns.is_none()
            && self.heading.lines.len() < MAX_HEADING_LINES
            && is_heading(&cells)
        {
            if self.heading.add(number, line, &cells) {
                self.gap.get_or_insert_with(|| stray(number, line));
            } else {
                self.gap = None;
            }
            return Ok(());
        }
        let columns = *self.columns.get_or_insert(cells.len());
        let has_header = self.heading.named || self.heading.columns == Some(columns);
        let stray = self.heading.stray.take().filter(|_| has_header);
        self.fault = stray.or(self.gap.take().filter(|_| columns == 1));
        if self.fault.is_some() {
            return Ok(());
        } else if quoted_empty {
            return Err(Failure::input(EMPTY_CELL));
        } else if cells.len() == 1 && self.heading.is_of_a_table() {
            return Err(Failure::input(format!(
                "{} has one cell, under a header of two: fill in the other, or remove the header",
                quote(line.trim())
            )));
        } else if columns == 2
            && self.stated_length.is_some()
            && self.heading.is_grouped(line, &cells)
        {
            return Err(Failure::input(format!(
                "{} is ambiguous, as one grouped number or an index and a value: remove the digit \
                 grouping, or head the table with index,value",
                quote(line.trim())
            )));
        }
        let (position, value) = match (&cells[..], self.stated_length) {
            ([value], _) if columns == 1 => (self.values.length, integer(value)?),
            ([first, second], Some(length)) if columns == 2 => {
                let (index, value) =
                    if self.heading.value_first { (second, first) } else { (first, second) };
                let position = u64::try_from(integer(index)?).ok().filter(|&p| p < length);
                let outside = || {
                    Failure::input(format!(
                        "the index {index} must be from 0 to below --length {length}"
                    ))
                };
                (position.ok_or_else(outside)?, integer(value)?)
            }
            _ if cells.len() != columns => {
                return Err(Failure::input(format!(
                    "{} has {} columns, and the first row has {columns}: fill in any empty cell, and remove any digit grouping",
                    quote(line.trim()),
                    cells.len()
                )));
            }
            _ => {
                let or_table = match self.takes_tables {
                    true => ", or index,value on every line with --length",
                    false => "",
                };
                return Err(Failure::input(format!(
                    "{} has {} columns: give one integer a line with no digit grouping{or_table}",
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

impl Heading {
    /// Skips a line. Tells whether it stands under a named column, where a value is due.
    fn add(&mut self, number: u64, line: &str, cells: &[&str]) -> bool {
        self.lines.push(number);
        let is_value = |cell: &str| is_one_of(cell, &["value", "values"]);
        let is_index = |cell: &str| is_one_of(cell, &["index", "position", "positions"]);
        let names = cells.iter().filter(|cell| is_value(cell) || is_index(cell)).count();
        // Words with only spaces between them are more often a title than a column header.
        let delimited = cells.len() == 1 || line.trim().contains(SEPARATORS);
        if let [first, second] = *cells {
            let certainty =
                if names == 2 { BOTH_NAMED } else { 2 * u8::from(delimited) + names as u8 };
            if certainty >= self.certainty {
                self.certainty = certainty;
                self.value_first = is_value(first) || is_index(second);
            }
        }
        let has_digit = line.contains(|c: char| c.is_ascii_digit());
        let has_number = cells.iter().any(|cell| integer(cell).is_ok());
        if names == cells.len() || names > 0 && delimited && !has_number {
            (self.columns, self.named, self.stray) = (Some(cells.len()), true, None);
            return false;
        } else if has_digit && self.columns.is_some() {
            self.stray.get_or_insert_with(|| stray(number, line));
        } else if !has_digit && !self.named {
            (self.columns, self.stray) = (delimited.then_some(cells.len()), None);
        }
        self.named
    }

    /// Whether the column header names both an index and a value.
    fn is_of_a_table(&self) -> bool {
        self.certainty == BOTH_NAMED && self.columns == Some(2)
    }

    /// Whether two cells may be one number, as in `1,000`, and no column header says otherwise.
    fn is_grouped(&self, line: &str, cells: &[&str]) -> bool {
        let [first, second] = *cells else { return false };
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let suspect = match self.columns.filter(|_| self.named) {
            Some(columns) => columns == 1,
            None => second.starts_with('0'),
        };
        suspect
            && (1..=3).contains(&digits(first.trim_start_matches(['+', '-', '−'])))
            && digits(second) == 3
            && !line.trim().contains([';', '\t', '|', '"'])
    }
}

fn stray(number: u64, line: &str) -> Fault {
    let message = format!(
        "{} is not an integer, and stands under the column header: write it in plain digits, or \
         start a comment with \"# \"",
        quote(line.trim())
    );
    (number, message)
}

/// The cells of a line, unquoted, without the empty ones at either end, and whether any is `""`.
fn cells(line: &str) -> (Vec<&str>, bool) {
    let line =
        line.trim_matches(|c: char| c.is_whitespace() || "\u{feff}\u{200b}\u{1a}".contains(c));
    let quoted = line.starts_with('"') && line.ends_with('"') && line.matches('"').count() == 2;
    let parts: Vec<_> = match SEPARATORS.into_iter().find(|&c| line.contains(c)) {
        _ if quoted => vec![line],
        Some(separator) => line.split(separator).collect(),
        None => line.split_ascii_whitespace().collect(),
    };
    let quoted_empty = parts.iter().any(|part| !part.trim().is_empty() && unquote(part).is_empty());
    let mut cells: Vec<_> =
        parts.into_iter().map(unquote).skip_while(|cell| cell.is_empty()).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    (cells, quoted_empty)
}

/// Spreadsheets keep a long number whole as `"12"`, `'12` or `="12"`.
fn unquote(cell: &str) -> &str {
    let cell = cell.trim();
    let inner = |open: &str, close: &str| cell.strip_prefix(open)?.strip_suffix(close);
    let pairs = [("\"", "\""), ("=\"", "\""), ("'", "'"), ("'", "")];
    pairs.into_iter().find_map(|(open, close)| inner(open, close)).unwrap_or(cell).trim()
}

fn is_one_of(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

fn is_missing_value(cell: &str) -> bool {
    is_one_of(cell, &["nan", "na", "n/a", "null", "none", "inf", "-inf", "true", "false"])
        || is_error_cell(cell)
}

/// What a spreadsheet writes for a formula that failed.
fn is_error_cell(cell: &str) -> bool {
    let Some(name) = cell.strip_prefix('#') else {
        return cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok());
    };
    let names = ["NAME", "REF", "VALUE", "DIV/0", "NUM", "NULL", "SPILL", "CALC", "ERROR", "NV"];
    names.contains(&name)
        || name.eq_ignore_ascii_case("n/a")
        || name.ends_with(['!', '?']) && !name.starts_with(' ')
}

/// An error in any language, or the `###` of a narrow column. Above the data these are comments.
fn may_be_error_cell(cell: &str) -> bool {
    cell.strip_prefix('#').is_some_and(|name| {
        name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase)
            || name.len() >= 2 && name.bytes().all(|byte| byte == b'#')
    })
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
