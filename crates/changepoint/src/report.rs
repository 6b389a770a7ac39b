//! Turns what was measured into a [`Detection`]: rows for indices, and the data's units.

use charn_model::engine::vector;

use crate::{
    Candidate, Change, Cycle, Detection, FittedTrend, Segment, Warning,
    decide::Compared,
    detection::Baseline,
    measure::{Measured, MeasuredStep},
    prepare::{Problem, Series},
    reading::Reading,
};

/// The result for a series in which nothing varies.
pub(crate) fn constant(problem: &Problem<'_>) -> Detection {
    let series = problem.series;
    let reading = Reading {
        steps: Vec::new(),
        levels: vec![series.values[0]],
        ..Reading::blank(problem, &[])
    };
    let warnings = Vec::from_iter(series.outliers.is_empty().then_some(Warning::Constant));
    of_reading(problem, &reading, 0.0, warnings)
}

pub(crate) fn describe(measured: Measured<'_>) -> Detection {
    let (problem, reading) = (measured.fit.problem(), measured.fit.reading());
    let series = problem.series;
    // The level that a wandering series would return to can lie anywhere; its average is at least seen.
    let offset = if measured.wanders {
        vector::sum(&measured.fit.rows().deviations) / series.len() as f64
    } else {
        0.0
    };
    let detection = of_reading(problem, reading, offset, measured.warnings);
    let change = |measured: &MeasuredStep| {
        let (step, shift) = (
            reading.steps[measured.step],
            series.unit * measured.shift.size,
        );
        Change {
            index: series.row(step.at),
            index_interval: series.row(measured.interval.start() - 1) + 1
                ..=series.row(*measured.interval.end()),
            level_before: detection.level(series.row(step.at)) - shift,
            shift,
            margin: series.unit * measured.shift.margin(problem.options.alpha),
            p_value: measured.p_value.max(f64::MIN_POSITIVE),
            gradual: step.gradual,
        }
    };
    Detection {
        p_value: measured.p_value,
        tests: measured.tests,
        candidates: measured
            .candidates
            .iter()
            .map(|compared| candidate(series, compared))
            .collect(),
        changes: measured.changes.iter().map(change).collect(),
        detectable_shift: series.unit * measured.detectable_shift,
        model: series
            .gaps
            .on_rows(&reading.model)
            .rescaled(series.unit)
            .ok(),
        evidence: measured.evidence,
        ..detection
    }
}

/// The levels, trend and cycles of `reading`, raised by `offset`, with no evidence for any of them.
fn of_reading(
    problem: &Problem<'_>,
    reading: &Reading,
    offset: f64,
    warnings: Vec<Warning>,
) -> Detection {
    let (options, series) = (problem.options, problem.series);
    let baseline = Baseline {
        centre: series.centre + series.unit * offset,
        unit: series.unit,
        starts: reading
            .steps
            .iter()
            .map(|step| series.row(step.at))
            .collect(),
        levels: reading.levels.clone(),
        trend: reading.trend.clone(),
        waves: reading.waves.clone(),
        average: series.average.clone(),
    };
    let cycles = reading.waves.iter().map(|wave| Cycle {
        period: wave.period,
        swing: series.unit * wave.swing(),
    });
    Detection {
        rows: series.rows,
        missing: series.missing,
        alpha: options.alpha,
        min_gap: options.gap(),
        p_value: 1.0,
        tests: Vec::new(),
        candidates: Vec::new(),
        changes: Vec::new(),
        segments: segments(&baseline, series.rows),
        detectable_shift: 0.0,
        model: None,
        level_is_mean: series.outliers.is_empty() && reading.model.noise().name() == "Gaussian",
        trend: trend(problem, reading),
        cycles: cycles.collect(),
        outliers: series.outliers.clone(),
        evidence: Vec::new(),
        warnings: [warnings, series.warnings.clone()].concat(),
        baseline,
    }
}

fn candidate(series: &Series, compared: &Compared) -> Candidate {
    let (reading, model) = (&compared.reading, &compared.reading.model);
    Candidate {
        changes: reading
            .found()
            .map(|j| series.row(reading.steps[j].at))
            .collect(),
        trend: reading.trend.shape(),
        periods: reading.waves.iter().map(|wave| wave.period).collect(),
        families: [
            model.mean().name(),
            model.scale().name(),
            model.noise().name(),
        ],
        score: compared.score,
        fate: compared.fate,
    }
}

fn trend(problem: &Problem<'_>, reading: &Reading) -> Option<FittedTrend> {
    if let [first, .., last] = problem.series.average[..] {
        return Some(FittedTrend {
            shape: problem.options.trend,
            rise: last - first,
            bends: Vec::new(),
        });
    }
    (!reading.trend.is_none()).then(|| FittedTrend {
        shape: reading.trend.shape(),
        rise: problem.series.unit * reading.trend.rise(),
        bends: reading.trend.bends(),
    })
}

fn segments(baseline: &Baseline, rows: usize) -> Vec<Segment> {
    let starts = [0].iter().chain(&baseline.starts);
    let ends = baseline.starts.iter().chain([&rows]);
    let segment = |(&start, &end): (&usize, &usize)| Segment {
        rows: start..end,
        level: baseline.mean_level(start..end),
    };
    starts.zip(ends).map(segment).collect()
}
