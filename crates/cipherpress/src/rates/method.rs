//! The schemes and their alternatives.

use std::fmt;

/// A way to send the vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Every ciphertext as it is.
    Uncompressed,
    /// The back end's best packing that ignores sparsity.
    Dense,
    /// [`Scheme::Paper`](crate::Scheme::Paper), with its default constants.
    Paper,
    /// `⌈κ/log₂ t⌉` rows of `2t` cells, our reading of the table in Fleischhacker, Larsen and
    /// Simkin's *How to Compress Encrypted Data*. Its failure bits can fall short of κ.
    Eurocrypt2023,
    /// The smallest table whose rows all have one width.
    EqualWidth,
    /// [`Scheme::Stacked`](crate::Scheme::Stacked).
    Stacked,
    /// [`Scheme::Syndrome`](crate::Scheme::Syndrome).
    Syndrome,
    /// [`Scheme::KnownPositions`](crate::Scheme::KnownPositions), which sends no positions and so may go below the floor.
    KnownPositions,
    /// The information in `t` positions and values, with no encryption.
    Floor,
}

impl Method {
    pub(super) const ALL: [Self; 9] = [
        Self::Uncompressed,
        Self::Dense,
        Self::Paper,
        Self::Eurocrypt2023,
        Self::EqualWidth,
        Self::Stacked,
        Self::Syndrome,
        Self::KnownPositions,
        Self::Floor,
    ];

    /// What it is, in few enough words for a legend.
    pub(super) fn gloss(self) -> &'static str {
        match self {
            Self::Uncompressed => "every ciphertext as it is",
            Self::Dense => "the whole vector, packed tightly",
            Self::Paper => "stacked, with the paper's constants",
            Self::Eurocrypt2023 => "the table of Fleischhacker, Larsen, Simkin",
            Self::EqualWidth => "the smallest classic table",
            Self::Stacked => "cipherpress's table",
            Self::Syndrome => "cipherpress's algebraic code",
            Self::KnownPositions => "if the client knows where entries may be",
            Self::Floor => "the entries alone, with no encryption",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Uncompressed => "uncompressed",
            Self::Dense => "dense",
            Self::Paper => "paper",
            Self::Eurocrypt2023 => "eurocrypt-2023",
            Self::EqualWidth => "equal-width",
            Self::Stacked => "stacked",
            Self::Syndrome => "syndrome",
            Self::KnownPositions => "known-positions",
            Self::Floor => "floor",
        })
    }
}
