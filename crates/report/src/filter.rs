//! Which of the changes that were found matter enough to be listed.

use charn_changepoint::Kind;
use charn_changepoint::vocabulary::Vocabulary;
use serde::{Deserialize, Serialize};

use crate::finding::{Change, Finding};
use crate::options::Options;

/// The size of a shift in level.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ShiftSize {
    /// In the data's units.
    Units(f64),
    /// As a share of the level before, such as 0.1 for 10%.
    Share(f64),
}

/// The way that a change goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Direction {
    /// A rise.
    Up,
    /// A fall.
    Down,
}

impl ShiftSize {
    /// The fault of a size that is negative or not finite, with its remedy.
    pub(crate) fn fault(self, words: &Vocabulary<'_>) -> Option<String> {
        let (Self::Units(size) | Self::Share(size)) = self;
        (!(size >= 0.0 && size.is_finite())).then(|| format!(
        "{} must be a finite size without a sign, such as 2.5 or 10%; for falls alone, add {}",
        words.option("min_shift"), words.setting("direction", "down")))
    }
}

fn goes(direction: Option<Direction>, by: f64) -> bool {
    direction.is_none_or(|way| (by > 0.0) == (way == Direction::Up))
}

/// Whether a `shift` from the level `before` has the size and the direction that are asked for.
pub(crate) fn matters(
    size: Option<ShiftSize>,
    direction: Option<Direction>,
    before: f64,
    shift: f64,
) -> bool {
    let least = match size {
        None => 0.0,
        Some(ShiftSize::Units(size)) => size,
        Some(ShiftSize::Share(share)) => share * before.abs(),
    };
    goes(direction, shift) && shift.abs() >= least
}

/// For each of `changes`, whether it is to be listed. Small ones that follow each other are a creep, and count
/// together: those that go its way are listed.
fn wanted(changes: &[Change], options: &Options) -> Vec<bool> {
    let passes =
        |before: f64, shift: f64| matters(options.min_shift, options.direction, before, shift);
    let is_small = |change: &Change| !passes(change.level_before, change.shift);
    let mut wanted = Vec::from_iter(changes.iter().map(|change| !is_small(change)));
    for (first, start) in changes.iter().enumerate() {
        let run = changes[first..]
            .iter()
            .take_while(|change| is_small(change));
        let totals = run.scan(0.0, |total, change| {
            *total += change.shift;
            Some(*total)
        });
        let length = totals
            .take_while(|total| total * start.shift > 0.0)
            .position(|total| passes(start.level_before, total));
        for j in first..first + length.map_or(0, |last| last + 1) {
            wanted[j] |= changes[j].shift * start.shift > 0.0;
        }
    }
    let each = wanted.into_iter().zip(changes);
    each.map(|(is_large, change)| is_large && !(options.firm && change.may_be_drift()))
        .collect()
}

/// `finding` without the changes that the options leave out, which it counts. Whoever asks for shifts of
/// some size, direction or firmness gets the other kinds only by naming them.
pub(crate) fn filtered(mut finding: Finding, options: &Options) -> Finding {
    if options.min_shift.is_none() && options.direction.is_none() && !options.firm {
        return finding;
    }
    let mut wanted = wanted(&finding.changes, options).into_iter();
    let shifts = finding
        .changes
        .extract_if(.., |_| wanted.next() == Some(false));
    let others = finding.other_changes.extract_if(.., |change| {
        options.look_for.is_empty() || !goes(options.direction, change.after - change.before)
    });
    finding.left_out = shifts
        .map(|_| Kind::Level)
        .chain(others.map(|change| change.kind))
        .collect();
    finding
}
