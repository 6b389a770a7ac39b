//! The result in sentences, for a reader who is not a statistician.

use charn_changepoint::Warning;

use super::model_words;
use super::phrases::{places, precision, reservation};
use crate::finding::{Change, Finding};
use crate::kit::number::{count, list, p_clause, percent, significant, whole};
use crate::options::Rule;
use crate::place::{row_name, short_label};
use crate::study::Study;

/// A short heading and its paragraph.
pub type Note = (&'static str, String);

/// Who decided, if it was not charn's calibrated rule.
fn decider(study: &Study) -> String {
    match (study.method, study.rule) {
        (Some(method), _) => format!(" by {method}"),
        (None, Some(Rule::Paper)) => " by the paper's rule".into(),
        _ => String::new(),
    }
}

/// The answer for one series, in one sentence.
pub fn verdict(study: &Study, finding: &Finding) -> String {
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
        _ => format!(
            "; in the largest, {}",
            movement(finding, finding.largest_first()[0])
        ),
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

fn movement(finding: &Finding, change: &Change) -> String {
    let digits = precision(finding);
    let verb = if change.shift < 0.0 { "fell" } else { "rose" };
    let name = |row: usize| row_name(&finding.labels, row);
    let when = match change.ramp {
        Some([first, last]) => format!(
            " between {} and {}",
            name(first),
            short_label(&finding.labels, last)
        ),
        None if change.gradual == Some(true) => format!(", starting at {}", name(change.index)),
        None => format!(" at {}", name(change.index)),
    };
    format!(
        "the level {verb} from {} to {}{when}",
        digits.show(change.level_before),
        digits.show(change.level_after)
    )
}

/// What to know beside the verdict on one series.
pub fn notes(study: &Study, finding: &Finding) -> Vec<Note> {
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

fn search(finding: &Finding) -> Vec<String> {
    let mut sentences = Vec::new();
    if !finding.areas.is_empty() {
        let area = |&[from, to]: &[usize; 2]| {
            format!(
                "{} to {}",
                row_name(&finding.labels, from),
                short_label(&finding.labels, to)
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

fn limits(study: &Study, finding: &Finding) -> Vec<String> {
    let mut sentences = Vec::from_iter(power(finding));
    match false_alarms(study) {
        Some(_) if finding.warns_of(&Warning::PoorFit) => sentences.push(
            "The model leaves a strong pattern in this series, so neither that nor the rate of false alarms is assured.".into(),
        ),
        promise => sentences.extend(promise),
    }
    sentences
}

/// What could have been missed.
fn power(finding: &Finding) -> Option<String> {
    let further = if finding.changes.is_empty() {
        ""
    } else {
        "further "
    };
    let Some(shift) = finding.detectable_shift else {
        return finding.resolution.map(|_| format!("Even a large {further}shift could have been missed: the series is too short or too irregular."));
    };
    let place = if finding.areas.is_empty() {
        "in mid-series"
    } else {
        "in the area searched"
    };
    let often = if finding.resolution == Some(shift) {
        format!("that is the step between the values, and a whole step {place} is found at least")
    } else {
        format!("one of that size {place} is found")
    };
    shift.is_normal().then(|| {
        format!(
            "A {further}shift smaller than {} could have been missed; {often} 4 times in 5.",
            significant(shift, 2)
        )
    })
}

fn false_alarms(study: &Study) -> Option<String> {
    let alpha = study
        .alpha
        .filter(|_| study.rule == Some(Rule::Calibrated) && !study.forced)?;
    Some(format!(
        "A series with no change raises a false alarm {} of the time.",
        percent(alpha)
    ))
}

/// The answer for several series, in one sentence.
pub fn overall_verdict(study: &Study) -> String {
    let analysed = study.analysed();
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
pub fn overall_notes(study: &Study) -> Vec<Note> {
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
