//! Signs of life during long work. They go to standard error, and only to a terminal.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use charn_report::host::Runner;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;

/// Work that ends sooner shows nothing, so that a quick run does not flicker.
const PATIENCE: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// Does `work` beside a spinner that says `message`.
pub fn spin<T>(message: &str, work: impl FnOnce() -> T) -> T {
    let spinner = ProgressBar::hidden().with_message(message.to_owned());
    show(&spinner, "{spinner} {msg} ({elapsed})", work)
}

/// Does `work` for every series in parallel, and returns the results in order.
pub fn each_series<'a, S: Sync, T: Send>(
    series: &'a [S],
    work: impl Fn(&'a S) -> T + Sync,
) -> Vec<T> {
    if let [only] = series {
        return vec![spin("Analysing", || work(only))];
    }
    let bar = ProgressBar::hidden();
    bar.set_length(series.len() as u64);
    let counted = |one| {
        let result = work(one);
        bar.inc(1);
        result
    };
    let template = "{spinner} Analysing {bar:30} {human_pos} of {human_len} series, {eta} left";
    show(&bar, template, || {
        series.par_iter().with_max_len(1).map(counted).collect()
    })
}

/// Runs an analysis with [`each_series`].
pub struct Shown;

impl Runner for Shown {
    fn each<S: Sync, T: Send>(&self, items: &[S], work: impl Fn(&S) -> T + Sync) -> Vec<T> {
        each_series(items, work)
    }
}

fn show<T>(bar: &ProgressBar, template: &str, work: impl FnOnce() -> T) -> T {
    let target = ProgressDrawTarget::stderr();
    if target.is_hidden() {
        return work();
    }
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style);
    }
    thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        let draw = move || {
            let busy_after = |time| done.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if busy_after(PATIENCE) {
                bar.set_draw_target(target);
                while busy_after(TICK) {
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        };
        // Without a thread to draw it, the work goes on unseen.
        thread::Builder::new().spawn_scoped(scope, draw).ok();
        work()
    })
}
