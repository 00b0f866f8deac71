//! The errors of SEAL's objects as Python exceptions.

use crate::error::{Error, FormatError, InputError, WrongKeyError};
use cipherpress::seal;
use pyo3::PyErr;
use pyo3::exceptions::PyMemoryError;
use std::io;

/// The exception for an error in parameters or a key.
pub(super) fn in_key(error: seal::Error) -> PyErr {
    exception(&error, error.to_string(), Error::new_err)
}

/// The exception for an error in the ciphertext at `place`.
pub(super) fn in_input(place: &str, error: seal::Error) -> PyErr {
    exception(&error, format!("{place}: {error}"), InputError::new_err)
}

fn exception(error: &seal::Error, text: String, otherwise: fn(String) -> PyErr) -> PyErr {
    match error {
        seal::Error::Unrecognized
        | seal::Error::Version { .. }
        | seal::Error::Cut
        | seal::Error::Trailing { .. }
        | seal::Error::TooLarge { .. }
        | seal::Error::Damaged { .. }
        | seal::Error::Format(_) => FormatError::new_err(text),
        seal::Error::OtherParameters { .. }
        | seal::Error::OtherBackend { .. }
        | seal::Error::PublicKeyForSecret
        | seal::Error::NoSecretKey => WrongKeyError::new_err(text),
        seal::Error::OutOfMemory(_) | seal::Error::Io { kind: io::ErrorKind::OutOfMemory, .. } => {
            PyMemoryError::new_err(text)
        }
        _ => otherwise(text),
    }
}
