//! Thins a series and its finding to a picture.

use charn_changepoint::Detection;
use charn_table::Labels;

use crate::finding::Finding;
use crate::kit::chart::Scale;
use crate::picture::{Picture, Point};

/// About one for each pixel of a plot's width.
const COLUMNS: f64 = 900.0;
/// A trend is smooth, so this many rows show all of it.
const LEVEL_SAMPLES: usize = 2000;
/// An outlier may stretch the axis by this many times the span of the other values.
const STRETCH: f64 = 2.0;

/// The values and their level.
pub fn of_level(finding: &Finding, values: &[f64], level: impl Fn(usize) -> f64) -> Picture {
    let labels = &finding.labels;
    let x = Scale::spanning([labels.position(0), labels.position(values.len() - 1)]);
    let outliers = finding
        .model
        .as_ref()
        .map_or(&[][..], |model| &model.outliers);
    let outlier_points = outliers
        .iter()
        .map(|outlier| (labels.position(outlier.place.index), outlier.value));

    let mut skipped = outliers
        .iter()
        .map(|outlier| outlier.place.index)
        .peekable();
    let usual = (0..values.len()).filter(|row| skipped.next_if_eq(row).is_none());
    let level = thin(x, steps(finding, level));
    let bulk = Scale::spanning(
        usual
            .map(|row| values[row])
            .chain(level.iter().map(|point| point.1)),
    );
    let reach = bulk.padded(STRETCH);
    let near = outliers
        .iter()
        .map(|outlier| outlier.value)
        .filter(|value| (reach.low..=reach.high).contains(value));
    Picture {
        x,
        y: Scale::spanning(near.chain([bulk.low, bulk.high])),
        data: thin(x, every_row(labels, |row| values[row])),
        level,
        fitted: Vec::new(),
        outliers: thin(x, outlier_points),
        evidence: Vec::new(),
        threshold: Vec::new(),
    }
}

/// Also the cycles, and the evidence for a change.
pub fn of_detection(finding: &Finding, values: &[f64], detection: &Detection) -> Picture {
    let mut picture = of_level(finding, values, |row| detection.level(row));
    if !(detection.cycles().is_empty() && detection.surges().is_empty()) {
        picture.fitted = thin(
            picture.x,
            every_row(&finding.labels, |row| detection.fitted(row)),
        );
    }
    let area = |row: usize| finding.areas.partition_point(|area| area[0] <= row);
    for run in detection
        .evidence()
        .chunk_by(|a, b| area(a.index()) == area(b.index()))
    {
        let curve = |value: fn(&charn_changepoint::Evidence) -> f64| {
            let points = run
                .iter()
                .map(|at| (finding.labels.position(at.index()), value(at)));
            thin(picture.x, points)
                .into_iter()
                .chain([(f64::NAN, f64::NAN)])
        };
        picture.evidence.extend(curve(|at| at.varpi()));
        picture.threshold.extend(curve(|at| at.threshold()));
    }
    picture
}

fn every_row(labels: &Labels, value: impl Fn(usize) -> f64) -> impl Iterator<Item = Point> {
    (0..labels.len()).map(move |row| (labels.position(row), value(row)))
}

/// The level, with an upright step at the first row of each segment.
fn steps(finding: &Finding, level: impl Fn(usize) -> f64) -> impl Iterator<Item = Point> {
    let stride = finding.n.div_ceil(LEVEL_SAMPLES);
    let rows = finding.segments.iter().flat_map(move |segment| {
        let inside = (segment.start..segment.end)
            .step_by(stride)
            .map(|row| (row, row));
        inside.chain([(segment.end.min(finding.n - 1), segment.end - 1)])
    });
    rows.map(move |(at, row)| (finding.labels.position(at), level(row)))
}

/// The first, lowest, highest and last point of each column, which draw the same pixels as all of them.
fn thin(x: Scale, points: impl Iterator<Item = Point>) -> Vec<Point> {
    let column = |point: Point| (x.share(point.0) * COLUMNS) as usize;
    let (mut kept, mut points) = (Vec::new(), points.enumerate().peekable());
    while let Some(&(_, start)) = points.peek() {
        let here = column(start);
        let within = std::iter::from_fn(|| points.next_if(|&(_, point)| column(point) == here));
        let mut observed = within.filter(|(_, point)| !point.1.is_nan());
        let Some(first) = observed.next() else {
            kept.push(start);
            continue;
        };
        let mut corners = observed.fold([first; 4], |[first, low, high, _], next| {
            let low = if next.1.1 < low.1.1 { next } else { low };
            let high = if next.1.1 > high.1.1 { next } else { high };
            [first, low, high, next]
        });
        corners.sort_by_key(|&(order, _)| order);
        kept.extend(corners.map(|(_, point)| point));
    }
    kept.dedup();
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_spikes_and_long_gaps() {
        let value = |row| match row {
            123_457 => 9.0,
            123_458 => -9.0,
            500_000..600_000 => f64::NAN,
            _ => f64::from(row).sin(),
        };
        let kept = thin(
            Scale::spanning([0.0, 1e6]),
            (0..1_000_000).map(|row| (f64::from(row), value(row))),
        );
        assert!(kept.len() <= 3600);
        assert!(kept.contains(&(123_457.0, 9.0)) && kept.contains(&(123_458.0, -9.0)));
        assert!(kept.iter().any(|point| point.1.is_nan()));
        assert!(kept.is_sorted_by(|a, b| a.0 <= b.0));
    }
}
