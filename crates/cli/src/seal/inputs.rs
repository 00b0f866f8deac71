//! The ciphertexts of several files, in order.
//!
//! One thread cuts the files into saved ciphertexts, and all threads inflate and check those. Memory
//! holds a few for each thread, and one file is open at a time.

use crate::failure::{Context, Failure, Result};
use crate::io::{Place, Spool, Spooled, check_room};
use cipherpress::seal::{Ciphertext, Ciphertexts, Parameters, SavedCiphertext};
use rayon::prelude::*;
use std::collections::VecDeque;
use std::fmt;
use std::io::Read;

/// Ciphertexts that are parsed at a time, for each thread.
const BATCH_A_THREAD: usize = 2;
/// A ciphertext is held as saved, in a buffer that doubles, then inflated, and then as words.
const COPIES: usize = 4;

type Reader<'a> = Box<dyn Read + Send + 'a>;

/// Where a ciphertext stands.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    place: &'a Place,
    /// Its number in the file, from 0.
    number: u64,
}

impl fmt::Display for Origin<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number {
            0 => self.place.fmt(f),
            number => write!(f, "{}: ciphertext {}", self.place, number + 1),
        }
    }
}

pub(crate) struct Input<'a> {
    pub(crate) ciphertext: Ciphertext,
    pub(crate) origin: Origin<'a>,
}

/// A file whose turn has not come.
struct Waiting<'a> {
    place: &'a Place,
    /// `Some` once it has been counted.
    spooled: Option<Spooled>,
}

/// The file that is being read.
struct Current<'a> {
    stream: Ciphertexts<Reader<'a>>,
    next: Origin<'a>,
}

/// What a first pass over the files finds.
#[derive(Default)]
pub(crate) struct Count {
    pub(crate) ciphertexts: u64,
    /// All their slots, but for those past the end of a TenSEAL vector.
    pub(crate) slots: u64,
}

pub(crate) struct Inputs<'a> {
    parameters: Parameters,
    waiting: VecDeque<Waiting<'a>>,
    current: Option<Current<'a>>,
    parsed: VecDeque<Input<'a>>,
}

impl<'a> Inputs<'a> {
    pub(crate) fn new(parameters: &Parameters, places: &'a [Place]) -> Self {
        Self {
            parameters: parameters.clone(),
            waiting: places.iter().map(|place| Waiting { place, spooled: None }).collect(),
            current: None,
            parsed: VecDeque::new(),
        }
    }

    /// The ciphertexts in a `reader` of `place` that is already open.
    pub(crate) fn of_reader(parameters: &Parameters, place: &'a Place, reader: Reader<'a>) -> Self {
        let mut inputs = Self::new(parameters, &[]);
        inputs.begin(place, reader);
        inputs
    }

    /// Reads all files once before they are used, and copies pipes to disk for that.
    pub(crate) fn count(&mut self) -> Result<Count> {
        let mut count = Count::default();
        for waiting in &mut self.waiting {
            let mut spool = Spool::open(waiting.place)?;
            let mut stream = Ciphertexts::new(&self.parameters, &mut spool);
            let mut origin = Origin { place: waiting.place, number: 0 };
            while let Some(saved) = stream.next_saved() {
                let saved = saved.context(origin)?;
                // Most faults are in every ciphertext, and should not wait for the end of a long file.
                if count.ciphertexts == 0 {
                    saved.parse(&self.parameters).context(origin)?;
                }
                count.ciphertexts += 1;
                count.slots += saved.length() as u64;
                origin.number += 1;
            }
            waiting.spooled = Some(spool.finish());
        }
        Ok(count)
    }

    /// The ciphertext that [`Self::take`] will give.
    pub(crate) fn peek(&mut self) -> Result<Option<&Ciphertext>> {
        self.refill()?;
        Ok(self.parsed.front().map(|input| &input.ciphertext))
    }

    pub(crate) fn take(&mut self) -> Result<Option<Input<'a>>> {
        self.refill()?;
        Ok(self.parsed.pop_front())
    }

    fn refill(&mut self) -> Result<()> {
        if !self.parsed.is_empty() {
            return Ok(());
        }
        let size = BATCH_A_THREAD * rayon::current_num_threads();
        let each = self.parameters.ciphertext_bytes(*self.parameters.levels().end());
        check_room("a batch of ciphertexts", (size * COPIES) as u64 * each as u64)?;

        let mut batch = Vec::new();
        while batch.len() < size {
            let Some(saved) = self.next_saved()? else { break };
            batch.push(saved);
        }
        let parameters = &self.parameters;
        let parse = |(saved, origin): (SavedCiphertext, _)| (saved.parse(parameters), origin);
        let outcomes: Vec<_> = batch.into_par_iter().map(parse).collect();
        for (outcome, origin) in outcomes {
            self.parsed.push_back(Input { ciphertext: outcome.context(origin)?, origin });
        }
        Ok(())
    }

    fn next_saved(&mut self) -> Result<Option<(SavedCiphertext, Origin<'a>)>> {
        loop {
            if let Some(Current { stream, next }) = &mut self.current {
                let origin = *next;
                if let Some(saved) = stream.next_saved() {
                    next.number += 1;
                    return Ok(Some((saved.context(origin)?, origin)));
                }
                // A save that failed would otherwise shift all later positions, or pass for no entries.
                if origin.number == 0 {
                    return Err(
                        Failure::input("this is empty: save its ciphertexts again").at(origin)
                    );
                }
            }
            self.current = None;
            let Some(Waiting { place, spooled }) = self.waiting.pop_front() else {
                return Ok(None);
            };
            let reader = match spooled {
                Some(spooled) => spooled.reopen()?,
                None => place.open()?,
            };
            self.begin(place, reader);
        }
    }

    fn begin(&mut self, place: &'a Place, reader: Reader<'a>) {
        let stream = Ciphertexts::new(&self.parameters, reader);
        self.current = Some(Current { stream, next: Origin { place, number: 0 } });
    }
}
