//! The outputs of a study.

pub(crate) mod csv;
mod explanation;
mod html;
mod model_words;
mod others;
mod phrases;
mod plot;
mod sketch;
mod tables;
mod text;
mod verdict;
mod words;

use std::fmt;
use std::io::{self, Write};

use crate::finding::strongest;
use crate::host::Extras;
use crate::kit::{json, page::Page};
use crate::options::Detail;
use crate::study::Study;

impl Study {
    /// The answer in one sentence.
    pub fn verdict(&self) -> String {
        match &self.findings[..] {
            [only] => verdict::verdict(self, only),
            _ => verdict::overall_verdict(self),
        }
    }

    /// The JSON of `charn detect --format json`.
    pub fn json(&self) -> String {
        written(|out| self.write_json(out))
    }

    /// Writes the [`json`](Self::json) in many small pieces, so give it a buffer.
    ///
    /// # Errors
    ///
    /// The writer fails.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        json::write(&mut out, self)
    }

    /// The table of `charn detect --format csv`: a row for each change, and one for each series
    /// that has none.
    pub fn csv(&self) -> String {
        written(|out| self.write_csv(out))
    }

    /// Writes the [`csv`](Self::csv).
    ///
    /// # Errors
    ///
    /// The writer fails.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        csv::write(&mut out, self)
    }

    /// The series with their levels, changes and evidence; of many, as many as [`Detail::Plot`]
    /// draws. `None` under [`Detail::Numbers`], or if no series could be analysed.
    pub fn svg(&self) -> Option<String> {
        let chosen = strongest(&self.findings, Detail::Plot.most_drawn());
        let findings = chosen.into_iter().map(|at| &self.findings[at]);
        let drawn = Vec::from_iter(findings.filter(|finding| finding.picture.is_some()));
        (!drawn.is_empty()).then(|| plot::svg(self, &drawn, true))
    }

    /// One page that needs no other file, no script and no network. It has the plots and residual
    /// checks that the study's [`Detail`] kept.
    pub fn html(&self) -> String {
        written(|out| html::write(out, self))
    }

    /// The verdict, the plot and the tables of each series, for a host's own page.
    #[doc(hidden)]
    pub fn html_fragment(&self) -> String {
        written(|out| html::fragment(out, self))
    }

    /// The cells of the [`csv`](Self::csv), before any is quoted or escaped.
    #[doc(hidden)]
    pub fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        csv::rows(self)
    }

    /// The rows and the heights of the level in the plot of the first series, for a host that draws its own.
    #[doc(hidden)]
    pub fn level_curve(&self) -> Vec<(usize, f64)> {
        let Some((finding, picture)) = self
            .findings
            .first()
            .and_then(|finding| Some((finding, finding.picture.as_ref()?)))
        else {
            return Vec::new();
        };
        let rows = Vec::from_iter(0..finding.n);
        let row =
            |position: f64| rows.partition_point(|&row| finding.labels.position(row) < position);
        picture
            .level
            .iter()
            .map(|&(position, level)| (row(position), level))
            .collect()
    }

    /// The text, on a host's own page.
    #[doc(hidden)]
    pub fn write_text(&self, page: &mut Page<'_>, extras: Extras<'_>) -> io::Result<()> {
        text::write(page, self, extras)
    }
}

/// The verdict, the table of changes and the notes. Warnings are not part of it.
impl fmt::Display for Study {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&written(|out| {
            self.write_text(&mut Page::new(out, None, None), Extras::default())
        }))
    }
}

fn written(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail, and every output is UTF-8.
    write(&mut bytes).ok();
    String::from_utf8(bytes).unwrap_or_default()
}
