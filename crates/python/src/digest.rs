//! Digests: their bytes, merging and decompression.

use crate::error::{bad_key, raise};
use crate::plan::{Plan, Reduced, key_of};
use crate::worker::Worker;
use cipherpress::paillier::SecretKey;
use pyo3::prelude::*;
use std::sync::Arc;

/// A compressed vector, or a shard of one.
#[pyclass(module = "cipherpress", frozen, eq)]
#[derive(PartialEq)]
pub(crate) struct Digest(Arc<cipherpress::Digest>);

impl From<cipherpress::Digest> for Digest {
    fn from(digest: cipherpress::Digest) -> Self {
        Self(Arc::new(digest))
    }
}

#[pymethods]
impl Digest {
    /// The plan that the digest says it follows.
    #[getter]
    fn plan(&self) -> Plan {
        Plan(self.0.plan().clone())
    }

    /// The positions that it covers: all of them, unless it is a shard.
    #[getter]
    fn positions<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let positions = self.0.positions();
        py.get_type::<pyo3::types::PyRange>().call1((positions.start, positions.end))
    }

    /// The bytes that Rust and the command line read.
    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    /// Reads a digest from anyone.
    #[staticmethod]
    fn from_bytes(data: &[u8]) -> PyResult<Self> {
        cipherpress::Digest::from_bytes(data).map(Self::from).map_err(raise)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Reduced<'py> {
        Ok((py.get_type::<Self>().getattr("from_bytes")?, (self.to_bytes(),)))
    }

    /// Dask weighs results by this.
    fn __sizeof__(&self) -> u64 {
        self.0.plan().digest_bytes()
    }

    fn __repr__(&self) -> String {
        format!("<Digest: positions {:?} in {} bytes>", self.0.positions(), self.__sizeof__())
    }
}

#[pyfunction]
pub(crate) fn merge(
    py: Python<'_>,
    shards: Vec<PyRef<'_, Digest>>,
    threads: Option<usize>,
) -> PyResult<Digest> {
    let shards: Vec<_> = shards.iter().map(|shard| shard.0.clone()).collect();
    let first = shards.first().ok_or_else(|| crate::error::Error::new_err("give a shard to merge"));
    let key = key_of(first?.plan())?;
    let worker = Worker::start(threads, move |_| {
        cipherpress::Digest::merge(&key, shards.iter().map(Arc::as_ref)).map_err(raise)
    });
    worker?.wait(py).map(Digest::from)
}

/// Each entry's position, residue in big-endian bytes, and exponent.
#[pyfunction]
pub(crate) fn decompress(
    py: Python<'_>,
    digest: &Digest,
    p: &[u8],
    q: &[u8],
    positions: Option<Vec<u64>>,
    plan: Option<&Plan>,
    threads: Option<usize>,
) -> PyResult<Vec<(u64, Vec<u8>, i16)>> {
    if digest.0.plan().limbs() > 0 || digest.0.plan().payload_bytes() > 0 {
        return Err(crate::error::Error::new_err(
            "this digest's records have limbs or a payload: decompress it in Rust or with the command line",
        ));
    }
    let secret = SecretKey::from_primes(p, q).map_err(bad_key)?;
    let digest = match plan {
        Some(plan) => Arc::new((*digest.0).clone().require_plan(&plan.0).map_err(raise)?),
        None => digest.0.clone(),
    };
    let worker = Worker::start(threads, move |_| match positions {
        Some(positions) => digest.decompress_at(&secret, positions).map_err(raise),
        None => digest.decompress(&secret).map_err(raise),
    });
    let entries = worker?.wait(py)?.into_iter();
    Ok(entries
        .map(|e| (e.position(), e.value().residue().to_bytes_be(), e.value().exponent()))
        .collect())
}
