//! The answer in one sentence.

use charn_changepoint::Kind;

use super::others;
use super::phrases::{course, precision, reservation};
use crate::finding::{Change, Finding};
use crate::kit::number::{count, p_clause, whole};
use crate::options::Rule;
use crate::place::{row_name, short_label};
use crate::study::Study;

/// Who decided, if it was not charn's calibrated rule.
fn decider(study: &Study) -> String {
    match (study.method, study.rule) {
        (Some(method), _) => format!(" by {method}"),
        (None, Some(Rule::Paper)) => " by the paper's rule".into(),
        _ => String::new(),
    }
}

fn verb(study: &Study, is_filtered: bool) -> &'static str {
    match (is_filtered, study.forced) {
        (true, _) => "listed",
        (false, true) => "placed as asked",
        (false, false) => "found",
    }
}

/// The answer for one series, and what keeps it from contradicting the picture.
pub fn verdict(study: &Study, finding: &Finding) -> String {
    let caution = match finding.largest_first()[..] {
        [] if finding.listed() + finding.left_out.len() == 0 => course(finding),
        [only] if only.may_be_drift() => Some("A slow drift could explain it too.".into()),
        [first, ..] if first.may_be_drift() => Some("A slow drift could explain them too.".into()),
        _ => None,
    };
    Vec::from_iter([answer(study, finding)].into_iter().chain(caution)).join(" ")
}

/// A p-value follows what it speaks of: by default that of the series is the level's.
fn answer(study: &Study, finding: &Finding) -> String {
    let p = |p: Option<f64>| p.map_or_else(String::new, |p| format!(" ({})", p_clause(p)));
    let opening = opening(study, finding);
    let Some(clearest) = others::clearest(finding) else {
        return format!("{opening}{}.", p(finding.p_value));
    };
    let of_level = finding.looked_for.contains(&Kind::Level);
    let with_level = finding.largest_first().first().and_then(|shift| {
        finding
            .other_changes
            .iter()
            .find(|other| others::comes_with(finding, other, shift))
    });
    let link = match with_level {
        Some(_) => "; with it, ",
        None if of_level => "; ",
        None if finding.other_changes.len() == 1 => ": ",
        None => "; in the clearest, ",
    };
    let first = with_level.unwrap_or(clearest);
    let joint = format!(
        "{link}{}",
        others::movement(finding, first, with_level.is_none())
    );
    let companions = Vec::from_iter(others::companions(finding, first).take(2));
    let event = String::from_iter(
        companions
            .iter()
            .map(|other| format!(", and {}", others::movement(finding, other, false))),
    );
    let more = match finding.other_changes.len() - 1 - companions.len() {
        rest if rest > 0 && of_level => format!("; and {}", count(rest, "more change")),
        _ => String::new(),
    };
    if study.names_kinds {
        format!("{opening}{joint}{event}{more}{}.", p(finding.p_value))
    } else {
        format!(
            "{opening}{}{joint}{}{event}{more}.",
            p(finding.p_value),
            p(Some(first.p_value))
        )
    }
}

/// How many changes there are, and the largest shift in level.
fn opening(study: &Study, finding: &Finding) -> String {
    let (name, has_others) = (&finding.name, !finding.other_changes.is_empty());
    let verb = verb(study, !finding.left_out.is_empty());
    if !finding.looked_for.contains(&Kind::Level) {
        let number = match finding.other_changes.len() {
            0 => "No change".into(),
            changes => count(changes, "change"),
        };
        return format!(
            "{number} of {} {verb} in {name}",
            others::kinds(&finding.looked_for)
        );
    }
    let further = if finding.known.is_empty() {
        ""
    } else {
        "further "
    };
    let number = match (finding.changes.len(), has_others) {
        (0, true) if finding.left_out.is_empty() => {
            let apart = reservation(finding).map_or_else(String::new, |words| format!(", {words}"));
            return format!("No {further}shift in the level of {name}{apart}");
        }
        (0, _) => format!("No {further}change"),
        (changes, _) => count(changes, &format!("{further}change")),
    };
    let detail = match &finding.changes[..] {
        [] if !finding.left_out.is_empty() => {
            format!(", and {} left out", whole(finding.left_out.len()))
        }
        [] => reservation(finding).map_or_else(String::new, |words| format!(", {words}")),
        [change] => format!(": {}", movement(finding, change)),
        _ => format!(
            "; in the largest{}, {}",
            if is_passed_over(finding) {
                " firm one"
            } else {
                ""
            },
            movement(finding, finding.largest_first()[0])
        ),
    };
    let kind = if has_others { " of level" } else { "" };
    format!("{number}{kind} {verb} in {name}{}{detail}", decider(study))
}

/// Whether a change that may be a drift is larger than every firm one.
fn is_passed_over(finding: &Finding) -> bool {
    let first = finding.largest_first()[0].shift.abs();
    finding
        .changes
        .iter()
        .any(|change| change.shift.abs() > first)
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
    let back = change.half_undone().map_or_else(String::new, |row| {
        format!(", and was halfway back by {}", name(row))
    });
    format!(
        "the level {verb} from {} to {}{when}{back}",
        digits.show(change.level_before),
        digits.show(change.level_after)
    )
}

/// The answer for several series, in one sentence.
pub fn overall_verdict(study: &Study) -> String {
    let analysed = study.analysed();
    let changed = || {
        study.findings.iter().filter(|finding| {
            !finding.changes.is_empty() || study.names_kinds && finding.listed() > 0
        })
    };
    let verb = verb(
        study,
        study
            .findings
            .iter()
            .any(|finding| !finding.left_out.is_empty()),
    );
    let mut text = match changed().count() {
        _ if analysed == 0 => return "No series could be analysed.".into(),
        0 => format!("No change {verb} in {} series", whole(analysed)),
        some => format!(
            "Changes {verb} in {} of {} series",
            whole(some),
            whole(analysed)
        ),
    };
    text += &decider(study);
    if let Some(alpha) = study.alpha.filter(|_| changed().next().is_some()) {
        let left = changed()
            .filter(|finding| finding.p_holm.is_some_and(|p| p <= alpha))
            .count();
        text += &format!(
            " ({} after allowing for their number)",
            if left == 0 {
                "none".into()
            } else {
                whole(left)
            }
        );
    }
    let with_others = study
        .findings
        .iter()
        .filter(|finding| !finding.other_changes.is_empty())
        .count();
    if with_others > 0 && !study.names_kinds {
        text += &format!(
            "; the slope, spread or memory changes in {}",
            whole(with_others)
        );
    }
    match study.findings.len() - analysed {
        0 => text + ".",
        failed => format!("{text}. {} more could not be analysed.", whole(failed)),
    }
}
