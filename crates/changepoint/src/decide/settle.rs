//! Alternates the joint search and the fit of the model until they agree.

use crate::{
    Trend,
    constants::{
        DEFAULT_GAP, FEWEST_JUMPS, JUMP, JUMP_DELAY, JUMP_LASTS, LONGEST_BY_SEGMENT, MOST_ROUNDS,
        PROPOSED, ROWS_PER_JUMP, SOLID, STABLE,
    },
    evidence::{Scan, Standing, jumps, strength},
    fit::{
        Dependence, Fit,
        estimate::{self, Families},
    },
    locate::at_modes,
    reading::{Reading, Step, with_room},
    search,
};

/// Searches and refits in turn; `None` as soon as that leads to one of `seen`.
pub(super) fn settled<'a>(mut fit: Fit<'a>, allowed: Trend, seen: &[&Reading]) -> Option<Fit<'a>> {
    for round in 0..MOST_ROUNDS {
        let (steps, terms) = (
            fit.reading().steps.clone(),
            fit.reading().trend.terms.clone(),
        );
        let proposal = proposal(&fit);
        if proposal != steps {
            fit = estimate::with_steps(fit, proposal);
        }
        fit = estimate::with_trend(pruned(at_modes(fit)), allowed);
        let now = fit.reading();
        if seen
            .iter()
            .any(|other| other.steps == now.steps && other.trend.terms == now.trend.terms)
        {
            return None;
        }
        // Bends move a little in every round.
        if now.steps == steps && (now.trend.terms == terms || round > 1) {
            break;
        }
        fit = estimate::again(fit, Families::Choose);
    }
    Some(without_doubtful(with_best_variance(fit)))
}

/// Gives each segment its own variance if that beats a scale that varies otherwise. Real series
/// often change both at once, and then the variance helps to show and to place the change.
pub(super) fn with_best_variance(fit: Fit<'_>) -> Fit<'_> {
    let (reading, problem) = (fit.reading(), fit.problem());
    if reading.variance_by_segment
        || reading.model.scale().is_constant()
        || reading.count() == 0
        || problem.len() > LONGEST_BY_SEGMENT
    {
        return fit;
    }
    let Some(mut rival) = estimate::with_variance_by_segment(&fit) else {
        return fit;
    };
    for families in [Families::Keep, Families::Choose] {
        rival = estimate::again(at_modes(rival), families);
    }
    // A change of variance that has a place of its own must not drag a nearby step to it lightly.
    let margin = if reading.model.scale().breaks().is_empty() {
        0.0
    } else {
        problem.log_n()
    };
    if rival.reading().variance_by_segment && rival.cost() + margin < fit.cost() {
        rival
    } else {
        fit
    }
}

/// The joint search's changes, and those that it cannot see: jumps in a persistent series, and
/// steps that a trend has bent to.
pub(super) fn proposal(fit: &Fit<'_>) -> Vec<Step> {
    let (reading, problem) = (fit.reading(), fit.problem());
    let (space, penalty) = (&problem.space, problem.penalty());
    let mut wanted = Vec::new();
    if fit.delay().abs() > JUMP_DELAY {
        let by_jump = |j: &usize| jumps(fit, *j..=*j).1.total > PROPOSED * penalty;
        wanted.extend(reading.found().filter(by_jump).map(|j| reading.steps[j].at));
        wanted.extend(large_shocks(fit));
    }
    wanted.extend(search::best_changes(&fit.sums(), space, penalty));
    let step = |at: usize| {
        let old = reading.steps.binary_search_by_key(&at, |step| step.at);
        old.map_or(Step::new(at), |j| reading.steps[j])
    };
    let steps = with_room(space, reading.known_steps(), wanted.into_iter().map(step));
    if reading.trend.is_none() {
        return steps;
    }
    let peaks = Scan::rough(fit).peaks(fit, PROPOSED * penalty);
    with_room(space, steps, peaks.iter().map(|peak| Step::new(peak.at)))
}

/// The rows of the largest shocks that the next few values do not take back, largest first.
fn large_shocks(fit: &Fit<'_>) -> Vec<usize> {
    let (rows, n, gap) = (
        fit.rows(),
        fit.problem().len(),
        fit.problem().space.gap.min(DEFAULT_GAP),
    );
    let least = JUMP / rows.information.sqrt();
    let lasts = |t: &usize| {
        let before = rows.deviations[t - 1];
        let jump = rows.deviations[*t] - before;
        rows.deviations[*t..n.min(t + gap)]
            .iter()
            .all(|x| (x - before) / jump > JUMP_LASTS)
    };
    let size = |t: usize| rows.residuals[t].abs();
    largest(
        (1..n).filter(|&t| size(t) > least).filter(lasts).collect(),
        n,
        size,
    )
}

/// The few of `rows` with the largest `size`, in a series of `n` values, largest first.
pub(super) fn largest(mut rows: Vec<usize>, n: usize, size: impl Fn(usize) -> f64) -> Vec<usize> {
    rows.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    rows.truncate(FEWEST_JUMPS + n / ROWS_PER_JUMP);
    rows
}

/// Without the steps, and the pairs of steps, that do not pay the penalty each.
fn pruned(mut fit: Fit<'_>) -> Fit<'_> {
    loop {
        let doomed = unpaid(&fit);
        if !doomed.contains(&true) {
            break;
        }
        let steps = fit.reading().steps_where(|j| !doomed[j]);
        fit = estimate::with_steps(fit, steps);
    }
    fit
}

/// Marks the weakest steps that do not pay the penalty or, if there are none, such pairs.
fn unpaid(fit: &Fit<'_>) -> Vec<bool> {
    let (steps, penalty) = (&fit.reading().steps, fit.problem().penalty());
    let own = |j: usize| {
        if steps[j].known {
            f64::INFINITY
        } else {
            strength(fit, j..=j, Dependence::NONE)
        }
    };
    let mut strengths: Vec<f64> = (0..steps.len()).map(own).collect();
    let mut doomed = weakest(&strengths, penalty);
    if doomed.contains(&true) {
        return doomed;
    }
    for j in 1..steps.len() {
        let (one, other) = (strengths[j - 1], strengths[j]);
        if one.min(other) < SOLID * penalty
            && one.max(other).is_finite()
            && strength(fit, j - 1..=j, Dependence::NONE) < 2.0 * penalty
        {
            (doomed[j - 1], doomed[j], strengths[j]) = (true, true, f64::INFINITY);
        }
    }
    doomed
}

/// Removes the weakest step while a model refitted without it does as well.
fn without_doubtful(mut fit: Fit<'_>) -> Fit<'_> {
    let problem = fit.problem();
    for _ in 0..2 * MOST_ROUNDS {
        if fit.reading().count() < 2 || fit.memories() > STABLE || problem.selector.is_independent()
        {
            break;
        }
        let strengths = fit
            .reading()
            .found()
            .map(|j| (j, strength(&fit, j..=j, Dependence::NONE)));
        let least = strengths.min_by(|a, b| a.1.total_cmp(&b.1));
        let Some((weak, _)) = least.filter(|weak| weak.1 < SOLID * problem.penalty()) else {
            break;
        };
        let fewer = estimate::with_steps(fit.clone(), fit.reading().steps_where(|j| j != weak));
        let fewer = with_best_variance(pruned(at_modes(estimate::with_free_scale(fewer))));
        if Standing::of(&fit).beats(&Standing::of(&fewer), problem) {
            break;
        }
        fit = fewer;
    }
    fit
}

/// Marks the values below `least` that are lower than both neighbours. Removing a step strengthens
/// its neighbours, so only these can go at once.
pub(super) fn weakest(strengths: &[f64], least: f64) -> Vec<bool> {
    let lowest = |j: usize| {
        (j == 0 || strengths[j] < strengths[j - 1])
            && strengths
                .get(j + 1)
                .is_none_or(|&next| strengths[j] <= next)
    };
    (0..strengths.len())
        .map(|j| strengths[j] < least && lowest(j))
        .collect()
}
