//! The outputs of `charn detect`.

mod csv;
mod files;
mod messages;
mod model_words;
mod plot;
mod report;
mod sketch;
mod tables;
mod words;

use std::io::{self, IsTerminal};

pub use self::csv::csv;
pub use self::files::Files;
pub use self::messages::messages;
use self::tables::Part;
use super::finding::{Finding, Study};
use crate::output::{self, text::Page};

/// Whether a person is looking at standard output.
pub fn is_terminal() -> bool {
    io::stdout().is_terminal()
}

pub fn json(study: &Study<'_>) -> anyhow::Result<()> {
    output::json::write(study)
}

/// The verdict, the table and the notes; with a small chart of a single series if `chart` is set.
pub fn text(study: &Study<'_>, chart: bool) -> anyhow::Result<()> {
    Page::print(|page| {
        let mut notes = if let [finding] = &study.findings[..] {
            page.verdict(&words::verdict(study, finding))?;
            if let Some(picture) = finding.picture.as_ref().filter(|_| chart) {
                page.lines(sketch::lines(page, finding, picture))?;
            }
            if !finding.changes.is_empty() {
                changes(page, study, finding)?;
            }
            words::notes(study, finding)
        } else {
            page.verdict(&words::overall_verdict(study))?;
            page.table(&tables::summary(study))?;
            let mut notes = words::overall_notes(study);
            notes.push(("More", "--format csv lists every change, and --report FILE.html shows the plots and models.".into()));
            notes
        };
        notes.push(("Data", study.input.summary.clone()));
        page.notes(&notes)
    })
}

fn changes(page: &mut Page<'_>, study: &Study<'_>, finding: &Finding<'_>) -> io::Result<()> {
    let whole = tables::changes(study, finding, Part::Whole);
    if page.fits(&whole) || study.method.baseline().is_some() {
        return page.table(&whole);
    }
    page.table(&tables::changes(study, finding, Part::Estimates))?;
    page.table(&tables::changes(study, finding, Part::Intervals))
}
