//! The steps that a fit's own scores call for.

use crate::{
    constants::{DEFAULT_GAP, FEWEST_JUMPS, JUMP, JUMP_DELAY, JUMP_LASTS, PROPOSED, ROWS_PER_JUMP},
    evidence::{Scan, jumps},
    fit::Fit,
    reading::{Step, with_room},
    search,
};

/// The joint search's changes, and those that it cannot see: jumps in a persistent series, and
/// steps that a curve has bent to. Ramps stay.
pub(super) fn proposal(fit: &Fit<'_>) -> Vec<Step> {
    let (reading, problem) = (fit.reading(), fit.problem());
    let (space, penalty) = (&problem.space, problem.penalty());
    let mut wanted = Vec::new();
    if fit.delay().abs() > JUMP_DELAY {
        let by_jump = |j: &usize| jumps(fit, *j..=*j).loss > PROPOSED * penalty;
        wanted.extend(reading.found().filter(by_jump).map(|j| reading.steps[j].at));
        wanted.extend(large_shocks(fit));
    }
    wanted.extend(search::best_changes(&fit.sums(), space, penalty));
    let step = |at: usize| {
        let old = reading.steps.binary_search_by_key(&at, |step| step.at);
        old.map_or(Step::new(at), |j| reading.steps[j])
    };
    let ramps = reading.steps_where(|j| reading.steps[j].ramp.is_some());
    let steps = with_room(space, ramps, wanted.into_iter().map(step));
    if !reading.has_curve() {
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
    let mut found = Vec::from_iter((1..n).filter(|&t| size(t) > least).filter(lasts));
    found.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    found.truncate(most_jumps(n));
    found
}

/// How many jumps are proposed at a time, in a series of `n` values.
pub(super) fn most_jumps(n: usize) -> usize {
    FEWEST_JUMPS + n / ROWS_PER_JUMP
}
