//! The result in sentences, for a reader who is not a statistician.

use std::fmt::Display;

use charn_changepoint::Warning;

use super::model_words;
use crate::commands::detect::finding::{Change, Finding, Place, Study, row_name};
use crate::commands::detect::flags::RuleName;
use crate::input::InputWarning;
use crate::output::number::{Precision, count, p_clause, percent, significant, whole};

/// A short heading and its paragraph.
pub type Note = (&'static str, String);

/// `a, b and c`, or `a, b and 7 more` if there are more than `most`.
pub fn list(items: impl ExactSizeIterator<Item = impl Display>, most: usize) -> String {
    let total = items.len();
    let mut shown: Vec<String> = items.take(most).map(|item| item.to_string()).collect();
    if total > most {
        shown.push(format!("{} more", whole(total - most)));
    }
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

/// A few rows, as a sentence names them.
pub fn places<'a>(
    finding: &Finding<'_>,
    places: impl ExactSizeIterator<Item = &'a Place>,
) -> String {
    list(places.map(|place| row_name(finding.labels, place.index)), 3)
}

/// The digits of the levels and shifts of a series: those that its most precise shift supports.
pub fn precision(finding: &Finding<'_>) -> Precision {
    let error = |change: &Change| {
        let (size, margin) = (
            change.shift.abs(),
            change
                .shift_interval
                .map_or(0.0, |[low, high]| 0.5 * (high - low)),
        );
        // A step with no noise has no margin to round by.
        if margin > 1e-6 * size {
            margin
        } else {
            0.1 * size
        }
    };
    let errors = finding
        .changes
        .iter()
        .map(error)
        .filter(|error| error.is_normal());
    let level = || {
        finding
            .segments
            .first()
            .map_or(0.0, |segment| segment.level)
    };
    match errors
        .reduce(f64::min)
        .or(finding.detectable_shift.filter(|shift| shift.is_normal()))
    {
        Some(error) => Precision::of_error(error),
        None => Precision::digits(level(), 4),
    }
}

/// Who decided, if it was not charn's calibrated rule.
fn decider(study: &Study<'_>) -> String {
    match (study.method.baseline(), study.rule) {
        (Some(method), _) => format!(" by {method}"),
        (None, Some(RuleName::Paper)) => " by the paper's rule".into(),
        _ => String::new(),
    }
}

/// The answer for one series, in one sentence.
pub fn verdict(study: &Study<'_>, finding: &Finding<'_>) -> String {
    let noun = if finding.known.is_empty() {
        "change"
    } else {
        "further change"
    };
    let number = match finding.changes.len() {
        0 => format!("No {noun}"),
        changes => count(changes, noun),
    };
    let verb = if study.forced {
        "placed as asked"
    } else {
        "found"
    };
    let detail = match &finding.changes[..] {
        [] => reservation(finding).map_or_else(String::new, |words| format!(", {words}")),
        [change] => format!(": {}", movement(finding, change)),
        _ => String::new(),
    };
    let p = finding
        .p_value
        .map_or_else(String::new, |p| format!(" ({})", p_clause(p)));
    format!(
        "{number} {verb} in {}{}{detail}{p}.",
        finding.name,
        decider(study)
    )
}

/// What keeps "no change" from meaning that the series stayed where it was.
pub fn reservation(finding: &Finding<'_>) -> Option<&'static str> {
    if !finding.areas.is_empty() {
        Some("within the rows searched")
    } else if finding
        .model
        .as_ref()
        .is_some_and(|model| model.trend.is_some())
    {
        Some("apart from its trend")
    } else {
        let wanders = |warning: &InputWarning| warning.kind == Warning::NearRandomWalk.kind();
        finding
            .warnings
            .iter()
            .any(wanders)
            .then_some("apart from its wandering")
    }
}

fn movement(finding: &Finding<'_>, change: &Change) -> String {
    let digits = precision(finding);
    let verb = if change.shift < 0.0 { "fell" } else { "rose" };
    let onset = if change.gradual == Some(true) {
        ", starting at"
    } else {
        " at"
    };
    format!(
        "the level {verb} from {} to {}{onset} {}",
        digits.show(change.level_before),
        digits.show(change.level_after),
        row_name(finding.labels, change.index)
    )
}

/// What to know beside the verdict on one series.
pub fn notes(study: &Study<'_>, finding: &Finding<'_>) -> Vec<Note> {
    let notes = [
        ("Search", search(finding)),
        ("Limits", limits(study, finding)),
        ("Model", vec![model_words::describe(study, finding)]),
    ];
    let filled = notes
        .into_iter()
        .filter(|(_, sentences)| !sentences.is_empty());
    filled
        .map(|(heading, sentences)| (heading, sentences.join(" ")))
        .collect()
}

fn search(finding: &Finding<'_>) -> Vec<String> {
    let mut sentences = Vec::new();
    if !finding.areas.is_empty() {
        let area = |&[from, to]: &[usize; 2]| {
            format!(
                "{} to {}",
                row_name(finding.labels, from),
                finding.labels.label(to)
            )
        };
        sentences.push(format!(
            "Searched only {}.",
            list(finding.areas.iter().map(area), 5)
        ));
    }
    if !finding.known.is_empty() {
        let known = count(finding.known.len(), "known change");
        sentences.push(format!(
            "Allowed for {known}, at {}.",
            places(finding, finding.known.iter())
        ));
    }
    sentences
}

fn limits(study: &Study<'_>, finding: &Finding<'_>) -> Vec<String> {
    let mut sentences = Vec::new();
    if let Some(shift) = finding.detectable_shift.filter(|shift| shift.is_normal()) {
        let place = if finding.areas.is_empty() {
            "in mid-series"
        } else {
            "in the area searched"
        };
        let shift = significant(shift, 2);
        sentences.push(format!("A shift smaller than {shift} could have been missed; one of that size {place} is found 4 times in 5."));
    }
    sentences.extend(false_alarms(study));
    sentences
}

fn false_alarms(study: &Study<'_>) -> Option<String> {
    let alpha = study
        .alpha
        .filter(|_| study.rule == Some(RuleName::Calibrated) && !study.forced)?;
    Some(format!(
        "A series with no change raises a false alarm {} of the time.",
        percent(alpha)
    ))
}

/// The answer for several series, in one sentence.
pub fn overall_verdict(study: &Study<'_>) -> String {
    let analysed = study
        .findings
        .iter()
        .filter(|finding| !finding.failed())
        .count();
    let changed = || {
        study
            .findings
            .iter()
            .filter(|finding| !finding.changes.is_empty())
    };
    let verb = if study.forced {
        "placed as asked"
    } else {
        "found"
    };
    let mut text = match changed().count() {
        _ if analysed == 0 => return "No series could be analysed.".into(),
        0 => format!("No change found in {} series", whole(analysed)),
        some => format!(
            "Changes {verb} in {} of {} series",
            whole(some),
            whole(analysed)
        ),
    };
    text += &decider(study);
    if let Some(alpha) = study.alpha.filter(|_| changed().next().is_some()) {
        let firm = changed()
            .filter(|finding| finding.p_holm.is_some_and(|p| p <= alpha))
            .count();
        text += &format!(
            " ({} after allowing for their number)",
            if firm == 0 {
                "none".into()
            } else {
                whole(firm)
            }
        );
    }
    match study.findings.len() - analysed {
        0 => text + ".",
        failed => format!("{text}. {} more could not be analysed.", whole(failed)),
    }
}

/// What to know beside the table of several series.
pub fn overall_notes(study: &Study<'_>) -> Vec<Note> {
    let Some(alpha) = study.alpha else {
        return Vec::new();
    };
    let mut sentences = Vec::from_iter(false_alarms(study));
    sentences.push(format!(
        "Holm and BH are p-values that allow for the number of series. Keep those with Holm at most {alpha} for a {share} chance of \
         any false alarm, or those with BH (Benjamini-Hochberg) at most {alpha} for up to {share} of false alarms among them, on average.",
        share = percent(alpha)
    ));
    vec![("Limits", sentences.join(" "))]
}
