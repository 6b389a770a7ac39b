//! Times in the spelling of ISO 8601. They are given in nanoseconds.

use jiff::Timestamp;
use jiff::tz::Offset;

pub(crate) const SECOND: i128 = 1_000_000_000;
pub(crate) const DAY: i128 = 86_400 * SECOND;

/// Rounded to a microsecond, which is about what a float of seconds since 1970 resolves.
pub(crate) fn nanoseconds(seconds: f64) -> i128 {
    ((seconds * 1e6).round() as i128).saturating_mul(1000)
}

/// A time since 1970: its date, and its time of day too if `timed`. None outside the years 0 to 9999.
pub(crate) fn instant(time: i128, timed: bool) -> Option<String> {
    let midnight =
        Timestamp::from_second(i64::try_from(time.div_euclid(DAY) * 86_400).ok()?).ok()?;
    let date = Some(Offset::UTC.to_datetime(midnight).date()).filter(|date| date.year() >= 0)?;
    Some(if timed {
        format!("{date} {}", duration(time.rem_euclid(DAY)))
    } else {
        date.to_string()
    })
}

/// Hours, minutes and seconds, with the decimals that are needed, in threes.
pub(crate) fn duration(time: i128) -> String {
    let sign = if time < 0 { "-" } else { "" };
    let (seconds, fraction) = ((time / SECOND).abs(), (time % SECOND).abs());
    let whole = format!(
        "{sign}{:02}:{:02}:{:02}",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60
    );
    match fraction {
        0 => whole,
        _ => format!(
            "{whole}.{}",
            format!("{fraction:09}").trim_end_matches("000")
        ),
    }
}

/// Seconds east of Greenwich, as `+01:00`.
pub(crate) fn offset(seconds: i32) -> String {
    let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
    format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
}
