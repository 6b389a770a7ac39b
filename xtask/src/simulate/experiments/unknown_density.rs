//! The power when the means, the parameters and the density are all estimated.

use std::sync::Arc;

use anyhow::Result;
use charn_model::fit::Estimator;
use charn_model::noise::{Bandwidth, Kernel};
use lan_test::{ProjectedScores, Scores, local_power};

use crate::simulate::design::{ALPHA, Design, Process};
use crate::simulate::estimate::Estimate;
use crate::simulate::figure::{Content, Curve, Figure, Panel};
use crate::simulate::findings::{Cell, Findings, Table};
use crate::simulate::lab::Lab;
use crate::simulate::studies::power::{self, Known, REFERENCE, STATED_INFORMATION};

const BETAS: [f64; 6] = [0.0, 1.5, 3.0, 4.5, 7.0, 10.0];
/// How far apart two powers may be and still be the paper's "very similar".
const SIMILAR: f64 = 0.05;
const FORMULA: &str = "Formula, known density";
const SIMULATED: [&str; 4] = [
    "Formula, estimated density",
    "Test, true parameters",
    "Test, reference sample",
    "Test, same sample",
];

pub fn run(lab: &Lab) -> Result<Findings> {
    let (gaussian, left) = study(lab, Process::AR, 'a')?;
    let (exponential, right) = study(lab, Process::SKEWED_AR, 'b')?;
    let design = format!(
        "AR(1), n = 60, a change after 30, and beta = (0, b). Estimates are by maximum likelihood, with a \
         Gaussian kernel of bandwidth n^(-1/5). The paper tries three exponential rates, which all give the \
         same standardized noise. For that noise the known density means the stated information \
         {STATED_INFORMATION} in the formula, and a kernel score from a long path in the test."
    );
    let figure = Figure {
        name: "unknown-density".into(),
        title: "Power of the 5% test when the model and its density are estimated".into(),
        key: "The intercept rises by b / sqrt(60) after 30 of 60 observations. Bands are two standard errors each way.".into(),
        caption: "The curves of the two tables below.".into(),
        panels: vec![left, right],
    };
    Ok(Findings {
        title: "power with an estimated density".into(),
        design,
        tables: vec![gaussian, exponential],
        figures: vec![figure],
    })
}

fn study(lab: &Lab, process: Process, letter: char) -> Result<(Table, Panel)> {
    let known = Known::new(lab, process)?;
    let estimator = Estimator::new(
        process
            .families()?
            .noise(Arc::new(Kernel::unfitted(Bandwidth::Paper)?)),
    );
    let reference = estimator.fit(&power::reference(lab, process)?)?;
    let (mut formulas, mut rows) = (Vec::new(), Vec::new());
    for b in BETAS {
        let design = Design::new(process, 60, &[30], &[0.0, b]);
        let (at, direction) = (&design.changes, power::direction(&design));
        let by_segment = estimator.clone().changes(at);
        let plugged_in = lab.replicate(&design, |series, _| {
            let fit = by_segment.fit(series)?;
            let variance = Scores::new(fit.model(), fit.residuals())?.variance(at, &design.beta)?;
            Ok(local_power(variance.sqrt(), ALPHA))
        })?;
        formulas.push(known.formula(&design)?);
        rows.push([
            Estimate::mean(plugged_in),
            known.rejections(lab, &design)?,
            power::rejections(lab, &design, |series| {
                Ok(Scores::from_reference(&reference, series, &[])?
                    .one_sided(at, &direction)?
                    .p_value())
            })?,
            power::rejections(lab, &design, |series| {
                Ok(ProjectedScores::new(&estimator.fit(series)?, at)?
                    .one_sided(&direction)?
                    .p_value())
            })?,
        ]);
    }

    let note = format!(
        "\"{}\" is the paper's calculation: the formula at each series' estimates, averaged. The tests are \
         rejection rates. The reference sample is one separate path of {REFERENCE} observations, as in \
         Theorem 4, and the standard errors hold it fixed. The same sample must also estimate the level \
         before the change, which costs at least half of the information.",
        SIMULATED[0]
    );
    let mut table = Table::new(
        &process.to_string(),
        &note,
        ["b", FORMULA].into_iter().chain(SIMULATED),
    );
    for ((b, &formula), row) in BETAS.iter().zip(&formulas).zip(&rows) {
        let simulated = row.map(|estimate| Cell::simulated(estimate, 3));
        table.row(
            [Cell::text(b), Cell::exact(formula, 3)]
                .into_iter()
                .chain(simulated),
        );
    }
    let pairs = rows
        .iter()
        .zip(&formulas)
        .map(|(row, &formula)| (row[0], formula));
    table.compare(
        &format!("{process}: the formula is similar with an estimated density"),
        pairs,
        SIMILAR,
    );

    let mut curves = vec![Curve::exact(FORMULA, BETAS.into_iter().zip(formulas))];
    for (column, label) in SIMULATED.into_iter().enumerate() {
        curves.push(Curve::simulated(
            label,
            BETAS.into_iter().zip(rows.iter().map(|row| row[column])),
        ));
    }
    Ok((
        table,
        Panel::new(
            format!("({letter}) {process}"),
            ["b", "Power"],
            Content::Curves(curves),
        ),
    ))
}
