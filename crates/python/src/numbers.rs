//! Python's integers and python-paillier's objects, by their attributes alone.

use crate::error::{InputError, WrongKeyError, bad_key};
use cipherpress::paillier::{BigUint, Ciphertext, PublicKey};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;

pub(crate) fn public_key(modulus: &[u8]) -> PyResult<PublicKey> {
    PublicKey::from_modulus(BigUint::from_bytes_be(modulus)).map_err(bad_key)
}

/// Reads the items of a vector.
pub(crate) struct Reader<'py> {
    key: PublicKey,
    modulus: Bound<'py, PyAny>,
    index: Bound<'py, PyAny>,
}

impl<'py> Reader<'py> {
    pub(crate) fn new(py: Python<'py>, key: &PublicKey) -> PyResult<Self> {
        let int = py.get_type::<pyo3::types::PyInt>();
        let modulus = int.call_method1("from_bytes", (key.modulus().to_bytes_be(), "big"))?;
        Ok(Self { key: key.clone(), modulus, index: py.import("operator")?.getattr("index")? })
    }

    /// An `EncryptedNumber`, or the integer of a ciphertext with exponent 0.
    pub(crate) fn read(&self, item: &Bound<'py, PyAny>, position: u64) -> PyResult<Ciphertext> {
        let py = item.py();
        let refuse = |cause: &str| InputError::new_err(format!("position {position}: {cause}"));
        let (integer, exponent) = match item.getattr_opt(intern!(py, "public_key"))? {
            Some(key) if key.getattr(intern!(py, "n"))?.ne(&self.modulus)? => {
                return Err(WrongKeyError::new_err(format!(
                    "position {position}: the ciphertext is under another key: plan with its key"
                )));
            }
            // `False` spares an obfuscation of each input. The digest is re-randomised instead.
            Some(_) if item.hasattr(intern!(py, "ciphertext"))? => (
                item.call_method1(intern!(py, "ciphertext"), (false,))?,
                (item.getattr(intern!(py, "exponent"))?.extract::<i16>())
                    .map_err(|_| refuse("the exponent must be from -32768 to 32767"))?,
            ),
            _ => (item.clone(), 0),
        };
        let Ok(integer) = self.index.call1((integer,)) else {
            return Err(PyTypeError::new_err(format!(
                "position {position}: {} is no ciphertext: give an EncryptedNumber or its integer",
                item.get_type().name()?
            )));
        };
        let size = (self.key.ciphertext_bytes(), intern!(py, "little"));
        let bytes = (integer.call_method1(intern!(py, "to_bytes"), size))
            .map_err(|_| refuse("a ciphertext lies between 0 and N²: check the key"))?;
        let ciphertext = self.key.ciphertext(&BigUint::from_bytes_le(bytes.extract()?));
        Ok(ciphertext.map_err(|cause| refuse(&cause.to_string()))?.with_exponent(exponent))
    }
}
