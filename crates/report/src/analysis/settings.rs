//! Checks that the options agree with each other, and makes the detector's own of them.

use charn_changepoint::vocabulary::Vocabulary;
use charn_changepoint::{Detector, Kind, Period, Transform, Trend};

use super::places::is_range;
use crate::error::Error;

use crate::options::{Options, Rule};

/// The value in the paper's simulations.
const ZETA: f64 = 0.01;

/// The detector's options, all but those that depend on a series' labels.
pub fn for_detector(
    options: &Options,
    words: &Vocabulary<'_>,
) -> Result<charn_changepoint::Options, Error> {
    if let Some(message) = contradiction(options, words) {
        return Err(Error::options(message));
    }
    let rule = match options.rule.unwrap_or_default() {
        Rule::Calibrated => charn_changepoint::Rule::Calibrated,
        Rule::Paper => charn_changepoint::Rule::Paper(options.zeta.unwrap_or(ZETA)),
    };
    let mut own = charn_changepoint::Options::default()
        .look_for(&options.look_for)
        .history(options.history.unwrap_or(0))
        .strategy(options.strategy.unwrap_or_default())
        .rule(rule)
        .circular(options.circular)
        .model(options.model.clone().unwrap_or_default())
        .trend(options.trend.unwrap_or_default())
        .period(options.period.unwrap_or_default())
        .transform(options.transform.unwrap_or_default())
        .seed(options.seed);
    if let Some(alpha) = options.false_alarm_rate() {
        own = own.alpha(alpha);
    }
    if let Some(gap) = options.min_gap {
        own = own.min_gap(gap);
    }
    if let Some(most) = options.max_changes {
        own = own.max_changes(most);
    }
    if let Some(count) = options.changes {
        own = own.changes(count);
    }
    Detector::new(own.clone()).map_err(|error| Error::options(error.message(words)))?;
    Ok(own)
}

/// The first contradiction that the detector itself cannot see, with its remedy.
fn contradiction(options: &Options, words: &Vocabulary<'_>) -> Option<String> {
    if let Some(method) = options.method
        && let Some(option) = unused_by_comparison(options, words)
    {
        Some(format!(
            "{} has no use for {option}; leave out one of the two",
            words.setting("method", method.name().to_lowercase())
        ))
    } else if let Some(fault) = options.min_shift.and_then(|size| size.fault(words)) {
        Some(fault)
    } else if options.min_shift.is_some()
        && !options.look_for.is_empty()
        && !options.look_for.contains(&Kind::Level)
    {
        Some(format!(
            "{} speaks of the level; add level to {}, or leave one of the two out",
            words.option("min_shift"),
            words.option("look_for")
        ))
    } else if options.radius.is_some() && options.near.iter().all(|text| is_range(text)) {
        Some(format!(
            "{} applies to {}, and a range FROM..TO has its own ends; leave it out",
            words.option("radius"),
            words.setting("near", "LABEL")
        ))
    } else if let Some(range) = options.known.iter().find(|text| is_range(text)) {
        Some(format!(
            "{} takes one label, not the range {range}; to search a range, use {}",
            words.option("known"),
            words.option("near")
        ))
    } else if options.zeta.is_some() && options.rule != Some(Rule::Paper) {
        Some(format!(
            "{} belongs to the paper's rule; add {}, or set {} instead",
            words.option("zeta"),
            words.setting("rule", "paper"),
            words.option("alpha")
        ))
    } else {
        None
    }
}

/// The first option given that the comparison method has no use for.
fn unused_by_comparison(options: &Options, words: &Vocabulary<'_>) -> Option<String> {
    let name = |name| words.option(name);
    let families = format!("{}, {} or {}", name("mean"), name("scale"), name("noise"));
    let given = [
        (
            name("alpha"),
            options.alpha.is_some() && options.false_alarm_rate().is_none(),
        ),
        (name("look_for"), !options.look_for.is_empty()),
        (name("firm"), options.firm),
        (name("near"), !options.near.is_empty()),
        (name("known"), !options.known.is_empty()),
        (name("history"), options.history.is_some()),
        (name("min_gap"), options.min_gap.is_some()),
        (name("max_changes"), options.max_changes.is_some()),
        (name("changes"), options.changes.is_some()),
        (families, options.model.is_some()),
        (
            name("trend"),
            !matches!(options.trend, None | Some(Trend::None)),
        ),
        (
            name("period"),
            !matches!(options.period, None | Some(Period::None)),
        ),
        (
            name("transform"),
            !matches!(options.transform, None | Some(Transform::None)),
        ),
        (name("strategy"), options.strategy.is_some()),
        (name("rule"), options.rule.is_some()),
        (name("zeta"), options.zeta.is_some()),
        (name("circular"), options.circular),
        (name("explain"), options.explain),
    ];
    given
        .into_iter()
        .find_map(|(name, given)| given.then_some(name))
}
