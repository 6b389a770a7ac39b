//! What sentences and tables alike say of a finding.

use charn_changepoint::Warning;

use crate::finding::{Change, Finding};
use crate::kit::number::{Precision, list, significant};
use crate::model::{Scale, Values};
use crate::place::{Place, row_name, short_label};

/// A few rows, as a sentence names them.
pub fn places<'a>(finding: &Finding, places: impl ExactSizeIterator<Item = &'a Place>) -> String {
    list(
        places.map(|place| row_name(&finding.labels, place.index)),
        3,
    )
}

/// The rows from `first` to `last`, as a sentence names them.
pub fn stretch(finding: &Finding, first: usize, last: usize) -> String {
    format!(
        "{} to {}",
        row_name(&finding.labels, first),
        short_label(&finding.labels, last)
    )
}

/// The digits of the levels and shifts of a series: those that its most precise shift supports.
pub fn precision(finding: &Finding) -> Precision {
    let error = |change: &Change| {
        let (size, margin) = (
            change.shift.abs(),
            change
                .shift_interval
                .map_or(0.0, |[low, high]| 0.5 * (high - low)),
        );
        // A step with no noise has no margin to round by, and a tiny `alpha` gives one that would hide it.
        if margin > 1e-6 * size {
            margin.min(10.0 * size)
        } else {
            0.1 * size
        }
    };
    let errors = finding
        .changes
        .iter()
        .map(error)
        .filter(|error| error.is_normal());
    let level = || {
        finding
            .segments
            .first()
            .map_or(0.0, |segment| segment.level)
    };
    let Some(error) = errors
        .reduce(f64::min)
        .or(finding.detectable_shift.filter(|shift| shift.is_normal()))
    else {
        return Precision::digits(level(), 4);
    };
    // A rate, or a level that multiplies, is not zero for being small.
    let is_ratio = finding
        .model
        .as_ref()
        .is_some_and(|model| model.transform != Scale::None || model.values != Values::Continuous);
    let levels = finding.segments.iter().map(|segment| segment.level);
    let small = levels.filter(|&level| is_ratio && level > 1e-6 * error);
    Precision::of_error(small.fold(error, f64::min))
}

/// Such as `-23%`, or `x 60` and `1/60` beyond tenfold.
pub fn relative(shift: f64) -> String {
    match shift {
        9.0.. => format!("x {}", significant(1.0 + shift, 2)),
        ..-0.999_999_999 => "-100%".into(),
        ..-0.9 => format!("1/{}", significant((1.0 + shift).recip(), 2)),
        0.0.. => format!("+{}%", significant(100.0 * shift, 2)),
        _ => format!("{}%", significant(100.0 * shift, 2)),
    }
}

/// What keeps "no change" from meaning that the series stayed where it was.
pub fn reservation(finding: &Finding) -> Option<&'static str> {
    if !finding.areas.is_empty() {
        Some("within the rows searched")
    } else if finding
        .model
        .as_ref()
        .is_some_and(|model| model.trend.is_some())
    {
        Some("apart from its trend")
    } else if finding
        .model
        .as_ref()
        .is_some_and(|model| model.slow_component.is_some())
    {
        Some("apart from its slow drift")
    } else {
        finding
            .warns_of(&Warning::NearRandomWalk)
            .then_some("apart from its wandering")
    }
}
