//! Elapsed times, which may be longer than a day.

use jiff::{Span, SpanRelativeTo};

use super::DAY;

/// The seconds in `100:00:00`, `-0:01:30.5`, `4 days 04:00:00`, `4 days, 4:00:00` or `P4DT4H`.
pub(crate) fn duration(text: &str) -> Option<f64> {
    if text.trim_start_matches('-').starts_with('P') {
        let span: Span = text.parse().ok()?;
        return Some(
            span.to_duration(SpanRelativeTo::days_are_24_hours())
                .ok()?
                .as_secs_f64(),
        );
    }
    let Some((days, rest)) = text.split_once(" day") else {
        return hours(text);
    };
    let rest = rest.trim_start_matches(['s', ',', ' ', '+']);
    let more = if rest.is_empty() { 0.0 } else { hours(rest)? };
    Some(f64::from(days.parse::<i32>().ok()?) * DAY + more)
}

fn hours(text: &str) -> Option<f64> {
    let (sign, text) = text
        .strip_prefix('-')
        .map_or((1.0, text), |rest| (-1.0, rest));
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    let sixtieths = |part: &str| {
        let is_plain = part.len() >= 2
            && part
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b'.');
        part.parse::<f64>()
            .ok()
            .filter(|&value| is_plain && value < 60.0)
    };
    let hours = f64::from(hours.parse::<u32>().ok()?);
    Some(sign * ((hours * 60.0 + sixtieths(minutes)?) * 60.0 + sixtieths(seconds)?))
}
