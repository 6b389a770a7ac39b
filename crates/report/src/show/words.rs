//! The notes beside a verdict, for a reader who is not a statistician.

use charn_changepoint::{Kind, Warning};

use super::phrases::{places, stretch};
use super::{model_words, others};
use crate::finding::Finding;
use crate::kit::number::{count, list, percent, significant};
use crate::options::Rule;
use crate::study::Study;

/// A short heading and its paragraph.
pub type Note = (&'static str, String);

/// What to know beside the verdict on one series.
pub fn notes(study: &Study, finding: &Finding) -> Vec<Note> {
    let notes = [
        ("Search", search(study, finding)),
        (
            "Drift",
            Vec::from_iter(drift(finding).filter(|_| !study.forced)),
        ),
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

/// The changes beyond the `most` that the table has, and the `option` that shows them.
pub fn unshown(finding: &Finding, most: usize, option: Option<&str>) -> Option<Note> {
    let rest = finding
        .largest_first()
        .into_iter()
        .skip(most)
        .map(|change| change.shift.abs());
    let (largest, number) = (rest.clone().reduce(f64::max)?, rest.count());
    let text = format!(
        "The table leaves out {}, of up to {}; {} shows all.",
        count(number, "more change"),
        significant(largest, 2),
        option.unwrap_or("`all_changes`")
    );
    Some(("More", text))
}

fn drift(finding: &Finding) -> Option<String> {
    finding.changes.iter().any(|change| change.may_be_drift()).then(|| {
        "A change that is not firm is more than the noise would do. But a level that moves slowly by itself would explain it about as well, and these data cannot tell the two apart.".into()
    })
}

fn search(study: &Study, finding: &Finding) -> Vec<String> {
    let mut sentences = Vec::new();
    if study.names_kinds && finding.looked_for != Kind::ALL {
        sentences.push(format!(
            "Looked only for changes of {}.",
            others::kinds(&finding.looked_for)
        ));
    }
    sentences.extend(left_out(finding.left_out.clone()));
    if !finding.areas.is_empty() {
        let area = |&[from, to]: &[usize; 2]| stretch(finding, from, to);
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

fn left_out(mut kinds: Vec<Kind>) -> Option<String> {
    let changes = count(kinds.len(), "unlisted change");
    kinds.sort_unstable();
    kinds.dedup();
    (!kinds.is_empty()).then(|| {
        format!(
            "Allowed for {changes} of {}, not of the size, direction, firmness or kind asked for.",
            others::kinds(&kinds)
        )
    })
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
            "A {further}sudden shift smaller than {} could have been missed; {often} 4 times in 5. A gradual one must be larger.",
            significant(shift, 2)
        )
    })
}

fn false_alarms(study: &Study) -> Option<String> {
    let alpha = study
        .alpha
        .filter(|_| study.rule == Some(Rule::Calibrated) && !study.forced)?;
    let has_others = |finding: &Finding| !finding.other_changes.is_empty();
    let more = if !study.names_kinds && study.findings.iter().any(has_others) {
        " for the level, and a tenth as often for each other kind"
    } else {
        ""
    };
    Some(format!(
        "A series that holds its level raises a false alarm {} of the time{more}. One that drifts slowly gets a change more often, but seldom a firm one.",
        percent(alpha)
    ))
}

/// What to know beside the table of several series.
pub fn overall_notes(study: &Study) -> Vec<Note> {
    let Some(alpha) = study.alpha else {
        return Vec::new();
    };
    let mut sentences = Vec::from_iter(false_alarms(study));
    sentences.extend(left_out(
        study
            .findings
            .iter()
            .flat_map(|finding| finding.left_out.clone())
            .collect(),
    ));
    sentences.push(format!(
        "Holm and BH are p-values that allow for the number of series. Keep those with Holm at most {alpha} for a {share} chance of \
         any false alarm, or those with BH (Benjamini-Hochberg) at most {alpha} for up to {share} of false alarms among them, on average.",
        share = percent(alpha)
    ));
    vec![("Limits", sentences.join(" "))]
}
