//! Runs a detector on many series of one scenario, and scores what it found.

use anyhow::Result;
use charn_changepoint::{Change, Detector};
use charn_simulate::{Random, replicate};

use super::processes::Process;

/// The steps of a scenario.
#[derive(Clone, Copy)]
pub struct Signal<'a> {
    pub n: usize,
    /// Each step's index and its shift, in the process's long-run standard deviations.
    pub steps: &'a [(usize, f64)],
    /// How near a reported change must lie to count as finding a step.
    pub tolerance: usize,
}

impl Signal<'_> {
    pub const fn none(n: usize) -> Self {
        Signal {
            n,
            steps: &[],
            tolerance: 0,
        }
    }

    pub fn series(&self, process: &Process, random: &mut Random) -> Result<Vec<f64>> {
        let mut values = (process.draw)(self.n, random)?;
        for &(at, shift) in self.steps {
            values[at..]
                .iter_mut()
                .for_each(|x| *x += shift * process.long_run_sd);
        }
        Ok(values)
    }

    /// The share of series with more changes than steps: with no step, the false-alarm rate.
    pub fn too_many(&self, found: &[Vec<usize>]) -> f64 {
        share(found, |changes| changes.len() > self.steps.len())
    }

    /// F1 over all series. Steps lie over two tolerances apart, so no change finds two.
    pub fn f1(&self, found: &[Vec<usize>]) -> f64 {
        let hits = |changes: &Vec<usize>| {
            self.steps
                .iter()
                .filter(|step| {
                    changes
                        .iter()
                        .any(|at| at.abs_diff(step.0) <= self.tolerance)
                })
                .count()
        };
        let reported: usize = found.iter().map(Vec::len).sum();
        2.0 * found.iter().map(hits).sum::<usize>() as f64
            / (reported + self.steps.len() * found.len()) as f64
    }

    /// F1, or the false-alarm rate where there is nothing to find.
    pub fn score(&self, found: &[Vec<usize>]) -> f64 {
        if self.steps.is_empty() {
            self.too_many(found)
        } else {
            self.f1(found)
        }
    }
}

/// The indices of the changes that the default detector finds.
pub fn by_default(values: Vec<f64>) -> Result<Vec<usize>> {
    let detection = Detector::default().detect(&values)?;
    Ok(detection.changes().iter().map(Change::index).collect())
}

pub fn share<T>(items: &[T], holds: impl Fn(&T) -> bool) -> f64 {
    items.iter().filter(|item| holds(item)).count() as f64 / items.len() as f64
}

#[derive(Clone, Copy)]
pub struct Trial {
    pub reps: usize,
    pub seed: u64,
}

impl Trial {
    /// The seed of the scenario with this name and these sizes.
    pub fn seed_of(self, name: &str, sizes: [usize; 2]) -> u64 {
        let key = name
            .bytes()
            .map(u64::from)
            .chain(sizes.map(|size| size as u64));
        key.fold(self.seed, |seed, part| Random::stream(seed, part).bits())
    }

    /// What `judge` makes of each series of a scenario. Every scenario has its own seed.
    pub fn run<T: Send>(
        self,
        process: &Process,
        signal: &Signal<'_>,
        judge: impl Fn(Vec<f64>) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let seed = self.seed_of(process.name, [signal.n, signal.steps.len()]);
        replicate(seed, self.reps, |random| {
            judge(signal.series(process, random)?)
        })
        .into_iter()
        .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By counting: 2 hits, 4 reported and 4 true.
    #[test]
    fn f1_and_extra_changes() {
        let signal = Signal {
            n: 100,
            steps: &[(30, 1.0), (70, 1.0)],
            tolerance: 5,
        };
        let found = [vec![28, 33, 50], vec![75]];
        assert_eq!((signal.f1(&found), signal.too_many(&found)), (0.5, 0.5));
    }
}
