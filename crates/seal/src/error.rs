//! Why an object was refused.

use crate::Kind;
use cipherpress_he::{self as he, Fault};
use cipherpress_limits::{OutOfMemory, OutOfRange};
use std::io;

/// Why parameters, a ciphertext or a key could not be read or used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are of no known kind.
    #[error(
        "this is nothing that SEAL, TenSEAL or Pyfhel saves: \
         give the saved bytes as they are, not as base64 or a pickle"
    )]
    Unrecognized,
    /// The bytes hold another kind of object.
    #[error("expected {expected}, but found {found}: check that it is the right file")]
    #[non_exhaustive]
    WrongKind {
        /// What was asked for.
        expected: Kind,
        /// What the bytes hold.
        found: Kind,
    },
    /// A public key stands where the secret key must.
    #[error(
        "this is a public key, or a ciphertext, and cannot decrypt: \
         give what SEAL's SecretKey saves"
    )]
    PublicKeyForSecret,
    /// Relinearisation or Galois keys stand where a ciphertext must.
    #[error(
        "these are relinearisation or Galois keys, which compression does not need: \
         give only the ciphertexts"
    )]
    KeysForCiphertext,
    /// A TenSEAL context was saved without its secret key.
    #[error(
        "the TenSEAL context holds no secret key: \
         save the private context with serialize(save_secret_key=True)"
    )]
    NoSecretKey,
    /// A TenSEAL tensor stands where a vector must.
    #[error(
        "the chunks are not those of a TenSEAL BFVVector under these parameters: \
         use bfv_vector, not bfv_tensor, and give the vector's own context"
    )]
    NotAVector,
    /// The object belongs to CKKS.
    #[error("this is for CKKS, whose values are never exactly zero: use BFV or BGV")]
    Ckks,
    /// A version of SEAL outside 3.6 to 4.4 saved the object.
    #[error(
        "SEAL {major}.{minor} saved this, and versions 3.6 to 4.4 are read: \
         save it with one of those, or for a newer one upgrade cipherpress"
    )]
    #[non_exhaustive]
    Version {
        /// The major version in its header.
        major: u8,
        /// The minor version.
        minor: u8,
    },
    /// The bytes end within an object.
    #[error("the bytes end in the middle of an object: copy them again, whole and as binary")]
    Cut,
    /// More bytes follow the one object that was asked for.
    #[error(
        "{bytes} more bytes follow the object: \
         give just one object, or read several ciphertexts as a stream"
    )]
    #[non_exhaustive]
    Trailing {
        /// How many follow.
        bytes: u64,
    },
    /// The object is larger than it can be, or says that it is.
    #[error(
        "the object claims or inflates to more than the {limit} bytes that it can need: \
         check the parameters, and have its sender save it again"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The most that its content may have.
        limit: u64,
    },
    /// The compressed stream does not decode.
    #[error("the object's {compression} stream is damaged: copy it again, as binary")]
    #[non_exhaustive]
    Damaged {
        /// `zlib` or `zstd`.
        compression: &'static str,
    },
    /// A field is missing or impossible.
    #[error(transparent)]
    Format(#[from] cipherpress_wire::Error),
    /// The ciphertext has more than two polynomials.
    #[error(
        "the ciphertext is a product of {polynomials} polynomials: \
         relinearise it first"
    )]
    #[non_exhaustive]
    NotRelinearized {
        /// SEAL's `size()`.
        polynomials: u64,
    },
    /// The object belongs to other parameters.
    #[error("{kind} was made under other parameters: give the parameters that it was made under")]
    #[non_exhaustive]
    OtherParameters {
        /// A ciphertext or a secret key.
        kind: Kind,
    },
    /// A residue is not below its prime.
    #[error(
        "word {place} is not below its prime {prime}: \
         copy a saved object again, or reduce bare residues and list them prime by prime"
    )]
    #[non_exhaustive]
    Unreduced {
        /// The word's number among all of the object's, from 0.
        place: usize,
        /// The prime that it belongs to.
        prime: u64,
    },
    /// A bare array has an impossible length.
    #[error(
        "an array has {found} words, which does not fit the parameters: give {degree} \
         coefficients, or as many residues for each prime of the level, in every polynomial"
    )]
    #[non_exhaustive]
    Length {
        /// Its length.
        found: usize,
        /// The degree.
        degree: usize,
    },
    /// The correction factor is impossible.
    #[error(
        "the correction factor is {factor}: give 1 for BFV, \
         and for BGV an invertible residue modulo the plaintext modulus"
    )]
    #[non_exhaustive]
    CorrectionFactor {
        /// The factor given.
        factor: u64,
    },
    /// The secret key has other coefficients than −1, 0 and 1.
    #[error(
        "the secret key's coefficients are not all -1, 0 or 1: \
         give a ternary key, undamaged, and for bare residues check their form and roots"
    )]
    NotTernary,
    /// A number among the parameters is impossible.
    #[error("{name} is {value}: it must be {rule}")]
    #[non_exhaustive]
    InvalidParameter {
        /// Which number.
        name: &'static str,
        /// Its value.
        value: u64,
        /// What it must be.
        rule: &'static str,
    },
    /// Plaintexts under these parameters have no slots.
    #[error(
        "the plaintext modulus {modulus} gives no slots: \
         use a prime that is 1 modulo twice the degree, as from SEAL's PlainModulus::Batching"
    )]
    #[non_exhaustive]
    NoSlots {
        /// The plaintext modulus.
        modulus: u64,
    },
    /// The parameters do not suit the back end.
    #[error("these parameters cannot be compressed this way: {cause}")]
    #[non_exhaustive]
    Unsupported {
        /// What is out of range, and the remedy.
        cause: String,
    },
    /// A key for records alone was given to a server of slots.
    #[error("this packing key is for records alone: make one for slots, or compress records")]
    KeyForRecords,
    /// A plan or a digest is of another back end.
    #[error("this is for the back end {found}: give the key or the server that it was made with")]
    #[non_exhaustive]
    OtherBackend {
        /// Its name.
        found: String,
    },
    /// A size is beyond its limit.
    #[error(transparent)]
    OutOfRange(#[from] OutOfRange),
    /// The system refused the memory.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
    /// The source of a stream failed.
    #[error("the ciphertexts could not be read ({message}): check their file or pipe")]
    #[non_exhaustive]
    Io {
        /// The system's reason.
        kind: io::ErrorKind,
        /// Its text.
        message: String,
    },
}

impl Error {
    /// The error for an object of the kind `found` where another was `expected`.
    pub(crate) fn wrong_kind(expected: Kind, found: Kind) -> Self {
        match (expected, found) {
            (Kind::SecretKey, Kind::PublicKey | Kind::PublicKeyOrCiphertext) => {
                Self::PublicKeyForSecret
            }
            (Kind::Ciphertext, Kind::EvaluationKeys) => Self::KeysForCiphertext,
            _ => Self::WrongKind { expected, found },
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::Cut,
            kind => Self::Io { kind, message: error.to_string() },
        }
    }
}

#[doc(hidden)]
impl From<cipherpress_lattice::Error> for Error {
    fn from(error: cipherpress_lattice::Error) -> Self {
        Self::Unsupported { cause: error.to_string() }
    }
}

impl From<Error> for he::Error {
    fn from(error: Error) -> Self {
        let fault = match error {
            Error::OutOfMemory(refusal) => return refusal.into(),
            Error::OtherParameters { .. } | Error::OtherBackend { .. } => Fault::OtherKey,
            Error::NotRelinearized { .. } => Fault::NotRelinearized,
            Error::KeyForRecords => Fault::MissingKey,
            Error::Unsupported { .. } | Error::NoSlots { .. } => Fault::UnsupportedJob,
            _ => Fault::InvalidInput,
        };
        Self::new(fault, error)
    }
}
