//! What to know about the chosen reading before trusting it.

use crate::{
    Rule, Warning,
    constants::{UNIT_ROOT, WALK_LOADING},
    fit::Fit,
    prepare::overlap,
};

pub(super) fn wanders(fit: &Fit<'_>) -> bool {
    let terms = fit.reading().count() + fit.reading().trend.terms.len();
    fit.memories() < UNIT_ROOT * (1.0 + 0.5 * terms as f64) && fit.loading() < WALK_LOADING
}

/// `doubt` is what the choice between readings has left open.
pub(super) fn warnings(fit: &Fit<'_>, doubt: Option<Warning>) -> Vec<Warning> {
    let problem = fit.problem();
    let mut warnings = Vec::from_iter(wanders(fit).then_some(Warning::NearRandomWalk));
    warnings.extend(doubt);
    warnings.dedup();
    warnings.extend(
        (problem.outside > 0).then_some(Warning::ChangesOutsideAreas {
            count: problem.outside,
        }),
    );
    warnings.extend(closed_areas(fit));
    warnings.extend((problem.options.rule != Rule::Calibrated).then_some(Warning::PaperRule));
    warnings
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
