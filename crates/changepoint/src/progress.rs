//! How far the analysis of one series has come, for another thread to show or to stop.

use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
};

/// Its clones share one state. It displays as the present stage, in a few words.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    trials: AtomicUsize,
    is_decided: AtomicBool,
    is_stopped: AtomicBool,
}

impl Progress {
    /// Makes every search end soon. The detector then returns an error.
    pub fn stop(&self) {
        self.0.is_stopped.store(true, Relaxed);
    }

    /// Whether [`stop`](Self::stop) was called.
    pub fn is_stopped(&self) -> bool {
        self.0.is_stopped.load(Relaxed)
    }

    pub(crate) fn begin_trial(&self) {
        self.0.trials.fetch_add(1, Relaxed);
        self.0.is_decided.store(false, Relaxed);
    }

    pub(crate) fn decided(&self) {
        self.0.is_decided.store(true, Relaxed);
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0.trials.load(Relaxed), self.0.is_decided.load(Relaxed)) {
            (0, _) => f.write_str("step 1 of 3, the scale and the cycles"),
            (trial, false) => write!(f, "step 2 of 3, the changes under reading {trial}"),
            (_, true) => f.write_str("step 3 of 3, intervals and other kinds of change"),
        }
    }
}
