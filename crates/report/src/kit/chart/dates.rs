//! Round dates and times to mark on an axis.

use jiff::civil::{DateTime, date};
use jiff::{SignedDuration, Span};

use super::{Scale, Tick};

const EPOCH: DateTime = date(1970, 1, 1).at(0, 0, 0, 0);
const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;
/// The mean month of the Gregorian calendar, in seconds.
const MONTH: f64 = 2_629_746.0;

/// Units of fixed length, each with its round multiples.
const CLOCK_STEPS: [(i64, &[i64]); 4] = [
    (1, &[1, 2, 5, 10, 15, 30]),
    (MINUTE, &[1, 2, 5, 10, 15, 30]),
    (HOUR, &[1, 2, 3, 6, 12]),
    (DAY, &[1, 2, 4, 7, 14]),
];
const MONTH_STEPS: [i64; 15] = [
    1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12_000, 24_000,
];

/// At most `most + 1` round times on a scale of seconds since 1970. A text has a second line, after
/// a line feed, where the year or the day is not that of the tick before.
pub fn date_ticks(scale: Scale, most: usize) -> Vec<Tick> {
    let least = (scale.high - scale.low) / most.max(1) as f64;
    let mut clock_steps = CLOCK_STEPS
        .iter()
        .flat_map(|(unit, multiples)| multiples.iter().map(move |k| k * unit));
    let (times, formats): (Vec<DateTime>, _) =
        if let Some(step) = clock_steps.find(|&step| step as f64 >= least) {
            let first = (scale.low / step as f64).ceil();
            let times = (0..=most).filter_map(|k| time((first + k as f64) * step as f64));
            let formats = match step {
                ..MINUTE => ("%H:%M:%S", "%-d %b %Y"),
                MINUTE..DAY => ("%H:%M", "%-d %b %Y"),
                _ => ("%-d %b", "%Y"),
            };
            (times.collect(), formats)
        } else {
            let step = MONTH_STEPS
                .into_iter()
                .find(|&step| step as f64 * MONTH >= least)
                .unwrap_or(60_000);
            let first = ((scale.low / MONTH) as i64 + 1970 * 12 - 1).div_euclid(step);
            let month = |k| {
                EPOCH
                    .checked_add(
                        Span::new()
                            .try_months((first + k) * step - 1970 * 12)
                            .ok()?,
                    )
                    .ok()
            };
            let formats = if step < 12 { ("%b", "%Y") } else { ("%Y", "") };
            ((0..most as i64 + 4).filter_map(month).collect(), formats)
        };
    let mut previous = String::new();
    let placed = times
        .into_iter()
        .map(|time| (time.duration_since(EPOCH).as_secs_f64(), time));
    placed
        .filter(|(value, _)| (scale.low..=scale.high).contains(value))
        .map(|(value, time)| {
            let (mut text, context) = (
                time.strftime(formats.0).to_string(),
                time.strftime(formats.1).to_string(),
            );
            if context != previous {
                text = format!("{text}\n{context}");
                previous = context;
            }
            Tick { value, text }
        })
        .collect()
}

fn time(seconds: f64) -> Option<DateTime> {
    EPOCH
        .checked_add(SignedDuration::try_from_secs_f64(seconds).ok()?)
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 2020-01-01 00:00, from `date -ud 2020-01-01 +%s`.
    const NEW_YEAR: f64 = 1_577_836_800.0;

    fn texts(reach: i64) -> Vec<String> {
        let scale = Scale::spanning([NEW_YEAR - reach as f64, NEW_YEAR + reach as f64]);
        date_ticks(scale, 4)
            .into_iter()
            .map(|tick| tick.text)
            .collect()
    }

    #[test]
    fn ticks_follow_the_calendar() {
        assert_eq!(
            texts(5 * HOUR),
            ["21:00\n31 Dec 2019", "00:00\n1 Jan 2020", "03:00"]
        );
        assert_eq!(texts(130 * DAY), ["Oct\n2019", "Jan\n2020", "Apr"]);
        assert_eq!(texts(6000 * DAY), ["2010", "2020", "2030"]);
    }
}
