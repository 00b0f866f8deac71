//! Long work on a thread of its own, so that the calling thread can answer signals.

use crate::error::Error;
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

const MAX_THREADS: usize = 1024;
const POLL: Duration = Duration::from_millis(50);

/// Work under way. Dropping it tells the work that nobody waits for it.
pub(crate) struct Worker<T> {
    result: Receiver<PyResult<T>>,
    abandoned: Abandoned,
}

/// Whether the caller has gone. Work asks between its steps.
#[derive(Clone, Default)]
pub(crate) struct Abandoned(Arc<AtomicBool>);

impl Abandoned {
    pub(crate) fn check(&self) -> PyResult<()> {
        match self.0.load(Ordering::Relaxed) {
            true => Err(Error::new_err("the work was interrupted")),
            false => Ok(()),
        }
    }
}

impl<T: Send + 'static> Worker<T> {
    /// Each call has its own pool, since a global one would hang in a process that has forked.
    pub(crate) fn start(
        threads: Option<usize>,
        work: impl FnOnce(&Abandoned) -> PyResult<T> + Send + 'static,
    ) -> PyResult<Self> {
        if threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
            return Err(Error::new_err(format!("threads must be None or from 1 to {MAX_THREADS}")));
        }
        // A panic drops the sender, which `receive` reports. Without a handler rayon would abort.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
        let pool = pool.panic_handler(drop).build().map_err(std::io::Error::other)?;
        let ((sender, result), abandoned) = (channel(), Abandoned::default());
        let flag = abandoned.clone();
        pool.spawn(move || drop(sender.send(work(&flag))));
        Ok(Self { result, abandoned })
    }

    pub(crate) fn wait(mut self, py: Python<'_>) -> PyResult<T> {
        receive(py, &mut self.result)?
            .unwrap_or_else(|| Err(Error::new_err("the work ended by a fault in cipherpress")))
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.abandoned.0.store(true, Ordering::Relaxed);
    }
}

/// Waits without the GIL, and raises what a signal handler raises. `None` says that the sender has gone.
pub(crate) fn receive<T: Send>(py: Python<'_>, from: &mut Receiver<T>) -> PyResult<Option<T>> {
    loop {
        py.check_signals()?;
        let from = &mut *from;
        match py.detach(move || from.recv_timeout(POLL)) {
            Err(RecvTimeoutError::Timeout) => {}
            received => return Ok(received.ok()),
        }
    }
}
