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
    detection.p_value = options.together(detection.p_value, others.p_value);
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
    let (row, (first, last)) = (
        series.row(turn.at),
        series.rows_of(&turn.interval).into_inner(),
    );
    // A bend before a gap lies anywhere in that.
    let unseen = if turn.kind == Kind::Slope {
        series.row(turn.at + 1) - 1
    } else {
        row
    };
    OtherChange {
        kind: turn.kind,
        index: row.midpoint(unseen),
        index_interval: first..=last.max(unseen),
        before,
        after,
        p_value: turn.p_value,
    }
}
