//! The outline of a linear map, which is all that a back end learns of a scheme.
//!
//! A table has rows of cells, and every cell has the same lanes. For example, a stacked table for
//! records with one limb has three lanes: the flag, the flag times a tag, and the limb. A record adds
//! its term for each lane to one cell of each row. Which cells those are, and which multipliers, the
//! back end learns [batch](crate::Batch) by batch.

use crate::{Check, Error, MAX_TABLE_BYTES, Role};
use cipherpress_limits::OutOfMemory;
use std::ops::Range;

/// One of the sums that every cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lane {
    source: usize,
    multiplier: Option<usize>,
    power: Option<u32>,
    role: Role,
}

impl Lane {
    /// Which ciphertext of a record is summed: 0 is the flag, and `1 + j` is limb `j`.
    #[inline]
    pub fn source(&self) -> usize {
        self.source
    }

    /// Which of a record's multipliers scales it, if any.
    pub fn multiplier(&self) -> Option<usize> {
        self.multiplier
    }

    /// The power of `length − position` that scales it too, if any. See [`Profile::powers`](crate::Profile::powers).
    pub fn power(&self) -> Option<u32> {
        self.power
    }

    /// What scales it too, on a back end that offers [locators](crate::Locators).
    #[doc(hidden)]
    pub fn role(&self) -> Role {
        self.role
    }
}

/// A public number that each record brings along, for one lane or a run of them.
#[derive(Clone, Debug, PartialEq)]
struct Multiplier {
    bits: u32,
    /// Where it lies among the words of a record's multipliers.
    words: Range<usize>,
}

/// The outline of a linear map: rows of cells, each cell with the same lanes.
///
/// Each record goes to one cell of each row, and adds a term to each of its
/// lanes. Sums are numbered by cell and then by lane.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    length: u64,
    widths: Vec<u64>,
    sources: usize,
    lanes: Vec<Lane>,
    multipliers: Vec<Multiplier>,
    shards: u32,
    siblings: u32,
    span: u64,
    max_nonzero: u64,
    value_bits: Option<u32>,
    fraction_bits: u32,
    seed: [u8; 32],
    encoding: Vec<u8>,
    format_version: u16,
}

/// How schemes make shapes.
#[doc(hidden)]
impl Shape {
    /// A map, with no lanes yet, on `length` records of a flag and `limbs` limbs.
    pub fn new(length: u64, limbs: usize, widths: impl IntoIterator<Item = u64>) -> Self {
        Self {
            length,
            widths: widths.into_iter().map(|width| width.max(1)).collect(),
            sources: limbs.saturating_add(1),
            lanes: Vec::new(),
            multipliers: Vec::new(),
            shards: 1,
            siblings: 1,
            span: 1,
            max_nonzero: length,
            value_bits: None,
            fraction_bits: 0,
            seed: [0; 32],
            encoding: Vec::new(),
            format_version: u16::MAX,
        }
    }

    /// Adds a lane that sums `source`, times a new multiplier of `multiplier_bits` bits if given.
    pub fn push_lane(&mut self, source: usize, multiplier_bits: Option<u32>) {
        let lane = self.new_lane(source, multiplier_bits);
        self.lanes.push(lane);
    }

    /// Adds `count` such lanes that share one multiplier, with the powers from 0 up.
    pub fn push_powers(&mut self, source: usize, multiplier_bits: Option<u32>, count: u32) {
        let lane = self.new_lane(source, multiplier_bits);
        self.lanes.extend((0..count).map(|power| Lane { power: Some(power), ..lane }));
    }

    /// Adds `count` such lanes that share one multiplier, with the coordinates of the locators' powers.
    pub fn push_power_sums(&mut self, source: usize, multiplier_bits: Option<u32>, count: u32) {
        let lane = self.new_lane(source, multiplier_bits);
        self.lanes.extend((0..count).map(|number| Lane { role: Role::PowerSum(number), ..lane }));
    }

    /// Adds a lane for one of the back end's own checks of `source`.
    pub fn push_check(&mut self, source: usize, check: Check) {
        let lane = self.new_lane(source, None);
        self.lanes.push(Lane { role: Role::Check(check), ..lane });
    }

    fn new_lane(&mut self, source: usize, multiplier_bits: Option<u32>) -> Lane {
        let multiplier = multiplier_bits.map(|bits| self.new_multiplier(bits));
        self.sources = self.sources.max(source.saturating_add(1));
        Lane { source, multiplier, power: None, role: Role::Plain }
    }

    /// Gives the new multiplier's number.
    fn new_multiplier(&mut self, bits: u32) -> usize {
        let start = self.multiplier_words();
        let end = start + bits.div_ceil(64).max(1) as usize;
        self.multipliers.push(Multiplier { bits, words: start..end });
        self.multipliers.len() - 1
    }

    /// Allows for up to `shards` sealed tables to be merged.
    pub fn with_max_shards(self, shards: u32) -> Self {
        Self { shards: shards.max(1), ..self }
    }

    /// Says that a digest has so many sections with these lanes, this one included.
    pub fn with_siblings(self, siblings: u32) -> Self {
        Self { siblings: siblings.max(1), ..self }
    }

    /// Has each ciphertext hold `span` positions.
    pub fn with_span(self, span: u64) -> Self {
        Self { span: span.max(1), ..self }
    }

    /// Declares that at most `max_nonzero` records are not zero, and that their values fit `value_bits`.
    pub fn with_bounds(self, max_nonzero: u64, value_bits: Option<u32>) -> Self {
        Self { max_nonzero, value_bits, ..self }
    }

    /// Declares that it is each value times `2^fraction_bits` that fits the value width.
    #[doc(hidden)]
    pub fn with_fraction_bits(self, fraction_bits: u32) -> Self {
        Self { fraction_bits, ..self }
    }

    /// Attaches public randomness that is the same for all shards, and independent of the map.
    pub fn with_seed(self, seed: [u8; 32]) -> Self {
        Self { seed, ..self }
    }

    /// Attaches the [`Fit::encoding`](crate::Fit::encoding) that the back end chose.
    pub fn with_encoding(self, encoding: &[u8]) -> Self {
        Self { encoding: encoding.to_vec(), ..self }
    }

    /// Says that the encoding is from a plan in this version of the format.
    #[doc(hidden)]
    pub fn with_format_version(self, format_version: u16) -> Self {
        Self { format_version, ..self }
    }
}

impl Shape {
    /// The number of records in the whole vector.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// The width of each row.
    pub fn widths(&self) -> &[u64] {
        &self.widths
    }

    /// The number of ciphertexts in a record.
    pub fn sources(&self) -> usize {
        self.sources
    }

    /// The lanes of a cell.
    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    /// The most bits in `lane`'s multipliers. A lane with none is scaled by one, which has one bit.
    pub fn multiplier_bits(&self, lane: &Lane) -> u32 {
        let multiplier = lane.multiplier.and_then(|number| self.multipliers.get(number));
        multiplier.map_or(1, |multiplier| multiplier.bits)
    }

    /// The most bits in any lane's multipliers.
    #[doc(hidden)]
    pub fn widest_multiplier_bits(&self) -> u32 {
        self.lanes.iter().map(|lane| self.multiplier_bits(lane)).max().unwrap_or(1)
    }

    /// The number of multipliers that each record brings.
    #[doc(hidden)]
    pub fn multipliers(&self) -> usize {
        self.multipliers.len()
    }

    /// The words that all multipliers of one record take.
    #[doc(hidden)]
    #[inline]
    pub fn multiplier_words(&self) -> usize {
        self.multipliers.last().map_or(0, |multiplier| multiplier.words.end)
    }

    /// Where `lane`'s multiplier lies in a record's words.
    #[inline]
    pub(crate) fn multiplier_range(&self, lane: &Lane) -> Option<Range<usize>> {
        Some(self.multipliers.get(lane.multiplier?)?.words.clone())
    }

    /// The most sealed tables that may be merged into one.
    pub fn max_shards(&self) -> u32 {
        self.shards
    }

    /// The sections with these lanes, which can [share work](crate::Batch::scratch) on their records.
    #[doc(hidden)]
    pub fn siblings(&self) -> u32 {
        self.siblings
    }

    /// The positions in one ciphertext.
    pub fn span(&self) -> u64 {
        self.span
    }

    /// The declared bound on records that are not zero.
    pub fn max_nonzero(&self) -> u64 {
        self.max_nonzero
    }

    /// The declared bits of a value's magnitude. A back end that relies on it must detect a breach.
    pub fn value_bits(&self) -> Option<u32> {
        self.value_bits
    }

    /// How many of the [value bits](Self::value_bits) lie after the binary point.
    ///
    /// It is 0 unless the back end has [`Profile::fractions`](crate::Profile::fractions). That one
    /// sums each value times `2^fraction_bits`.
    #[doc(hidden)]
    pub fn fraction_bits(&self) -> u32 {
        self.fraction_bits
    }

    /// Public randomness for the back end's own checks. It is zero while planning.
    pub fn seed(&self) -> [u8; 32] {
        self.seed
    }

    /// The back end's own choices. They may come from a digest, so a back end validates them.
    pub fn encoding(&self) -> &[u8] {
        &self.encoding
    }

    /// Refuses an encoding that the format has only from version `since`, if its plan is older.
    #[doc(hidden)]
    pub fn require_format_version(&self, since: u16) -> Result<(), Error> {
        if self.format_version < since {
            return Err(Error::Malformed);
        }
        Ok(())
    }

    /// The number of cells.
    pub fn cells(&self) -> u64 {
        self.widths.iter().fold(0, |cells, &width| cells.saturating_add(width))
    }

    /// The number of sums.
    pub fn sums(&self) -> u64 {
        self.cells().saturating_mul(self.lanes.len() as u64)
    }

    /// The number of sums, if at `sum_bytes` each they fit [`MAX_TABLE_BYTES`] and the system's memory.
    pub fn sums_within_limit(&self, sum_bytes: usize) -> Result<usize, Error> {
        let bytes = self.sums().saturating_mul(sum_bytes.max(1) as u64);
        if bytes > MAX_TABLE_BYTES {
            return Err(Error::TooLarge { bytes });
        }
        OutOfMemory::check("the table", bytes)?;
        Ok(self.sums() as usize)
    }

    /// Splits `sealed` into one ciphertext of `size` bytes for each sum.
    pub(crate) fn split<'a>(
        &self,
        sealed: &'a [u8],
        size: usize,
    ) -> Result<std::slice::Chunks<'a, u8>, Error> {
        let exact = size > 0 && self.sums().checked_mul(size as u64) == Some(sealed.len() as u64);
        if exact { Ok(sealed.chunks(size)) } else { Err(Error::Malformed) }
    }
}
