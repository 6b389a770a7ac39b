//! Seeded, parallel replications behind a progress bar.

use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use charn_simulate::{Random, replicate};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{design::Design, estimate::Average};

/// Replications between two updates of the bar, so that threads seldom meet there.
const TICK: usize = 50;

pub struct Lab {
    pub replications: usize,
    pub seed: u64,
    bar: ProgressBar,
}

impl Lab {
    pub fn new(replications: usize, seed: u64, name: String) -> Result<Self> {
        let style = ProgressStyle::with_template(
            "{prefix} {bar:24} {pos:>5}/{len} {elapsed:>4} {wide_msg}",
        )?;
        let bar = ProgressBar::new(replications as u64)
            .with_style(style)
            .with_prefix(name);
        Ok(Self {
            replications,
            seed,
            bar: bar.with_finish(ProgressFinish::AndClear),
        })
    }

    /// Runs `study` on each replication of `design`, with the rest of that replication's stream.
    ///
    /// The streams depend on the design and the seed alone. So every study of a design sees the
    /// same series, and an experiment gives the same results alone as among others.
    pub fn replicate<T: Send>(
        &self,
        design: &Design,
        study: impl Fn(&[f64], &mut Random) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        self.bar.set_position(0);
        self.bar.set_message(design.to_string());
        let (simulation, done) = (design.simulation()?, AtomicUsize::new(0));
        let results = replicate(self.seed_of(design), self.replications, |random| {
            if done.fetch_add(1, Ordering::Relaxed) % TICK == TICK - 1 {
                self.bar.inc(TICK as u64);
            }
            study(simulation.sample(random)?.values(), random)
        });
        results.into_iter().collect()
    }

    /// The average of all the replications of `design`.
    pub fn average(&self, design: &Design) -> Result<Average> {
        let paths = self.replicate(design, |series, _| Ok(series.to_vec()))?;
        Ok(Average::new(&paths, &mut Random::new(self.seed_of(design))))
    }

    /// The first replication of `design`.
    pub fn first(&self, design: &Design) -> Result<Vec<f64>> {
        Ok(design
            .simulation()?
            .sample(&mut Random::stream(self.seed_of(design), 0))?
            .into_values())
    }

    fn seed_of(&self, design: &Design) -> u64 {
        design.to_string().bytes().fold(self.seed, |seed, byte| {
            Random::stream(seed, byte.into()).bits()
        })
    }
}
