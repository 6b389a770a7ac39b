//! Turns what was measured into a [`Detection`]: rows for indices, and the data's units.

use charn_model::engine::vector;

use crate::{
    Change, Cycle, Detection, FittedTrend, Options, Segment, Warning,
    detection::Baseline,
    measure::{Measured, MeasuredStep},
    prepare::Series,
    reading::{Curve, Reading},
};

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
        tests: Vec::new(),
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

pub(crate) fn describe(measured: Measured<'_>, average: Vec<f64>) -> Detection {
    let Measured {
        fit,
        wanders,
        doubt,
        ..
    } = measured;
    let (options, series, reading) = (fit.problem().options, fit.problem().series, fit.reading());
    let mut baseline = baseline(series, reading, average);
    if wanders || matches!(doubt, Some(Warning::Sawtooth { .. })) {
        // The level that such a series would return to can lie anywhere; its average is at least seen.
        baseline.centre += series.unit * vector::sum(&fit.rows().deviations) / series.len() as f64;
    }
    let change = |measured: &MeasuredStep| {
        let (step, shift) = (
            reading.steps[measured.step],
            series.unit * measured.shift.size,
        );
        Change {
            index: series.row(step.at),
            index_interval: series.row(measured.interval.start() - 1) + 1
                ..=series.row(*measured.interval.end()),
            level_before: baseline.level(series.row(step.at)) - shift,
            shift,
            margin: series.unit * measured.shift.margin(options.alpha),
            p_value: measured.p_value.max(f64::MIN_POSITIVE),
            gradual: step.gradual,
        }
    };
    let cycles = reading.waves.iter().map(|wave| Cycle {
        period: wave.period,
        swing: series.unit * wave.swing(),
    });
    let mut warnings = Vec::from_iter(
        wanders
            .then_some(Warning::NearRandomWalk)
            .into_iter()
            .chain(doubt),
    );
    warnings.dedup();
    Detection {
        rows: series.rows,
        missing: series.missing,
        alpha: options.alpha,
        min_gap: options.gap(),
        p_value: measured.p_value,
        tests: measured.tests,
        changes: measured.changes.iter().map(change).collect(),
        segments: segments(&baseline, series.rows),
        detectable_shift: series.unit * measured.detectable_shift,
        model: series
            .gaps
            .on_rows(&reading.model)
            .rescaled(series.unit)
            .ok(),
        level_is_mean: series.outliers.is_empty() && reading.model.noise().name() == "Gaussian",
        trend: (!reading.trend.is_none()).then(|| FittedTrend {
            shape: reading.trend.shape(),
            rise: series.unit * reading.trend.rise(),
            bends: reading.trend.bends(),
        }),
        cycles: cycles.collect(),
        outliers: series.outliers.clone(),
        evidence: measured.evidence,
        warnings,
        baseline,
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

fn baseline(series: &Series, reading: &Reading, average: Vec<f64>) -> Baseline {
    Baseline {
        centre: series.centre,
        unit: series.unit,
        starts: reading
            .steps
            .iter()
            .map(|step| series.row(step.at))
            .collect(),
        levels: reading.levels.clone(),
        trend: reading.trend.clone(),
        waves: reading.waves.clone(),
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
