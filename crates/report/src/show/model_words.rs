//! The model in plain words, with each technical name in brackets.

use charn_table::Axis;

use super::phrases::{places, precision};
use crate::finding::Finding;
use crate::kit::number::{count, significant};
use crate::model::{Family, LevelKind, ModelSummary, TrendShape, TrendSummary};
use crate::study::Study;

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
    sentences.extend(model.trend.iter().map(|fitted| trend(finding, fitted)));
    sentences.extend(
        model
            .cycles
            .iter()
            .map(|fitted| cycle(finding, fitted.period, fitted.swing)),
    );
    if let (Some(mean), Some(scale), Some(noise)) = (&model.mean, &model.scale, &model.noise) {
        sentences.push(memory(mean));
        sentences.push(format!(
            "The noise {} and {}",
            shape(noise),
            size(finding, model, scale)
        ));
    }
    if !model.outliers.is_empty() {
        let rows = places(finding, model.outliers.iter().map(|outlier| &outlier.place));
        sentences.push(format!(
            "Skipped {}, at {rows}",
            count(model.outliers.len(), "isolated spike")
        ));
    }
    sentences.push(level(finding, model));
    sentences.join(". ") + "."
}

fn trend(finding: &Finding, trend: &TrendSummary) -> String {
    let shape = match trend.shape {
        TrendShape::MovingAverage => return "A moving average was subtracted".into(),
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

fn cycle(finding: &Finding, period: f64, swing: f64) -> String {
    let (labels, last) = (&finding.labels, finding.n - 1);
    let hours = period * (labels.position(last) - labels.position(0)) / last as f64 / 3600.0;
    let named = NAMED_CYCLES
        .iter()
        .find(|(length, _)| labels.axis() == Axis::Date && (hours / length - 1.0).abs() < 0.02);
    format!(
        "Allowed for {} cycle of {} rows, which swings by {}",
        named.map_or("a", |(_, name)| name),
        (period * 10.0).round() / 10.0,
        significant(swing, 2)
    )
}

fn memory(mean: &Family) -> String {
    let linear = mean.name.starts_with("AR");
    let pull: f64 = mean
        .parameters
        .iter()
        .map(charn_model::Parameter::value)
        .sum();
    let habit = match pull {
        _ if mean.parameters.is_empty() => {
            return "Values do not follow the ones before them".into();
        }
        0.95.. if linear => "stays very close to",
        0.5.. if linear => "tends to stay near",
        0.05.. if linear => "partly follows",
        ..-0.05 if linear => "tends to swing away from",
        _ => "depends on",
    };
    format!("Each value {habit} the ones before it ({})", mean.name)
}

fn shape(noise: &Family) -> String {
    let words = match (noise.name.as_str(), noise.parameter("skew")) {
        (_, Some(0.0..)) => "reaches further up than down",
        (_, Some(_)) => "reaches further down than up",
        ("Gaussian", _) => "is bell-shaped",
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
        [variance] => format!(
            "keeps a steady size (standard deviation {})",
            significant(variance.value().sqrt(), 2)
        ),
        _ => format!("comes in calm and wild spells ({})", scale.name),
    }
}

fn level(finding: &Finding, model: &ModelSummary) -> String {
    let meaning = match model.level {
        LevelKind::Mean => "the mean",
        LevelKind::RobustCentre => "the typical value, which extremes do not move",
    };
    match &finding.segments[..] {
        [only] if model.trend.is_none() => format!(
            "The level, {}, is {meaning}",
            precision(finding).show(only.level)
        ),
        _ => format!("The level is {meaning}"),
    }
}
