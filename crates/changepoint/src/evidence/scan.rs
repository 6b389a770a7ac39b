//! The test for one more change, given an explanation.
//!
//! The standardized scores are put through the fitted autoregression. For a Gaussian model that
//! gives the series back; for any other it gives a series with the same persistence and tame
//! noise. That series is then tested as an autoregression with a possible jump in its intercept,
//! with more lags than the model has if the scores call for them. So the test holds its level
//! where the model is only roughly right.

use charn_model::engine::linear::Nested;

use super::{
    bootstrap,
    layout::{Design, Layout},
    regression::{Regression, statistic},
    tail::{Site, Tail},
    tilt,
};
use crate::{fit::Fit, problem::Space};

/// The charge for a lag here. It is below the BIC's, since a missed lag costs false alarms and a
/// needless one only a little power.
const LAG_CHARGE: f64 = 3.0;
const MOST_LAGS: usize = 24;
/// With more than this many lengths of the noise's memory, the tail approximation is accurate.
const LONG_ENOUGH: f64 = 300.0;
/// A longer series is bootstrapped as one of half this length that is as persistent for its length.
const LONGEST_DRAW: usize = 1024;

/// What the scores' own autocorrelation says about the model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dependence {
    /// How much the model understates the variance of a sum of scores; at least 1.
    pub inflation: f64,
    /// The squared relative error of `1 - sum(rho)`.
    pub uncertainty: f64,
}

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

/// The series of standardized scores, with the model's persistence.
struct Working<'a> {
    fit: &'a Fit<'a>,
    series: Vec<f64>,
    roots: Vec<f64>,
}

impl<'a> Working<'a> {
    fn new(fit: &'a Fit<'a>) -> Self {
        let roots: Vec<f64> = fit.weights.iter().map(|weight| weight.sqrt()).collect();
        let mut series: Vec<f64> = fit
            .scores
            .iter()
            .zip(&roots)
            .map(|(score, root)| score / root)
            .collect();
        let coefficients = fit.filter.coefficients();
        let order = coefficients.len();
        if order > 0 {
            // The first values have no lags: they enter at their own size, in units of a shock.
            let scale = roots[order] / fit.information.sqrt();
            let limit =
                4.0 * charn_model::engine::autoregression::autocovariances(coefficients)[0].sqrt();
            (0..order).for_each(|t| series[t] = (fit.deviations[t] * scale).max(-limit).min(limit));
            for t in order..series.len() {
                let past = coefficients.iter().rev().zip(&series[t - order..t]);
                series[t] = past.fold(series[t], |sum, (rho, x)| sum + rho * x);
            }
        }
        Self { fit, series, roots }
    }

    fn layout(&self, start: usize, scanning: bool) -> Layout {
        let (problem, explanation) = (self.fit.problem, &self.fit.explanation);
        let position = |index: usize| explanation.trend.position(problem.series.row(index) as f64);
        let steps = explanation.steps.iter().map(|step| step.at).collect();
        Design {
            space: &problem.space,
            steps,
            terms: &explanation.trend.terms,
            position: &position,
            roots: &self.roots,
        }
        .layout(start, scanning)
    }

    fn regress(&self, order: usize, scanning: bool) -> (Layout, Regression) {
        let (layout, mut regression) = (self.layout(order, scanning), Regression::default());
        regression.fit(&layout, &self.series, &self.roots, order);
        (layout, regression)
    }

    /// The number of lags: the model's if it was given, and otherwise at least one.
    fn order(&self) -> usize {
        let (own, n) = (self.fit.filter.order(), self.series.len());
        if self.fit.problem.selector.has_mean() {
            return own;
        }
        let (least, most) = (
            own.max(1),
            (n / 25).min((n as f64).cbrt() as usize + 1).min(MOST_LAGS),
        );
        if most <= least {
            return least;
        }
        let (layout, regression) = self.regress(most, false);
        let (mut gained, variance) = (0.0, regression.squares / regression.freedom);
        let gains = regression.system.rotated()[layout.terms..]
            .iter()
            .zip(1..)
            .map(|(part, order)| {
                gained += part * part / variance - LAG_CHARGE;
                (order, gained)
            });
        let chosen = gains
            .skip(least - 1)
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(least, |best| best.0);
        // Coefficients that go on past the first usually go on past the last that shows.
        if chosen > 1 {
            (chosen + 1).min(most)
        } else {
            chosen
        }
    }
}

fn lag_coefficients(system: &Nested, layout: &Layout) -> Vec<f64> {
    system.coefficients().split_off(layout.terms)
}

impl Dependence {
    pub const NONE: Self = Self {
        inflation: 1.0,
        uncertainty: 0.0,
    };

    pub fn of(fit: &Fit<'_>) -> Self {
        if fit.problem.selector.is_independent() && fit.problem.selector.trusts_every_value() {
            return Self::NONE;
        }
        let working = Working::new(fit);
        let (layout, regression) = working.regress(working.order(), false);
        let variance = regression.squares / regression.freedom;
        let loading = (1.0
            - lag_coefficients(&regression.system, &layout)
                .iter()
                .sum::<f64>())
        .max(1e-9);
        let uncertainty = variance * regression.system.variance(|k| f64::from(k >= layout.terms))
            / (loading * loading);
        // Near a unit root both loadings are near 0, and their ratio is noise.
        let ratio = if uncertainty < 0.1 {
            fit.explanation.loading / loading
        } else {
            1.0
        };
        Self {
            inflation: (variance * ratio * ratio).max(1.0),
            uncertainty,
        }
    }
}

impl Scan {
    /// Scans at significance `level`. Without `exact`, the tail approximation serves for any series.
    pub fn new(fit: &Fit<'_>, level: f64, exact: bool) -> Self {
        let working = Working::new(fit);
        let (layout, mut regression) = working.regress(working.order(), true);
        let (squares, freedom) = (regression.squares, regression.freedom);
        let (mut points, mut tail, mut last) = (Vec::new(), Tail::default(), None);
        regression.scan(&layout, |location| {
            let block = &layout.blocks[location.block];
            let follows = last
                .replace(location.block)
                .is_some_and(|last| layout.blocks[last].rows.end == block.rows.start);
            let rate = follows.then(|| block.weight / location.information);
            tail.0.push(Site {
                handicap: location.handicap,
                rate,
                count: 1.0,
            });
            points.push(Point {
                at: block.rows.end,
                statistic: statistic(location.gain, squares, freedom),
                handicap: location.handicap,
            });
        });
        let mut scan = Self {
            points,
            p_value: 1.0,
            threshold: f64::INFINITY,
        };
        scan.discount_rare_events(fit);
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
        let memories = fit.len() as f64 * loading
            / (loading + delay.abs()).max(1e-9)
            / (layout.segments.len() + layout.terms) as f64;
        // The bootstrap only raises a p-value, so one far above the level needs none.
        let doubtful =
            !lags.is_empty() && memories < LONG_ENOUGH && scan.p_value < (3.0 * level).max(0.2);
        if exact && doubtful && layout.segments.len() < 32 {
            let seed = fit.problem.options.seed;
            let (p_value, threshold) = if fit.len() <= LONGEST_DRAW {
                bootstrap::calibrate(&layout, &working.roots, &lags, observed, level, seed)
            } else {
                let (layout, roots) = shortened(fit);
                let rho = (-memories * (layout.segments.len() + layout.terms) as f64
                    / roots.len() as f64)
                    .exp();
                bootstrap::calibrate(&layout, &roots, &[rho], observed, level, seed)
            };
            (scan.p_value, scan.threshold) =
                (scan.p_value.max(p_value), scan.threshold.max(threshold));
        }
        scan
    }

    /// Among rare events a few in a row look like many standard errors, and are not.
    fn discount_rare_events(&mut self, fit: &Fit<'_>) {
        let explanation = &fit.explanation;
        for peak in self.peaks(fit, 3.0) {
            let segment = explanation.segment(explanation.segment_at(peak.at));
            let Some(bound) = tilt::bound(fit, &[segment.start, peak.at, segment.end]) else {
                return;
            };
            let factor = (bound / peak.statistic).min(1.0);
            self.points
                .iter_mut()
                .filter(|point| segment.contains(&point.at))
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
        let segment = |point: &Point| fit.explanation.segment_at(point.at);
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

/// The layout and the root weights of the same scan on a short series.
fn shortened(fit: &Fit<'_>) -> (Layout, Vec<f64>) {
    let (len, space) = (LONGEST_DRAW / 2, &fit.problem.space);
    let scaled = |index: usize| index * len / space.len;
    let mut steps: Vec<usize> = fit
        .explanation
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
    let (roots, position) = (vec![1.0; len], |index: usize| {
        2.0 * index as f64 / len as f64 - 1.0
    });
    let layout = Design {
        space: &space,
        steps,
        terms: &fit.explanation.trend.terms,
        position: &position,
        roots: &roots,
    }
    .layout(1, true);
    (layout, roots)
}
