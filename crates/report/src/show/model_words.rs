//! The model in plain words, with each technical name in brackets.

use charn_changepoint::Warning;
use charn_model::engine::TWO_MODES;

use super::phrases::{apart, places, precision, stretch};
use crate::finding::Finding;
use crate::kit::number::{Precision, count, list, significant};
use crate::model::{
    Cycle, Family, Habit, LevelKind, ModelSummary, Scale, TrendShape, TrendSummary, Values,
};
use crate::place::row_name;
use crate::study::Study;

/// The text dates so many spikes and pulses. The JSON has all.
const NAMED_SPIKES: usize = 6;
/// Cycles that have a name, by their length in hours.
const NAMED_CYCLES: [(f64, &str); 4] = [
    (1.0, "an hourly"),
    (24.0, "a daily"),
    (168.0, "a weekly"),
    (8766.0, "a yearly"),
];

pub fn describe(study: &Study, finding: &Finding) -> String {
    let Some(model) = &finding.model else {
        return String::new();
    };
    let mut sentences = Vec::new();
    if let Some(method) = study.method {
        sentences.push(format!("{method} takes the values to be independent and of steady spread; if they are not, expect false alarms"));
    }
    sentences.extend(values(model));
    sentences.extend(
        model
            .trend
            .iter()
            .map(|fitted| trend(finding, fitted, model.transform)),
    );
    sentences.extend(model.cycles.iter().map(cycle));
    sentences.extend(model.slow_component.iter().map(|slow| {
        format!(
            "Allowed for a slow drift, which swings by {}; levels are local",
            significant(slow.swing, 2)
        )
    }));
    if !model.surges.is_empty() {
        let (jumps, rows) = (
            count(model.surges.len(), "jump"),
            places(finding, model.surges.iter()),
        );
        sentences.push(format!("Allowed for {jumps} that faded again, at {rows}"));
    }
    sentences.extend(model.habit.iter().map(|own| habit(finding, own)));
    if let (Some(mean), Some(scale), Some(noise)) = (&model.mean, &model.scale, &model.noise) {
        sentences.push(memory(mean));
        let size = size(finding, model, scale);
        // There the Gaussian family only stands for taking means.
        sentences.push(
            if model.values != Values::Continuous && noise.name == "Gaussian" {
                format!("The noise {size}")
            } else {
                let of = if model.transform == Scale::Log {
                    " of the logarithm"
                } else {
                    ""
                };
                format!("The noise{of} {} and {size}", shape(noise))
            },
        );
    }
    sentences.extend(skipped(finding, model));
    sentences.push(level(finding, model));
    sentences.join(". ") + "."
}

/// The values that were set aside: spikes, and pulses of a few in a row.
fn skipped(finding: &Finding, model: &ModelSummary) -> impl Iterator<Item = String> {
    let rows = Vec::from_iter(model.outliers.iter().map(|outlier| outlier.place.index));
    let (spikes, pulses): (Vec<_>, Vec<_>) = rows
        .chunk_by(|a, b| a + 1 == *b)
        .partition(|run| run.len() == 1);
    let when = |run: &&[usize]| match **run {
        [first, .., last] => stretch(finding, first, last),
        _ => row_name(&finding.labels, run[0]),
    };
    let sentence = |(runs, noun): (Vec<&[usize]>, &str)| {
        (!runs.is_empty()).then(|| {
            format!(
                "Skipped {}, at {}",
                count(runs.len(), noun),
                list(runs.iter().map(when), NAMED_SPIKES)
            )
        })
    };
    [(spikes, "isolated spike"), (pulses, "short pulse")]
        .map(sentence)
        .into_iter()
        .flatten()
}

/// What kind of numbers the series holds, and the scale that was used.
fn values(model: &ModelSummary) -> Option<String> {
    let kind = match model.values {
        Values::Continuous => None,
        Values::Counts => Some("The values are counts"),
        Values::TwoValued => Some("The series takes only two values"),
        Values::OftenZero => Some("Many values are exactly zero"),
    };
    let scale = match model.transform {
        Scale::None => None,
        Scale::Log => Some("The logarithm was modelled, so moves count in proportion to the level"),
        Scale::Root => {
            Some("Their square root was modelled, since the spread grows with the level")
        }
    };
    let kind = kind.or((model.transform == Scale::Root)
        .then_some("The values are multiples of one amount, as counts are"));
    Some(Vec::from_iter(kind.into_iter().chain(scale)).join(". ")).filter(|text| !text.is_empty())
}

fn trend(finding: &Finding, trend: &TrendSummary, scale: Scale) -> String {
    let shape = match trend.shape {
        TrendShape::MovingAverage => return "A moving average was subtracted".into(),
        TrendShape::Linear if scale == Scale::Log => "a trend at a steady rate".into(),
        TrendShape::Linear => "a straight trend".into(),
        TrendShape::Curved => "a curved trend".into(),
        TrendShape::Bent => format!(
            "a trend that bends at {}",
            places(finding, trend.bends.iter())
        ),
    };
    let side = if trend.rise < 0.0 { "lower" } else { "higher" };
    format!(
        "Allowed for {shape}, which ends {} {side} than it starts",
        significant(trend.rise.abs(), 3)
    )
}

fn cycle(cycle: &Cycle) -> String {
    let is_as_long = |hours: f64| {
        cycle
            .seconds
            .is_some_and(|seconds| (seconds / 3600.0 / hours - 1.0).abs() < 0.02)
    };
    let name = NAMED_CYCLES
        .iter()
        .find(|(hours, _)| is_as_long(*hours))
        .map(|(_, name)| *name);
    let length = match (cycle.period * 10.0).round() / 10.0 {
        // Sparse times can show a cycle that is shorter than their steps.
        ..2.0 => String::new(),
        rows => format!(" of {rows} rows"),
    };
    format!(
        "Allowed for {} cycle{length}, which swings by {}",
        name.unwrap_or("a"),
        significant(cycle.swing, 2)
    )
}

fn habit(finding: &Finding, habit: &Habit) -> String {
    let levels = [habit.usual, habit.other];
    let [usual, other] = apart(
        levels,
        Precision::digits(
            levels[0]
                .abs()
                .min(levels[1].abs())
                .max(0.01 * (levels[1] - levels[0]).abs()),
            2,
        ),
    );
    let rows = habit.span[1] - habit.span[0];
    let when = match habit.span.map(|row| row_name(&finding.labels, row)) {
        [first, last] if 4 * rows < 3 * finding.n => format!(" from about {first} to {last} only"),
        _ => String::new(),
    };
    format!(
        "It has a habit{when}, which is not listed: {} it leaves about {usual} for about {other}, once in some {} rows and typically for {}",
        count(habit.count, "time"),
        significant(rows as f64 / habit.count as f64, 2),
        count(habit.rows, "row")
    )
}

fn memory(mean: &Family) -> String {
    let linear = mean.name.starts_with("AR");
    let pull: f64 = mean
        .parameters
        .iter()
        .map(charn_model::Parameter::value)
        .sum();
    let way = match pull {
        _ if mean.parameters.is_empty() => {
            return "Values do not follow the ones before them".into();
        }
        0.95.. if linear => "stays very close to",
        0.5.. if linear => "tends to stay near",
        0.05.. if linear => "partly follows",
        ..-0.05 if linear => "tends to swing away from",
        _ => "depends on",
    };
    format!("Each value {way} the ones before it ({})", mean.name)
}

fn shape(noise: &Family) -> String {
    let words = match (noise.name.as_str(), noise.parameter("skew")) {
        (_, Some(0.0..)) => "reaches further up than down",
        (_, Some(_)) => "reaches further down than up",
        ("Gaussian", _) => "is bell-shaped",
        (TWO_MODES, _) => "falls near one of two values",
        ("Student" | "Laplace", _) => "has occasional large values",
        _ => "has a shape of its own",
    };
    format!("{words} ({})", noise.name)
}

fn size(finding: &Finding, model: &ModelSummary, scale: &Family) -> String {
    match &scale.parameters[..] {
        _ if !model.scale_breaks.is_empty() => format!(
            "changes its size at {}",
            places(finding, model.scale_breaks.iter())
        ),
        [variance] => match (model.transform, variance.value().sqrt()) {
            (Scale::None, sd) => format!(
                "keeps a steady size (standard deviation {})",
                significant(sd, 2)
            ),
            (Scale::Log, sd) => format!(
                "keeps a steady share of the level (about {}%)",
                significant(100.0 * sd, 2)
            ),
            (Scale::Root, _) => "keeps a steady size on that scale".into(),
        },
        _ => format!("comes in calm and wild spells ({})", scale.name),
    }
}

fn level(finding: &Finding, model: &ModelSummary) -> String {
    let meaning = match model.level {
        LevelKind::Mean => "the mean",
        LevelKind::RobustCentre if model.transform == Scale::Log => {
            "the typical value, a geometric mean"
        }
        LevelKind::RobustCentre => "the typical value, which extremes do not move",
    };
    match &finding.segments[..] {
        [only] if model.course.is_none() && !finding.warns_of(&Warning::NearRandomWalk) => format!(
            "The level, {}, is {meaning}",
            precision(finding).show(only.level)
        ),
        _ => format!("The level is {meaning}"),
    }
}
