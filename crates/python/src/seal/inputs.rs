//! A vector's ciphertexts. The calling thread finds where each ends, and the worker's threads parse them.
//!
//! The package gives a vector as an iterator of *parts*. A part is an open file, which may be a view of
//! an object's bytes, or one ciphertext's residues. No ciphertext reaches from one part into the next.

use super::error::in_input;
use super::key::PackingKey;
use super::residues::Residues;
use super::server::{is_for_slots, parameters_of};
use crate::error::{FormatError, InputError};
use crate::feed::Feeder;
use crate::file::{Chunks, OpenFile};
use crate::records::Vector;
use cipherpress::Plan;
use cipherpress::seal::{self, Ciphertext, Ciphertexts, Parameters, SavedCiphertext};
use pyo3::prelude::*;
use pyo3::types::PyIterator;
use rayon::prelude::*;
use std::cell::Cell;
use std::io::{self, Read};
use std::iter::Fuse;
use std::rc::Rc;

/// A batch takes about this much once it is parsed, over the flags and all limbs.
const BATCH_BYTES: usize = 8 << 20;

enum Content {
    Saved(SavedCiphertext),
    Bare(Residues),
    /// Bytes with no clear end. The error waits its turn, since an earlier ciphertext may tell its cause.
    Faulty(seal::Error),
}

/// A ciphertext that is not yet parsed.
struct Input {
    content: Content,
    /// Where errors say that it is.
    place: String,
}

impl Input {
    /// Its size, if it is a TenSEAL vector or a last chunk that does not fill the slots.
    fn short_size(&self, parameters: &Parameters) -> Option<u64> {
        match &self.content {
            Content::Saved(saved) if saved.length() < parameters.degree() => {
                Some(saved.length() as u64)
            }
            _ => None,
        }
    }

    fn parse(&self, parameters: &Parameters) -> Result<Ciphertext, seal::Error> {
        match &self.content {
            Content::Saved(saved) => saved.parse(parameters),
            Content::Bare(residues) => residues.parse(parameters),
            Content::Faulty(error) => Err(error.clone()),
        }
    }
}

/// The ciphertexts in one file.
struct Stream<'py> {
    ciphertexts: Ciphertexts<Box<dyn Read + 'py>>,
    /// What the file's `read` raised. The library would keep only its text.
    raised: Rc<Cell<Option<PyErr>>>,
    name: String,
}

impl<'py> Stream<'py> {
    fn new(parameters: &Parameters, file: Bound<'py, OpenFile>) -> Self {
        let name = file.get().name.clone();
        let raised = Rc::new(Cell::new(None));
        let keeper = raised.clone();
        let chunks = Chunks::new(move || {
            file.get().read_chunk(file.py()).map_err(|error| {
                keeper.set(Some(error));
                io::ErrorKind::Other.into()
            })
        });
        Self { ciphertexts: Ciphertexts::new(parameters, Box::new(chunks)), raised, name }
    }
}

/// Goes through the parts of a vector.
struct Reader<'py> {
    parameters: Parameters,
    parts: Fuse<Bound<'py, PyIterator>>,
    stream: Option<Stream<'py>>,
    /// The ciphertexts that the current part has given.
    taken: u64,
    /// The parts that have been begun.
    begun: u64,
}

impl<'py> Reader<'py> {
    fn new(parameters: &Parameters, parts: &Bound<'py, PyAny>) -> PyResult<Self> {
        let parts = parts.try_iter()?.fuse();
        Ok(Self { parameters: parameters.clone(), parts, stream: None, taken: 0, begun: 0 })
    }

    fn next(&mut self) -> PyResult<Option<Input>> {
        loop {
            if let Some(stream) = &mut self.stream
                && let Some(saved) = stream.ciphertexts.next_saved()
            {
                let place = format!("{}, ciphertext {}", stream.name, self.taken);
                self.taken += 1;
                if let Some(raised) = stream.raised.take() {
                    return Err(raised);
                }
                let content = saved.map_or_else(Content::Faulty, Content::Saved);
                return Ok(Some(Input { content, place }));
            }
            // A save that failed would otherwise shift all later positions.
            if let Some(Stream { name, .. }) = self.stream.take()
                && self.taken == 0
            {
                let text = format!("{name} is empty: save its ciphertexts again");
                return Err(FormatError::new_err(text));
            }
            let Some(part) = self.parts.next().transpose()? else { return Ok(None) };
            self.taken = 0;
            self.begun += 1;
            if let Ok(residues) = part.cast::<Residues>() {
                let content = Content::Bare(residues.get().clone());
                return Ok(Some(Input { content, place: format!("item {}", self.begun - 1) }));
            }
            self.stream = Some(Stream::new(&self.parameters, part.cast_into()?));
        }
    }
}

/// The ciphertexts in `parts`, for a worker. The first is at position `start`.
pub(crate) fn feed<'py>(
    feeder: &mut Feeder<'py>,
    plan: &Plan,
    parts: &Bound<'py, PyAny>,
    start: u64,
) -> PyResult<Vector<Ciphertext>> {
    let parameters = parameters_of(plan)?;
    let largest = parameters.ciphertext_bytes(*parameters.levels().end());
    let count = BATCH_BYTES.div_ceil(largest * (1 + plan.limbs() as usize));
    let mut reader = Reader::new(&parameters, parts)?;
    let mut feed = feeder.add(move || {
        let mut batch = Vec::new();
        while batch.len() < count {
            let Some(input) = reader.next()? else { break };
            batch.push(input);
        }
        Ok(batch)
    });

    let plan = plan.clone();
    let mut position = start;
    Ok(Vector::new(move || {
        let inputs = feed.next_batch()?;
        let parse =
            |input: &Input| input.parse(&parameters).map_err(|error| in_input(&input.place, error));
        // Collecting in two steps gives the first error, and not that of the fastest thread.
        let parsed: Vec<_> = inputs.par_iter().map(parse).collect();
        let batch = parsed.into_iter().collect::<PyResult<_>>()?;
        for input in &inputs {
            if let Some(size) = input.short_size(&parameters) {
                check_size(&plan, position, size, &input.place)?;
            }
            position = position.saturating_add(plan.span());
        }
        Ok(batch)
    }))
}

/// A short vector must be just what the plan takes of it. Else copies pass for values, or values are lost.
fn check_size(plan: &Plan, position: u64, size: u64, place: &str) -> PyResult<()> {
    let planned = plan.span().min(plan.length().saturating_sub(position));
    // Past the end, the compressor has the better error.
    if !is_for_slots(plan) || planned == 0 || size == planned {
        return Ok(());
    }
    Err(InputError::new_err(format!(
        "{place}: it has {size} values from position {position}, and the plan takes {planned}: plan \
         for the true length, which is {} if the vector ends here, or with span={size} if every vector \
         but the last has that size",
        position.saturating_add(size)
    )))
}

/// What a plan needs to know of a part of a vector. Python gets a dictionary.
#[derive(Default, IntoPyObject)]
pub(crate) struct Sizes {
    length: u64,
    /// The most positions in one ciphertext.
    span: u64,
}

/// Counts the positions in `parts`, with at most `span` to a ciphertext. It parses only the first.
#[pyfunction]
pub(crate) fn seal_sizes(
    key: &PackingKey,
    parts: &Bound<'_, PyAny>,
    span: Option<u64>,
) -> PyResult<Sizes> {
    let parameters = key.0.parameters();
    let mut reader = Reader::new(parameters, parts)?;
    let mut sizes = Sizes::default();
    while let Some(input) = reader.next()? {
        parts.py().check_signals()?;
        if sizes.length == 0 || matches!(input.content, Content::Faulty(_)) {
            input.parse(parameters).map_err(|error| in_input(&input.place, error))?;
        }
        let size = input.short_size(parameters).unwrap_or(parameters.degree() as u64);
        let positions = size.min(span.unwrap_or(size));
        sizes.length += positions;
        sizes.span = sizes.span.max(positions);
    }
    Ok(sizes)
}
