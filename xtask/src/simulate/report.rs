//! The report, in Markdown.

use super::findings::{Cell, Check, Record, Table, list};

/// The first line, by which an earlier report is known.
pub const HEADING: &str =
    "# The experiments of \"On detecting weak changes in the mean of CHARN models\"";

const PREFACE: &str =
    "Section 4 of the paper by Ngatchou-Wandji and Ltaifa, rerun by `cargo xtask simulate`.

- A location is the number of observations before a change. The level of every test is 5%.
- `a ± b` is a simulated value and its Monte Carlo standard error. Bands in figures reach two
  standard errors each way.
- The *paper rule* reports a change when it moves the estimated power by more than zeta = 0.01. The
  *calibrated* rule reports one when the p-value of the whole search is below 5%.";

pub fn markdown(records: &[Record]) -> String {
    let mut blocks = vec![HEADING.to_owned(), PREFACE.to_owned(), summary(records)];
    for Record {
        experiment,
        replications,
        seed,
        findings,
        ..
    } in records
    {
        blocks.push(format!("## {experiment}: {}", findings.title));
        blocks.push(format!(
            "{} Replications: {replications}. Seed: {seed}.",
            findings.design
        ));
        for figure in &findings.figures {
            blocks.push(format!(
                "![{}]({}.svg)\n\n{}",
                figure.title, figure.name, figure.caption
            ));
        }
        blocks.extend(findings.tables.iter().map(section));
    }
    blocks.join("\n\n") + "\n"
}

fn summary(records: &[Record]) -> String {
    let rows = records.iter().flat_map(|record| {
        let checks = record
            .findings
            .tables
            .iter()
            .flat_map(|table| &table.checks);
        checks.map(|check| {
            vec![
                record.experiment.clone(),
                check.claim.clone(),
                verdict(check).into(),
            ]
        })
    });
    grid(
        &["Experiment", "Compared with the paper", "Verdict"].map(String::from),
        rows.collect(),
    )
}

fn verdict(check: &Check) -> &'static str {
    if check.agrees { "Agrees" } else { "Differs" }
}

fn section(table: &Table) -> String {
    let rows = table
        .rows
        .iter()
        .map(|row| row.iter().map(text).collect())
        .collect();
    let line = |check: &Check| {
        format!(
            "- **{}.** {}: {}.",
            verdict(check),
            check.claim,
            check.evidence
        )
    };
    let mut checks: Vec<String> = table.checks.iter().map(line).collect();
    if checks.is_empty() {
        checks.push("The paper has no such numbers to compare with.".into());
    }
    let (title, note) = (&table.title, &table.note);
    format!(
        "### {title}\n\n{note}\n\n{}\n\n{}",
        grid(&table.columns, rows),
        checks.join("\n")
    )
}

fn text(cell: &Cell) -> String {
    match cell {
        Cell::Blank => String::new(),
        Cell::Text(text) => text.replace('|', "\\|").replace(['\r', '\n'], " "),
        Cell::Locations(locations) if locations.is_empty() => "none".into(),
        Cell::Locations(locations) => list(locations),
        Cell::Number {
            value,
            standard_error: None,
            decimals,
        } => format!("{value:.decimals$}"),
        Cell::Number {
            value,
            standard_error: Some(error),
            decimals,
        } => {
            format!("{value:.decimals$} ± {error:.decimals$}")
        }
        Cell::Several(cells) => list(&cells.iter().map(text).collect::<Vec<_>>()),
    }
}

/// A table whose columns line up in plain text too.
fn grid(columns: &[String], mut rows: Vec<Vec<String>>) -> String {
    rows.insert(0, columns.to_vec());
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
    };
    let widths: Vec<usize> = (0..columns.len())
        .map(|column| width(column).unwrap_or(0).max(3))
        .collect();
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{cell:width$}"));
        format!("| {} |", cells.collect::<Vec<_>>().join(" | "))
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
