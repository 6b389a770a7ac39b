//! Which of the changes that were found matter enough to be listed.

use charn_changepoint::Kind;
use charn_changepoint::vocabulary::Vocabulary;
use serde::{Deserialize, Serialize};

use crate::finding::Finding;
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

/// `finding` without the changes that the options leave out, which it counts. Whoever asks for shifts of
/// some size or direction gets the other kinds only by naming them.
pub(crate) fn filtered(mut finding: Finding, options: &Options) -> Finding {
    if options.min_shift.is_none() && options.direction.is_none() {
        return finding;
    }
    let shifts = finding.changes.extract_if(.., |change| {
        !matters(
            options.min_shift,
            options.direction,
            change.level_before,
            change.shift,
        )
    });
    let others = finding.other_changes.extract_if(.., |change| {
        options.look_for.is_empty() || !goes(options.direction, change.after - change.before)
    });
    finding.left_out = shifts
        .map(|_| Kind::Level)
        .chain(others.map(|change| change.kind))
        .collect();
    finding
}
