//! The options of the paper's rule, and their checks.

use std::ops::RangeInclusive;

use ndarray::ArrayView1;

use super::criterion::{Criterion, Layout};
use super::{Error, Outcome, Point, propose, search::Search};

/// The paper's history and gap at n = 200. Shorter series get the same tenth of their length.
const USUAL_MARGIN: usize = 20;
/// The most areas proposed to S2. Its power saturates long before it could use them all.
const JOINT_AREAS: usize = 20;

/// The paper's decision rule, with what is known beforehand about the changes.
///
/// Every method takes a series and, for each observation, the weight `I / V[t]^2`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    alpha: f64,
    zeta: f64,
    history: Option<usize>,
    min_gap: Option<usize>,
    max_changes: Option<usize>,
    changes: Option<usize>,
    circular: bool,
    known: Vec<usize>,
    areas: Vec<RangeInclusive<usize>>,
}

/// What to search when no area is given.
#[derive(Clone, Copy)]
enum Fallback {
    Everywhere,
    /// Proposed areas: at most this many, unless the number of changes is known.
    Proposed(usize),
}

impl Default for Rule {
    fn default() -> Self {
        Self {
            alpha: 0.05,
            zeta: 0.01,
            history: None,
            min_gap: None,
            max_changes: None,
            changes: None,
            circular: false,
            known: Vec::new(),
            areas: Vec::new(),
        }
    }
}

impl Rule {
    /// The rule with the settings of the paper's experiments.
    pub fn new() -> Self {
        Self::default()
    }

    /// The level of the test whose power is estimated; 0.05 by default.
    pub fn alpha(mut self, alpha: f64) -> Self {
        self.alpha = alpha;
        self
    }

    /// How far a change must move the estimated power to be reported; 0.01 by default.
    pub fn zeta(mut self, zeta: f64) -> Self {
        self.zeta = zeta;
        self
    }

    /// The paper's `m`: how many observations at the start hold no change. By default a tenth of
    /// the series, between 2 and 20.
    pub fn history(mut self, history: usize) -> Self {
        self.history = Some(history);
        self
    }

    /// The paper's `h`: the fewest observations between two changes, and after the last. By
    /// default a tenth of the series, between 2 and 20.
    pub fn min_gap(mut self, min_gap: usize) -> Self {
        self.min_gap = Some(min_gap);
        self
    }

    /// The paper's `K`: the most changes to report, and the most areas to propose.
    pub fn max_changes(mut self, max_changes: usize) -> Self {
        self.max_changes = Some(max_changes);
        self
    }

    /// The number of changes, when it is known. `zeta` then plays no part.
    pub fn changes(mut self, changes: usize) -> Self {
        self.changes = Some(changes);
        self
    }

    /// Allows a change within `min_gap` of the end. The last segment is then spliced with the
    /// start of the one before it, up to `min_gap` observations.
    pub fn circular(mut self, circular: bool) -> Self {
        self.circular = circular;
        self
    }

    /// Changes that belong to the null hypothesis: they bound segments, and add no power.
    pub fn known(mut self, known: impl IntoIterator<Item = usize>) -> Self {
        self.known = known.into_iter().collect();
        self.known.sort_unstable();
        self.known.dedup();
        self
    }

    /// The paper's `C_j`: disjoint ranges of locations, each with at most one change.
    ///
    /// With none, S1 and the curve try every location. S2 and S3 propose areas of `min_gap`
    /// locations, or 21 if that is fewer: one at the strongest contrast in the series, and one at
    /// each other that passes `sqrt(2 log n)` standard errors. S2 keeps the strongest 20.
    pub fn areas(mut self, areas: impl IntoIterator<Item = RangeInclusive<usize>>) -> Self {
        self.areas = areas.into_iter().collect();
        self.areas.sort_by_key(|area| *area.start());
        self
    }

    /// The estimated power against one change, at each location that S1 tries.
    ///
    /// # Errors
    ///
    /// If the weights are not one positive number for each finite observation, an option is out
    /// of range, a known change is outside the series, areas overlap, or an area or the whole
    /// series has no location allowed.
    pub fn curve<'a, 'b>(
        &self,
        series: impl Into<ArrayView1<'a, f64>>,
        weights: impl Into<ArrayView1<'b, f64>>,
    ) -> Result<Vec<Point>, Error> {
        Ok(self
            .search(series.into(), weights.into(), Fallback::Everywhere)?
            .curve())
    }

    /// The estimated power against the given `changes`, wherever they lie.
    ///
    /// # Errors
    ///
    /// Those of [`curve`](Self::curve), and if a change is outside the series.
    pub fn at<'a, 'b>(
        &self,
        series: impl Into<ArrayView1<'a, f64>>,
        weights: impl Into<ArrayView1<'b, f64>>,
        changes: &[usize],
    ) -> Result<Outcome, Error> {
        let search = self.search(series.into(), weights.into(), Fallback::Everywhere)?;
        inside(changes, search.criterion.layout.length)?;
        let mut changes = changes.to_vec();
        changes.retain(|change| !self.known.contains(change));
        changes.sort_unstable();
        changes.dedup();
        Ok(search.outcome(changes))
    }

    /// S1: reports the peak of the curve, if it is more than `zeta` above `alpha`.
    ///
    /// # Errors
    ///
    /// Those of [`curve`](Self::curve), and if more than one change is asked for.
    pub fn s1<'a, 'b>(
        &self,
        series: impl Into<ArrayView1<'a, f64>>,
        weights: impl Into<ArrayView1<'b, f64>>,
    ) -> Result<Outcome, Error> {
        self.search(series.into(), weights.into(), Fallback::Everywhere)?
            .s1()
    }

    /// S2: the best locations of 1, 2, ... changes in different areas, found jointly and exactly.
    ///
    /// Unless their number is known, it stops when one more change moves the best power by `zeta`
    /// or less. So once the power is within `zeta` of 1, it is blind to further changes.
    ///
    /// # Errors
    ///
    /// Those of [`curve`](Self::curve); if a known number of changes does not fit; and if the
    /// areas hold thousands of locations, since the work is cubic in them from three changes on.
    pub fn s2<'a, 'b>(
        &self,
        series: impl Into<ArrayView1<'a, f64>>,
        weights: impl Into<ArrayView1<'b, f64>>,
    ) -> Result<Outcome, Error> {
        self.search(
            series.into(),
            weights.into(),
            Fallback::Proposed(JOINT_AREAS),
        )?
        .s2()
    }

    /// S3: applies S1 to each area in turn, on a window from `min_gap` after the last change
    /// found to `min_gap` after the area's centre.
    ///
    /// # Errors
    ///
    /// Those of [`curve`](Self::curve), and if a known number of changes does not fit or is not
    /// the number of areas.
    pub fn s3<'a, 'b>(
        &self,
        series: impl Into<ArrayView1<'a, f64>>,
        weights: impl Into<ArrayView1<'b, f64>>,
    ) -> Result<Outcome, Error> {
        self.search(
            series.into(),
            weights.into(),
            Fallback::Proposed(usize::MAX),
        )?
        .s3()
    }

    fn search(
        &self,
        series: ArrayView1<'_, f64>,
        weights: ArrayView1<'_, f64>,
        fallback: Fallback,
    ) -> Result<Search, Error> {
        self.check()?;
        let length = series.len();
        inside(&self.known, length)?;
        let margin = (length / 10).clamp(2, USUAL_MARGIN);
        let layout = Layout {
            length,
            history: self.history.unwrap_or(margin).max(1),
            gap: self.min_gap.unwrap_or(margin),
            circular: self.circular,
            known: self.known.clone(),
        };
        let criterion = Criterion::new(series, weights, layout)?;
        let most = self.changes.or(self.max_changes).unwrap_or(usize::MAX);
        let exact = self.changes.is_some();
        if !(0..length).any(|index| criterion.layout.allows(index)) {
            return Err(Error::NoRoom(1));
        }
        let areas = match fallback {
            _ if !self.areas.is_empty() => self.areas.clone(),
            Fallback::Everywhere => vec![0..=length],
            Fallback::Proposed(_) if exact => propose::areas(&criterion, most, true),
            Fallback::Proposed(limit) => propose::areas(&criterion, most.min(limit), false),
        };
        let allowed = |area: RangeInclusive<usize>| {
            let all = *area.start()..=length.min(*area.end());
            let kept: Vec<usize> = all
                .filter(|&index| criterion.layout.allows(index))
                .collect();
            if kept.is_empty() {
                Err(Error::EmptyArea(area))
            } else {
                Ok(kept)
            }
        };
        let areas = areas.into_iter().map(allowed).collect::<Result<_, _>>()?;
        Ok(Search {
            criterion,
            areas,
            alpha: self.alpha,
            zeta: self.zeta,
            most,
            exact,
        })
    }

    fn check(&self) -> Result<(), Error> {
        let require = |holds: bool, name, allowed| {
            if holds {
                Ok(())
            } else {
                Err(Error::Option { name, allowed })
            }
        };
        require(
            self.alpha > 0.0 && self.alpha < 1.0,
            "alpha",
            "strictly between 0 and 1",
        )?;
        require(
            (0.0..1.0).contains(&self.zeta),
            "zeta",
            "at least 0 and below 1, such as 0.01",
        )?;
        require(self.min_gap != Some(0), "the minimum gap", "at least 1")?;
        let within = self
            .changes
            .zip(self.max_changes)
            .is_none_or(|(changes, most)| changes <= most);
        require(
            within,
            "the number of changes",
            "at most the maximum number of changes",
        )?;
        match self
            .areas
            .array_windows()
            .find(|[first, next]| next.start() <= first.end())
        {
            Some([first, next]) => Err(Error::Overlap(first.clone(), next.clone())),
            None => Ok(()),
        }
    }
}

fn inside(changes: &[usize], length: usize) -> Result<(), Error> {
    let outside = changes.iter().find(|change| !(1..length).contains(change));
    outside.map_or(Ok(()), |&index| Err(Error::Location { index, length }))
}
