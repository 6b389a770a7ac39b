//! From the labels in the options to the rows of one series.

use std::ops::Range;

use charn_changepoint::vocabulary::Vocabulary;
use charn_table::Labels;

use crate::error::Error;
use crate::options::Options;

/// Whether the text is `FROM..TO`, and not one label.
pub fn is_range(text: &str) -> bool {
    text.contains("..")
}

/// The first and last row of each area, in order.
pub fn areas(
    options: &Options,
    labels: &Labels,
    words: &Vocabulary<'_>,
) -> Result<Vec<[usize; 2]>, Error> {
    let n = labels.len();
    // Wide enough for a date that is remembered roughly, and narrow enough to lower the threshold.
    let radius = options.radius.unwrap_or((n / 50).max(5));
    let mut areas = Vec::new();
    for text in &options.near {
        let rows = find("near", text, labels, words)?;
        let radius = if is_range(text) { 0 } else { radius };
        areas.push([
            rows.start.saturating_sub(radius),
            rows.end.saturating_add(radius).min(n) - 1,
        ]);
    }
    areas.sort_unstable();
    Ok(areas)
}

/// The first row of each known change, in order.
pub fn known(
    options: &Options,
    labels: &Labels,
    words: &Vocabulary<'_>,
) -> Result<Vec<usize>, Error> {
    let mut known = Vec::new();
    for text in &options.known {
        known.push(find("known", text, labels, words)?.start);
    }
    known.sort_unstable();
    known.dedup();
    Ok(known)
}

fn find(
    option: &str,
    text: &str,
    labels: &Labels,
    words: &Vocabulary<'_>,
) -> Result<Range<usize>, Error> {
    labels
        .find(text)
        .map_err(|error| Error::options(format!("{}: {error}", words.option(option))))
}
