//! The detector's errors and warnings, in the user's labels and flags.

use std::ops::RangeInclusive;

use anyhow::anyhow;
use charn_changepoint::{Error, Warning};
use charn_table::Labels;

use crate::commands::detect::finding::row_name;
use crate::failure::usage;
use crate::input::InputWarning;
use crate::output::number::count;

/// An error that needs no labels.
pub fn setting(error: &Error) -> String {
    let text = match error {
        Error::Option {
            option,
            value,
            allowed,
            ..
        } => {
            return format!(
                "--{} is {value}, but it must be {allowed}",
                option.replace('_', "-")
            );
        }
        Error::NoRoom {
            changes, min_gap, ..
        } => {
            let changes = count(*changes, "change");
            return format!(
                "there is no room for {changes} with --min-gap {min_gap}; lower --min-gap, --history or --changes"
            );
        }
        _ => error.to_string(),
    };
    FLAG_NAMES
        .iter()
        .fold(text, |text, (words, flag)| text.replace(words, flag))
}

/// The library's words for its settings, and the flags that they stand for.
const FLAG_NAMES: [(&str, &str); 8] = [
    ("with a gap of", "with --min-gap"),
    ("after a history of", "after --history"),
    ("the exact number of changes", "--changes"),
    ("the largest number allowed", "--max-changes"),
    ("strategy S1", "--strategy s1"),
    ("strategy S3", "--strategy s3"),
    (
        "use S2 for an exact number",
        "use --strategy s2 with --changes",
    ),
    ("add areas", "add a --near, or lower --changes"),
];

pub fn error(error: &Error, labels: &Labels) -> anyhow::Error {
    let name = |area: &RangeInclusive<usize>| {
        format!(
            "{}..{}",
            labels.label(*area.start()),
            labels.label(*area.end())
        )
    };
    match error {
        Error::OverlappingAreas { first, second, .. } => usage(format!(
            "the --near areas {} and {} overlap; narrow them, lower --radius, or merge them into one FROM..TO",
            name(first),
            name(second)
        )),
        Error::UnusableArea { area, min_gap, .. } => usage(format!(
            "no change can lie in --near {}: it must come after --history, and {min_gap} values from each end and each \
             --known change; widen the area or lower --min-gap",
            name(area)
        )),
        Error::UnusableKnown { index, .. } => usage(format!(
            "--known {} needs an observed value on each side; give the first label at the new level",
            labels.label(*index)
        )),
        Error::Option { .. } | Error::Contradiction { .. } => usage(setting(error)),
        _ => anyhow!(setting(error)),
    }
}

pub fn warning(warning: &Warning, labels: &Labels) -> InputWarning {
    let message = match warning {
        Warning::ExtremeValues { index, value, count, .. } => {
            let others = if *count > 1 { format!(", with {} more like it", count - 1) } else { String::new() };
            format!(
                "the value {} at {} is extreme and was skipped{others}; check the source for errors",
                exact(*value),
                row_name(labels, *index)
            )
        }
        Warning::TrendFitsAsWell => "a steady trend fits about as well as the weakest step; if a trend is plausible, compare with --trend linear".into(),
        Warning::StepFitsAsWell => "a step fits about as well as the trend; if a trend is implausible, compare with --trend none".into(),
        Warning::Sawtooth { jumps, .. } => format!("the series jumps {jumps} times in one direction and drifts back each time, which is read as a cycle; --trend none shows the jumps"),
        Warning::MoreChanges { found, .. } => {
            format!("{found} changes are significant, and only the strongest are shown; to see all, leave out --max-changes, --changes or --strategy s1")
        }
        Warning::ShiftAtEnd { count, .. } => format!("the last {count} values stand apart, but are too few to tell from spikes and were skipped; wait for more data, or use --circular"),
        Warning::ChangesOutsideAreas { count, .. } => format!("the level also changes outside --near, at {count} of the places not searched; that was allowed for, and leaving out --near shows where"),
        Warning::PaperRule => "--rule paper controls no false-alarm rate, and reports a change in almost any series; leave it out to learn whether a change is real".into(),
        Warning::MovingAverage => "subtracting a moving average removes a shift in level too, and leaves only a blip; --trend auto fits the trend together with the levels".into(),
        _ => warning.to_string(),
    };
    InputWarning {
        kind: warning.kind(),
        message,
    }
}

/// Every digit, so that the value can be found in the file.
fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e10).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}
