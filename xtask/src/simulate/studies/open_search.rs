//! Finding changes whose number and areas are unknown: one sample, then all replications.

use anyhow::Result;

use crate::simulate::design::{Design, RADIUS};
use crate::simulate::estimate::Estimate;
use crate::simulate::findings::{Cell, Table};
use crate::simulate::published::{self, Row};
use crate::simulate::{lab::Lab, method::Method};

/// One method on one design.
struct Score {
    sample: Vec<usize>,
    /// The share of the true changes that have a report within `RADIUS`.
    found: Estimate,
    /// The variance of that share between series.
    found_variance: f64,
    extra: Estimate,
    distance: Estimate,
}

fn distance(truth: usize, reports: &[usize]) -> Option<usize> {
    reports.iter().map(|report| report.abs_diff(truth)).min()
}

/// The true changes that are found. They lie over two radii apart, so no report counts twice.
fn hits(design: &Design, reports: &[usize]) -> f64 {
    let found = |&&truth: &&usize| distance(truth, reports).is_some_and(|gap| gap <= RADIUS);
    design.changes.iter().filter(found).count() as f64
}

fn score(lab: &Lab, design: &Design, method: Method) -> Result<Score> {
    let setting = design.setting()?;
    let all = lab.replicate(design, |series, random| {
        method.find(&setting, series, random.bits())
    })?;
    let count = design.changes.len() as f64;
    let found = Estimate::mean(all.iter().map(|reports| hits(design, reports) / count));
    let mean_distance = |reports: &Vec<usize>| {
        let total: Option<usize> = design.changes.iter().map(|&t| distance(t, reports)).sum();
        Some(total? as f64 / count)
    };
    Ok(Score {
        sample: all[0].clone(),
        found,
        found_variance: found.standard_error.powi(2) * all.len() as f64,
        extra: Estimate::mean(
            all.iter()
                .map(|reports| reports.len() as f64 - hits(design, reports)),
        ),
        distance: Estimate::mean(all.iter().filter_map(mean_distance)),
    })
}

/// Four tables, with a row for each design. `printed` lists the designs in the same order.
pub fn tables(
    lab: &Lab,
    designs: &[Design],
    methods: &[Method],
    printed: &[(Method, &[Row])],
) -> Result<Vec<Table>> {
    let row = |design| {
        methods
            .iter()
            .map(|&method| score(lab, design, method))
            .collect()
    };
    let scores = designs
        .iter()
        .map(row)
        .collect::<Result<Vec<Vec<Score>>>>()?;
    let names = || methods.iter().map(Method::to_string);
    let summary = |title: &str, note: &str, cell: fn(&Score) -> Cell| {
        let mut table = Table::new(
            title,
            note,
            Design::COLUMNS.map(String::from).into_iter().chain(names()),
        );
        for (design, scores) in designs.iter().zip(&scores) {
            table.row(design.cells().into_iter().chain(scores.iter().map(cell)));
        }
        table
    };

    let columns = Design::COLUMNS
        .into_iter()
        .chain(["Sample"])
        .map(String::from)
        .chain(names());
    let note = "The changes reported in the first replication, and in the paper's own sample.";
    let mut samples = Table::new("One sample", note, columns);
    for (place, (design, scores)) in designs.iter().zip(&scores).enumerate() {
        let ours = scores
            .iter()
            .map(|score| Cell::Locations(score.sample.clone()));
        samples.row(
            design
                .cells()
                .into_iter()
                .chain([Cell::text("ours")])
                .chain(ours),
        );
        if !printed.is_empty() {
            let theirs = methods
                .iter()
                .map(|&method| published::locations(printed, method, place));
            let theirs =
                theirs.map(|found| found.map_or(Cell::Blank, |t| Cell::Locations(t.to_vec())));
            samples.row(
                [Cell::Blank, Cell::Blank, Cell::text("published")]
                    .into_iter()
                    .chain(theirs),
            );
        }
    }
    for (column, &method) in methods.iter().enumerate() {
        let cases = designs
            .iter()
            .zip(&scores)
            .enumerate()
            .map(|(place, (design, scores))| {
                Some((
                    design,
                    &scores[column],
                    published::locations(printed, method, place)?,
                ))
            });
        if let Some(cases) = cases.collect::<Option<Vec<_>>>() {
            check(&mut samples, method, &cases);
        }
    }
    let found =
        format!("The share of the true changes with a report within {RADIUS} observations.");
    Ok(vec![
        samples,
        summary("Changes found", &found, |score| {
            Cell::simulated(score.found, 3)
        }),
        summary(
            "Reports too many",
            "The other reports, per series.",
            |score| Cell::simulated(score.extra, 2),
        ),
        summary(
            "Error of location",
            "The mean distance from a true change to the nearest report, in the series with any report.",
            |score| Cell::simulated(score.distance, 1),
        ),
    ])
}

/// Two samples never match cell by cell. So this asks whether the published ones find about as
/// many changes as ours do on average: to within three standard deviations, and half a change.
fn check(table: &mut Table, method: Method, cases: &[(&Design, &Score, &[usize])]) {
    let (mut total, mut published, mut expected, mut variance) = (0.0, 0.0, 0.0, 0.0);
    for (design, score, reports) in cases {
        let count = design.changes.len() as f64;
        total += count;
        published += hits(design, reports);
        expected += count * score.found.value;
        variance += count * count * score.found_variance;
    }
    let spread = f64::sqrt(variance);
    table.check(
        format!("The samples of {method}"),
        (published - expected).abs() <= 3.0 * spread + 0.5,
        format!(
            "the published ones find {published} of {total} changes, and ours find {expected:.1} on \
             average, with a standard deviation of {spread:.1}"
        ),
    );
}
