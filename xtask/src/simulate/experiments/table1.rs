//! Table 1: the power against two changes in an AR(1) series, and against three.

use anyhow::Result;

use crate::simulate::design::{Design, Process};
use crate::simulate::findings::{Cell, Findings, Table, tuple};
use crate::simulate::studies::power::{Known, REFERENCE, STATED_INFORMATION};
use crate::simulate::{lab::Lab, published};

const N: usize = 100;
/// The published numbers divide each segment's length by this, the length in Figure 1.
const PUBLISHED_N: f64 = 60.0;
/// The last digit of the published numbers.
const DIGIT: f64 = 0.001;
/// How far apart two powers may be and still be the paper's "very similar".
const SIMILAR: f64 = 0.05;
const PROCESSES: [Process; 2] = [Process::AR, Process::SKEWED_AR];

pub fn run(lab: &Lab) -> Result<Findings> {
    let known = [
        Known::new(lab, PROCESSES[0])?,
        Known::new(lab, PROCESSES[1])?,
    ];
    let tables = vec![
        two_changes(lab, 0, &known[0])?,
        two_changes(lab, 1, &known[1])?,
        three_changes(lab, &known)?,
    ];
    let design = format!(
        "AR(1) with the coefficient 0.5, n = {N}, and everything known. Exponential noise has no Fisher \
         information, so the formula uses {STATED_INFORMATION}, the square of the paper's rate. Its simulated \
         test uses a kernel score from a separate path of {REFERENCE} observations, which profits from the \
         sharp edge of the density, so the formula does not describe it."
    );
    Ok(Findings {
        title: "power with two and three changes".into(),
        design,
        tables,
        figures: Vec::new(),
    })
}

fn two_changes(lab: &Lab, row: usize, known: &Known) -> Result<Table> {
    let process = PROCESSES[row];
    let note = format!(
        "Changes after 30 and 60. \"As stated\" is the formula of Theorem 2. \"As published\" divides the \
         length of each segment by {PUBLISHED_N} instead of {N}. \"Simulated\" is how often the test rejects."
    );
    let columns = [
        "Beta",
        "Published",
        "As published",
        "As stated",
        "Simulated",
    ];
    let mut table = Table::new(&format!("Two changes: {process}"), &note, columns);
    let (mut stated_pairs, mut rescaled_pairs) = (Vec::new(), Vec::new());
    for (beta, printed) in published::TABLE1 {
        let design = |beta: [f64; 3]| Design::new(process, N, &[30, 60], &beta);
        let stated = known.formula(&design(beta))?;
        let rescaled = known.formula(&design(beta.map(|b| b * (N as f64 / PUBLISHED_N).sqrt())))?;
        let exact = [printed[row], rescaled, stated].map(|power| Cell::exact(power, 3));
        let simulated = Cell::simulated(known.rejections(lab, &design(beta))?, 3);
        table.row(
            [Cell::text(tuple(&beta))]
                .into_iter()
                .chain(exact)
                .chain([simulated]),
        );
        stated_pairs.push((stated, printed[row]));
        rescaled_pairs.push((rescaled, printed[row]));
    }
    table.compare(&format!("{process}, as stated"), stated_pairs, DIGIT);
    table.compare(
        &format!("{process}, with lengths divided by {PUBLISHED_N}"),
        rescaled_pairs,
        DIGIT,
    );
    Ok(table)
}

fn three_changes(lab: &Lab, known: &[Known; 2]) -> Result<Table> {
    let note = "The paper mentions this case without a design. Here the changes come after 25, 50 and 75, \
                and the fourth segment repeats the first one's beta.";
    let columns = [
        "Beta",
        "Gaussian, formula",
        "Gaussian, simulated",
        "Exponential, formula",
        "Exponential, simulated",
    ];
    let mut table = Table::new("Three changes", note, columns);
    let mut pairs = Vec::new();
    for (two, _) in published::TABLE1 {
        let beta = [two[0], two[1], two[2], two[0]];
        let mut cells = vec![Cell::text(tuple(&beta))];
        for (process, known) in PROCESSES.into_iter().zip(known) {
            let design = Design::new(process, N, &[25, 50, 75], &beta);
            let formula = known.formula(&design)?;
            cells.extend([
                Cell::exact(formula, 3),
                Cell::simulated(known.rejections(lab, &design)?, 3),
            ]);
            pairs.push((
                formula,
                known.formula(&Design::new(process, N, &[30, 60], &two))?,
            ));
        }
        table.row(cells);
    }
    let count = pairs.len() as f64;
    let gap = pairs
        .iter()
        .map(|(three, two)| (three - two).abs())
        .sum::<f64>()
        / count;
    let evidence =
        format!("the formula's powers differ by {gap:.3} on average, and {SIMILAR} is allowed");
    table.check(
        "The power with three changes is similar to that with two",
        gap <= SIMILAR,
        evidence,
    );
    Ok(table)
}
