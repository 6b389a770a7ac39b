//! What `test` and `fit` share: a model estimated from each series, with changes at given labels.

mod summary;

use std::io;

use anyhow::Context;
use charn_report::kit::page::Page;
use charn_report::{Input, Series, Warning};
use serde::Serialize;

pub use self::summary::{ModelSummary, Segment, warnings};
use crate::args::Format;
use crate::embedded::Answer;
use crate::failure::{self, usage};
use crate::input::messages;
use crate::output;
use crate::progress;

/// What became of one series.
#[derive(Debug, Serialize)]
pub struct Entry<'a, T> {
    pub name: &'a str,
    pub n: usize,
    pub missing: Option<usize>,
    #[serde(flatten)]
    pub result: Option<T>,
    pub warnings: Vec<Warning>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

impl<T> Entry<'_, T> {
    /// A command's own `columns`, between those that every CSV has.
    pub fn csv_header(columns: &[&'static str]) -> Vec<&'static str> {
        [&["series"], columns, &["warnings", "error"]].concat()
    }

    /// The row under [`csv_header`](Self::csv_header) with these `cells`.
    pub fn csv_row(&self, cells: &[String]) -> Vec<String> {
        let kinds = Vec::from_iter(self.warnings.iter().map(Warning::kind)).join(" ");
        [
            &[self.name.to_owned()],
            cells,
            &[kinds, self.error.clone().unwrap_or_default()],
        ]
        .concat()
    }
}

/// Runs `work` on the values of every series. It fails only if the sole series does, or the flags
/// suit none.
pub fn each<'a, T: Send>(
    input: &'a Input,
    work: impl Fn(&Series, &[f64]) -> anyhow::Result<(T, Vec<Warning>)> + Sync,
) -> anyhow::Result<Vec<Entry<'a, T>>> {
    let results = progress::each_series(input.series(), |series| {
        let values = series.values().map_err(messages::error);
        work(series, values.map_err(anyhow::Error::msg)?)
    });
    let hopeless = results.len() == 1
        || results
            .iter()
            .all(|result| result.as_ref().is_err_and(failure::is_usage));
    let entry = |(series, result): (&'a Series, anyhow::Result<_>)| {
        let (result, own, error) = match result {
            Ok((result, own)) => (Some(result), own, None),
            Err(error) if hopeless => return Err(error),
            Err(error) => (None, Vec::new(), Some(format!("{error:#}"))),
        };
        let read = series.warnings().iter().chain(input.warnings());
        let read = read.map(|warning| Warning::new(warning.kind(), messages::warning(warning)));
        Ok(Entry {
            name: series.name(),
            n: series.labels().len(),
            missing: series
                .values()
                .ok()
                .map(|values| values.iter().filter(|x| x.is_nan()).count()),
            result,
            warnings: own.into_iter().chain(read).collect(),
            error,
        })
    };
    input.series().iter().zip(results).map(entry).collect()
}

#[derive(Serialize)]
struct Body<'a, T> {
    series: &'a [T],
}

/// Writes a command's text.
type Text<T> = fn(&mut Page<'_>, &Input, &[Entry<'_, T>]) -> io::Result<()>;

/// The results, for a host that prints nothing.
pub fn answer<T: Serialize>(
    input: &Input,
    entries: &[Entry<'_, T>],
    text: Text<T>,
) -> anyhow::Result<Answer> {
    Answer::new(&Body { series: entries }, |page| text(page, input, entries))
}

/// Writes the results, then the warnings and errors to standard error, and fails if any series did.
pub fn report<T: Serialize>(
    input: &Input,
    entries: &[Entry<'_, T>],
    format: Format,
    text: Text<T>,
    csv: fn(&[Entry<'_, T>]) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    match format {
        Format::Text => output::page(|page| text(page, input, entries)),
        Format::Json => output::json(&Body { series: entries }),
        Format::Csv => csv(entries),
    }?;
    input
        .warnings()
        .iter()
        .for_each(|warning| output::warn(&messages::warning(warning)));
    for entry in entries {
        let named = |message: &str| match entries {
            [_] => message.to_owned(),
            _ => format!("{}: {message}", entry.name),
        };
        let own = &entry.warnings[..entry.warnings.len() - input.warnings().len()];
        own.iter()
            .for_each(|warning| output::warn(&named(warning.message())));
        entry
            .error
            .iter()
            .for_each(|error| output::error(&named(error)));
    }
    failure::unless_all_ran(
        entries.iter().filter(|entry| entry.error.is_some()).count(),
        entries.len(),
    )
}

/// The rows that the labels of `--at` name, in order. A label that covers several rows, such as a
/// year of months, means the first of them.
pub fn rows_at(series: &Series, texts: &[String]) -> anyhow::Result<Vec<usize>> {
    let mut rows = Vec::new();
    for text in texts {
        // A label may itself hold a comma.
        let whole = series.labels().find(text).is_ok();
        for label in if whole {
            vec![text.as_str()]
        } else {
            text.split(',').collect()
        } {
            if label.contains("..") {
                return Err(usage(format!(
                    "--at takes one label, not the range {label}; to search a range, use charn detect --near"
                )));
            }
            let found = series.labels().find(label.trim());
            let row = found
                .map_err(|error| usage(format!("--at: {error}")))?
                .start;
            if row == 0 {
                return Err(usage(format!(
                    "--at {label} is the first row, with nothing before it; name the first row at the new level"
                )));
            }
            if rows.contains(&row) {
                return Err(usage(format!(
                    "--at names the row {} twice; give it once",
                    series.labels().label(row)
                )));
            }
            rows.push(row);
        }
    }
    rows.sort_unstable();
    Ok(rows)
}

/// An error of the estimator, in the series' own labels.
pub fn explain(series: &Series, error: charn_model::Error) -> anyhow::Error {
    let label = |row: usize| series.labels().label(row);
    match error {
        charn_model::Error::EmptySegment { start, end, .. } => anyhow::anyhow!(
            "the segment from {} to {} has no usable value; move --at, or use a --mean with fewer lags",
            label(start),
            label(end - 1)
        ),
        charn_model::Error::TooShort { .. } => {
            anyhow::anyhow!("{error}; use a longer series or a simpler model")
        }
        other => other.into(),
    }
}

/// Refuses values so large or small that their variance is not a floating-point number.
pub fn check_size(values: &[f64]) -> anyhow::Result<()> {
    let most = values.iter().fold(0.0_f64, |most, x| most.max(x.abs()));
    let usable = most == 0.0 || (1e-130..1e130).contains(&most);
    usable.then_some(()).with_context(|| {
        format!("the values reach {most:e}, too extreme a size to square; rescale them")
    })
}
