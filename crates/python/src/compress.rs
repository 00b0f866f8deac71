//! From an iterable or a file to a digest.

use crate::digest::Digest;
use crate::error::{in_file, raise};
use crate::numbers::Reader;
use crate::plan::{SharedPlan, key_of};
use crate::worker::{Abandoned, Worker, receive};
use cipherpress::paillier::files::VectorReader;
use cipherpress::paillier::{Ciphertext, PublicKey};
use pyo3::prelude::*;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;

/// Items are converted this many at a time, one batch ahead of the sums.
const BATCH: usize = 1024;

/// Sums the batches that `next` gives, up to an empty one. No `start` means the whole vector.
fn digest_of(
    (shared, key): (&cipherpress::SharedPlan, &PublicKey),
    (start, rerandomize): (Option<u64>, bool),
    abandoned: &Abandoned,
    mut next: impl FnMut() -> PyResult<Vec<Ciphertext>>,
) -> PyResult<Digest> {
    let compressor = match start {
        Some(start) => shared.shard(key, start),
        None => shared.compressor(key),
    };
    let mut compressor = compressor.map_err(raise)?;
    loop {
        let batch = next()?;
        abandoned.check()?;
        if batch.is_empty() {
            break;
        }
        compressor.extend(batch).map_err(raise)?;
    }
    let digest = match rerandomize {
        true => compressor.finish(&mut rand::rng()),
        false => compressor.finish_without_rerandomizing(),
    };
    digest.map(Digest::from).map_err(raise)
}

#[pyfunction]
pub(crate) fn compress(
    shared: &SharedPlan,
    ciphertexts: &Bound<'_, PyAny>,
    start: Option<u64>,
    rerandomize: bool,
    threads: Option<usize>,
) -> PyResult<Digest> {
    let (py, shared) = (ciphertexts.py(), shared.0.clone());
    let key = key_of(shared.plan())?;
    let (reader, items) = (Reader::new(py, &key)?, ciphertexts.try_iter()?);
    let ((give, batches), (acknowledge, mut taken)) = (channel(), channel());
    let worker = Worker::start(threads, move |abandoned| {
        // If the caller has gone, its error is the one that counts, and this one is dropped.
        digest_of((&shared, &key), (start, rerandomize), abandoned, || {
            let batch = batches.recv().map_err(std::io::Error::other)?;
            acknowledge.send(()).map_err(std::io::Error::other)?;
            Ok(batch)
        })
    })?;
    let mut items = (items.fuse().zip(0u64..))
        .map(|(item, offset)| reader.read(&item?, start.unwrap_or(0).saturating_add(offset)));
    loop {
        let batch = items.by_ref().take(BATCH).collect::<PyResult<Vec<_>>>()?;
        let last = batch.is_empty();
        if give.send(batch).is_err() || receive(py, &mut taken)?.is_none() || last {
            return worker.wait(py);
        }
    }
}

fn open(path: &Path) -> PyResult<VectorReader<'static>> {
    File::open(path).map_err(Into::into).and_then(VectorReader::new).map_err(|e| in_file(path, e))
}

#[pyfunction]
pub(crate) fn compress_file(
    py: Python<'_>,
    shared: &SharedPlan,
    path: PathBuf,
    start: Option<u64>,
    rerandomize: bool,
    threads: Option<usize>,
) -> PyResult<Digest> {
    let (key, shared) = (key_of(shared.0.plan())?, shared.0.clone());
    let worker = Worker::start(threads, move |abandoned| {
        let mut reader = open(&path)?;
        let next = || reader.read(&key).map_err(|error| in_file(&path, error));
        digest_of((&shared, &key), (start, rerandomize), abandoned, next)
    });
    worker?.wait(py)
}

/// The length of a vector file.
#[pyfunction]
pub(crate) fn count(py: Python<'_>, path: PathBuf) -> PyResult<u64> {
    let work = move |_: &Abandoned| open(&path)?.survey().map_err(|error| in_file(&path, error));
    Ok(Worker::start(Some(1), work)?.wait(py)?.length)
}
