//! Tables 2 to 5: detection and location in series of 200 observations.

use anyhow::{Context, Result};
use charn_baselines::Method::{Id, Not, Rcusum, Scusum, Wbs};

use crate::simulate::design::{Design, Process, TOLERANCE};
use crate::simulate::estimate::Estimate;
use crate::simulate::findings::{Cell, Findings, Table};
use crate::simulate::method::{Method, Strategy::S2};
use crate::simulate::studies::{known_areas, open_search};
use crate::simulate::{lab::Lab, published};

const KNOWN_AREAS: &str = "S2 knows the number of changes, and an area of 21 points centred on \
    each. The baselines search the whole series.";
const OWN_AREAS: &str = "The paper reads the areas off each plot and does not list them; here S2 \
    and S3 propose their own. The paper does not name the process, and its samples of WBS and NOT \
    suggest independent noise.";

fn findings(title: &str, process: Process, remarks: &[&str], tables: Vec<Table>) -> Findings {
    let design = format!(
        "Process: {process}. {} {}",
        Design::DETECTION,
        remarks.join(" ")
    );
    Findings {
        title: title.into(),
        design,
        tables,
        figures: Vec::new(),
    }
}

fn one_change(process: Process) -> Vec<Design> {
    let row = |betas: &[f64; 4]| published::ONE_CHANGE.into_iter().zip(*betas);
    let cells = published::ONE_CHANGE_BETAS.iter().flat_map(row);
    cells
        .map(|(at, beta)| Design::detection(process, &[at], &[beta]))
        .collect()
}

fn every_method() -> Vec<Method> {
    Method::STRATEGIES
        .into_iter()
        .chain(Method::baselines())
        .collect()
}

pub fn table2(lab: &Lab) -> Result<Findings> {
    let (mut cases, mut strongest) = (Vec::new(), Vec::new());
    for (truth, estimates) in published::TABLE2 {
        let designs =
            published::TABLE2_BETAS.map(|b| Design::detection(Process::WHITE, &truth, &[b, -b]));
        strongest.extend(designs.last().cloned());
        cases.extend(designs.into_iter().zip(estimates.map(Vec::from)));
    }
    let mut tables = known_areas::tables(lab, &cases)?;
    tables.extend(open_search::tables(
        lab,
        &strongest,
        &Vec::from_iter(Method::baselines()),
        &[],
    )?);
    let remark = "The paper's table has no baselines; here they run on its largest beta.";
    Ok(findings(
        "two changes in known areas",
        Process::WHITE,
        &[KNOWN_AREAS, remark],
        tables,
    ))
}

pub fn table3(lab: &Lab) -> Result<Findings> {
    let designs = one_change(Process::AR);
    let case = |(place, design): (usize, &Design)| {
        Ok((design.clone(), printed(Method::Paper(S2), place)?.to_vec()))
    };
    let cases = designs
        .iter()
        .enumerate()
        .map(case)
        .collect::<Result<Vec<_>>>()?;
    let mut tables = known_areas::tables(lab, &cases)?;
    tables.push(cusum_means(lab, &designs, Scusum)?);
    tables.push(cusum_means(lab, &designs, Rcusum)?);
    tables.extend(open_search::tables(
        lab,
        &designs,
        &[Wbs, Not, Id].map(Method::Baseline),
        published::TABLE3,
    )?);
    Ok(findings(
        "one change in a known area",
        Process::AR,
        &[KNOWN_AREAS],
        tables,
    ))
}

pub fn table4(lab: &Lab) -> Result<Findings> {
    let methods = [
        every_method(),
        [Scusum, Rcusum].map(Method::BestSplit).to_vec(),
    ]
    .concat();
    let tables = open_search::tables(
        lab,
        &one_change(Process::WHITE),
        &methods,
        published::TABLE4,
    )?;
    let remark = "The paper gives the best split of SCUSUM and RCUSUM, whether or not they reject.";
    Ok(findings(
        "one change, with no known area",
        Process::WHITE,
        &[OWN_AREAS, remark],
        tables,
    ))
}

pub fn table5(lab: &Lab) -> Result<Findings> {
    let row = |betas: &[f64; 2]| {
        published::TWO_CHANGES.map(|at| Design::detection(Process::WHITE, &at, betas))
    };
    let designs: Vec<Design> = published::TWO_CHANGES_BETAS.iter().flat_map(row).collect();
    let tables = open_search::tables(lab, &designs, &every_method(), published::TABLE5)?;
    Ok(findings(
        "two changes, with no known area",
        Process::WHITE,
        &[OWN_AREAS],
        tables,
    ))
}

fn printed(method: Method, place: usize) -> Result<&'static [usize]> {
    published::locations(published::TABLE3, method, place)
        .with_context(|| format!("Table 3 has no {method}"))
}

fn cusum_means(lab: &Lab, designs: &[Design], method: charn_baselines::Method) -> Result<Table> {
    let columns = [
        "Published",
        "Mean of the estimates",
        "Estimate on the mean series",
        "Error in one series",
    ];
    let mut table = Table::new(
        &format!("Average locations by {method}"),
        "The best split of the whole series, whether or not the test rejects.",
        Design::COLUMNS.into_iter().chain(columns),
    );
    let mut pairs = Vec::new();
    for (place, design) in designs.iter().enumerate() {
        let published = printed(Method::BestSplit(method), place)?;
        let setting = design.setting()?;
        let locate =
            |series: &[f64]| Ok(Method::BestSplit(method).find(&setting, series, 0)?[0] as f64);
        let found = lab.replicate(design, |series, _| locate(series))?;
        let mean = Estimate::mean(found.iter().copied());
        let averaged = lab
            .average(design)?
            .estimate(|series| Ok(vec![locate(series)?]))?[0];
        let error = Estimate::mean(
            found
                .iter()
                .map(|index| (index - design.changes[0] as f64).abs()),
        );
        let cells = [mean, averaged, error].map(|estimate| Cell::simulated(estimate, 1));
        table.row(
            design
                .cells()
                .into_iter()
                .chain([Cell::Locations(published.to_vec())])
                .chain(cells),
        );
        pairs.push((mean, published[0] as f64));
    }
    table.compare(&format!("The mean locations of {method}"), pairs, TOLERANCE);
    Ok(table)
}
