//! Turns what was measured into a [`Detection`]: rows for indices, and the data's units.

mod levels;
mod others;

use std::f64::consts::LN_2;

use charn_model::engine::vector;
pub(crate) use others::with_others;

use crate::{
    Candidate, Change, Cycle, Detection, FittedTrend, Habit, Segment, Transformed, Warning,
    detection::Baseline,
    measure::{Compared, Measured, MeasuredStep},
    prepare::{Problem, Scale, Series},
    reading::Reading,
};

/// A detectable shift of so many times the range of the values says only that none is assured.
const UNREAL: f64 = 100.0;

/// The result for a series in which nothing varies.
pub(crate) fn constant(problem: &Problem<'_>) -> Detection {
    let series = problem.series;
    let reading = Reading {
        steps: Vec::new(),
        levels: vec![series.values[0]],
        ..Reading::blank(problem, &[])
    };
    let warnings = Vec::from_iter(series.outliers.is_empty().then_some(Warning::Constant));
    of_reading(problem, &reading, Baseline::new(series, &reading), warnings)
}

pub(crate) fn describe(measured: Measured<'_>) -> Detection {
    let (problem, reading) = (measured.fit.problem(), measured.fit.reading());
    let series = problem.series;
    let baseline = levels::baseline(&measured.fit);
    let changes = measured
        .changes
        .iter()
        .map(|step| change(problem, reading, &baseline, step))
        .collect();
    let detectable_shift = detectable(series, reading, &baseline, measured.detectable_shift);
    let detection = of_reading(problem, reading, baseline, measured.warnings);
    Detection {
        p_value: measured.p_value,
        tests: measured.tests,
        candidates: measured
            .candidates
            .iter()
            .map(|compared| candidate(series, compared))
            .collect(),
        changes,
        detectable_shift,
        model: series
            .gaps
            .on_rows(&reading.model)
            .rescaled(series.unit)
            .ok(),
        evidence: measured.evidence,
        surges: measured.surges.iter().map(|&at| series.row(at)).collect(),
        habit: measured.habit.map(|habit| {
            let [usual, other] = habit
                .levels
                .map(|height| series.scale.undo(series.centre + series.unit * height));
            Habit {
                usual,
                other,
                count: habit.count,
                rows: habit.length,
                span: habit
                    .span
                    .map(|share| (share * (series.rows - 1) as f64) as usize),
            }
        }),
        ..detection
    }
}

/// A detectable shift of this `size` in the data's units. On a scale that bends, it counts for less the
/// higher the series is there.
fn detectable(series: &Series, reading: &Reading, baseline: &Baseline, size: f64) -> f64 {
    let middle = &series.values[2 * series.len() / 5..3 * series.len() / 5];
    let level = match series.average[..] {
        [] => series.centre + series.unit * vector::sum(middle) / middle.len() as f64,
        _ => middle_level(series, reading, baseline),
    };
    let shift = series.scale.distance(level, series.unit * size);
    if shift > UNREAL * (series.given.highest - series.given.lowest) {
        return f64::INFINITY;
    }
    shift.max(series.given.resolution)
}

fn change(
    problem: &Problem<'_>,
    reading: &Reading,
    baseline: &Baseline,
    measured: &MeasuredStep,
) -> Change {
    let (series, j) = (problem.series, measured.step);
    let (step, size) = (reading.steps[j], series.unit * measured.shift.size);
    let (index, margin) = (
        series.row(step.middle()),
        series.unit * measured.shift.margin(problem.options.alpha),
    );
    let in_units = |shift: f64| {
        series
            .scale
            .distance(baseline.scaled(j, index) + 0.5 * size, shift)
    };
    let (before, whole) = (
        baseline.raised(j, index, 0.0),
        in_units(size) + baseline.offsets[j + 1] - baseline.offsets[j],
    );
    // Beside a slow movement, a ramp is told from the level at its start to that at its end.
    let ends = [series.row(step.at - 1), series.row(step.end())].map(|row| baseline.level(row));
    let is_told_whole =
        step.is_ramp() && reading.slow.heights().is_some() && (ends[1] - ends[0]) * whole > 0.0;
    let (before, whole) = if is_told_whole {
        (ends[0], ends[1] - ends[0])
    } else {
        (before, whole)
    };
    let (level_before, shift) =
        match [before, before + whole].map(|level| levels::possible(series, level)) {
            [from, to] if [from, to] == [before, before + whole] => (before, whole),
            [from, to] if from != to => (from, to - from),
            // Both lie beyond the same end of the values.
            [edge, _] => {
                let range = series.given.highest - series.given.lowest;
                let shift = whole.clamp(-range, range);
                (
                    if (edge > before) == (shift > 0.0) {
                        edge
                    } else {
                        edge - shift
                    },
                    shift,
                )
            }
        };
    let factor = Some(shift / in_units(size))
        .filter(|factor| factor.is_normal())
        .unwrap_or(1.0);
    let ends = [size - margin, size + margin].map(|end| factor * in_units(end));
    Change {
        index,
        index_interval: series.rows_of(&measured.interval),
        level_before,
        shift,
        shift_interval: ends[0].min(ends[1])..=ends[0].max(ends[1]),
        relative_shift: (series.given.are_positive() && level_before > 0.0)
            .then(|| shift / level_before),
        p_value: measured.p_value.max(f64::MIN_POSITIVE),
        gradual: step.is_ramp() || step.is_gradual(),
        ramp: step
            .is_ramp()
            .then(|| series.row(step.at + step.tail())..=series.row(step.end() - step.tail())),
        firm: measured.firm,
        half_undone: step
            .lifetime()
            .map(|lifetime| step.end() + (LN_2 * lifetime as f64) as usize)
            .filter(|&at| at < series.len())
            .map(|at| series.row(at)),
    }
}

/// The level in the middle of the series, on the scale that was modelled.
fn middle_level(series: &Series, reading: &Reading, baseline: &Baseline) -> f64 {
    baseline.scaled(
        reading.segment_at(series.len() / 2),
        series.row(series.len() / 2),
    )
}

/// The levels, curves and cycles of `reading`, with no evidence for any of them.
fn of_reading(
    problem: &Problem<'_>,
    reading: &Reading,
    baseline: Baseline,
    warnings: Vec<Warning>,
) -> Detection {
    let (options, series) = (problem.options, problem.series);
    let level = middle_level(series, reading, &baseline);
    let swing = |low: f64, high: f64| {
        series.scale.distance(
            level + series.unit * low.midpoint(high),
            series.unit * (high - low),
        )
    };
    let cycles = reading.waves.iter().map(|wave| {
        let (low, high) = wave.extremes();
        Cycle {
            period: wave.rows,
            seconds: series.clock.seconds.map(|tick| tick * wave.dial.period),
            swing: swing(low, high),
        }
    });
    let slow_swing = reading.slow.heights().map(|heights| {
        let ((low, high), middle) = (vector::extremes(heights), heights[series.len() / 2]);
        swing(low - middle, high - middle)
    });
    let is_centred = reading.model.noise().name() == "Gaussian" || reading.has_two_modes();
    Detection {
        rows: series.rows,
        missing: series.missing,
        alpha: options.alpha,
        min_gap: options.gap(),
        p_value: 1.0,
        tests: Vec::new(),
        candidates: Vec::new(),
        changes: Vec::new(),
        other_changes: Vec::new(),
        looked_for: options.looked_for(),
        row_seconds: series.clock.seconds,
        segments: segments(series, reading, &baseline),
        detectable_shift: 0.0,
        resolution: series.given.resolution,
        model: None,
        level_is_mean: series.outliers.is_empty()
            && match series.scale {
                Scale::Own => is_centred,
                Scale::Log => false,
                Scale::Root(_) => true,
            },
        transformed: match series.scale {
            Scale::Own => Transformed::None,
            Scale::Log => Transformed::Log,
            Scale::Root(_) => Transformed::Root,
        },
        value_kind: series.given.kind,
        slow_swing,
        surges: Vec::new(),
        habit: None,
        trend: trend(problem, reading, &baseline),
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
            .map(|j| series.row(reading.steps[j].middle()))
            .collect(),
        trend: reading.trend.shape(),
        periods: reading.waves.iter().map(|wave| wave.rows).collect(),
        slow: compared.drifts,
        families: [
            model.mean().name(),
            model.scale().name(),
            model.noise().name(),
        ],
        score: compared.score,
        fate: compared.fate,
    }
}

fn trend(problem: &Problem<'_>, reading: &Reading, baseline: &Baseline) -> Option<FittedTrend> {
    let series = problem.series;
    // On a scale that bends, the trend moves each segment by its own amount.
    let within = |j: usize| {
        let edge = |j: usize| match j {
            0 => 0,
            _ => reading
                .steps
                .get(j - 1)
                .map_or(series.rows - 1, |step| series.row(step.middle())),
        };
        let rise =
            series.unit * (reading.trend.at(edge(j + 1) as f64) - reading.trend.at(edge(j) as f64));
        series
            .scale
            .distance(baseline.scaled(j, edge(j)) + 0.5 * rise, rise)
    };
    let (shape, rise) = match series.average[..] {
        [first, .., last] => (
            problem.options.trend,
            series
                .scale
                .distance(baseline.scaled(0, 0) + 0.5 * (last - first), last - first),
        ),
        _ if reading.trend.is_none() => return None,
        _ => (
            reading.trend.shape(),
            (0..reading.levels.len()).map(within).sum(),
        ),
    };
    Some(FittedTrend {
        shape,
        rise,
        bends: reading.trend.bends(),
    })
}

/// They meet at the middle of each ramp.
fn segments(series: &Series, reading: &Reading, baseline: &Baseline) -> Vec<Segment> {
    let end = |j: usize| series.row(reading.halfway(j));
    let segment = |j: usize| Segment {
        rows: j.checked_sub(1).map_or(0, end)..end(j),
        level: levels::possible(
            series,
            baseline.mean_level(j, levels::plateau(series, reading, j)),
        ),
    };
    (0..reading.levels.len()).map(segment).collect()
}
