//! Compares readings of the series, and chooses one with its tests.
//!
//! Each plausible *structure*, a set of cycles with a trend or without, gets a [`Trial`] that tests for
//! changes. One score then chooses among the structures, each with the changes that its trial bore out.

mod areas;
mod joint;
mod propose;
mod prune;
mod record;
mod score;
mod settle;
mod single;
mod starts;
mod stepwise;
pub(crate) mod strategy;
mod trend;
mod trial;
mod variance;
mod verdict;

pub(crate) use areas::outside_areas;
pub(crate) use record::Compared;
use record::Record;
use score::{are_plateaus, doubt, score};
pub(crate) use stepwise::every_shift_is_clear;
use trend::may_have_trend;
use trial::Trial;
use verdict::Verdict;

use crate::{
    Trend, Warning,
    constants::REFERENCE_LEVEL,
    fit::Fit,
    prepare::Problem,
    reading::{Reading, Wave},
    spectrum::find_waves,
};

pub(crate) struct Decision<'a> {
    /// The tests of the chosen structure.
    pub trial: Trial<'a>,
    /// It has changes exactly if the trial's p-value is at most the level.
    pub fit: Fit<'a>,
    pub record: Record<'a>,
    /// What the contest has left open.
    pub doubt: Option<Warning>,
}

/// The changes that are significant at `level`. The structure, and so the p-value, is the same at
/// every level.
pub(crate) fn decide<'a>(problem: &'a Problem<'a>, level: f64) -> Decision<'a> {
    let lines = find_waves(problem);
    let sure: Vec<Wave> = lines.iter().filter(|wave| wave.certain).cloned().collect();
    let mut rest = verdicts(problem, &sure, &lines);
    if sure.len() < lines.len() && !are_plateaus(&rest[0].fit, &lines) {
        rest = rest.into_iter().map(Verdict::without_rows).collect();
        rest.extend(verdicts(problem, &lines, &lines));
    }
    rest.sort_by(|a, b| score(&a.fit, &lines).total_cmp(&score(&b.fit, &lines)));
    let mut best = rest.remove(0);
    let doubt = doubt(&lines, &best.fit, rest.iter().map(|other| &other.fit));
    let record = Record::new(lines, &best, &rest);
    if level != REFERENCE_LEVEL {
        best = Verdict::new(best.trial, level);
    }

    Decision {
        trial: best.trial,
        fit: best.fit,
        record,
        doubt,
    }
}

/// Given the cycles `waves`, a verdict for each kind of trend that the options allow and the series
/// suggests. `lines` are all the waves that the spectrum shows.
fn verdicts<'a>(problem: &'a Problem<'a>, waves: &[Wave], lines: &[Wave]) -> Vec<Verdict<'a>> {
    let (allowed, blank) = (problem.options.trend, Reading::blank(problem, waves));
    let flat = Verdict::new(
        Trial::new(problem, &blank, Trend::None, &[], lines),
        REFERENCE_LEVEL,
    );
    match allowed {
        Trend::None | Trend::MovingAverage(_) => return vec![flat],
        Trend::Auto if !may_have_trend(&flat.fit) => return vec![flat],
        _ => {}
    }
    let flat = flat.without_rows();
    let trended = Verdict::new(
        Trial::new(problem, &blank, allowed, &flat.fit.reading().steps, lines),
        REFERENCE_LEVEL,
    );
    match allowed {
        Trend::Auto if trended.fit.reading().trend.is_none() => vec![flat],
        Trend::Auto => vec![flat, trended],
        _ => vec![trended],
    }
}
