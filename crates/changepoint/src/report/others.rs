//! Adds the changes of other kinds to a detection, in rows.

use crate::{
    Detection, Kind, OtherChange, Warning,
    others::{Others, Turn},
    prepare::{Problem, Series},
};

/// `detection` with the `others`, and without what it says of the level if that was not looked for.
pub(crate) fn with_others(
    mut detection: Detection,
    problem: &Problem<'_>,
    others: &Others,
) -> Detection {
    let options = problem.options;
    detection
        .changes
        .iter_mut()
        .for_each(|change| change.p_value = options.discounted(change.p_value));
    detection.p_value = options.together(options.discounted(detection.p_value), others.p_value);
    detection.other_changes = others
        .turns
        .iter()
        .map(|turn| change(problem.series, turn))
        .collect();
    if !options.looks_for(Kind::Level) {
        detection.changes.clear();
        detection.evidence.clear();
        detection
            .warnings
            .retain(|warning| matches!(warning, Warning::ExtremeValues { .. }));
    }
    detection
}

fn change(series: &Series, turn: &Turn) -> OtherChange {
    let [before, after] = turn.sizes;
    OtherChange {
        kind: turn.kind,
        index: series.row(turn.at),
        index_interval: series.rows_of(&turn.interval),
        before,
        after,
        p_value: turn.p_value,
    }
}
