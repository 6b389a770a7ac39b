//! Changes of spread and memory, beside the reading that was chosen for the level.
//!
//! `lan_test::directions` defines each kind. A file here takes its scores from the fit and sizes its
//! segments; [`search`] and [`locate`] serve all kinds alike. Places are indices.

mod locate;
pub(crate) mod memory;
mod scores;
mod search;

mod spread;
mod units;

use std::ops::{Range, RangeInclusive};

use scores::Scores;

use crate::{
    Kind,
    constants::{CLEAR_MEMORY, LEAST_MEMORY_CHANGE, SPELLS},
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
}

/// The changes of one kind, in order and not yet sized.
struct Found {
    places: Vec<Place>,
    p_value: f64,
}

pub(crate) struct Place {
    pub at: usize,
    pub interval: RangeInclusive<usize>,
    pub p_value: f64,
}

/// The changes of slope, which the search for moves has found.
pub(crate) struct Bends {
    pub places: Vec<Place>,
    /// Before and after each, for each tick.
    pub slopes: Vec<[f64; 2]>,
    pub p_value: f64,
}

/// The sizes before and after each change, from those of the segments.
fn sides(sizes: Vec<f64>) -> Vec<[f64; 2]> {
    sizes.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

/// Beside the `fit` that was chosen for the level, and with its `bends`. The spread allows for clear changes of
/// memory, whether or not those are looked for.
pub(crate) fn find(fit: &Fit<'_>, bends: Bends) -> Others {
    let clear = &memory::changes(fit, CLEAR_MEMORY);
    let wants = |kind: Kind| fit.problem().options.looks_for(kind);
    let mut kinds = Vec::new();
    if wants(Kind::Slope) {
        kinds.push((
            Kind::Slope,
            bends.slopes,
            Found {
                places: bends.places,
                p_value: bends.p_value,
            },
        ));
    }
    // An unnamed kind needs no second search if the first, which was no stricter, found nothing.
    let options = fit.problem().options;
    let is_settled = clear.is_empty()
        && !options.names(Kind::Memory)
        && options.level_of(Kind::Memory) <= CLEAR_MEMORY;
    if wants(Kind::Memory) && !is_settled {
        let found = memory::scores(fit).found(Kind::Memory);
        kinds.push((Kind::Memory, sides(memory::sizes(fit, &found.at())), found));
    }
    if wants(Kind::Spread) {
        let found = spread::scores(fit, clear).found(Kind::Spread);
        kinds.push((Kind::Spread, sides(spread::sizes(fit, &found.at())), found));
    }
    listed(fit, kinds)
}

/// The changes that lie where the options let them, from the sizes of each kind's segments.
fn listed(fit: &Fit<'_>, kinds: Vec<(Kind, Vec<[f64; 2]>, Found)>) -> Others {
    let space = &fit.problem().space;
    let is_open = |turn: &Turn| turn.at >= space.first && space.holds(turn.at, turn.at);
    let mut others = Others {
        turns: Vec::new(),
        p_value: 1.0,
    };
    for (kind, sizes, found) in kinds {
        let passing = passing(fit, kind, &found.at(), &sizes);
        let (any, before) = (!found.places.is_empty(), others.turns.len());
        let turn = |(place, sizes): (Place, [f64; 2])| {
            let sizes = match (kind, sizes) {
                (Kind::Memory, sums) => Some(sums).filter(|[before, after]| {
                    (after - before).abs()
                        >= LEAST_MEMORY_CHANGE[usize::from(fit.problem().options.names(kind))]
                })?,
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
                .zip(sizes)
                .filter(|pair| !passing.contains(&pair.0.at))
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

/// The ends of each spell of another memory that soon passes. Like a wild spell it is no change, unless it is asked for.
fn passing(fit: &Fit<'_>, kind: Kind, at: &[usize], sizes: &[[f64; 2]]) -> Vec<usize> {
    let problem = fit.problem();
    let passes = |&j: &usize| {
        let ([first, during], last) = (sizes[j - 1], sizes[j][1]);
        SPELLS * (at[j] - at[j - 1]) <= problem.len() && (during - first) * (last - during) < 0.0
    };
    let ends = (1..at.len()).filter(|_| kind == Kind::Memory && !problem.options.names(kind));
    ends.filter(passes)
        .flat_map(|j| [at[j - 1], at[j]])
        .collect()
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
