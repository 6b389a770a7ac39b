//! What sentences and tables alike say of a finding.

use charn_changepoint::{Kind, Warning};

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

/// Two numbers with at least these `digits`, and enough to tell them apart.
pub fn apart(both: [f64; 2], digits: Precision) -> [String; 2] {
    let shown = both.map(|number| digits.show(number));
    if shown[0] != shown[1] {
        return shown;
    }
    both.map(|number| Precision::of_error((both[1] - both[0]).abs()).show(number))
}

/// From what to what the level went, if it moves without any change.
pub fn course(finding: &Finding) -> Option<String> {
    let model = finding
        .model
        .as_ref()
        .filter(|_| finding.looked_for.contains(&Kind::Level))?;
    let [(first, from), (last, to)] = model
        .course
        .as_ref()
        .filter(|course| course.0[0].1 != course.0[1].1)?
        .0;
    let [from, to] = apart([from, to], Precision::of_error(0.1 * (to - from).abs()));
    let chance = match (&model.trend, &model.slow_component) {
        (None, _) => ", which a series that wanders can do by chance",
        (Some(_), Some(_)) => "; it wanders too, so some of that may be chance",
        (Some(_), None) => "",
    };
    Some(format!(
        "Its level went from {from} at {} to {to} at {}{chance}.",
        row_name(&finding.labels, first),
        row_name(&finding.labels, last)
    ))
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
