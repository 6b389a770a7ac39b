//! The smallest shift that a series would show, in standard units.

use std::ops::Range;

use statrs::distribution::{ContinuousCDF, Normal};

use crate::{
    constants::SCAN_BONUS,
    decide::{Accounts, Found},
    evidence::{Local, Scan, short},
    fit::{Cells, Fit},
    prepare::Space,
    reading::{Move, with_room},
};

/// Of the weak steps that are reported, about one in fifteen is placed far off. So this leaves 4 in 5.
const POWER: f64 = 0.85;
/// The places that count as the middle of a stretch, as shares of it.
const MIDDLE: [f64; 4] = [0.42, 0.47, 0.53, 0.58];

/// The smallest further shift that would be found with 80% power in the middle of the widest stretch that
/// is searched. `scan` is the one that found no change, with its threshold.
pub(super) fn detectable_shift(fit: &Fit<'_>, scan: Option<(&Scan, f64)>) -> f64 {
    let (reading, space) = (fit.reading(), &fit.problem().space);
    let Some(range) = widest(space) else {
        return 0.0;
    };
    let places = MIDDLE.map(|share| range.start + (share * range.len() as f64) as usize);
    let has_room =
        |&at: &usize| with_room(space, reading.steps.clone(), [Move::step(at)]) != reading.steps;
    let free = Vec::from_iter(places.into_iter().filter(has_room));
    // Where changes leave no room, or none was found, one place speaks for all.
    if free.is_empty() || reading.count() == 0 {
        let middle = range.start.midpoint(range.end - 1);
        let known = reading
            .steps_where(|_| false)
            .into_iter()
            .filter(|step| !(step.at..=step.end()).contains(&middle));
        by_formula(fit, &Vec::from_iter(known), &[middle], &range, scan)
    } else {
        by_formula(fit, &reading.steps, &free, &range, scan)
    }
}

/// The formula holds the curves and the noise fixed. Where they could take a step up, this is the size at which a planted
/// one is found beside them; elsewhere 0. Bends and surges also move aside for a step, much as a drift does.
pub(super) fn planted(accounts: &Accounts<'_>, fit: &Fit<'_>) -> f64 {
    let (problem, reading) = (fit.problem(), fit.reading());
    let has_slow_cycle = reading.wave_terms().next().is_some();
    let Found { search, account } =
        if !reading.trend.bends().is_empty() || reading.passing.heights().is_some() {
            accounts.drifting()
        } else if has_slow_cycle || short::serves(problem.len()) {
            accounts.chosen()
        } else {
            return 0.0;
        };
    let size = widest(&problem.space)
        .map(|range| search.detectable(account, &range, problem.options.level()));
    size.filter(|size| size.is_finite()).unwrap_or(0.0)
}

/// The widest stretch that is searched.
pub(super) fn widest(space: &Space) -> Option<Range<usize>> {
    space
        .between_known()
        .flat_map(|part| space.open(part.start, part.end))
        .max_by_key(Range::len)
}

/// The shift whose power, on average over `places` in `range` and beside `steps`, is [`POWER`].
fn by_formula(
    fit: &Fit<'_>,
    steps: &[Move],
    places: &[usize],
    range: &Range<usize>,
    scan: Option<(&Scan, f64)>,
) -> f64 {
    let (problem, dependence, normal) = (fit.problem(), fit.dependence(), Normal::standard());
    let bonus = SCAN_BONUS
        * (4.0 * range.len() as f64 / problem.len() as f64)
            .min(1.0)
            .sqrt();
    // The variance of a shift at a place, and how many standard errors it must reach.
    let test = |&at: &usize| {
        let (j, mut with) = (steps.partition_point(|step| step.at < at), steps.to_vec());
        with.insert(j, Move::step(at));
        let window = j.checked_sub(1).map_or(0, |last| steps[last].at)
            ..steps.get(j).map_or(problem.len(), |next| next.at);
        let of_scan = scan.and_then(|(scan, threshold)| {
            let nearest = scan
                .points
                .iter()
                .min_by_key(|point| point.at.abs_diff(at))?;
            Some(threshold + nearest.handicap)
        });
        let count = with.iter().filter(|step| !step.known).count();
        let threshold = of_scan.unwrap_or_else(|| {
            Local::new(problem, window, at, count).boundary(problem.options.level())(at)
        });
        let variance = Cells::with_steps(fit, &with).shift_variances()[j].1 * dependence.inflation;
        (variance, (threshold - bonus).max(0.5 * threshold).sqrt())
    };
    let tests = Vec::from_iter(places.iter().map(test));

    // In a persistent series the jump itself shows first.
    let rows = fit.rows();
    let mean_weight = rows.sums(rows.filter.order()..problem.len()).weight / problem.len() as f64;
    let jump_weight = mean_weight * rows.filter.overshoot().map(|x| x * x).sum::<f64>();
    let power = |size: f64| {
        let of_jump = size * jump_weight.abs().sqrt() - (3.0 * problem.penalty()).sqrt();
        let at_one = |&(variance, needed): &(f64, f64)| {
            // The lags would absorb a part of the shift.
            let doubt = (size * size / variance * dependence.uncertainty).max(1e-9);
            normal.cdf(
                ((size * size / variance * doubt.ln_1p() / doubt).sqrt() - needed)
                    .max(of_jump)
                    .clamp(-9.0, 9.0),
            )
        };
        tests.iter().map(at_one).sum::<f64>() / tests.len() as f64
    };
    let least = tests
        .iter()
        .map(|test| test.0)
        .fold(jump_weight.abs().recip(), f64::min)
        .sqrt();
    let (mut low, mut high) = (least, 1e6 * least);
    for _ in 0..16 {
        let middle = (low * high).sqrt();
        if power(middle) < POWER {
            low = middle
        } else {
            high = middle
        }
    }
    high
}
