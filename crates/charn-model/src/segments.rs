use std::ops::Range;

use crate::Error;

/// The rows of a series, cut at its changes: the paper's `omega(t)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segments {
    /// 0, each change, and the number of rows.
    edges: Vec<usize>,
}

impl Segments {
    /// Cuts `rows` rows. Each of `changes` is the number of rows before it.
    ///
    /// # Errors
    /// Unless the changes increase within `1..rows`.
    pub fn new(rows: usize, changes: &[usize]) -> Result<Self, Error> {
        let mut edges = vec![0];
        for &at in changes {
            let previous = edges[edges.len() - 1];
            let allowed = if at == 0 || at >= rows {
                format!("at least 1 and below the length of the series, {rows}")
            } else if at <= previous {
                format!("above the one before it, {previous}")
            } else {
                edges.push(at);
                continue;
            };
            return Err(Error::parameter(
                "the position of a change",
                at as f64,
                allowed,
            ));
        }
        edges.push(rows);
        Ok(Self { edges })
    }

    /// The number of rows: the paper's `n`.
    pub fn rows(&self) -> usize {
        self.edges[self.count()]
    }

    /// The number of segments, which is one more than the number of changes.
    pub fn count(&self) -> usize {
        self.edges.len() - 1
    }

    /// The number of rows before each change.
    pub fn changes(&self) -> &[usize] {
        &self.edges[1..self.count()]
    }

    /// The rows of each segment.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<usize>> + '_ {
        self.edges.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// The segment that holds `row`; the last one for a row beyond the end.
    pub fn of(&self, row: usize) -> usize {
        self.changes().partition_point(|&at| at <= row)
    }

    /// Checks a list that must hold one finite value for each segment.
    ///
    /// # Errors
    /// If it does not. The message calls the list `name`.
    pub fn check(&self, name: &str, values: &[f64]) -> Result<(), Error> {
        check_list(name, values, self.count(), "segment")
    }

    /// The intercepts `gamma0 + beta / sqrt(n)` of the paper's local alternative.
    ///
    /// # Errors
    /// Unless both lists hold one finite value for each segment.
    pub fn local_alternative(&self, gamma0: &[f64], beta: &[f64]) -> Result<Vec<f64>, Error> {
        self.check("gamma0", gamma0)?;
        self.check("beta", beta)?;
        let root = (self.rows() as f64).sqrt();
        Ok(gamma0.iter().zip(beta).map(|(g, b)| g + b / root).collect())
    }

    /// The level of each segment, if the first is 0 and each change moves it by its shift.
    ///
    /// # Errors
    /// Unless there is one finite shift for each change.
    pub fn levels_after(&self, shifts: &[f64]) -> Result<Vec<f64>, Error> {
        check_list("shift", shifts, self.count() - 1, "change")?;
        let mut levels = vec![0.0];
        for shift in shifts {
            levels.push(levels[levels.len() - 1] + shift);
        }
        Ok(levels)
    }
}

fn check_list(name: &str, values: &[f64], expected: usize, each: &str) -> Result<(), Error> {
    if values.len() != expected {
        return Err(Error::parameter(
            format!("the number of {name} values"),
            values.len() as f64,
            format!("{expected}, one for each {each}"),
        ));
    }
    match values.iter().find(|value| !value.is_finite()) {
        Some(&value) => Err(Error::parameter(name, value, "a finite number")),
        None => Ok(()),
    }
}
