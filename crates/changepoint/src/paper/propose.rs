//! Suspected areas, where the paper reads them off the plot of the series.
//!
//! Intervals of every dyadic length, overlapping by half, each offer their best split. The
//! strongest splits become the centres of areas. The work is `O(n log n)`.

use std::{collections::BTreeSet, ops::Range, ops::RangeInclusive};

use super::criterion::{Criterion, first_largest};

/// The most locations in an area: those of the paper's experiments reach 10 each way.
const WIDEST: usize = 21;

/// The best split of an interval, and its squared standardized difference of means.
struct Offer {
    interval: Range<usize>,
    index: usize,
    strength: f64,
}

/// At most `most` disjoint areas, sorted, each a gap wide or else `WIDEST`.
///
/// After the strongest, a split must pass the universal threshold `2 log n`, unless `fill` asks
/// for as many areas as fit.
pub(super) fn areas(criterion: &Criterion, most: usize, fill: bool) -> Vec<RangeInclusive<usize>> {
    let layout = &criterion.layout;
    let threshold = if fill {
        0.0
    } else {
        2.0 * (layout.length as f64).ln()
    };
    let mut offers = offers(criterion);
    offers.sort_by(|a, b| b.strength.total_cmp(&a.strength));

    let mut centres = BTreeSet::new();
    for Offer {
        interval,
        index,
        strength,
    } in offers
    {
        if centres.len() == most || (strength < threshold && !centres.is_empty()) {
            break;
        }
        let from = (interval.start + 1).min((index + 1).saturating_sub(layout.gap));
        let to = interval.end.max(index.saturating_add(layout.gap));
        if centres.range(from..to).next().is_none() {
            centres.insert(index);
        }
    }
    // Centres are at least a gap apart, so areas no wider than that are disjoint.
    let width = layout.gap.min(WIDEST);
    let (below, above) = (width / 2, (width - 1) / 2);
    centres
        .iter()
        .map(|centre| centre.saturating_sub(below)..=centre + above)
        .collect()
}

fn offers(criterion: &Criterion) -> Vec<Offer> {
    let layout = &criterion.layout;
    let allowed: Vec<bool> = (0..layout.length)
        .map(|index| layout.allows(index))
        .collect();
    let offer = |interval: Range<usize>| {
        let Range { start, end } = interval;
        let strengths = (start + 1..end)
            .filter(|&index| allowed[index])
            .map(|index| {
                let variance =
                    1.0 / criterion.weight(start, index) + 1.0 / criterion.weight(index, end);
                (
                    index,
                    (criterion.mean(index, end) - criterion.mean(start, index)).powi(2) / variance,
                )
            });
        first_largest(strengths).map(|(index, strength)| Offer {
            interval,
            index,
            strength,
        })
    };
    let mut offers = Vec::new();
    for &[start, end] in [&[0], &layout.known[..], &[layout.length]]
        .concat()
        .array_windows()
    {
        let mut width = end - start;
        loop {
            let firsts = (start..end - width)
                .step_by(width.div_ceil(2).max(1))
                .chain([end - width]);
            offers.extend(firsts.filter_map(|first| offer(first..first + width)));
            if width <= layout.gap.max(2) {
                break;
            }
            width = width.div_ceil(2);
        }
    }
    offers
}
