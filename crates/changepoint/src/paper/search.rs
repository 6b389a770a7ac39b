//! The decisions of S1, S2 and S3.

use std::ops::RangeInclusive;

use super::{Error, Outcome, Point, criterion::Criterion, joint::Joint};

/// A checked problem.
pub(super) struct Search {
    pub(super) criterion: Criterion,
    /// The allowed locations of each area, sorted and never empty.
    pub(super) areas: Vec<Vec<usize>>,
    pub(super) alpha: f64,
    pub(super) zeta: f64,
    /// The most changes to report.
    pub(super) most: usize,
    /// Whether exactly `most` changes are known to exist.
    pub(super) exact: bool,
}

impl Search {
    pub(super) fn curve(&self) -> Vec<Point> {
        let point = |index| {
            let varpi = self
                .criterion
                .term(0, index, self.criterion.layout.length)
                .sqrt();
            Point {
                index,
                varpi,
                power: self.power(varpi),
            }
        };
        self.areas.iter().flatten().copied().map(point).collect()
    }

    pub(super) fn s1(&self) -> Result<Outcome, Error> {
        if self.exact && self.most > 1 {
            let allowed = "0 or 1 under S1; S2 and S3 place more";
            return Err(Error::Option {
                name: "the number of changes",
                allowed,
            });
        }
        let candidates = self.areas.iter().flatten().copied();
        let best = self
            .criterion
            .best(0, candidates, self.criterion.layout.length);
        let accepted = best.filter(|&(_, varpi)| self.most > 0 && self.accepts(0.0, varpi));
        self.conclude(accepted.into_iter().map(|(index, _)| index).collect())
    }

    pub(super) fn s2(&self) -> Result<Outcome, Error> {
        let fewest = if self.exact { self.most } else { 0 };
        let mut joint = Joint::new(&self.criterion, &self.areas, fewest);
        let mut changes = Vec::new();
        while changes.len() < self.most
            && let Some(more) = joint.advance()?
            && self.accepts(self.criterion.varpi(&changes), self.criterion.varpi(&more))
        {
            changes = more;
        }
        self.conclude(changes)
    }

    pub(super) fn s3(&self) -> Result<Outcome, Error> {
        if self.exact && (1..self.areas.len()).contains(&self.most) {
            let allowed = "the number of areas under S3; S2 chooses among areas";
            return Err(Error::Option {
                name: "a known number of changes",
                allowed,
            });
        }
        let layout = &self.criterion.layout;
        let (mut changes, mut start) = (Vec::new(), 0);
        for area in &self.areas {
            if changes.len() == self.most {
                break;
            }
            let (first, last) = span(area).into_inner();
            let centre = (first + last).div_ceil(2);
            let end = centre
                .saturating_add(layout.gap)
                .max(last + 1)
                .min(layout.length);
            let candidates = area.iter().copied().filter(|&index| index > start);
            if let Some((index, varpi)) = self.criterion.best(start, candidates, end)
                && self.accepts(0.0, varpi)
            {
                changes.push(index);
                // The paper's next window opens at the observation `index + h`, counted from 1.
                start = index.saturating_add(layout.gap - 1);
            }
        }
        self.conclude(changes)
    }

    pub(super) fn outcome(&self, changes: Vec<usize>) -> Outcome {
        let varpi = self.criterion.varpi(&changes);
        let areas = self.areas.iter().map(|area| span(area)).collect();
        Outcome {
            changes,
            varpi,
            power: self.power(varpi),
            areas,
        }
    }

    fn conclude(&self, changes: Vec<usize>) -> Result<Outcome, Error> {
        if self.exact && changes.len() < self.most {
            return Err(Error::NoRoom(self.most));
        }
        Ok(self.outcome(changes))
    }

    /// Whether a change that takes `varpi` from `without` to `with` is reported.
    fn accepts(&self, without: f64, with: f64) -> bool {
        self.exact || (self.power(with) - self.power(without)).abs() > self.zeta
    }

    fn power(&self, varpi: f64) -> f64 {
        lan_test::local_power(varpi, self.alpha)
    }
}

fn span(area: &[usize]) -> RangeInclusive<usize> {
    area[0]..=area[area.len() - 1]
}
