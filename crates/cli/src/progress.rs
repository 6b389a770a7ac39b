//! Signs of life during long work. They go to standard error, and only to a terminal.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use charn_report::host::{Progress, Runner};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;

/// Work that ends sooner shows nothing, so that a quick run does not flicker.
const PATIENCE: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

const SPINNER: &str = "{spinner} {msg} ({elapsed})";

/// Does `work` beside a spinner that says `message`.
pub fn spin<T>(message: &str, work: impl FnOnce() -> T) -> T {
    show(&ProgressBar::hidden(), SPINNER, || message.into(), work)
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
    show(&bar, template, String::new, || {
        series.par_iter().with_max_len(1).map(counted).collect()
    })
}

/// Runs an analysis with [`each_series`], or shows the stages of a single series.
#[derive(Default)]
pub struct Shown(Progress);

impl Runner for Shown {
    fn each<S: Sync, T: Send>(&self, items: &[S], work: impl Fn(&S) -> T + Sync) -> Vec<T> {
        match items {
            [only] => vec![show(
                &ProgressBar::hidden(),
                SPINNER,
                || format!("Analysing: {}", self.0),
                || work(only),
            )],
            _ => each_series(items, work),
        }
    }

    fn progress(&self) -> Progress {
        self.0.clone()
    }
}

fn show<T>(
    bar: &ProgressBar,
    template: &str,
    message: impl Fn() -> String + Send,
    work: impl FnOnce() -> T,
) -> T {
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
                    bar.set_message(message());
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
