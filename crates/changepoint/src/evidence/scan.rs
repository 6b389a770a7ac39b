//! The test for one more change, given a reading.

use super::{
    Tail,
    bootstrap::{Bootstrap, Purpose},
    tilt,
};
use crate::{
    Calibration, Test, TestKind,
    constants::{LONG_ENOUGH, MOST_DRAWN_SEGMENTS, MOST_LAGS},
    fit::{Fit, Working, lag_coefficients},
    prepare::Space,
    regression::{COARSE, Design, FINE, Layout, statistic},
};

/// A longer series is bootstrapped as one of half this length that is as persistent for its length.
const LONGEST_DRAW: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub at: usize,
    pub statistic: f64,
    pub handicap: f64,
}

/// The statistic at each location tried, and its calibration.
#[derive(Clone, Debug)]
pub(crate) struct Scan {
    pub points: Vec<Point>,
    pub p_value: f64,
    tail: Tail,
    bootstrap: Option<Bootstrap>,
}

impl Scan {
    /// With the tail approximation, whatever the series.
    pub fn rough(fit: &Fit<'_>) -> Self {
        Self::new(fit, Purpose::Decide(0.0))
    }

    /// With the bootstrap where the series needs it. That only raises a p-value, so it is skipped if
    /// the p-value is already above the level of its `purpose`.
    pub fn new(fit: &Fit<'_>, purpose: Purpose) -> Self {
        let (order, working) = (fit.dependence().order, Working::new(fit));
        let fineness = if fit.reading().count() == 0 {
            FINE
        } else {
            FINE / 4
        };
        let (layout, mut regression) = working.regress(order, Some(fineness));
        let overfit = fit.reading().overfit();
        let (squares, freedom, mut points) = (regression.squares, regression.freedom, Vec::new());
        let tail = Tail::of_scan(&mut regression, &layout, |location| {
            points.push(Point {
                at: layout.blocks[location.block].rows.end,
                statistic: statistic(location.gain, squares, freedom) / overfit,
                handicap: location.handicap,
            });
        });
        let points = discounted(points, fit);
        let nominal = best(&points).map_or(1.0, |best| tail.p_value(best.excess()));

        let lags = lag_coefficients(&regression.system, &layout);
        let loading = (1.0 - lags.iter().sum::<f64>()).max(0.0);
        let delay: f64 = lags
            .iter()
            .zip(1..)
            .map(|(rho, lag)| rho * f64::from(lag))
            .sum();
        let (n, seed) = (fit.problem().len(), fit.problem().options.seed);
        let memories = n as f64 * loading / (loading + delay.abs()).max(1e-9);
        let is_persistent =
            memories < LONG_ENOUGH * ((layout.segments.len() + layout.terms) as f64).sqrt();
        // So many lags are uncertain whatever their sum.
        let are_many = lags.len() > MOST_LAGS && n <= LONGEST_DRAW;
        let doubtful = !lags.is_empty() && (is_persistent || are_many);
        let bootstrap =
            (doubtful && nominal < purpose.level() && layout.segments.len() < MOST_DRAWN_SEGMENTS)
                .then(|| {
                    if n <= LONGEST_DRAW {
                        Bootstrap::new(
                            &working.layout(order, Some(COARSE)),
                            &lags,
                            nominal,
                            purpose,
                            seed,
                        )
                    } else {
                        let rho = (-2.0 * memories / LONGEST_DRAW as f64).exp();
                        Bootstrap::new(&shortened(fit), &[rho], nominal, purpose, seed)
                    }
                });
        let drawn = bootstrap
            .as_ref()
            .map_or(0.0, |bootstrap| bootstrap.p_value(nominal));
        Self {
            points,
            p_value: nominal.max(drawn),

            tail,
            bootstrap,
        }
    }

    /// The scan as a test with this `share` of `alpha`.
    pub fn test(&self, share: f64) -> Test {
        let drawn = |bootstrap: &Bootstrap| Calibration::Bootstrap {
            draws: bootstrap.draws(),
        };
        Test {
            kind: TestKind::Scan,
            statistic: self.best().map_or(0.0, Point::excess),
            p_value: self.p_value,
            share,
            calibration: self.bootstrap.as_ref().map_or(Calibration::Tail, drawn),
        }
    }

    /// What the excess of a point must reach for a p-value of `level`.
    pub fn threshold(&self, level: f64) -> f64 {
        let nominal = self
            .bootstrap
            .as_ref()
            .map_or(level, |bootstrap| bootstrap.nominal(level));
        self.tail.threshold(nominal.clamp(1e-300, level))
    }

    pub fn best(&self) -> Option<Point> {
        best(&self.points)
    }

    /// The best point of each segment of `fit`, where its excess reaches `least`.
    pub fn peaks(&self, fit: &Fit<'_>, least: f64) -> Vec<Point> {
        peaks(&self.points, fit, least)
    }
}

fn best(points: &[Point]) -> Option<Point> {
    points
        .iter()
        .copied()
        .max_by(|a, b| a.excess().total_cmp(&b.excess()))
}

fn peaks(points: &[Point], fit: &Fit<'_>, least: f64) -> Vec<Point> {
    let segment = |point: &Point| fit.reading().segment_at(point.at);
    let high: Vec<Point> = points
        .iter()
        .copied()
        .filter(|point| point.excess() >= least)
        .collect();
    high.chunk_by(|a, b| segment(a) == segment(b))
        .filter_map(best)
        .collect()
}

/// Among rare events, a few in a row look like many standard errors and are not.
fn discounted(mut points: Vec<Point>, fit: &Fit<'_>) -> Vec<Point> {
    if !fit.problem().series.is_tied() {
        return points;
    }
    let reading = fit.reading();
    for peak in peaks(&points, fit, 0.0) {
        let segment = reading.segment(reading.segment_at(peak.at));
        let bound =
            tilt::bound(fit, &[segment.start, peak.at, segment.end]).unwrap_or(f64::INFINITY);
        let factor = (bound / peak.statistic).min(1.0);
        let first = points.partition_point(|point| point.at < segment.start);
        points[first..]
            .iter_mut()
            .take_while(|point| point.at < segment.end)
            .for_each(|point| point.statistic *= factor);
    }
    points
}

impl Point {
    pub fn excess(self) -> f64 {
        self.statistic - self.handicap
    }
}

/// The layout of the same scan on a short series.
fn shortened(fit: &Fit<'_>) -> Layout<'static> {
    let (len, space) = (LONGEST_DRAW / 2, &fit.problem().space);
    let scaled = |index: usize| index * len / space.len;
    let mut steps: Vec<usize> = fit
        .reading()
        .steps
        .iter()
        .map(|step| scaled(step.at).clamp(2, len - 1))
        .collect();
    steps.dedup();
    let mut areas: Vec<_> = space
        .areas
        .iter()
        .map(|area| scaled(area.start)..scaled(area.end).max(scaled(area.start) + 1))
        .collect();
    areas.dedup_by(|next, last| next.start < last.end);
    let gap = scaled(space.gap).max(2);
    let space = Space {
        len,
        gap,
        end_gap: gap,
        first: scaled(space.first),
        known: steps.clone(),
        areas,
    };
    let position = |index: usize| 2.0 * index as f64 / len as f64 - 1.0;
    Design {
        space: &space,
        steps,
        terms: &Vec::from_iter(
            fit.reading()
                .trend
                .terms
                .iter()
                .copied()
                .chain(fit.reading().wave_terms()),
        ),
        position: &position,
    }
    .layout(None, 1, Some(COARSE))
}
