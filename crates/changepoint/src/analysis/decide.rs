//! The calibrated decision under one structure.
//!
//! Two tests share `alpha`. The scan for one change is sharp, and finds a weak one. The joint search
//! is cautious, and finds changes that are large, short or many, which would pass for
//! autocorrelation in the scan. Once either succeeds, changes are added and removed one at a time
//! until each is significant beside the others and no further one is.

use super::settle::{Pick, weakest};
use crate::{
    Trend, Warning,
    evidence::{Local, Scan, advantage, joint_p_value},
    fit::{Cells, Dependence, Explanation, Fit, Step},
    problem::SCAN_SHARE,
};

const MOST_ROUNDS: usize = 8;
/// Beside a p-value this small, the scan could add nothing.
const DECISIVE: f64 = 1e-12;
/// Segments that average this many lengths of the noise's memory have not soaked it up, so no other
/// start is needed.
const ROOMY: f64 = 80.0;

pub(crate) struct Decision {
    pub explanation: Explanation,
    /// For "no change anywhere that was searched".
    pub p_value: f64,
    /// The scan under no change, if no change was accepted.
    pub scan: Option<Scan>,
    /// The p-value with which the scan admitted the last change.
    pub last: f64,
    /// A rival reading that fits about as well.
    pub doubt: Option<Warning>,
}

/// Decides on the changes given the cycles of `blank` and a trend that `trend` admits. `starts` are
/// further sets of steps to search from.
pub(super) fn decide(
    fit: &mut Fit<'_>,
    blank: &Explanation,
    trend: Trend,
    starts: &[Vec<Step>],
) -> Decision {
    let (alpha, level) = (fit.problem.alpha(), SCAN_SHARE * fit.problem.alpha());
    fit.restart(blank, blank.steps.clone(), trend);
    for _ in 0..3 {
        if trend == Trend::None || !fit.choose_trend(trend) {
            break;
        }
        fit.refit(true);
    }
    let null = fit.explanation.clone();
    let joint = joint_search(fit, blank, &null, trend, starts).map(|(explanation, handicap)| {
        fit.load(&explanation);
        (
            joint_p_value(fit, &null, Dependence::of(fit)) / (1.0 - SCAN_SHARE),
            explanation,
            handicap,
        )
    });
    let of_joint = joint.as_ref().map_or(1.0, |joint| joint.0);
    let scan = (of_joint > DECISIVE).then(|| {
        fit.load(&null);
        Scan::new(fit, level, true)
    });
    let p_value = scan
        .as_ref()
        .map_or(1.0, |scan| scan.p_value / SCAN_SHARE)
        .min(of_joint)
        .min(1.0);
    let mut last = 1.0;
    if p_value > alpha {
        return Decision {
            explanation: null,
            p_value,
            scan,
            last,
            doubt: None,
        };
    }
    if let Some(best) = scan
        .as_ref()
        .and_then(Scan::best)
        .filter(|_| of_joint > alpha)
    {
        fit.add(&[best.at], trend);
        last = p_value;
    }
    if let Some((_, explanation, handicap)) = joint {
        let beats = |fit: &Fit<'_>| {
            advantage(
                (&explanation, handicap),
                (&fit.explanation, fit.total_handicap()),
                fit.problem.penalty(),
            ) > 0.0
        };
        if of_joint <= alpha || (explanation.count() > 1 && beats(fit)) {
            fit.load(&explanation);
            fit.remove_insignificant(&[]);
        }
    }
    for _ in 0..MOST_ROUNDS {
        let (scan, before) = (Scan::new(fit, level, true), fit.explanation.count());
        let peaks: Vec<usize> = scan
            .peaks(fit, scan.threshold)
            .iter()
            .map(|peak| peak.at)
            .collect();
        if peaks.is_empty() || scan.p_value > level {
            break;
        }
        let added = fit.add(&peaks, trend);
        fit.remove_insignificant(&added);
        last = scan.p_value / SCAN_SHARE;
        if fit.explanation.count() <= before {
            break;
        }
    }
    Decision {
        explanation: fit.explanation.clone(),
        p_value,
        scan: None,
        last,
        doubt: None,
    }
}

/// Where the joint search begins.
enum Start<'a> {
    Null,
    Steps(&'a [Step]),
    /// Too many steps, with the noise judged from blocks of this length.
    Eager(usize),
}

/// The best explanation with changes that the joint search reaches, and its jump handicap.
/// Unmodelled changes look like autocorrelation and the reverse, so it starts from both ends.
fn joint_search(
    fit: &mut Fit<'_>,
    blank: &Explanation,
    null: &Explanation,
    trend: Trend,
    starts: &[Vec<Step>],
) -> Option<(Explanation, f64)> {
    let penalty = fit.problem.penalty();
    let mut best: Option<(Explanation, f64)> = None;
    let settle = |fit: &mut Fit<'_>, best: &mut Option<(Explanation, f64)>| {
        let seen: Vec<&Explanation> = [null]
            .into_iter()
            .chain(best.as_ref().map(|best| &best.0))
            .collect();
        if fit.settle(trend, &seen) && fit.explanation.count() > 0 {
            let handicap = fit.total_handicap();
            if best.as_ref().is_none_or(|best| {
                advantage((&fit.explanation, handicap), (&best.0, best.1), penalty) > 0.0
            }) {
                *best = Some((fit.explanation.clone(), handicap));
            }
        }
    };
    let mut starts: Vec<Start<'_>> = starts.iter().map(|steps| Start::Steps(steps)).collect();
    if trend == Trend::None {
        // Frequent steps spoil the means of blocks, and show as a need for more than one lag.
        let fine = fit.len() < 200 || fit.problem.selector.is_independent();
        starts.push(Start::Eager(if fine { 1 } else { 8 }));
        starts.extend((!fine && null.model.mean().order() > 1).then_some(Start::Eager(1)));
    }
    starts.extend((trend != Trend::None || !fit.problem.is_plain()).then_some(Start::Null));
    let mut tried = vec![blank.steps.clone()];
    for start in starts {
        let steps = match start {
            Start::Null => None,
            Start::Steps(steps) => Some(steps.to_vec()),
            Start::Eager(block) => Some(fit.eager_steps(blank, block)),
        };
        match steps {
            None => fit.load(null),
            Some(steps)
                if tried.contains(&steps)
                    || best.as_ref().is_some_and(|best| best.0.steps == steps) =>
            {
                continue;
            }
            Some(steps) => {
                tried.push(steps.clone());
                fit.restart(blank, steps, trend);
            }
        }
        settle(fit, &mut best);
        let roomy = |(best, _): &(Explanation, f64)| {
            best.memories() > ROOMY * best.levels.len() as f64 && best.cost() < null.cost()
        };
        if trend == Trend::None && best.as_ref().is_some_and(roomy) {
            break;
        }
    }
    // A curve can bend to a step on a straight line.
    if trend == Trend::Auto && null.trend.terms.len() > 1 {
        fit.restart(blank, blank.steps.clone(), Trend::Linear);
        settle(fit, &mut best);
    }
    best
}

/// The statistic of each step given all others; infinite for a known one.
pub(crate) fn statistics(fit: &Fit<'_>, dependence: Dependence) -> Vec<f64> {
    let variances =
        (!fit.explanation.trend.is_none()).then(|| Cells::new(fit, false).shift_variances());
    let apart = |j: usize| {
        variances
            .as_ref()
            .map_or(1.0, |variances| variances[j].0 / variances[j].1)
    };
    let steps = fit.explanation.steps.iter().enumerate();
    steps
        .map(|(j, step)| {
            if step.known {
                f64::INFINITY
            } else {
                fit.statistic(j, dependence, apart(j))
            }
        })
        .collect()
}

impl Fit<'_> {
    /// Adds steps near `indices`, refits, and returns where they came to lie.
    fn add(&mut self, indices: &[usize], trend: Trend) -> Vec<usize> {
        let mut steps = self.explanation.steps.clone();
        indices
            .iter()
            .for_each(|&at| self.insert(&mut steps, Step::new(at)));
        let numbers: Vec<usize> = (0..steps.len())
            .filter(|&j| indices.binary_search(&steps[j].at).is_ok())
            .collect();
        self.set_steps(steps);
        self.relocate(Pick::Mode, Dependence::NONE);
        if trend != Trend::None {
            self.choose_trend(trend);
        }
        self.refit(true);
        numbers
            .iter()
            .map(|&j| self.explanation.steps[j].at)
            .collect()
    }

    /// Removes the steps that are not significant beside the others, except those at `spared` and
    /// the last one left.
    fn remove_insignificant(&mut self, spared: &[usize]) {
        let mut spared: Vec<bool> = self
            .explanation
            .steps
            .iter()
            .map(|step| step.known || spared.binary_search(&step.at).is_ok())
            .collect();
        for _ in 0..4 * MOST_ROUNDS {
            let count = self.explanation.count();
            if count < 2 {
                return;
            }
            let statistics = statistics(self, Dependence::of(self));
            let surprise = |j: usize| {
                let clear = spared[j] || statistics[j] > 4.0 * self.problem.penalty();
                if clear {
                    f64::INFINITY
                } else {
                    -Local::of_step(self, j, count)
                        .p_value(self.explanation.steps[j].at, statistics[j])
                        .ln()
                }
            };
            let surprises: Vec<f64> = (0..statistics.len()).map(surprise).collect();
            let mut doomed = weakest(&surprises, -self.problem.alpha().ln());
            let Some(first) = doomed.iter().position(|&doomed| doomed) else {
                return;
            };
            doomed[first] = doomed.iter().filter(|&&doomed| doomed).count() < count;
            self.set_steps(self.explanation.steps_where(|j| !doomed[j]));
            self.relocate(Pick::Mode, Dependence::NONE);
            self.refit(true);
            spared = spared
                .iter()
                .zip(&doomed)
                .filter(|pair| !pair.1)
                .map(|pair| *pair.0)
                .collect();
        }
    }
}
