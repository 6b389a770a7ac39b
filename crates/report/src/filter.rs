//! Which of the changes that were found matter enough to be listed.

use charn_changepoint::Kind;

use crate::finding::{Change, Finding};
use crate::options::Options;

/// The size of a shift in level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ShiftSize {
    /// In the data's units.
    Units(f64),
    /// As a share of the level before, such as 0.1 for 10%.
    Share(f64),
}

/// The way that a change goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// A rise.
    Up,
    /// A fall.
    Down,
}

/// `finding` without the changes that the options leave out, which it counts. Whoever asks for shifts of
/// some size or direction gets the other kinds only by naming them.
pub(crate) fn filtered(mut finding: Finding, options: &Options) -> Finding {
    if options.min_shift.is_none() && options.direction.is_none() {
        return finding;
    }
    let goes = |by: f64| {
        options
            .direction
            .is_none_or(|way| (by > 0.0) == (way == Direction::Up))
    };
    let least = |change: &Change| match options.min_shift {
        None => 0.0,
        Some(ShiftSize::Units(size)) => size,
        Some(ShiftSize::Share(share)) => share * change.level_before.abs(),
    };
    let shifts = finding.changes.extract_if(.., |change| {
        !goes(change.shift) || change.shift.abs() < least(change)
    });
    let others = finding.other_changes.extract_if(.., |change| {
        options.look_for.is_empty() || !goes(change.after - change.before)
    });
    finding.left_out = shifts
        .map(|_| Kind::Level)
        .chain(others.map(|change| change.kind))
        .collect();
    finding
}
