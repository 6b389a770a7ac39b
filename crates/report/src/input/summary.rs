//! What was read and what was skipped, in a few sentences.

use charn_table::{DateOrder, Series, Summary, Table};

use crate::kit::escape::plain;
use crate::place::{row_name, short_label};

pub(super) fn describe(source: &str, table: &Table) -> String {
    let summary = &table.summary;
    let mut text = format!(
        "Read {} of {} from {source}",
        count(summary.rows, "row"),
        names(&summary.columns)
    );
    if let Some(table) = &summary.table {
        text += &format!(" (table {table})");
    }
    if let Some(sheet) = &summary.sheet {
        text += &format!(" (sheet {sheet})");
    }
    if let Some(by) = &summary.by {
        text += &format!(", as {} series", table.series.len());
        if by != "series" {
            text += &format!(" by {by}");
        }
    }
    match &summary.span {
        Some((first, last)) => {
            text += &format!(
                ", with {} from {} to {}.",
                and(&summary.time),
                shortened(first, table),
                shortened(last, table)
            )
        }
        None => text += ", with rows numbered from 0.",
    }
    for sentence in [
        order(summary),
        (summary.added > 0)
            .then(|| format!("Added {} for absent times", count(summary.added, "row"))),
        missing(summary),
        conventions(summary),
        skipped(summary),
    ]
    .into_iter()
    .flatten()
    {
        text += &format!(" {sentence}.");
    }
    plain(&text)
}

/// The first or last `label` of the table, with only the decimals that it needs.
fn shortened(label: &str, table: &Table) -> String {
    let mut ends = table
        .series
        .iter()
        .map(Series::labels)
        .flat_map(|labels| [0, labels.len().saturating_sub(1)].map(|row| (labels, row)));
    ends.find(|(labels, row)| labels.label(*row) == label)
        .map_or_else(|| label.into(), |(labels, row)| short_label(labels, row))
}

/// The same for a series that was not read from a table.
pub(super) fn of_series(series: &Series) -> String {
    let labels = series.labels();
    plain(&format!(
        "{} of {}, from {} to {}.",
        count(labels.len(), "row"),
        series.name(),
        row_name(labels, 0),
        short_label(labels, labels.len().saturating_sub(1))
    ))
}

fn order(summary: &Summary) -> Option<String> {
    summary
        .reversed
        .then(|| "The rows run newest first; they are analysed and counted in time order".into())
}

fn missing(summary: &Summary) -> Option<String> {
    let mut text = format!(
        "{} {} missing",
        count(summary.missing, "value"),
        if summary.missing == 1 { "is" } else { "are" }
    );
    if !summary.declared_missing.is_empty() {
        text += &format!(
            " (the file gives {} as its code)",
            names(&summary.declared_missing)
        );
    }
    (summary.missing > 0).then_some(text)
}

fn conventions(summary: &Summary) -> Option<String> {
    let order = summary.date_order.map(|order| match order {
        DateOrder::DayFirst => "dates as day first",
        DateOrder::MonthFirst => "dates as month first",
        _ => "dates as year first",
    });
    let taken = [
        summary
            .encoding
            .map(|encoding| format!("the text as {encoding}")),
        summary
            .decimal_comma
            .then(|| "the comma as the decimal mark".into()),
        order.map(String::from),
    ];
    sentence("Took", taken)
}

fn skipped(summary: &Summary) -> Option<String> {
    let lines = |number: usize, place: &str| {
        (number > 0).then(|| format!("{} {place} the data", count(number, "line")))
    };
    let columns = (!summary.other_columns.is_empty())
        .then(|| format!("{} (no numbers)", names(&summary.other_columns)));
    sentence(
        "Skipped",
        [
            lines(summary.skipped_above, "above"),
            lines(summary.skipped_within, "among"),
            lines(summary.skipped_below, "below"),
            (summary.empty_series > 0)
                .then(|| format!("{} without a number", count(summary.empty_series, "row"))),
            columns,
        ],
    )
}

fn sentence(verb: &str, parts: impl IntoIterator<Item = Option<String>>) -> Option<String> {
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    (!parts.is_empty()).then(|| format!("{verb} {}", and(&parts)))
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn and(parts: &[String]) -> String {
    match parts {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => parts.concat(),
    }
}

fn names(columns: &[String]) -> String {
    match columns {
        [first, .., last] if columns.len() > 4 => {
            format!("{} columns ({first} to {last})", columns.len())
        }
        _ => and(columns),
    }
}
