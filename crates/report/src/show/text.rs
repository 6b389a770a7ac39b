//! The study as a page of text.

use std::io;

use super::tables::{self, Part};
use super::{explanation, others, sketch, verdict, words};
use crate::finding::Finding;
use crate::host::Extras;
use crate::kit::page::Page;
use crate::study::Study;

/// The table has so many of the largest changes, unless all are asked for.
const MOST_SHOWN: usize = 10;

/// The verdict, the table and the notes.
pub fn write(page: &mut Page<'_>, study: &Study, extras: Extras<'_>) -> io::Result<()> {
    let mut notes = if let [finding] = &study.findings[..] {
        page.verdict(&verdict::verdict(study, finding))?;
        if let Some(picture) = finding.picture.as_ref().filter(|_| extras.sketch) {
            page.lines(sketch::lines(page, finding, picture))?;
        }
        let most = if study.shows_all {
            usize::MAX
        } else {
            MOST_SHOWN
        };
        if !finding.changes.is_empty() {
            changes(page, study, finding, most)?;
        }
        if !finding.other_changes.is_empty() {
            page.table(&others::table(study, finding))?;
        }
        let unshown = words::unshown(finding, most, extras.all_changes);
        Vec::from_iter(unshown.into_iter().chain(words::notes(study, finding)))
    } else {
        page.verdict(&verdict::overall_verdict(study))?;
        page.table(&tables::summary(study))?;
        let mut notes = words::overall_notes(study);
        notes.extend(extras.more.map(|text| ("More", text.into())));
        notes
    };
    notes.push(("Data", study.summary.clone()));
    page.notes(&notes)?;
    explanations(page, study)
}

fn explanations(page: &mut Page<'_>, study: &Study) -> io::Result<()> {
    let mut any = false;
    for finding in &study.findings {
        for (heading, table) in finding.explanation.iter().flat_map(explanation::tables) {
            page.verdict(&format!("{heading} for {}", finding.name))?;
            page.table(&table)?;
            any = true;
        }
    }
    if any {
        page.notes(&explanation::key())
    } else {
        Ok(())
    }
}

fn changes(page: &mut Page<'_>, study: &Study, finding: &Finding, most: usize) -> io::Result<()> {
    let whole = tables::changes(study, finding, Part::Whole, most);
    if page.fits(&whole) || study.method.is_some() {
        return page.table(&whole);
    }
    page.table(&tables::changes(study, finding, Part::Estimates, most))?;
    page.table(&tables::changes(study, finding, Part::Intervals, most))
}
