//! Where a change may lie.

use std::ops::Range;

use super::Series;
use crate::{Error, Options, constants::DEFAULT_GAP};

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
    pub(super) fn new(options: &Options, series: &Series) -> Result<Self, Error> {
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
        let open: Vec<Range<usize>> = space
            .between_known()
            .map(|part| space.between(part.start, part.end))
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

    /// The same places, rounded outwards to blocks of so many values.
    pub fn in_blocks(&self, block: usize) -> Self {
        let mut areas = Vec::from_iter(
            self.areas
                .iter()
                .map(|area| area.start / block..(area.end - 1).div_ceil(block) + 1),
        );
        areas.dedup_by(|next, last| next.start < last.end);
        let len = self.len / block;
        let mut known = Vec::from_iter(
            self.known
                .iter()
                .map(|at| ((at + block / 2) / block).clamp(1, len - 1)),
        );
        known.dedup();
        Self {
            len,
            gap: (self.gap / block).max(1),
            end_gap: (self.end_gap / block).max(1),
            first: self.first / block,
            known,
            areas,
        }
    }

    /// About how many indices are searched.
    pub fn places(&self) -> usize {
        match self.areas[..] {
            [] => self.len.saturating_sub(self.first),
            _ => self.areas.iter().map(Range::len).sum(),
        }
    }

    /// Whether the options close no place that is open by default.
    pub fn is_open(&self) -> bool {
        self.known.is_empty() && self.areas.is_empty() && self.gap.max(self.first) <= DEFAULT_GAP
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

    /// Whether a change may be spread from `first` to `last`: one area, if there are any, must hold both.
    pub fn holds(&self, first: usize, last: usize) -> bool {
        self.areas.is_empty()
            || self
                .area_of(first)
                .is_some_and(|area| self.areas[area].contains(&last))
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

    /// The stretches between the known changes.
    pub fn between_known(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        let starts = [0].iter().chain(&self.known);
        let ends = self.known.iter().chain([&self.len]);
        starts.zip(ends).map(|(&start, &end)| start..end)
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
