//! Runs work beside the interpreter: without its lock, open to Ctrl-C, and with no panic let through.

use std::any::Any;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use charn_report::host::{Progress, Runner};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// How often the interpreter gets to look for signals.
const TICK: Duration = Duration::from_millis(50);

/// The pool for all cores, and the process that started it. A forked child has none of its threads, which is why
/// rayon's global pool is never used.
static SHARED: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

pub fn refusal(cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("{cause:#}"))
}

/// The result of `work`, or else the words for its panic.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic: Box<dyn Any + Send>| {
        let cause = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        format!(
            "charn has a bug, please report it with this series: {}",
            cause.unwrap_or("no cause is known")
        )
    })
}

/// Quick `work`, all on the calling thread.
pub fn here<T>(work: impl FnOnce() -> T) -> PyResult<T> {
    thread_local! {
        /// A thread that is the only one of its own pool does its parallel work itself.
        static ALONE: Option<ThreadPool> = ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
    }
    ALONE
        .with(|_| guarded(work))
        .map_err(PyRuntimeError::new_err)
}

/// It takes `Python`, since holding the interpreter's lock keeps a fork from finding [`SHARED`] locked.
fn pool(_: Python<'_>, threads: Option<usize>) -> PyResult<Arc<ThreadPool>> {
    let new = |threads: usize| {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map(Arc::new).map_err(|error| {
            PyRuntimeError::new_err(format!("cannot start the threads ({error}); ask for fewer"))
        })
    };
    if let Some(threads) = threads {
        return new(threads);
    }
    let (mut shared, process) = (
        SHARED.lock().unwrap_or_else(PoisonError::into_inner),
        std::process::id(),
    );
    if let Some((_, pool)) = shared.as_ref().filter(|(owner, _)| *owner == process) {
        return Ok(Arc::clone(pool));
    }
    let pool = new(0)?;
    // Dropping the parent's pool would wait on locks of threads that are not here.
    std::mem::forget(shared.replace((process, Arc::clone(&pool))));
    Ok(pool)
}

/// Does `work` on so many `threads`, or on all cores, and calls `tick` now and then. If that or a signal's handler
/// raises, the work is told to stop, and is not waited for.
pub fn apart<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    mut tick: impl FnMut() -> PyResult<()>,
    work: impl FnOnce(&Stoppable) -> T + Send + 'static,
) -> PyResult<T> {
    let (progress, (sender, receiver)) = (Progress::default(), mpsc::channel());
    let (runner, pool, receiver) = (
        Stoppable(progress.clone()),
        pool(py, threads)?,
        Mutex::new(receiver),
    );
    pool.spawn(move || _ = sender.send(guarded(|| work(&runner))));
    loop {
        match py.detach(|| {
            receiver
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .recv_timeout(TICK)
        }) {
            Ok(result) => return result.map_err(PyRuntimeError::new_err),
            Err(RecvTimeoutError::Timeout) => py
                .check_signals()
                .and_then(|()| tick())
                .inspect_err(|_| progress.stop())?,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("a thread of charn has ended"));
            }
        }
    }
}

/// Runs one series at a time, until it is stopped.
#[derive(Default)]
pub struct Stoppable(Progress);

impl Runner for Stoppable {
    fn each<S: Sync, T: Send>(&self, items: &[S], work: impl Fn(&S) -> T + Sync) -> Vec<T> {
        items.iter().map(work).collect()
    }

    fn progress(&self) -> Progress {
        self.0.clone()
    }
}
