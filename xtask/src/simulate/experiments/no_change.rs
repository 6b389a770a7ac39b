//! Series with no change: how often does each rule report one?

use anyhow::Result;

use crate::simulate::design::{ALPHA, Design, Process, ZETA};
use crate::simulate::estimate::Estimate;
use crate::simulate::findings::{Cell, Findings, Table};
use crate::simulate::lab::Lab;
use crate::simulate::method::{Method, Strategy::S1};

const PROCESSES: [Process; 2] = [Process::WHITE, Process::AR];
/// The rates that count as the paper's "never" and "almost all".
const NEVER: f64 = ALPHA;
const ALMOST_ALL: f64 = 0.8;
/// The highest point of the paper's curves with no change.
const PUBLISHED_PEAK: f64 = 0.053;

pub fn run(lab: &Lab) -> Result<Findings> {
    let designs = PROCESSES.map(|process| Design::detection(process, &[], &[]));
    Ok(Findings {
        title: "false alarms".into(),
        design: format!("Every beta is 0. {}", Design::DETECTION),
        tables: vec![false_alarms(lab, &designs)?, peaks(lab, &designs)?],
        figures: Vec::new(),
    })
}

fn columns(first: &str) -> impl Iterator<Item = String> {
    [first.to_owned()]
        .into_iter()
        .chain(PROCESSES.map(|process| process.to_string()))
}

fn false_alarms(lab: &Lab, designs: &[Design]) -> Result<Table> {
    let note = "The share of series in which any change is reported. The paper's text names the \
 first process and its figure the second, so a statement agrees if it holds for either.";
    let mut table = Table::new("False alarms", note, columns("Method"));
    let ours = [Method::Paper(S1), Method::Calibrated(S1)]
        .into_iter()
        .chain(Method::STRATEGIES);
    for method in ours.chain([Method::Default]).chain(Method::baselines()) {
        let rate = |design: &Design| {
            let setting = design.setting()?;
            let found = lab.replicate(design, |series, random| {
                method.find(&setting, series, random.bits())
            })?;
            Ok(Estimate::share(
                found.iter().map(|changes| !changes.is_empty()),
            ))
        };
        let rates = designs.iter().map(rate).collect::<Result<Vec<_>>>()?;
        table.row(
            [Cell::text(method)]
                .into_iter()
                .chain(rates.iter().map(|&rate| Cell::simulated(rate, 3))),
        );

        let (white, dependent) = (rates[0].value, rates[1].value);
        let evidence =
            format!("the rate is {white:.3} in independent noise and {dependent:.3} in AR(1)");
        match method {
            Method::Paper(S1) => table.check(
                "S1 never finds a change",
                white.min(dependent) <= NEVER,
                evidence,
            ),
            Method::Baseline(charn_baselines::Method::Not) => {}
            Method::Baseline(_) => {
                table.check(
                    format!("{method} finds a change in almost all series"),
                    white.max(dependent) >= ALMOST_ALL,
                    evidence,
                );
            }
            _ => {}
        }
    }
    Ok(table)
}

fn peaks(lab: &Lab, designs: &[Design]) -> Result<Table> {
    let note = format!(
        "The highest estimated power over the locations 30 to 170. S1 reports a change above {:.2}.",
        ALPHA + ZETA
    );
    let mut table = Table::new("The peak of the power curve", &note, columns("Series"));
    let (mut single, mut averaged) = (Vec::new(), Vec::new());
    for design in designs {
        let setting = design.setting()?;
        let rule = setting.paper_rule().areas([30..=170]).changes(1);
        let peak = |series: &[f64]| Ok(rule.s1(series, &setting.weights)?.power());
        single.push(Estimate::mean(
            lab.replicate(design, |series, _| peak(series))?,
        ));
        averaged.extend(
            lab.average(design)?
                .estimate(|series| Ok(vec![peak(series)?]))?,
        );
    }
    for (label, peaks) in [
        ("One series, on average", single),
        ("The mean of all the series", averaged),
    ] {
        table.row(
            [Cell::text(label)]
                .into_iter()
                .chain(peaks.iter().map(|&peak| Cell::simulated(peak, 3))),
        );
        let claim = format!("The peak of {PUBLISHED_PEAK} ({})", label.to_lowercase());
        table.compare(&claim, [(peaks[0], PUBLISHED_PEAK)], ZETA);
    }
    Ok(table)
}
