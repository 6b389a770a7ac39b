//! What an experiment finds. One value of [`Findings`] feeds its JSON file, figures and report.

use serde::{Deserialize, Serialize};

use super::{estimate::Estimate, figure::Figure};

/// The content of `NAME.json`.
#[derive(Serialize, Deserialize)]
pub struct Record {
    pub schema: u32,
    pub experiment: String,
    pub replications: usize,
    pub seed: u64,
    #[serde(flatten)]
    pub findings: Findings,
}

#[derive(Serialize, Deserialize)]
pub struct Findings {
    pub title: String,
    /// What was simulated, and what the paper leaves open.
    pub design: String,
    pub tables: Vec<Table>,
    pub figures: Vec<Figure>,
}

#[derive(Serialize, Deserialize)]
pub struct Table {
    pub title: String,
    pub note: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    /// Empty when the paper has nothing to compare with.
    pub checks: Vec<Check>,
}

impl Table {
    pub fn new(title: &str, note: &str, columns: impl IntoIterator<Item = impl ToString>) -> Self {
        let columns = columns
            .into_iter()
            .map(|column| column.to_string())
            .collect();
        Self {
            title: title.into(),
            note: note.into(),
            columns,
            rows: Vec::new(),
            checks: Vec::new(),
        }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let cells: Vec<Cell> = cells.into_iter().collect();
        assert_eq!(
            cells.len(),
            self.columns.len(),
            "a row does not fit \"{}\"",
            self.title
        );
        self.rows.push(cells);
    }

    pub fn check(&mut self, claim: impl Into<String>, agrees: bool, evidence: String) {
        self.checks.push(Check {
            claim: claim.into(),
            agrees,
            evidence,
        });
    }

    /// Checks that every pair `(ours, published)` is within `tolerance`, beyond Monte Carlo error.
    pub fn compare(
        &mut self,
        claim: &str,
        pairs: impl IntoIterator<Item = (impl Into<Estimate>, f64)>,
        tolerance: f64,
    ) {
        let (mut count, mut close, mut largest, mut simulated) = (0, 0, 0.0_f64, false);
        for (ours, theirs) in pairs {
            let Estimate {
                value,
                standard_error,
            } = ours.into();
            let gap = (value - theirs).abs();
            count += 1;
            close += usize::from(gap <= tolerance + 3.0 * standard_error);
            largest = largest.max(gap);
            simulated |= standard_error > 0.0;
        }
        let digits = (1.0 - tolerance.log10().floor()) as usize;
        let errors = if simulated {
            " plus three standard errors"
        } else {
            ""
        };
        let evidence = format!(
            "{close} of {count} within {tolerance}{errors}; the largest difference is {largest:.digits$}"
        );
        self.check(claim, close == count, evidence);
    }
}

/// A published number or statement, compared with ours.
#[derive(Serialize, Deserialize)]
pub struct Check {
    pub claim: String,
    pub agrees: bool,
    pub evidence: String,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Cell {
    /// Nothing was published, or there was nothing to average.
    Blank,
    Text(String),
    Locations(Vec<usize>),
    Number {
        value: f64,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        standard_error: Option<f64>,
        decimals: usize,
    },
    Several(Vec<Cell>),
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn exact(value: f64, decimals: usize) -> Self {
        Self::simulated(
            Estimate {
                value,
                standard_error: f64::NAN,
            },
            decimals,
        )
    }

    pub fn simulated(
        Estimate {
            value,
            standard_error,
        }: Estimate,
        decimals: usize,
    ) -> Self {
        let standard_error = standard_error.is_finite().then_some(standard_error);
        if value.is_finite() {
            Self::Number {
                value,
                standard_error,
                decimals,
            }
        } else {
            Self::Blank
        }
    }

    pub fn several(estimates: &[Estimate], decimals: usize) -> Self {
        Self::Several(
            estimates
                .iter()
                .map(|&estimate| Self::simulated(estimate, decimals))
                .collect(),
        )
    }
}

/// `(1, 2.5)`
pub fn tuple(values: &[impl ToString]) -> String {
    format!("({})", list(values))
}

/// `1, 2.5`
pub fn list(values: &[impl ToString]) -> String {
    values
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(", ")
}
