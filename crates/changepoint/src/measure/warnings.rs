//! What to know about the chosen reading before trusting it.

use charn_model::diagnostics::ljung_box;

use crate::{
    Rule, ValueKind, Warning,
    constants::{BAD_P_VALUE, BAD_PATTERN},
    fit::Fit,
    prepare::overlap,
};

/// The residuals that are checked, from the middle of the series, and the lags beyond the model's.
const CHECKED: usize = 2000;
const LAGS: usize = 10;

/// `doubt` is what the choice between readings has left open.
pub(super) fn warnings(fit: &Fit<'_>, doubt: Option<Warning>) -> Vec<Warning> {
    let problem = fit.problem();
    let mut warnings = Vec::from_iter(fit.wanders().then_some(Warning::NearRandomWalk));
    warnings.extend(doubt);
    warnings.dedup();
    warnings.extend(fits_poorly(fit).then_some(Warning::PoorFit));
    warnings.extend(
        (problem.outside > 0).then_some(Warning::ChangesOutsideAreas {
            count: problem.outside,
        }),
    );
    warnings.extend(closed_areas(fit));
    warnings.extend((problem.options.rule != Rule::Calibrated).then_some(Warning::PaperRule));
    warnings
}

/// Whether the residuals, or their sizes, still follow each other beyond doubt and by much.
fn fits_poorly(fit: &Fit<'_>) -> bool {
    let (residuals, order) = (&fit.rows().residuals, fit.rows().filter.order());
    let some =
        &residuals[residuals.len().saturating_sub(CHECKED) / 2..][..residuals.len().min(CHECKED)];
    // Two outliers in a row are no pattern.
    let values = Vec::from_iter(some.iter().map(|x| x.clamp(-3.0, 3.0)));
    let sizes = Vec::from_iter(values.iter().map(|x| x.abs()));
    let lags = LAGS.min(some.len() / 5);
    let fails = |values: &[f64], fitted: usize| {
        ljung_box(values, fitted + lags, fitted).is_ok_and(|test| {
            test.p_value() < BAD_P_VALUE && test.statistic() > BAD_PATTERN * values.len() as f64
        })
    };
    // Among few distinct values, the size of a residual only tells the level of its segment.
    let has_sizes = fit.problem().series.given.kind == ValueKind::Continuous;
    // Without noise, the residuals are rounding errors.
    sizes.iter().any(|&size| size > 0.5) && (fails(&values, order) || has_sizes && fails(&sizes, 0))
}

/// The areas that hold no change, and could not have held one beside the others.
fn closed_areas<'a>(fit: &'a Fit<'_>) -> impl Iterator<Item = Warning> + 'a {
    let (reading, space) = (fit.reading(), &fit.problem().space);
    let is_closed = move |area| {
        let has_room = |j: usize| {
            !overlap(area, &space.between(reading.edge(j), reading.edge(j + 1))).is_empty()
        };
        !(0..reading.levels.len()).any(has_room)
            && !reading.found().any(|j| area.contains(&reading.steps[j].at))
    };
    let areas = space.areas.iter().zip(&fit.problem().options.areas);
    areas
        .filter(move |pair| is_closed(pair.0))
        .map(|(_, given)| Warning::AreaClosed {
            area: given.clone(),
            min_gap: space.gap,
        })
}
