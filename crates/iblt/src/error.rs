/// Why a layout or a table could not be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter is outside its range.
    #[error("{name} is {value}, but must be from {least} to {most}")]
    #[non_exhaustive]
    OutOfRange {
        /// The parameter.
        name: &'static str,
        /// Its value.
        value: f64,
        /// The least value allowed.
        least: f64,
        /// The greatest value allowed.
        most: f64,
    },
    /// The tag width does not suit the length.
    #[error(transparent)]
    Tags(#[from] cipherpress_wunderbar::Error),
    /// The widths of keys and values are missing, or do not suit their types.
    #[error(
        "the widths of keys and values do not suit their types: use the types that the table was made with, and give a width for a Vec<u8>"
    )]
    Widths,
    /// An entry does not fit the table's widths.
    #[error(
        "the entry does not fit keys of {key_bytes} bytes and values of {value_bytes}: build a wider table, or pad byte strings"
    )]
    #[non_exhaustive]
    DoesNotFit {
        /// The width of keys.
        key_bytes: usize,
        /// The width of values.
        value_bytes: usize,
    },
    /// Two tables differ in their seed, layout or widths.
    #[error(
        "the tables differ in their seed, layout or widths: make one from the other with `empty`"
    )]
    DifferentTables,
    /// A planned layout was asked for with hashing that is no PRF.
    #[error(
        "the planner's layouts assume a PRF: use Hashing::Limited with no rows given, or Hashing::Polynomial with Rows::Given"
    )]
    NeedsPrf,
    /// The polynomials of `k`-wise hashing would be too many or too long.
    #[error(
        "k-wise hashing takes a k from 1 to 1,024 and at most 2^24 coefficients: lower k or the failure bits"
    )]
    Independence,
    /// Bytes are not a whole, well-formed table.
    #[error(transparent)]
    Format(#[from] cipherpress_wire::Error),
    /// The number of sums does not match the layout.
    #[error("the table needs {expected} sums, but {found} were given")]
    #[non_exhaustive]
    SumCount {
        /// What the layout needs.
        expected: usize,
        /// What was given.
        found: usize,
    },
}

pub(crate) fn in_range(name: &'static str, value: f64, least: f64, most: f64) -> Result<(), Error> {
    if (least..=most).contains(&value) {
        Ok(())
    } else {
        Err(Error::OutOfRange { name, value, least, most })
    }
}

/// Why a table did not decode. No partial answer comes with it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// Peeling stopped with entries left.
    #[error(
        "the table holds more entries than it was planned for, or one entry twice: raise the bound"
    )]
    Overfull,
    /// All flags were peeled, but a payload sum is left.
    #[error("a payload is not zero where its flag is zero: mask each payload by its flag")]
    StrayPayload,
    /// No set of entries gives this table.
    #[error("the table contradicts itself: have its sender make it again")]
    Inconsistent,
}
