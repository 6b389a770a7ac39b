//! The test for one more change, given a reading.

use super::{Tail, bootstrap, merge::excess_variance, tilt};
use crate::{
    fit::{Fit, Working, lag_coefficients},
    prepare::Space,
    regression::{COARSE, Design, FINE, Layout, statistic},
};

/// With more than this many lengths of the noise's memory, the tail approximation is accurate.
const LONG_ENOUGH: f64 = 200.0;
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
    /// What `statistic - handicap` must reach.
    pub threshold: f64,
}

impl Scan {
    /// Scans at significance `level`. Without `exact`, the tail approximation serves for any series.
    pub fn new(fit: &Fit<'_>, level: f64, exact: bool) -> Self {
        let (order, working) = (fit.dependence().order, Working::new(fit));
        let (layout, mut regression) = working.regress(
            order,
            Some(if fit.reading().count() == 0 {
                FINE
            } else {
                FINE / 4
            }),
        );
        let (squares, freedom) = (regression.squares, regression.freedom);
        let mut points = Vec::new();
        let tail = Tail::of_scan(&mut regression, &layout, |location| {
            let (at, statistic) = (
                layout.blocks[location.block].rows.end,
                statistic(location.gain, squares, freedom),
            );
            points.push(Point {
                at,
                statistic,
                handicap: location.handicap,
            });
        });
        let mut scan = Self {
            points,
            p_value: 1.0,
            threshold: f64::INFINITY,
        };
        scan.discount(fit);
        let Some(observed) = scan.best().map(Point::excess) else {
            return scan;
        };
        (scan.p_value, scan.threshold) = (tail.p_value(observed), tail.threshold(level));

        let lags = lag_coefficients(&regression.system, &layout);
        let loading = (1.0 - lags.iter().sum::<f64>()).max(0.0);
        let delay: f64 = lags
            .iter()
            .zip(1..)
            .map(|(rho, lag)| rho * f64::from(lag))
            .sum();
        let memories = fit.problem().len() as f64 * loading / (loading + delay.abs()).max(1e-9);
        // The bootstrap only raises a p-value, so one far above the level needs none.
        let doubtful = !lags.is_empty()
            && memories < LONG_ENOUGH * ((layout.segments.len() + layout.terms) as f64).sqrt()
            && scan.p_value < (3.0 * level).max(0.2);
        if exact && doubtful && layout.segments.len() < 32 {
            let (layout, lags) = if fit.problem().len() <= LONGEST_DRAW {
                (working.layout(order, Some(COARSE)), lags)
            } else {
                let rho = (-2.0 * memories / LONGEST_DRAW as f64).exp();
                (shortened(fit), vec![rho])
            };
            let (p_value, nominal) = bootstrap::calibrate(
                &layout,
                &lags,
                scan.p_value,
                level,
                fit.problem().options.seed,
            );
            (scan.p_value, scan.threshold) = (
                scan.p_value.max(p_value),
                tail.threshold(nominal.min(level)),
            );
        }
        scan
    }

    /// A segment may be wilder than the model says. And among rare events, a few in a row look like
    /// many standard errors and are not.
    fn discount(&mut self, fit: &Fit<'_>) {
        let reading = fit.reading();
        for peak in self.peaks(fit, 3.0) {
            let segment = reading.segment(reading.segment_at(peak.at));
            let wild = if reading.steps.is_empty() {
                1.0
            } else {
                excess_variance(fit, segment.clone())
            };
            let bound =
                tilt::bound(fit, &[segment.start, peak.at, segment.end]).unwrap_or(f64::INFINITY);
            let factor = (bound / peak.statistic).min(wild.recip());
            let first = self
                .points
                .partition_point(|point| point.at < segment.start);
            self.points[first..]
                .iter_mut()
                .take_while(|point| point.at < segment.end)
                .for_each(|point| point.statistic *= factor);
        }
    }

    pub fn best(&self) -> Option<Point> {
        self.points
            .iter()
            .copied()
            .max_by(|a, b| a.excess().total_cmp(&b.excess()))
    }

    /// The best point of each segment, where its excess reaches `least`.
    pub fn peaks(&self, fit: &Fit<'_>, least: f64) -> Vec<Point> {
        let segment = |point: &Point| fit.reading().segment_at(point.at);
        let high: Vec<Point> = self
            .points
            .iter()
            .copied()
            .filter(|point| point.excess() >= least)
            .collect();
        let groups = high.chunk_by(|a, b| segment(a) == segment(b));
        groups
            .filter_map(|group| {
                group
                    .iter()
                    .copied()
                    .max_by(|a, b| a.excess().total_cmp(&b.excess()))
            })
            .collect()
    }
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
        terms: &fit.reading().trend.terms,
        position: &position,
    }
    .layout(None, 1, Some(COARSE))
}
