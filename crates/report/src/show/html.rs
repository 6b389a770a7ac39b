//! The report: one page that needs no other file, no script and no network.

use std::io::{self, Write};

use super::words::{self, Note};
use super::{explanation, others, plot, tables, verdict};
use crate::checks::Check;
use crate::finding::Finding;
use crate::kit::escape::xml;
use crate::kit::number::{p_value, significant, whole};
use crate::kit::table::{Align, Table};
use crate::study::Study;
use crate::warning::Warning;

const STYLE: &str = include_str!("html.css");
/// A check fails below this p-value. It is strict, since several checks are made of each series.
const CHECK_LEVEL: f64 = 0.01;

pub fn write(out: &mut dyn Write, study: &Study) -> io::Result<()> {
    let source = xml(&study.source);
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Changes in level: {source}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<main>\n\
         <p class=\"source\">Changes in level: {source}</p>"
    )?;
    let data = ("Data", study.summary.clone());
    if let [finding] = &study.findings[..] {
        writeln!(out, "<h1>{}</h1>", xml(&verdict::verdict(study, finding)))?;
        details(out, study, finding, Some(data), 2)?;
    } else {
        overview(out, study, data)?;
        for (index, finding) in study
            .findings
            .iter()
            .enumerate()
            .filter(|(_, finding)| finding.picture.is_some())
        {
            writeln!(
                out,
                "<section id=\"series-{index}\">\n<h2>{}</h2>",
                xml(&finding.name)
            )?;
            writeln!(
                out,
                "<p class=\"verdict\">{}</p>",
                xml(&verdict::verdict(study, finding))
            )?;
            details(out, study, finding, None, 3)?;
            writeln!(out, "</section>")?;
        }
    }
    writeln!(
        out,
        "<footer>Made with charn {}.</footer>\n</main>\n</body>\n</html>",
        env!("CARGO_PKG_VERSION")
    )
}

pub fn fragment(out: &mut dyn Write, study: &Study) -> io::Result<()> {
    for finding in &study.findings {
        writeln!(
            out,
            "<p><strong>{}</strong></p>",
            xml(&verdict::verdict(study, finding))
        )?;
        if finding.picture.is_some() {
            writeln!(out, "{}", plot::svg(study, &[finding], false))?;
        }
        if !finding.changes.is_empty() {
            writeln!(
                out,
                "{}",
                tables::changes(study, finding, tables::Part::Whole, usize::MAX).html(|_| None)
            )?;
        }
        if !finding.other_changes.is_empty() {
            writeln!(out, "{}", others::table(study, finding).html(|_| None))?;
        }
    }
    Ok(())
}

fn overview(out: &mut dyn Write, study: &Study, data: Note) -> io::Result<()> {
    writeln!(out, "<h1>{}</h1>", xml(&verdict::overall_verdict(study)))?;
    warnings(out, &study.warnings)?;
    let link = |index: usize| {
        study.findings[index]
            .picture
            .as_ref()
            .map(|_| format!("#series-{index}"))
    };
    writeln!(
        out,
        "<div class=\"wide summary\">{}</div>",
        tables::summary(study).html(link)
    )?;
    let mut all = words::overall_notes(study);
    let drawn = study
        .findings
        .iter()
        .filter(|finding| finding.picture.is_some())
        .count();
    if (1..study.analysed()).contains(&drawn) {
        all.push((
            "Below",
            format!(
                "The {} series with the strongest evidence of a change.",
                whole(drawn)
            ),
        ));
    }
    all.push(data);
    notes(out, &all)
}

/// Everything about one series but its verdict, with headings of this rank.
fn details(
    out: &mut dyn Write,
    study: &Study,
    finding: &Finding,
    data: Option<Note>,
    rank: u8,
) -> io::Result<()> {
    let table = |heading: &str, table: Table| {
        format!(
            "<h{rank}>{heading}</h{rank}>\n<div class=\"wide\">{}</div>",
            table.html(|_| None)
        )
    };
    warnings(out, &finding.warnings)?;
    if finding.picture.is_some() {
        let svg = plot::svg(study, &[finding], false);
        writeln!(out, "<figure class=\"wide\">{svg}</figure>")?;
    }
    if !finding.changes.is_empty() {
        writeln!(
            out,
            "{}",
            table(
                "Changes",
                tables::changes(study, finding, tables::Part::Whole, usize::MAX)
            )
        )?;
    }
    if !finding.other_changes.is_empty() {
        writeln!(
            out,
            "{}",
            table(
                "Changes of slope, spread and memory",
                others::table(study, finding)
            )
        )?;
    }
    writeln!(out, "<h{rank}>How to read this</h{rank}>")?;
    notes(
        out,
        &[words::notes(study, finding), Vec::from_iter(data)].concat(),
    )?;
    let explained = finding
        .explanation
        .as_ref()
        .map(explanation::tables)
        .unwrap_or_default();
    if !explained.is_empty() {
        for (heading, own) in explained {
            writeln!(out, "{}", table(heading, own))?;
        }
        notes(out, &explanation::key())?;
    }
    if !finding.checks.is_empty() {
        writeln!(out, "{}", table("Residual checks", checks(&finding.checks)))?;
    }
    parameters(finding).map_or(Ok(()), |parameters| {
        writeln!(out, "{}", table("Parameters", parameters))
    })
}

fn warnings(out: &mut dyn Write, warnings: &[Warning]) -> io::Result<()> {
    let mut messages = warnings.iter().map(|warning| xml(warning.message()));
    messages.try_for_each(|message| {
        writeln!(
            out,
            "<p class=\"warning\"><strong>Warning:</strong> {message}.</p>"
        )
    })
}

fn notes(out: &mut dyn Write, notes: &[Note]) -> io::Result<()> {
    writeln!(out, "<dl>")?;
    for (heading, text) in notes {
        writeln!(out, "<dt>{heading}</dt><dd>{}</dd>", xml(text))?;
    }
    writeln!(out, "</dl>")
}

fn checks(checks: &[Check]) -> Table {
    let mut table = Table::new(&[
        ("What the model leaves", Align::Left),
        ("Test", Align::Left),
        ("p-value", Align::Right),
        ("Answer", Align::Left),
    ]);
    for check in checks {
        let answer = if check.p_value < CHECK_LEVEL {
            &check.failure
        } else {
            "No sign against it."
        };
        table.push([
            check.question.into(),
            check.test.clone(),
            p_value(check.p_value),
            answer.into(),
        ]);
    }
    table
}

fn parameters(finding: &Finding) -> Option<Table> {
    let model = finding.model.as_ref()?;
    let mut table = Table::new(&[
        ("Part", Align::Left),
        ("Family", Align::Left),
        ("Estimates", Align::Left),
    ]);
    for (part, family) in [
        ("Mean", &model.mean),
        ("Scale", &model.scale),
        ("Noise", &model.noise),
    ] {
        let family = family.as_ref()?;
        let estimates = family.parameters.iter().map(|parameter| {
            format!(
                "{}\u{a0}=\u{a0}{}",
                parameter.name(),
                significant(parameter.value(), 3)
            )
        });
        table.push([
            part.into(),
            family.name.clone(),
            Vec::from_iter(estimates).join("; "),
        ]);
    }
    Some(table)
}
