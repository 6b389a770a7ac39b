//! What every comparison needs: the programs, a way to time them, and a row of the table.

use std::{
    fmt,
    path::{Path, PathBuf},
    time::Instant,
};

use anyhow::Result;
use charn_benches::csv;
use charn_changepoint::{Change, Detector};

use super::{
    command::{Charn, peak_memory},
    inputs::gaussian,
    peers::{Peers, Timing},
};

/// Two detectors agree if their changes lie this near each other.
const TOLERANCE: usize = 20;

pub struct Bench<'a> {
    pub peers: Peers,
    pub charn: Charn,
    pub scratch: &'a Path,
}

pub struct Row {
    pub work: String,
    pub ours: Timing,
    pub against: String,
    pub theirs: Result<Timing>,
    /// Whether both sides looked for the same changes.
    pub comparable: bool,
}

impl Row {
    /// For two sides that need not find the same changes.
    pub fn new(work: &str, ours: Timing, against: &str, theirs: Result<Timing>) -> Self {
        Self {
            work: work.into(),
            ours,
            against: against.into(),
            theirs,
            comparable: false,
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = |seconds: f64| {
            if seconds < 1e-4 {
                return format!("{:.2} µs", 1e6 * seconds);
            }
            format!(
                "{:.*} ms",
                usize::from(seconds < 0.1) + usize::from(seconds < 0.01),
                1e3 * seconds
            )
        };
        write!(
            f,
            "| {} | {} | {} | ",
            self.work,
            time(self.ours.seconds),
            self.against
        )?;
        let theirs = match &self.theirs {
            Ok(theirs) => theirs,
            Err(error) => return write!(f, "not run: {error:#} | | |"),
        };
        let (a, b) = (&self.ours.changes, &theirs.changes);
        let same = a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= TOLERANCE);
        let verdict = match (self.comparable, same) {
            (false, _) => String::new(),
            (true, true) => "yes".to_owned(),
            (true, false) => format!("no: {} and {}", a.len(), b.len()),
        };
        write!(
            f,
            "{} | {:.1} | {verdict} |",
            time(theirs.seconds),
            theirs.seconds / self.ours.seconds
        )
    }
}

/// The best of up to 7 runs, or of those that fit in 3 seconds, as for the peers.
pub fn best_time(mut run: impl FnMut() -> Result<Vec<usize>>) -> Result<Timing> {
    let (mut best, begun) = (
        Timing {
            seconds: f64::INFINITY,
            changes: Vec::new(),
        },
        Instant::now(),
    );
    for _ in 0..7 {
        let start = Instant::now();
        best.changes = run()?;
        best.seconds = best.seconds.min(start.elapsed().as_secs_f64());
        if begun.elapsed().as_secs() >= 3 {
            break;
        }
    }
    Ok(best)
}

/// The time for each of `all` on one thread, with the changes of the last.
pub fn on_one_thread(detector: &Detector, all: &[Vec<f64>]) -> Result<Timing> {
    let run = || {
        all.iter().try_fold(Vec::new(), |_, values| {
            Ok(detector
                .detect(values)?
                .changes()
                .iter()
                .map(Change::index)
                .collect())
        })
    };
    let timing = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()?
        .install(|| best_time(run))?;
    Ok(Timing {
        seconds: timing.seconds / all.len() as f64,
        ..timing
    })
}

impl Bench<'_> {
    pub fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        std::fs::write(self.scratch.join(name), text)?;
        Ok(self.scratch.join(name))
    }

    /// A sentence on the command's peak memory.
    pub fn memory(&self) -> Result<String> {
        const N: usize = 10_000_000;
        let file = self.write("long.csv", &csv(&gaussian(N, 10)?))?;
        let peak = peak_memory(self.charn.command(&file, 2))?;
        std::fs::remove_file(file)?;
        Ok(match peak {
            Some(bytes) => format!(
                "At {N} points the command's memory peaks at {} bytes a point.",
                bytes / N as u64
            ),
            None => "Peak memory was not measured, since this system has no /proc.".to_owned(),
        })
    }
}
