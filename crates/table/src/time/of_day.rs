//! The time of day and the zone that follow a date.

use super::moment::{Length, Moment};

/// Zones with one meaning, by their hours east of Greenwich. Other abbreviations are passed over.
const ZONES: [(&str, i32); 26] = [
    ("Z", 0),
    ("UTC", 0),
    ("GMT", 0),
    ("BST", 1),
    ("WET", 0),
    ("WEST", 1),
    ("CET", 1),
    ("CEST", 2),
    ("MEZ", 1),
    ("MESZ", 2),
    ("EET", 2),
    ("EEST", 3),
    ("AEST", 10),
    ("AEDT", 11),
    ("NZST", 12),
    ("NZDT", 13),
    ("AKST", -9),
    ("AKDT", -8),
    ("EST", -5),
    ("EDT", -4),
    ("CST", -6),
    ("CDT", -5),
    ("MST", -7),
    ("MDT", -6),
    ("PST", -8),
    ("PDT", -7),
];

/// Takes up to `most` digits off the front, and gives their value and their count.
pub(super) fn digits(text: &mut &[u8], most: usize) -> Option<(u32, usize)> {
    let count = text
        .iter()
        .take(most)
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    let (taken, rest) = text.split_at(count);
    *text = rest;
    (count > 0).then(|| {
        (
            taken
                .iter()
                .fold(0, |value, digit| value * 10 + u32::from(digit - b'0')),
            count,
        )
    })
}

fn two_digits(text: &mut &[u8]) -> Option<u32> {
    let mut rest = text.strip_prefix(b":").unwrap_or(text);
    let (value, _) = digits(&mut rest, 2).filter(|&(_, count)| count == 2)?;
    *text = rest;
    Some(value)
}

fn take_word(text: &mut &[u8], word: &str) -> bool {
    let start = text.trim_ascii_start().split_at_checked(word.len());
    let found = start.filter(|(start, _)| start.eq_ignore_ascii_case(word.as_bytes()));
    found.map(|(_, rest)| *text = rest).is_some()
}

/// Reads `7:15`, `07:15:30.25`, `071530` or `07`, then AM or PM, then a zone. Returns the text left over.
pub(super) fn parse(mut text: &[u8]) -> Option<(Moment, &[u8])> {
    let (mut hour, _) = digits(&mut text, 2)?;
    let (mut seconds, mut length) = (0.0, 3600.0);
    while length > 1.0
        && let Some(count) = two_digits(&mut text)
    {
        length /= 60.0;
        seconds += f64::from(count) * length;
        // A minute may have a leap second.
        (count < 60 + u32::from(length == 1.0)).then_some(())?;
    }
    if length == 1.0
        && let [b'.' | b',', fraction @ ..] = text
    {
        text = fraction;
        let (fraction, places) = digits(&mut text, 9)?;
        let scale = 10_f64.powi(places as i32);
        seconds += f64::from(fraction) / scale;
        // A float of seconds since 1970 resolves little more than a microsecond.
        length = scale.recip().max(1e-6);
    }
    let mut offset = None;
    if !text.is_empty() {
        for (word, start) in [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)] {
            if take_word(&mut text, word) {
                hour = (hour <= 12).then_some(hour % 12 + start)?;
            }
        }
        offset = zone(&mut text);
    }
    let seconds = f64::from(hour) * 3600.0 + seconds;
    Some((
        Moment {
            seconds,
            offset,
            ..Moment::new(None, Length::Seconds(length))
        },
        text.trim_ascii_start(),
    ))
}

fn zone(text: &mut &[u8]) -> Option<i32> {
    let rest = text.trim_ascii_start();
    let (name, rest) = rest.split_at(
        rest.iter()
            .take(5)
            .take_while(|byte| byte.is_ascii_uppercase())
            .count(),
    );
    *text = rest;
    let named = ZONES
        .iter()
        .find(|(zone, _)| zone.as_bytes() == name)
        .map(|(_, hours)| hours * 3600);
    let [sign @ (b'+' | b'-'), rest @ ..] = rest else {
        return named;
    };
    let mut rest = rest;
    let (hours, _) = digits(&mut rest, 2)?;
    let seconds = (hours * 3600 + two_digits(&mut rest).unwrap_or(0) * 60) as i32;
    *text = rest;
    Some(if *sign == b'-' { -seconds } else { seconds })
}
