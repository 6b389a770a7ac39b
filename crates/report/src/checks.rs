//! Checks of what the model leaves unexplained.

use charn_changepoint::vocabulary::Vocabulary;
use charn_changepoint::{Detection, ValueKind};
use charn_model::diagnostics::{Diagnostic, arch_effects, ljung_box, shapiro_wilk};
use charn_model::{Error, Model};

use crate::kit::number::count;

/// The usual number of lags for a portmanteau test; a short series gets one for five values.
const LAGS: usize = 10;

/// A test of the residuals, in words for a report.
#[derive(Clone, Debug)]
pub struct Check {
    pub question: &'static str,
    pub test: String,
    pub p_value: f64,
    /// What a small p-value means for the result.
    pub failure: String,
}

/// The checks that the series allows.
pub fn of_residuals(detection: &Detection, values: &[f64], words: &Vocabulary<'_>) -> Vec<Check> {
    let Some(model) = detection.model() else {
        return Vec::new();
    };
    let Ok(residuals) = standardized(detection, model, values) else {
        return Vec::new();
    };
    let (fitted, lags) = (
        model.mean().parameters().len(),
        (values.len() / 5).clamp(1, LAGS),
    );
    let check = |question, test, result: Result<Diagnostic, Error>, failure: &str| {
        Some(Check {
            question,
            test,
            p_value: result.ok()?.p_value(),
            failure: failure.into(),
        })
    };
    let dependence = check(
        "Is it free of pattern?",
        format!("Ljung-Box, {}", count(fitted + lags, "lag")),
        ljung_box(&residuals, fitted + lags, fitted),
        "No: treat weak changes with caution.",
    );
    let spells = check(
        "Is its size steady?",
        format!("ARCH effects, {}", count(lags, "lag")),
        arch_effects(&residuals, lags),
        "No: treat changes in wild spells with caution.",
    );
    // No other family, and no other kind of value, claims to be bell-shaped.
    let is_continuous = detection.value_kind() == ValueKind::Continuous;
    let shape = (model.noise().name() == "Gaussian" && is_continuous).then(|| {
        check(
            "Is it bell-shaped?",
            "Shapiro-Wilk".into(),
            shapiro_wilk(&residuals),
            &format!(
                "No: another {} may find weaker changes.",
                words.option("noise")
            ),
        )
    });
    [dependence, spells, shape.flatten()]
        .into_iter()
        .flatten()
        .collect()
}

fn standardized(detection: &Detection, model: &Model, values: &[f64]) -> Result<Vec<f64>, Error> {
    let mut deviations = Vec::from_iter(
        values
            .iter()
            .enumerate()
            .map(|(row, &value)| detection.deviation(row, value)),
    );
    // The first value of a gradual change is still far from the new level, and is no residual.
    let gradual = detection
        .changes()
        .iter()
        .filter(|change| change.is_gradual());
    for row in gradual
        .map(|change| change.index())
        .chain(detection.outliers().iter().copied())
    {
        deviations[row] = f64::NAN;
    }
    Ok(model.residuals(&deviations, |_| 0.0)?.standardized())
}
