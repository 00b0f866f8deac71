/// Why a layout or a table could not be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter is outside its range.
    #[error("{name} is {value}, but must be from {least} to {most}")]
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
    /// The number of sums does not match the layout.
    #[error("the table needs {expected} sums, but {found} were given")]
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
    #[error("the table holds more entries than it was planned for: raise the bound")]
    Overfull,
    /// All flags were peeled, but a payload sum is left.
    #[error("a payload is not zero where its flag is zero: mask each payload by its flag")]
    StrayPayload,
    /// No set of entries gives this table.
    #[error("the table contradicts itself: have its sender make it again")]
    Inconsistent,
}
