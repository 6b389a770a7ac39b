//! The evidence for a change against its location.

use statrs::distribution::{ContinuousCDF, Normal};

use crate::{
    Evidence, Rule,
    evidence::{Local, Scan, statistics},
    fit::Fit,
};

/// More points than this would not show in a plot.
const MOST_POINTS: usize = 3000;

fn point(fit: &Fit<'_>, at: usize, statistic: f64, threshold: f64) -> Evidence {
    let root = |square: f64| {
        if square > 0.0 {
            square.min(f64::MAX).sqrt()
        } else {
            0.0
        }
    };
    Evidence {
        index: fit.problem().series.row(at),
        varpi: root(statistic),
        threshold: root(threshold),
        alpha: fit.problem().options.alpha,
    }
}

/// The strongest point of each of at most [`MOST_POINTS`] stretches.
fn thinned(points: &[Evidence]) -> Vec<Evidence> {
    let stretches = points.chunks(points.len().div_ceil(MOST_POINTS).max(1));
    stretches
        .filter_map(|stretch| {
            stretch
                .iter()
                .copied()
                .max_by(|a, b| a.varpi.total_cmp(&b.varpi))
        })
        .collect()
}

/// The scan that found no change.
pub(super) fn of_scan(fit: &Fit<'_>, scan: &Scan, threshold: f64) -> Vec<Evidence> {
    let points = scan
        .points
        .iter()
        .map(|p| point(fit, p.at, p.statistic, threshold + p.handicap));
    thinned(&points.collect::<Vec<_>>())
}

/// What the search for moves has seen.
pub(super) fn of_moves(fit: &Fit<'_>, points: &[crate::moves::Point]) -> Vec<Evidence> {
    thinned(&Vec::from_iter(
        points
            .iter()
            .map(|&(at, gain, needed)| point(fit, at, gain, needed)),
    ))
}

/// The paper's curve, with the `varpi` at which its power passes `alpha + zeta`.
pub(super) fn of_paper(fit: &Fit<'_>, curve: &[(usize, f64)]) -> Vec<Evidence> {
    let (alpha, normal) = (fit.problem().options.alpha, Normal::standard());
    let zeta = if let Rule::Paper(zeta) = fit.problem().options.rule {
        zeta
    } else {
        0.0
    };
    let threshold = normal.inverse_cdf((alpha + zeta).min(1.0 - 1e-12)) - normal.inverse_cdf(alpha);
    thinned(
        &curve
            .iter()
            .map(|&(at, varpi)| point(fit, at, varpi * varpi, threshold * threshold))
            .collect::<Vec<_>>(),
    )
}

/// Near each change, the evidence for having it elsewhere between its neighbours.
pub(super) fn around_changes(fit: &Fit<'_>) -> Vec<Evidence> {
    let dependence = fit.dependence();
    let statistics = statistics(fit);
    let (reading, space, sums) = (fit.reading(), &fit.problem().space, fit.sums());
    let (count, mut points) = (reading.count(), Vec::new());

    for j in reading
        .found()
        .step_by(count.div_ceil(MOST_POINTS / 4).max(1))
    {
        let (window, at) = (reading.window(j), reading.steps[j].middle());
        let allowed = space.around(window.start, at, window.end);
        let from = if j > 0 && reading.is_found(j - 1) {
            window.start.midpoint(at) + 1
        } else {
            0
        }
        .max(allowed.start)
        .min(at);
        let to = if reading.is_found(j + 1) {
            at.midpoint(window.end) + 1
        } else {
            usize::MAX
        }
        .min(allowed.end)
        .max(at + 1);
        let (local, stride) = (
            Local::of_step(fit, j, count),
            space.len.div_ceil(MOST_POINTS / 2),
        );
        let boundary = local.boundary(fit.problem().options.level());
        let contrast = |t: usize| sums.contrast(window.start, t, window.end);
        let factor = (statistics[j] / contrast(at)).min(dependence.inflation.recip());
        let locations = (from + (at - from) % stride..to).step_by(stride);
        points.extend(locations.map(|t| {
            point(
                fit,
                t,
                if t == at {
                    statistics[j]
                } else {
                    factor * contrast(t)
                },
                boundary(t),
            )
        }));
    }
    thinned(&points)
}
