//! The recipe of the paper's flood study, beside the default detector.

use std::sync::Arc;

use anyhow::{Context, Result};
use charn_changepoint::{Detection, Detector, Options};
use charn_model::diagnostics::{box_pierce, ljung_box, shapiro_wilk};
use charn_model::{Segments, Specification, mean::Ar, noise::Gaussian};

use crate::simulate::design::{ALPHA, ZETA};
use crate::simulate::figure::{Content, Curve, Figure, Panel};
use crate::simulate::findings::{Cell, Findings, Table, list};
use crate::simulate::method::{Method, Setting};
use crate::simulate::{lab::Lab, river_data::River};

/// The width of the moving average, and the rows that it loses at each end.
const WINDOW: usize = 5;
const LOST: usize = WINDOW / 2;
const HISTORY: usize = 20;
const MIN_GAP: usize = 5;
/// The lags of the two portmanteau tests, which the paper does not state.
const LAGS: usize = 10;

/// A series with a piecewise constant variance fitted to it.
struct Prepared {
    values: Vec<f64>,
    /// The row of the river that holds the first value.
    first: usize,
    setting: Setting,
    /// The stretches of constant variance, after the first, begin here.
    breaks: Vec<usize>,
}

impl Prepared {
    fn new(values: Vec<f64>, first: usize) -> Result<Self> {
        let families = Specification::default()
            .mean(Arc::new(Ar::constant()))
            .piecewise_scale()
            .noise(Arc::new(Gaussian));
        let mean = mean(&values);
        let model = families.select(&Vec::from_iter(values.iter().map(|x| x - mean)))?;
        let weights = model
            .residuals(&values, |_| mean)?
            .scales()
            .iter()
            .map(|scale| scale.powi(-2))
            .collect();
        let setting = Setting {
            history: HISTORY,
            min_gap: MIN_GAP,
            areas: Vec::new(),
            weights,
            families,
        };
        Ok(Self {
            values,
            first,
            setting,
            breaks: model.scale().breaks().to_vec(),
        })
    }

    /// The rows of the river at which `method` reports a change.
    fn changes(&self, method: Method, seed: u64) -> Result<Vec<usize>> {
        Ok(method
            .find(&self.setting, &self.values, seed)?
            .iter()
            .map(|index| index + self.first)
            .collect())
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn run(lab: &Lab, river: &River) -> Result<Findings> {
    let rest = river
        .values
        .windows(WINDOW)
        .map(|window| window[LOST] - mean(window));
    let (detrended, raw) = (
        Prepared::new(rest.collect(), LOST)
            .context("cannot fit a variance to the series less its moving average")?,
        Prepared::new(river.values.clone(), 0)?,
    );
    let default = Detector::new(Options::default().seed(lab.seed))?.detect(&river.values)?;
    let design = format!(
        "The paper's floods are not public, so this is its recipe on {}: {} values of `{}`, and {} \
         missing rows left out. It subtracts a centred {WINDOW}-point moving average, and fits a \
         piecewise constant variance, which here has {} piece(s). The history is {HISTORY} and the gap \
         {MIN_GAP}; S2 and S3 propose their own areas. Nothing is simulated.",
        river.name,
        river.values.len(),
        river.column,
        river.missing,
        detrended.breaks.len() + 1,
    );
    Ok(Findings {
        title: "the flood recipe".into(),
        design,
        tables: vec![
            diagnostics(river, &detrended)?,
            changes(lab, river, [&detrended, &raw])?,
        ],
        figures: vec![figure(river, &detrended, &default)?],
    })
}

fn diagnostics(river: &River, detrended: &Prepared) -> Result<Table> {
    let note = format!(
        "Tests on the series less its moving average, with {LAGS} lags; Shapiro-Wilk on each piece of \
         constant variance. The subtraction itself gives independent noise an autocorrelation of -0.3 \
         at lag 1, so a rejection of independence need not point to a changing variance."
    );
    let mut table = Table::new(
        "Diagnostics",
        &note,
        ["Test", "Rows", "Statistic", "p-value"],
    );
    let values = &detrended.values;
    let mut tests = vec![
        ("Ljung-Box", 0..values.len(), ljung_box(values, LAGS, 0)),
        ("Box-Pierce", 0..values.len(), box_pierce(values, LAGS, 0)),
    ];
    for piece in Segments::new(values.len(), &detrended.breaks)?.ranges() {
        tests.push(("Shapiro-Wilk", piece.clone(), shapiro_wilk(&values[piece])));
    }
    for (name, rows, test) in tests {
        let [first, last] = [rows.start, rows.end - 1].map(|row| &river.labels[row + LOST]);
        let result = match test {
            Ok(test) => [
                Cell::exact(test.statistic(), 3),
                Cell::exact(test.p_value(), 4),
            ],
            Err(error) => [Cell::text(error), Cell::Blank],
        };
        table.row(
            [Cell::text(name), Cell::text(format!("{first} to {last}"))]
                .into_iter()
                .chain(result),
        );
    }
    Ok(table)
}

fn changes(lab: &Lab, river: &River, both: [&Prepared; 2]) -> Result<Table> {
    let note = "The label of the first row at each new level. Subtracting the moving average turns a \
                step into a blip of four rows, and removes the shift.";
    let mut table = Table::new(
        "Changes",
        note,
        ["Method", "Less the moving average", "The series itself"],
    );
    for method in Method::STRATEGIES
        .into_iter()
        .chain(Method::baselines())
        .chain([Method::Default])
    {
        let mut cells = vec![Cell::text(method)];
        for prepared in both {
            let labels = Vec::from_iter(
                prepared
                    .changes(method, lab.seed)?
                    .into_iter()
                    .map(|row| &river.labels[row]),
            );
            cells.push(Cell::text(if labels.is_empty() {
                "none".into()
            } else {
                list(&labels)
            }));
        }
        table.row(cells);
    }
    Ok(table)
}

fn figure(river: &River, detrended: &Prepared, default: &Detection) -> Result<Figure> {
    let from = |first: usize| river.positions[first..].iter().copied();
    let Prepared {
        values, setting, ..
    } = detrended;
    let panel = |title: &str, y_label: &str, curves| {
        Panel::new(title, [&river.axis, y_label], Content::Curves(curves))
    };
    let level = |label: &str, y: f64| {
        Curve::exact(
            label,
            [0, river.values.len() - 1].map(|row| (river.positions[row], y)),
        )
    };
    let series = || Curve::exact("Series", from(0).zip(river.values.iter().copied()));

    let average = Curve::exact(
        "Moving average",
        from(LOST).zip(river.values.windows(WINDOW).map(mean)),
    );
    let rest = Curve::exact(
        "Series less the average",
        from(LOST).zip(values.iter().copied()),
    );
    let scale = Curve::exact(
        "Fitted standard deviation",
        from(LOST).zip(setting.weights.iter().map(|w| w.powf(-0.5))),
    );
    let powers = setting.paper_rule().curve(values, &setting.weights)?;
    let powers = Curve::exact(
        "One change here",
        powers
            .iter()
            .map(|at| (river.positions[at.index + LOST], at.power)),
    );
    let fitted = Curve::exact(
        "Fitted level",
        from(0).enumerate().map(|(row, x)| (x, default.level(row))),
    );
    Ok(Figure {
        name: "river".into(),
        title: format!("The flood recipe on {}", river.name),
        key: "The recipe subtracts a moving average, then reports a change where the estimated power passes the threshold.".into(),
        caption: "Panels (a) to (c) follow the paper. Panel (d) is the default detector on the series itself.".into(),
        panels: vec![
            panel("(a) The series and its 5-point moving average", &river.column, vec![series(), average]),
            panel("(b) What the recipe analyses", &river.column, vec![rest, scale]),
            panel("(c) The paper rule on (b)", "Estimated power", vec![powers, level("Threshold, alpha + zeta", ALPHA + ZETA)]),
            panel("(d) The default detector on the series", &river.column, vec![series(), fitted]),
        ],
    })
}
