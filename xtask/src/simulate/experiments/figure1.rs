//! Figure 1: the power over beta, for one change in the middle of 60 observations.

use anyhow::Result;

use crate::simulate::design::{Density, Design, Dynamics, Process};
use crate::simulate::figure::{Content, Figure, Panel, Surface, grid};
use crate::simulate::findings::{Cell, Findings, Table, tuple};
use crate::simulate::lab::Lab;
use crate::simulate::studies::power::{Known, REFERENCE, STATED_INFORMATION};

/// Each process, and how far its panel reaches in beta. The paper's reach 10, but beyond 2.5 the
/// nonlinear model's power is 1.
const PANELS: [(Process, f64); 4] = [
    (Process::AR, 10.0),
    (Process::SKEWED_AR, 10.0),
    (Process(Dynamics::Nonlinear, Density::Gaussian), 2.5),
    (Process(Dynamics::Nonlinear, Density::Exponential), 2.5),
];
/// Grid points on each side of 0.
const STEPS: i32 = 50;
/// The points of each panel that are also simulated, as shares of its reach.
const SIMULATED: [[f64; 2]; 4] = [[0.0, 0.0], [0.0, 0.1], [-0.2, 0.2], [0.4, 0.2]];

fn design(process: Process, beta: [f64; 2]) -> Design {
    Design::new(process, 60, &[30], &beta)
}

pub fn run(lab: &Lab) -> Result<Findings> {
    let note = "The formula beside the share of simulated series in which the test rejects.";
    let mut table = Table::new(
        "Points of the surfaces",
        note,
        ["Process", "Beta", "Formula", "Simulated"],
    );
    let (mut panels, mut corners, mut formulas) = (Vec::new(), Vec::new(), Vec::new());
    for ((process, reach), letter) in PANELS.into_iter().zip('a'..) {
        let known = Known::new(lab, process)?;
        let formula = |beta| known.formula(&design(process, beta));
        let axis =
            Vec::from_iter((-STEPS..=STEPS).map(|step| f64::from(step) * reach / f64::from(STEPS)));
        let power = grid(&axis, &axis)
            .into_iter()
            .map(formula)
            .collect::<Result<_>>()?;
        let surface = Surface {
            x: axis.clone(),
            y: axis,
            power,
            standard_errors: Vec::new(),
            mark: None,
        };
        let axes = ["beta before the change", "beta after the change"];
        panels.push(Panel::new(
            format!("({letter}) {process}"),
            axes,
            Content::Surface(surface),
        ));

        for beta in SIMULATED.map(|shares| shares.map(|share| share * reach)) {
            let simulated = known.rejections(lab, &design(process, beta))?;
            let numbers = [
                Cell::exact(formula(beta)?, 3),
                Cell::simulated(simulated, 3),
            ];
            table.row(
                [Cell::text(process), Cell::text(tuple(&beta))]
                    .into_iter()
                    .chain(numbers),
            );
        }
        corners.push((formula([10.0, 10.0])?, 1.0));
        formulas.push(formula([-2.0, 2.0])?);
    }
    table.compare("The power tends to 1, at beta = (10, 10)", corners, 0.001);
    let (gaussian, exponential) = (formulas[0], formulas[1]);
    table.check(
        "The power rises faster with exponential noise, given the stated information",
        exponential > gaussian,
        format!("for AR(1) at beta = (-2, 2) it is {exponential:.3}, against {gaussian:.3} with Gaussian noise"),
    );
    let figure = Figure {
        name: "figure1".into(),
        title: "Local power of the 5% test for a change after 30 of 60 observations".into(),
        key: format!(
            "Each half has the intercept beta / sqrt(60). Exponential noise is given the information {STATED_INFORMATION}."
        ),
        caption: "The surfaces come from the formula. The lower panels are drawn closer than in the paper.".into(),
        panels,
    };
    let design = format!(
        "AR(1) has the coefficient 0.5 and the variance 1. The nonlinear model has rho = (0.5, 0.2, 50) \
         and theta = (0.1, 0.0025, 1); its mean of 1 / V^2, which lies between 9.9 and 10, comes from \
         one path of {REFERENCE} observations. Exponential noise has no Fisher information, so the formula \
         uses {STATED_INFORMATION}, and the simulated test uses a kernel score from such a path."
    );
    Ok(Findings {
        title: "power against beta".into(),
        design,
        tables: vec![table],
        figures: vec![figure],
    })
}
