//! One series with everything that is fixed about its analysis.

use std::ops::Range;

use charn_model::engine::Selector;

use crate::{Error, Options, series::Series};

/// The share of `alpha` spent on the scan for one more change.
const SCAN_SHARE: f64 = 0.82;
/// The share that guards the joint search, whose finds are strong or many and need little of it.
/// What the two shares leave covers the choice of trend and cycles.
pub(crate) const JOINT_SHARE: f64 = 0.12;
/// The share of `alpha` at which a change beside others is tested. The rest covers the errors in
/// their places, which leave traces that look like changes.
pub(crate) const FURTHER_SHARE: f64 = 0.7;

pub(crate) struct Problem<'a> {
    pub options: &'a Options,
    pub series: Series,
    pub selector: Selector,
    pub space: Space,
}

impl<'a> Problem<'a> {
    pub fn new(
        options: &'a Options,
        series: Series,
        mut selector: Selector,
    ) -> Result<Self, Error> {
        if series.is_tied() {
            selector = selector.preferring_gaussian();
        }
        if series.ties >= 0.5 {
            selector = selector.preferring_constant_scale();
        }
        let space = Space::new(options, &series)?;
        Ok(Self {
            options,
            series,
            selector,
            space,
        })
    }

    pub fn alpha(&self) -> f64 {
        self.options.alpha
    }

    /// Whether the noise was declared independent and Gaussian.
    pub fn is_plain(&self) -> bool {
        self.selector.is_independent() && self.selector.trusts_every_value()
    }

    /// In given areas the other searches add next to nothing, so the scan gets nearly all of `alpha`.
    pub fn scan_share(&self) -> f64 {
        if self.space.areas.is_empty() {
            SCAN_SHARE
        } else {
            0.95
        }
    }

    /// The BIC's charge for one parameter.
    pub fn log_n(&self) -> f64 {
        (self.series.len() as f64).ln()
    }

    /// The noncentrality that a change must add in the joint search. The first term keeps a chance
    /// excursion rare, the second a chance single change.
    pub fn penalty(&self) -> f64 {
        let rarity = -(JOINT_SHARE * self.alpha()).ln();
        (self.log_n() + rarity + 2.0).max(2.0 * rarity + 4.0)
    }
}

/// The indices at which a change may lie.
#[derive(Clone, Debug)]
pub(crate) struct Space {
    pub len: usize,
    pub gap: usize,
    /// The fewest values after the last change.
    pub end_gap: usize,
    /// No change lies before this index.
    pub first: usize,
    pub known: Vec<usize>,
    /// Empty if the whole series is searched.
    pub areas: Vec<Range<usize>>,
}

impl Space {
    fn new(options: &Options, series: &Series) -> Result<Self, Error> {
        let (len, gap) = (series.len(), options.gap());
        let index = |row: usize| series.gaps.index(row.min(series.rows));
        let mut known: Vec<usize> = options.known.iter().map(|&row| index(row)).collect();
        if let Some(j) = known.iter().position(|&at| at == 0 || at >= len) {
            return Err(Error::UnusableKnown {
                index: options.known[j],
                len: series.rows,
            });
        }
        known.dedup();
        let mut areas: Vec<Range<usize>> = Vec::new();
        for area in &options.areas {
            // An area of missing rows stands for the value after them.
            let start = index(*area.start()).max(areas.last().map_or(0, |last| last.end));
            areas.push(start..index(area.end().saturating_add(1)).max(start + 1));
        }
        let space = Self {
            len,
            gap,
            end_gap: options.end_gap(),
            first: index(options.history),
            known,
            areas,
        };
        let edges: Vec<usize> = [0]
            .iter()
            .chain(&space.known)
            .chain([&len])
            .copied()
            .collect();
        let open: Vec<Range<usize>> = edges
            .windows(2)
            .map(|pair| space.between(pair[0], pair[1]))
            .collect();
        for (area, given) in space.areas.iter().zip(&options.areas) {
            if open.iter().all(|range| overlap(range, area).is_empty()) {
                return Err(Error::UnusableArea {
                    area: given.clone(),
                    min_gap: gap,
                });
            }
        }
        if open.iter().all(Range::is_empty) {
            return Err(Error::NoRoom {
                changes: 1,
                min_gap: gap,
            });
        }
        Ok(space)
    }

    /// The indices that keep their distance from two boundaries, whatever the areas.
    pub fn between(&self, left: usize, right: usize) -> Range<usize> {
        let after = if right == self.len {
            self.end_gap
        } else {
            self.gap
        };
        (left + self.gap).max(self.first)..(right + 1).saturating_sub(after)
    }

    pub fn area_of(&self, index: usize) -> Option<usize> {
        let next = self.areas.partition_point(|area| area.end <= index);
        self.areas
            .get(next)
            .filter(|area| area.contains(&index))
            .map(|_| next)
    }

    /// The indices open to one more change between two boundaries. An area holds one change.
    pub fn open(&self, left: usize, right: usize) -> Vec<Range<usize>> {
        let range = self.between(left, right);
        let taken = |edge: usize| {
            self.area_of(edge)
                .filter(|_| edge > 0 && edge < self.len && self.known.binary_search(&edge).is_err())
        };
        let free = (0..self.areas.len())
            .filter(|&area| ![taken(left), taken(right)].contains(&Some(area)));
        let mut ranges: Vec<_> = free
            .map(|area| overlap(&range, &self.areas[area]))
            .collect();
        ranges.extend(self.areas.is_empty().then_some(range));
        ranges.retain(|range| !range.is_empty());
        ranges
    }

    /// The indices that the change `at` may move to between two boundaries.
    pub fn around(&self, left: usize, at: usize, right: usize) -> Range<usize> {
        let range = self.between(left, right);
        self.area_of(at)
            .map_or(range.clone(), |area| overlap(&range, &self.areas[area]))
    }
}

pub(crate) fn overlap(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}
