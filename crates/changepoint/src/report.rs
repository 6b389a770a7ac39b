//! Turns the final fit into a [`Detection`]: rows for indices, the data's units, and uncertainty.

mod curve;

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::{
    Change, Cycle, Detection, FittedTrend, Options, Rule, Segment, Strategy, Warning,
    analysis::{Decision, Pick, statistics},
    baseline::Baseline,
    evidence::Local,
    fit::{Cells, Dependence, Explanation, Fit, Step},
    series::Series,
    strategy::PaperCurve,
    structure::Curve,
};

/// `Phi^-1(0.8)`.
const POWER_QUANTILE: f64 = 0.841_621_233_572_914_3;
/// A scan's maximum lies above its value at the true change, by about this much in the limit (the
/// mean of the larger of two exponentials with mean 2).
const SCAN_BONUS: f64 = 3.0;
/// The 5% point of Dickey and Fuller's `n * (1 - rho)`: below it a random walk cannot be ruled out.
const UNIT_ROOT: f64 = 14.0;

/// The result for a series in which nothing varies.
pub(crate) fn constant(options: &Options, series: &Series, average: Vec<f64>) -> Detection {
    let centre = series.centre + series.unit * series.values[0];
    let baseline = Baseline {
        centre,
        unit: 0.0,
        starts: Vec::new(),
        levels: vec![0.0],
        trend: Curve::none(series.rows),
        waves: Vec::new(),
        average,
    };
    Detection {
        rows: series.rows,
        missing: series.missing,
        alpha: options.alpha,
        min_gap: options.gap(),
        p_value: 1.0,
        changes: Vec::new(),
        segments: vec![Segment {
            rows: 0..series.rows,
            level: centre,
        }],
        detectable_shift: 0.0,
        model: None,
        level_is_mean: series.outliers.is_empty(),
        trend: None,
        cycles: Vec::new(),
        outliers: series.outliers.clone(),
        evidence: Vec::new(),
        warnings: if series.outliers.is_empty() {
            vec![Warning::Constant]
        } else {
            Vec::new()
        },
        baseline,
    }
}

pub(crate) fn describe(
    fit: &mut Fit<'_>,
    decision: Decision,
    paper: Option<PaperCurve>,
    average: Vec<f64>,
) -> Detection {
    let (options, series) = (fit.problem.options, &fit.problem.series);
    let dependence = Dependence::of(fit);
    let statistics = statistics(fit, dependence);
    let count = fit.explanation.count();
    let untouched = fit.explanation.steps == decision.explanation.steps;
    let p_value = |j: usize| {
        let own = Local::of_step(fit, j, count).p_value(fit.explanation.steps[j].at, statistics[j]);
        match count {
            1 if untouched => decision.p_value,
            // The scan that admitted it refitted the model, which is the sharper measure.
            _ if untouched && own > options.alpha => decision.last.min(options.alpha),
            _ => own.max(decision.p_value),
        }
    };
    let p_values: Vec<f64> = fit.explanation.found().map(p_value).collect();
    let evidence = match (paper, &decision.scan) {
        (Some(points), _) => curve::of_paper(fit, &points),
        (None, Some(scan)) if count == 0 => curve::of_scan(fit, scan),
        _ => curve::around_changes(fit, &statistics, dependence),
    };

    let pick = if options.strategy == Strategy::Auto {
        Pick::Median
    } else {
        Pick::Mode
    };
    let (steps, posteriors) = fit.relocated(pick, dependence);
    if options.rule == Rule::Calibrated && steps != fit.explanation.steps {
        fit.set_steps(steps);
    }
    let (explanation, variances) = (&fit.explanation, Cells::new(fit, false).shift_variances());
    let baseline = baseline(series, explanation, average);
    let quantile = StudentsT::new(0.0, 1.0, freedom(fit, dependence))
        .map_or(f64::NAN, |t| -t.inverse_cdf(0.5 * options.alpha));
    let changes =
        explanation
            .found()
            .zip(posteriors)
            .zip(p_values)
            .map(|((j, posterior), p_value)| {
                let (at, shift) = (explanation.steps[j].at, series.unit * explanation.shift(j));
                // A little of the uncertainty lies in the neighbours and the model, which are held fixed.
                let (low, high) = (
                    posterior.quantile(0.4 * options.alpha).min(at),
                    posterior.quantile(1.0 - 0.4 * options.alpha).max(at),
                );
                Change {
                    index: series.row(at),
                    index_interval: series.row(low - 1) + 1..=series.row(high),
                    level_before: baseline.level(series.row(at)) - shift,
                    shift,
                    margin: series.unit * quantile * (variances[j].1 * dependence.inflation).sqrt(),
                    p_value: p_value.max(f64::MIN_POSITIVE),
                    gradual: explanation.steps[j].gradual,
                }
            });
    let wanders = explanation.memories()
        < UNIT_ROOT * (1.0 + 0.5 * (count + explanation.trend.terms.len()) as f64)
        && explanation.loading < 0.2;
    let trend = &explanation.trend;
    Detection {
        changes: changes.collect(),
        p_value: decision.p_value.max(f64::MIN_POSITIVE),
        segments: segments(&baseline, series.rows),
        detectable_shift: series.unit * detectable_shift(fit, &decision, dependence),
        model: series
            .gaps
            .on_rows(&explanation.model)
            .rescaled(series.unit)
            .ok(),
        level_is_mean: series.outliers.is_empty() && explanation.model.noise().name() == "Gaussian",
        trend: (!trend.is_none()).then(|| FittedTrend {
            shape: trend.shape(),
            rise: series.unit * (trend.at((series.rows - 1) as f64) - trend.at(0.0)),
            bends: trend.bends(),
        }),
        cycles: explanation
            .waves
            .iter()
            .map(|wave| Cycle {
                period: wave.period,
                swing: series.unit * wave.swing(),
            })
            .collect(),
        evidence,
        warnings: wanders
            .then_some(Warning::NearRandomWalk)
            .into_iter()
            .chain(decision.doubt)
            .collect(),
        baseline,
        ..constant(options, series, Vec::new())
    }
}

fn baseline(series: &Series, explanation: &Explanation, average: Vec<f64>) -> Baseline {
    Baseline {
        centre: series.centre,
        unit: series.unit,
        starts: explanation
            .steps
            .iter()
            .map(|step| series.row(step.at))
            .collect(),
        levels: explanation.levels.clone(),
        trend: explanation.trend.clone(),
        waves: explanation.waves.clone(),
        average,
    }
}

fn segments(baseline: &Baseline, rows: usize) -> Vec<Segment> {
    let bounds = [0]
        .iter()
        .chain(&baseline.starts)
        .zip(baseline.starts.iter().chain([&rows]));
    let segment = |((&start, &end), level): ((&usize, &usize), &f64)| {
        let points = if baseline.trend.is_none() {
            1
        } else {
            (end - start).min(1000)
        };
        let row =
            |i: usize| start as f64 - 0.5 + (i as f64 + 0.5) / points as f64 * (end - start) as f64;
        let trend = (0..points).map(|i| baseline.trend.at(row(i))).sum::<f64>() / points as f64;
        Segment {
            rows: start..end,
            level: baseline.centre + baseline.unit * (level + trend),
        }
    };
    bounds.zip(&baseline.levels).map(segment).collect()
}

/// The degrees of freedom of a shift's standard error, which rests on the variance and the lags.
fn freedom(fit: &Fit<'_>, dependence: Dependence) -> f64 {
    let spare = fit
        .len()
        .saturating_sub(fit.explanation.levels.len())
        .max(1) as f64;
    (1.0 / (1.0 / spare + 4.0 * dependence.uncertainty)).max(4.0)
}

/// The smallest shift, in standard units, that would be found with 80% power in the middle of the
/// widest stretch that is searched.
fn detectable_shift(fit: &Fit<'_>, decision: &Decision, dependence: Dependence) -> f64 {
    let (problem, space) = (fit.problem, &fit.problem.space);
    let edges = [0]
        .iter()
        .chain(&space.known)
        .zip(space.known.iter().chain([&space.len]));
    let open = edges.flat_map(|(&left, &right)| {
        space
            .open(left, right)
            .into_iter()
            .map(move |range| (left..right, range))
    });
    let Some((window, range)) = open.max_by_key(|(_, range)| range.len()) else {
        return 0.0;
    };
    let at = range.start.midpoint(range.end - 1);
    let mut steps = fit.explanation.steps_where(|_| false);
    let j = steps.partition_point(|step| step.at < at);
    steps.insert(j, Step::new(at));
    let variance = Cells::with_steps(fit, &steps).shift_variances()[j].1 * dependence.inflation;

    let local = Local::new(problem, window, at, 1, fit.explanation.trend.terms.len());
    let of_scan = decision.scan.as_ref().and_then(|scan| {
        Some(
            scan.threshold
                + scan
                    .points
                    .iter()
                    .min_by_key(|point| point.at.abs_diff(at))?
                    .handicap,
        )
    });
    let threshold = of_scan.unwrap_or_else(|| local.boundary(problem.alpha())(at));
    let bonus = SCAN_BONUS
        * (4.0 * range.len() as f64 / space.len as f64)
            .min(1.0)
            .sqrt()
        * 0.6;
    let needed = ((threshold - bonus).max(0.5 * threshold).sqrt() + POWER_QUANTILE).powi(2);
    // The lags would absorb part of the shift; this inverts that loss.
    let doubt = (needed * dependence.uncertainty).min(50.0);
    let lasting = (variance
        * needed
        * if doubt > 1e-9 {
            doubt.exp_m1() / doubt
        } else {
            1.0
        })
    .sqrt();
    // In a persistent series the jump itself shows first.
    let jump_weight = fit.sums(fit.filter.order()..fit.len()).1 / fit.len() as f64
        * fit.filter.overshoot().map(|x| x * x).sum::<f64>();
    lasting.min(((3.0 * problem.penalty()).sqrt() + POWER_QUANTILE) / jump_weight.sqrt())
}
