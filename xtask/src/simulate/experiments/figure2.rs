//! Figure 2: the estimated power against the location of the changes.

use anyhow::Result;
use charn_changepoint::Detector;

use crate::simulate::design::{ALPHA, Design, Process, TOLERANCE, ZETA};
use crate::simulate::estimate::Estimate;
use crate::simulate::figure::{Content, Curve, Figure, Panel, Surface, grid};
use crate::simulate::findings::{Cell, Findings, Table, tuple};
use crate::simulate::lab::Lab;
use crate::simulate::method::{Method, Strategy::S1};

const AXES: [&str; 2] = [
    "Location (observations before the change)",
    "Estimated power",
];
const KEY: &str = "Segment j of 200 observations has the intercept beta[j] / sqrt(200), in noise of \
    variance 1. Bands, where drawn, are two standard errors each way.";
/// The paper lists six betas for four locations; these are the first four.
const ONE_CHANGE: [(usize, f64); 4] = [(60, -0.75), (90, -0.6), (120, -0.5), (160, 0.4)];
const TITLES: [&str; 4] = [
    "(a) No change",
    "(b) AR(1), one change at the dashed line",
    "(c) White noise, beta = (0, 0.5, -0.5); cross at the truth",
    "(d) AR(1), beta = (0, 0.4, -0.4); cross at the truth",
];

/// Which series a panel shows.
#[derive(Clone, Copy, PartialEq)]
enum View {
    Mean,
    Single,
}

/// The designs of the four panels.
fn designs() -> [Vec<Design>; 4] {
    [
        // The paper's text names the first process, and its caption the second.
        [Process::WHITE, Process::AR]
            .map(|process| Design::detection(process, &[], &[]))
            .to_vec(),
        ONE_CHANGE
            .map(|(at, beta)| Design::detection(Process::AR, &[at], &[beta]))
            .to_vec(),
        vec![Design::detection(Process::WHITE, &[40, 120], &[0.5, -0.5])],
        vec![Design::detection(Process::AR, &[40, 120], &[0.4, -0.4])],
    ]
}

pub fn run(lab: &Lab) -> Result<Findings> {
    let designs = designs();
    let panels = |view| -> Result<Vec<Panel>> {
        TITLES
            .iter()
            .zip(&designs)
            .map(|(title, designs)| panel(lab, title, designs, view))
            .collect()
    };
    let figure = |name: &str, title: &str, caption: &str, panels| Figure {
        name: name.into(),
        title: title.into(),
        key: KEY.into(),
        caption: caption.into(),
        panels,
    };
    let figures = vec![
        figure(
            "figure2-averaged",
            &format!(
                "Paper rule: power against location, on the mean of {} series",
                lab.replications
            ),
            "Averaging the series first divides the noise by the root of their number. The JSON file \
             has the standard errors of the surfaces.",
            panels(View::Mean)?,
        ),
        figure(
            "figure2-single",
            "Paper rule: power against location, on single series",
            "The first replication of each design. Noise sets both the height and the place of each peak.",
            panels(View::Single)?,
        ),
        figure(
            "figure2-calibrated",
            "Calibrated rule: evidence against location, on single series",
            "The same series as in panels (a) and (b) above. A change is reported where a curve passes 1.",
            TITLES
                .iter()
                .zip(&designs[..2])
                .map(|(title, designs)| evidence(lab, title, designs))
                .collect::<Result<_>>()?,
        ),
    ];
    Ok(Findings {
        title: "power against location".into(),
        design: Design::DETECTION.into(),
        tables: vec![peaks(lab, &designs[1..].concat())?],
        figures,
    })
}

fn label(design: &Design) -> String {
    match design.changes[..] {
        [] => design.process.to_string(),
        _ => format!("beta = {}", tuple(&design.beta)),
    }
}

fn marks(design: &Design) -> impl Iterator<Item = f64> {
    design.changes.iter().map(|&index| index as f64)
}

/// The estimated power at each tuple of `locations`.
fn powers<const K: usize>(
    lab: &Lab,
    design: &Design,
    locations: &[[usize; K]],
    view: View,
) -> Result<Vec<Estimate>> {
    let setting = design.setting()?;
    let rule = setting.paper_rule();
    let powers = |series: &[f64]| -> Result<Vec<f64>> {
        locations
            .iter()
            .map(|changes| Ok(rule.at(series, &setting.weights, changes)?.power()))
            .collect()
    };
    match view {
        View::Mean => lab.average(design)?.estimate(powers),
        View::Single => Ok(powers(&lab.first(design)?)?
            .into_iter()
            .map(Estimate::from)
            .collect()),
    }
}

fn panel(lab: &Lab, title: &str, designs: &[Design], view: View) -> Result<Panel> {
    if let [design] = designs {
        return surface(lab, title, design, view);
    }
    let locations: Vec<[usize; 1]> = (30..=170).map(|index| [index]).collect();
    let curve = |design: &Design| {
        let points = locations
            .iter()
            .map(|&[index]| index as f64)
            .zip(powers(lab, design, &locations, view)?);
        Ok(Curve::simulated(label(design), points).marked(marks(design)))
    };
    let mut curves = designs.iter().map(curve).collect::<Result<Vec<_>>>()?;
    curves.push(Curve::exact(
        "Threshold, alpha + zeta",
        [30.0, 170.0].map(|x| (x, ALPHA + ZETA)),
    ));
    Ok(Panel::new(title, AXES, Content::Curves(curves)))
}

fn surface(lab: &Lab, title: &str, design: &Design, view: View) -> Result<Panel> {
    let areas = design.setting_with_areas(0)?.areas;
    let [x, y] = [0, 1].map(|j| Vec::from_iter(areas[j].clone()));
    let powers = powers(lab, design, &grid(&x, &y), view)?;
    let [x, y] = [x, y].map(|axis| axis.iter().map(|&index| index as f64).collect());
    let surface = Surface {
        x,
        y,
        power: powers.iter().map(|power| power.value).collect(),
        standard_errors: powers.iter().map(|power| power.standard_error).collect(),
        mark: Some([0, 1].map(|j| design.changes[j] as f64)),
    };
    let axes = [
        "Location of the first change",
        "Location of the second change",
    ];
    Ok(Panel::new(title, axes, Content::Surface(surface)))
}

fn evidence(lab: &Lab, title: &str, designs: &[Design]) -> Result<Panel> {
    let curve = |design: &Design| {
        let detector = Detector::new(design.setting()?.calibrated(S1).seed(lab.seed))?;
        let detection = detector.detect(&lab.first(design)?)?;
        let points = detection
            .evidence()
            .iter()
            .map(|at| (at.index() as f64, at.varpi() / at.threshold()));
        Ok(Curve::exact(label(design), points).marked(marks(design)))
    };
    let mut curves = designs.iter().map(curve).collect::<Result<Vec<_>>>()?;
    curves.push(Curve::exact("Threshold", [20.0, 180.0].map(|x| (x, 1.0))));
    Ok(Panel::new(
        title,
        [AXES[0], "Shift in standard errors / threshold"],
        Content::Curves(curves),
    ))
}

fn peaks(lab: &Lab, designs: &[Design]) -> Result<Table> {
    let columns = [
        "Peak on the mean series",
        "Paper rule, on the change",
        "S1 reports, paper rule",
        "S1 reports, calibrated",
    ];
    let note = format!(
        "Where the power peaks on the mean series; the share of single series in which it peaks within \
         {TOLERANCE} of every change; and the share in which S1 reports any change."
    );
    let mut table = Table::new(
        "The peaks",
        &note,
        Design::COLUMNS.into_iter().chain(columns),
    );
    let (mut pairs, mut best_share) = (Vec::new(), 0.0_f64);
    for design in designs {
        let open = design.setting()?;
        let rule = match design.changes[..] {
            [_] => open.paper_rule().areas([30..=170]).changes(1),
            _ => design.setting_with_areas(0)?.paper_rule(),
        };
        let peak = |series: &[f64]| -> Result<Vec<f64>> {
            Ok(rule
                .s2(series, &open.weights)?
                .changes()
                .iter()
                .map(|&t| t as f64)
                .collect())
        };
        let averaged = lab.average(design)?.estimate(peak)?;
        let near = |peak: Vec<f64>| {
            peak.iter()
                .zip(marks(design))
                .all(|(a, b)| (a - b).abs() <= TOLERANCE)
        };
        let on_change =
            Estimate::share(lab.replicate(design, |series, _| Ok(near(peak(series)?)))?);
        let reports = |method: Method| -> Result<Estimate> {
            let found = lab.replicate(design, |series, random| {
                method.find(&open, series, random.bits())
            })?;
            Ok(Estimate::share(
                found.iter().map(|changes| !changes.is_empty()),
            ))
        };
        let shares = [
            on_change,
            reports(Method::Paper(S1))?,
            reports(Method::Calibrated(S1))?,
        ];
        let cells = [Cell::several(&averaged, 0)]
            .into_iter()
            .chain(shares.map(|share| Cell::simulated(share, 3)));
        table.row(design.cells().into_iter().chain(cells));
        pairs.extend(averaged.iter().copied().zip(marks(design)));
        best_share = best_share.max(on_change.value);
    }
    table.compare(
        "The power peaks at the changes, on the mean series",
        pairs,
        TOLERANCE,
    );
    let evidence = format!("in the best design it does so in a share of {best_share:.3}");
    table.check(
        "The power generally peaks at the changes, in one series",
        best_share > 0.5,
        evidence,
    );
    Ok(table)
}
