//! What sentences and tables alike say of a finding.

use charn_changepoint::Warning;

use crate::finding::{Change, Finding};
use crate::kit::number::{Precision, list};
use crate::place::{Place, row_name};

/// A few rows, as a sentence names them.
pub fn places<'a>(finding: &Finding, places: impl ExactSizeIterator<Item = &'a Place>) -> String {
    list(
        places.map(|place| row_name(&finding.labels, place.index)),
        3,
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
    match errors
        .reduce(f64::min)
        .or(finding.detectable_shift.filter(|shift| shift.is_normal()))
    {
        Some(error) => Precision::of_error(error),
        None => Precision::digits(level(), 4),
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
    } else {
        let wanders =
            |warning: &crate::warning::Warning| warning.kind() == Warning::NearRandomWalk.kind();
        finding
            .warnings
            .iter()
            .any(wanders)
            .then_some("apart from its wandering")
    }
}
