//! Warnings and the errors of single series, on standard error.

use std::collections::HashMap;

use charn_report::kit::number::list;
use charn_report::{Error, Finding, Study, Warning};

use crate::output;

/// More lines than this would push the result off the screen.
const MOST: usize = 10;

pub fn tell_all(study: &Study) {
    tell(study, "warnings", output::warn, |finding| {
        finding.warnings().iter().map(Warning::message).collect()
    });
    tell(study, "errors", output::error, |finding| {
        Vec::from_iter(finding.error().map(Error::message))
    });
}

/// Says each distinct message once, after the names of the series that it is about.
fn tell<'a>(
    study: &'a Study,
    kind: &str,
    say: fn(&str),
    messages: impl Fn(&'a Finding) -> Vec<&'a str>,
) {
    let (mut order, mut names) = (Vec::new(), HashMap::<&str, Vec<&str>>::new());
    for finding in study.findings() {
        for message in messages(finding) {
            let names = names.entry(message).or_default();
            if names.is_empty() {
                order.push(message);
            }
            names.push(finding.name());
        }
    }
    for message in order.iter().take(MOST) {
        match &names[message] {
            all if all.len() == study.findings().len() => say(message),
            some => say(&format!("{}: {message}", list(some.iter(), 3))),
        }
    }
    if order.len() > MOST {
        say(&format!(
            "and {} more; --format json lists all {kind}",
            order.len() - MOST
        ));
    }
}
