//! Locating a known number of changes by S2, each in an area of 21 points: Tables 2 and 3.

use anyhow::Result;

use crate::simulate::design::{Design, RADIUS, TOLERANCE};
use crate::simulate::estimate::Estimate;
use crate::simulate::findings::{Cell, Table};
use crate::simulate::lab::Lab;
use crate::simulate::method::{Method, Setting, Strategy::S2};

/// How far the control moves every area to the right.
const OFF_CENTRE: usize = 6;
/// The mean distance from the centre of an area to a point drawn uniformly from it.
const BLIND_ERROR: f64 = (RADIUS * (RADIUS + 1)) as f64 / (2 * RADIUS + 1) as f64;

/// For each change of a design, its mean estimate and its mean absolute error.
struct Located {
    means: Vec<Estimate>,
    errors: Vec<Estimate>,
}

fn locate(lab: &Lab, design: &Design, method: Method, setting: &Setting) -> Result<Located> {
    let found = lab.replicate(design, |series, random| {
        method.find(setting, series, random.bits())
    })?;
    let both = design.changes.iter().enumerate().map(|(j, &truth)| {
        let estimates = || found.iter().filter_map(|changes| changes.get(j));
        let errors = estimates().map(|index| index.abs_diff(truth) as f64);
        (
            Estimate::mean(estimates().map(|&index| index as f64)),
            Estimate::mean(errors),
        )
    });
    let (means, errors) = both.unzip();
    Ok(Located { means, errors })
}

/// The tables of averages and of errors, for designs with their published estimates.
pub fn tables(lab: &Lab, cases: &[(Design, Vec<usize>)]) -> Result<Vec<Table>> {
    let (mut averages, mut errors) = blank_tables();
    let (mut of_estimates, mut of_series, mut control) = (Vec::new(), Vec::new(), Vec::new());
    let mut paper_errors = Vec::new();
    for (design, published) in cases {
        let centred = design.setting_with_areas(0)?;
        // The margins shrink so that they cut no moved area short.
        let moved = Setting {
            min_gap: RADIUS,
            ..design.setting_with_areas(OFF_CENTRE)?
        };
        let paper = locate(lab, design, Method::Paper(S2), &centred)?;
        let off_centre = locate(lab, design, Method::Paper(S2), &moved)?;
        let calibrated = locate(lab, design, Method::Calibrated(S2), &centred)?;
        let averaged = lab.average(design)?.estimate(|series| {
            Ok(Method::Paper(S2)
                .find(&centred, series, 0)?
                .iter()
                .map(|&t| t as f64)
                .collect())
        })?;

        let means = [
            &paper.means,
            &averaged,
            &off_centre.means,
            &calibrated.means,
        ];
        let cells = [Cell::Locations(published.clone())].into_iter();
        averages.row(
            design
                .cells()
                .into_iter()
                .chain(cells)
                .chain(means.map(|m| Cell::several(m, 1))),
        );
        let cells = [&paper.errors, &calibrated.errors].map(|errors| Cell::several(errors, 2));
        errors.row(design.cells().into_iter().chain(cells));

        of_estimates.extend(pairs(&paper.means, published));
        of_series.extend(pairs(&averaged, published));
        control.extend(pairs(&off_centre.means, &design.changes));
        paper_errors.extend(paper.errors.iter().map(|error| error.value));
    }
    averages.compare(
        "S2's locations, as means of the estimates",
        of_estimates,
        TOLERANCE,
    );
    averages.compare(
        "S2's locations, as estimates on the mean series",
        of_series,
        TOLERANCE,
    );
    averages.compare(
        "S2's mean estimate is the true change, with the area off centre",
        control,
        TOLERANCE,
    );
    let accurate = paper_errors
        .iter()
        .filter(|&&error| error < BLIND_ERROR / 2.0)
        .count();
    errors.check(
        "S2 locates the changes in a single series",
        accurate == paper_errors.len(),
        format!(
            "under the paper rule, {accurate} of {} errors are below half that of a blind guess",
            paper_errors.len()
        ),
    );
    Ok(vec![averages, errors])
}

fn pairs(ours: &[Estimate], theirs: &[usize]) -> impl Iterator<Item = (Estimate, f64)> {
    ours.iter()
        .zip(theirs)
        .map(|(&ours, &theirs)| (ours, theirs as f64))
}

fn blank_tables() -> (Table, Table) {
    let averages = Table::new(
        "Average locations by S2",
        &format!(
            "The paper rule is averaged in two ways: over the estimates of single series, and by \
             averaging the series first. The control repeats the first with every area moved {OFF_CENTRE} \
             to the right; an average that moves with it comes from the area, not from the data."
        ),
        Design::COLUMNS.into_iter().chain([
            "Published",
            "Mean of the estimates",
            "Estimate on the mean series",
            "Off-centre control",
            "Calibrated, mean of the estimates",
        ]),
    );
    let errors = Table::new(
        "Error of S2 in one series",
        &format!(
            "The mean absolute error of each location. A blind guess in the area errs by {BLIND_ERROR:.2}."
        ),
        Design::COLUMNS
            .into_iter()
            .chain(["Paper rule", "Calibrated"]),
    );
    (averages, errors)
}
