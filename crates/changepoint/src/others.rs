//! Changes of slope, spread and memory, beside the reading that was chosen for the level.
//!
//! `lan_test::directions` defines each kind. A file here takes its scores from the fit and sizes its
//! segments; [`search`] and [`locate`] serve all kinds alike. Places are indices.

mod locate;
mod memory;
mod scores;
mod search;
mod slope;
mod spread;
mod units;

use std::ops::{Range, RangeInclusive};

use scores::Scores;

use crate::{
    Kind,
    constants::{CLEAR_MEMORY, MOST_STICKINESS, RIVAL_MEMORY},
    fit::Fit,
};

/// One change of another kind than the level.
pub(crate) struct Turn {
    pub kind: Kind,
    pub at: usize,
    pub interval: RangeInclusive<usize>,
    /// The slope for each tick, the standard deviation, or the sum of the lags, in the data's units.
    pub sizes: [f64; 2],
    pub p_value: f64,
}

/// What was found of the kinds that are looked for.
pub(crate) struct Others {
    /// In order of place.
    pub turns: Vec<Turn>,
    /// The smallest p-value of a kind. It is exact only for kinds that were named.
    pub p_value: f64,
    /// The long-run variance of the stickiest stretch over that of the fit; 1 unless the memory clearly changes.
    pub stickiness: f64,
}

/// The changes of one kind, in order and not yet sized.
struct Found {
    places: Vec<Place>,
    p_value: f64,
}

struct Place {
    at: usize,
    interval: RangeInclusive<usize>,
    p_value: f64,
}

/// Beside the `chosen` fit, or beside the `null` with no step if the steps only trace a sticky stretch.
pub(crate) fn find(chosen: &Fit<'_>, null: &Fit<'_>) -> Others {
    let may_trace = chosen.reading().count() > 1 && chosen.reading().is_flat();
    let rival = may_trace
        .then(|| null.clone())
        .map(|null| (memory::changes(&null, RIVAL_MEMORY), null));
    match rival.filter(|(at, null)| memory::beats_steps(null, at, chosen)) {
        Some((at, null)) => Others {
            stickiness: memory::stickiness(&null, &at, chosen).min(MOST_STICKINESS.1),
            ..beside(&null, &at)
        },
        None => {
            let at = memory::changes(chosen, CLEAR_MEMORY);
            Others {
                stickiness: memory::stickiness(chosen, &at, chosen).min(MOST_STICKINESS.0),
                ..beside(chosen, &at)
            }
        }
    }
}

/// The memory clearly changes at `clear`. The spread allows for that, whether or not it is looked for.
fn beside(fit: &Fit<'_>, clear: &[usize]) -> Others {
    let wants = |kind: Kind| fit.problem().options.looks_for(kind);
    let mut kinds = Vec::new();
    if wants(Kind::Slope) {
        let scores = slope::scores(fit);
        let found = scores.found(Kind::Slope);
        kinds.push((Kind::Slope, slope::sizes(&scores, &found.at()), found));
    }
    // An unnamed kind needs no second search if the first, which was no stricter, found nothing.
    let options = fit.problem().options;
    let is_settled = clear.is_empty()
        && !options.names(Kind::Memory)
        && options.level_of(Kind::Memory) <= CLEAR_MEMORY;
    if wants(Kind::Memory) && !is_settled {
        let found = memory::scores(fit).found(Kind::Memory);
        kinds.push((Kind::Memory, memory::sizes(fit, &found.at()), found));
    }
    if wants(Kind::Spread) {
        let found = spread::scores(fit, clear).found(Kind::Spread);
        kinds.push((Kind::Spread, spread::sizes(fit, &found.at()), found));
    }
    listed(fit, kinds)
}

/// The changes that lie where the options let them, from the sizes of each kind's segments.
fn listed(fit: &Fit<'_>, kinds: Vec<(Kind, Vec<f64>, Found)>) -> Others {
    let space = &fit.problem().space;
    let is_open = |turn: &Turn| turn.at >= space.first && space.holds(turn.at, turn.at);
    let mut others = Others {
        turns: Vec::new(),
        p_value: 1.0,
        stickiness: 1.0,
    };
    for (kind, sizes, found) in kinds {
        let (any, before) = (!found.places.is_empty(), others.turns.len());
        let turn = |(place, sizes): (Place, &[f64])| {
            let sizes = match (kind, [sizes[0], sizes[1]]) {
                (Kind::Memory, sums) => sums,
                (_, sizes) => units::in_units(fit, &place, sizes)?,
            };
            Some(Turn {
                kind,
                at: place.at,
                interval: place.interval,
                sizes,
                p_value: place.p_value,
            })
        };
        others.turns.extend(
            found
                .places
                .into_iter()
                .zip(sizes.windows(2))
                .filter_map(turn)
                .filter(is_open),
        );
        if !any || others.turns.len() > before {
            others.p_value = others.p_value.min(found.p_value);
        }
    }
    others.turns.sort_by_key(|turn| (turn.at, turn.kind));
    others
}

impl Found {
    fn at(&self) -> Vec<usize> {
        self.places.iter().map(|place| place.at).collect()
    }
}

impl Scores<'_> {
    fn found(&self, kind: Kind) -> Found {
        let options = self.fit.problem().options;
        let (p_value, changes) = search::search(self, options.level_of(kind), options.names(kind));
        let mut at = Vec::from_iter(changes.iter().map(|change| change.0));
        let place = |(j, &(_, p_value)): (usize, &(usize, f64))| {
            let (middle, interval) = locate::locate(self, &at, j, options.alpha);
            at[j] = middle;
            Place {
                at: middle,
                interval,
                p_value,
            }
        };
        Found {
            places: changes.iter().enumerate().map(place).collect(),
            p_value,
        }
    }
}

/// The stretches of so many values between the changes `at`; none if there is no change.
fn segments(at: &[usize], len: usize) -> impl Iterator<Item = Range<usize>> + '_ {
    let starts = [0].into_iter().chain(at.iter().copied());
    starts
        .zip(at.iter().copied().chain([len]))
        .map(|(start, end)| start..end)
        .filter(|_| !at.is_empty())
}
