//! Turns the final fit into a [`Detection`]: rows for indices, the data's units, and uncertainty.

mod curve;
mod detectable;

use charn_model::engine::vector;
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::{
    Change, Cycle, Detection, FittedTrend, Options, Rule, Segment, Strategy, Warning,
    analysis::{Decision, Pick},
    baseline::Baseline,
    evidence::Local,
    fit::{Cells, Dependence, Explanation, Fit},
    series::Series,
    strategy::PaperCurve,
    structure::Curve,
};

/// How much the variance of a shift grows because its place was chosen to suit the noise, and that
/// of a place because the scale is held fixed while it moves. `cargo xtask evaluate coverage`
/// measures the coverage that results.
const PLACED: f64 = 1.12;
const VOLATILE: f64 = 1.25;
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
    let statistics = fit.statistics(dependence);
    let count = fit.explanation.count();
    let untouched = fit.explanation.steps == decision.explanation.steps;
    let p_value = |j: usize| {
        let own = Local::of_step(fit, j, count).p_value(fit.explanation.steps[j].at, statistics[j]);
        match count {
            1 if untouched => decision.p_value,
            // The scan that admitted it refitted the model, which is the sharper measure.
            _ if untouched && own > options.alpha => decision.last.min(options.alpha),
            _ if untouched => own.max(decision.p_value),
            _ => own
                .max(decision.p_value)
                .max(fit.p_value_in_pairs(j, dependence)),
        }
    };
    let p_values: Vec<f64> = fit.explanation.found().map(p_value).collect();
    let evidence = match (paper, &decision.scan) {
        (Some(points), _) => curve::of_paper(fit, &points),
        (None, Some(scan)) if count == 0 => curve::of_scan(fit, scan),
        _ => curve::around_changes(fit, &statistics, dependence),
    };

    let held_fixed = if fit.explanation.model.scale().order() > 0 {
        VOLATILE
    } else {
        1.0
    };
    let pick = if options.strategy == Strategy::Auto {
        Pick::Median
    } else {
        Pick::Mode
    };
    let (steps, posteriors) = fit.relocated(
        pick,
        Dependence {
            inflation: dependence.inflation * held_fixed,
            ..dependence
        },
    );
    if options.rule == Rule::Calibrated && steps != fit.explanation.steps {
        // A move this small against its segments leaves every figure below as it is.
        let slight = |j: usize| {
            let (old, new) = (fit.explanation.steps[j], steps[j]);
            let room = fit
                .explanation
                .segment(j)
                .len()
                .min(fit.explanation.segment(j + 1).len());
            old.gradual == new.gradual && 1000 * old.at.abs_diff(new.at) <= room
        };
        if (0..steps.len()).all(slight) {
            fit.explanation.steps = steps;
        } else {
            fit.set_steps(steps);
        }
    }
    let (explanation, variances) = (&fit.explanation, Cells::new(fit, false).shift_variances());
    let mut baseline = baseline(series, explanation, average);
    let wanders = explanation.memories()
        < UNIT_ROOT * (1.0 + 0.5 * (count + explanation.trend.terms.len()) as f64)
        && explanation.loading < 0.25;
    if wanders || matches!(decision.doubt, Some(Warning::Sawtooth { .. })) {
        // The level that such a series would return to can lie anywhere; its average is at least seen.
        baseline.centre += series.unit * vector::sum(&fit.deviations) / fit.len() as f64;
    }
    let quantile = StudentsT::new(0.0, 1.0, freedom(fit, dependence))
        .map_or(f64::NAN, |t| -t.inverse_cdf(0.5 * options.alpha));
    let changes =
        explanation
            .found()
            .zip(posteriors)
            .zip(p_values)
            .map(|((j, posterior), p_value)| {
                let (at, shift) = (explanation.steps[j].at, series.unit * explanation.shift(j));

                let (low, high) = (
                    posterior.quantile(0.5 * options.alpha).min(at),
                    posterior.quantile(1.0 - 0.5 * options.alpha).max(at),
                );
                // A change that is held back by the gap at an end may lie anywhere beyond.
                let (space, last) = (&fit.problem.space, fit.len() - 1);
                let low = if at == space.gap && space.first < at {
                    1
                } else {
                    low
                };
                let high = if at + space.end_gap == fit.len() {
                    last
                } else {
                    high
                };
                Change {
                    index: series.row(at),
                    index_interval: series.row(low - 1) + 1..=series.row(high),
                    level_before: baseline.level(series.row(at)) - shift,
                    shift,
                    margin: series.unit
                        * quantile
                        * (variances[j].1 * dependence.inflation * PLACED).sqrt(),
                    p_value: p_value.max(f64::MIN_POSITIVE),
                    gradual: explanation.steps[j].gradual,
                }
            });
    let trend = &explanation.trend;
    Detection {
        changes: changes.collect(),
        p_value: decision.p_value.max(f64::MIN_POSITIVE),
        segments: segments(&baseline, series.rows),
        detectable_shift: series.unit * detectable::detectable_shift(fit, &decision, dependence),
        model: series
            .gaps
            .on_rows(&explanation.model)
            .rescaled(series.unit)
            .ok(),
        level_is_mean: series.outliers.is_empty() && explanation.model.noise().name() == "Gaussian",
        trend: (!trend.is_none()).then(|| FittedTrend {
            shape: trend.shape(),
            rise: series.unit * trend.rise(),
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
            .chain(
                decision
                    .doubt
                    .filter(|doubt| !wanders || *doubt != Warning::NearRandomWalk),
            )
            .collect(),
        baseline,
        ..constant(options, series, Vec::new())
    }
}

/// Keeps the `most` strongest changes, and only the boundaries that they and the `known` rows make.
/// The changes left out stay in the fit, so that they distort neither the model nor the others.
pub(crate) fn abridge(detection: &mut Detection, most: Option<usize>, known: &[usize]) {
    let (changes, warnings) = (&mut detection.changes, &mut detection.warnings);
    if let Some(most) = most.filter(|&most| most < changes.len()) {
        warnings.push(Warning::MoreChanges {
            found: changes.len(),
        });
        changes.sort_by(|a, b| {
            (b.shift / b.margin)
                .abs()
                .total_cmp(&(a.shift / a.margin).abs())
        });
        changes.truncate(most);
        changes.sort_by_key(Change::index);
    }
    let shown = |row: usize| {
        known.binary_search(&row).is_ok()
            || changes.binary_search_by_key(&row, Change::index).is_ok()
    };
    detection.segments.dedup_by(|next, last| {
        let hidden = !shown(next.rows.start);
        if hidden {
            last.rows.end = next.rows.end;
            let share = next.rows.len() as f64 / last.rows.len() as f64;
            last.level = (1.0 - share) * last.level + share * next.level;
        }
        hidden
    });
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
