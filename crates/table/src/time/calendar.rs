//! Dates in their common spellings.

use jiff::civil::{Date, ISOWeekDate, Weekday};

use super::moment::{DAY, Length, Moment};
use super::tokens::{Token, tokens};
use super::{duration, of_day};
use crate::DateOrder;

/// The conventions that the spelling of a date leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Calendar {
    pub order: DateOrder,
    /// A two-digit year is one of the hundred years from this one.
    pub first_year: u32,
}

impl Calendar {
    pub(crate) fn new(order: DateOrder) -> Self {
        Self {
            order,
            first_year: 1950,
        }
    }

    #[inline(always)]
    pub(crate) fn parse(self, text: &str) -> Option<Moment> {
        plain_iso(text.as_bytes()).or_else(|| self.parse_any(text))
    }

    fn parse_any(self, text: &str) -> Option<Moment> {
        // No spelling is longer, and prose is turned away at once.
        let text = Some(text).filter(|text| text.len() <= 64)?;
        self.date_and_time(text.as_bytes()).or_else(|| {
            Some(Moment {
                seconds: duration(text)?,
                ..Moment::new(None, Length::Seconds(1.0))
            })
        })
    }

    fn date_and_time(self, text: &[u8]) -> Option<Moment> {
        let Some(start) = time_start(text) else {
            return self.date(text);
        };
        let (time, year) = of_day::parse(&text[start..])?;
        let date = text[..start]
            .strip_suffix(b"T")
            .unwrap_or(&text[..start])
            .trim_ascii_end();
        let date = date
            .strip_suffix(b",")
            .or_else(|| date.strip_suffix(b"_"))
            .unwrap_or(date);
        let day = match (date, year) {
            ([], []) => return Some(time),
            (_, []) => self.date(date)?,
            // As the date command prints it: Tue Feb 25 07:15:00 UTC 2014.
            _ => self.date(&[date, b" ", year].concat())?,
        };
        let fits = day.length == Length::Seconds(DAY) && time.seconds <= DAY;
        fits.then_some(Moment {
            seconds: time.seconds,
            length: time.length,
            offset: time.offset,
            ..day
        })
    }

    fn date(self, text: &[u8]) -> Option<Moment> {
        use Token::{Digits, Letter, Month};
        let (tokens, count) = tokens(text)?;
        let short = |moment: Moment| Moment {
            short_year: true,
            ..moment
        };
        let ordered = |moment: Moment| Moment {
            needs_order: true,
            ..moment
        };
        let full = |year: u32| self.first_year + (year + 100 - self.first_year % 100) % 100;
        match tokens[..count] {
            [
                Digits(year, 4),
                Digits(month, ..=2) | Month(month),
                Digits(date, ..=2),
            ]
            | [Digits(date, ..=2), Month(month), Digits(year, 4)]
            | [Month(month), Digits(date, ..=2), Digits(year, 4)] => day(year, month, date),
            [Digits(date, ..=2), Month(month), Digits(year, 2)]
            | [Month(month), Digits(date, ..=2), Digits(year, 2)] => {
                day(full(year), month, date).map(short)
            }
            [Digits(a, ..=2), Digits(b, ..=2), Digits(c, width @ (2 | 4))] => {
                let (year, month, date) = match self.order {
                    DateOrder::DayFirst => (c, b, a),
                    DateOrder::MonthFirst => (c, a, b),
                    DateOrder::YearFirst => (width == 2).then_some((a, b, c))?,
                };
                if width == 2 {
                    day(full(year), month, date).map(short)
                } else {
                    day(year, month, date)
                }
                .map(ordered)
            }
            [Digits(year, 4)] => part(year, 1, 12),
            [Digits(digits, 6)] => part(digits / 100, digits % 100, 1),
            // No month is numbered 17 to 21, so these digits begin a year.
            [Digits(digits, 7 | 8)] if (1700..2200).contains(&(digits % 10_000)) => {
                let (year, first, second) =
                    (digits % 10_000, digits / 1_000_000, digits / 10_000 % 100);
                match self.order {
                    DateOrder::DayFirst => day(year, second, first),
                    DateOrder::MonthFirst => day(year, first, second),
                    DateOrder::YearFirst => None,
                }
                .map(ordered)
            }
            [Digits(digits, 8)] => day(digits / 10_000, digits / 100 % 100, digits % 100),
            [Digits(year, 4), Digits(month @ 1..=12, ..=2) | Month(month)]
            | [Digits(month, ..=2) | Month(month), Digits(year, 4)] => part(year, month, 1),
            // A financial or school year: 2019-20 or 2019/2020.
            [Digits(year, 4), Digits(next, 2 | 4)]
                if next == year + 1 || next == (year + 1) % 100 =>
            {
                part(year, 1, 12)
            }
            // Jan-80, as spreadsheets write it. With a space, the number is more likely a day.
            [Month(month), Digits(year, 2)] if !text.contains(&b' ') => {
                part(full(year), month, 1).map(short)
            }
            [Digits(year, 4), Letter(letter), Digits(number, ..=2)]
            | [Letter(letter), Digits(number, ..=2), Digits(year, 4)]
            | [Digits(number, 1), Letter(letter), Digits(year, 4)] => {
                lettered(year, letter, number)
            }
            [Letter(b'q'), Digits(number, 1), Digits(year, 2)]
            | [Digits(number, 1), Letter(b'q'), Digits(year, 2)] => {
                part(full(year), number, 3).map(short)
            }
            _ => None,
        }
    }
}

/// A short cut for the spelling of nearly all long files: `2014-02-25 07:15:00`, perhaps with `T` and `Z`.
#[inline(always)]
fn plain_iso(text: &[u8]) -> Option<Moment> {
    let (text, zone) = text.split_first_chunk::<19>()?;
    let marks = [text[4], text[7], text[10], text[13], text[16]];
    matches!((&marks, zone), (b"-- ::" | b"--T::", b"" | b"Z")).then_some(())?;
    let pair = |at: usize, end: u32| {
        let [tens, ones] = [text[at], text[at + 1]].map(|byte| u32::from(byte.wrapping_sub(b'0')));
        Some(10 * tens + ones).filter(|&value| ones < 10 && value < end)
    };
    let date = civil(
        100 * pair(0, 100)? + pair(2, 100)?,
        pair(5, 13)?,
        pair(8, 32)?,
    )?;
    Some(Moment {
        seconds: f64::from((pair(11, 24)? * 60 + pair(14, 60)?) * 60 + pair(17, 60)?),
        offset: zone.first().map(|_| 0),
        ..Moment::new(Some(date), Length::Seconds(1.0))
    })
}

/// Where the time of day begins, if there is one.
fn time_start(text: &[u8]) -> Option<usize> {
    if let Some(colon) = memchr::memchr(b':', text) {
        let digits = text[..colon]
            .iter()
            .rev()
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        // Economists write 1980:07 and 1980:Q3.
        return (digits <= 2).then(|| colon - digits);
    }
    let all_digits = |count: usize| text[..count].iter().all(u8::is_ascii_digit);
    match text {
        [_, _, _, _, b'-', _, _, b'-', _, _, b'T' | b' ', _, ..]
            if !text[11..].contains(&b' ') && text.len() <= 14 =>
        {
            Some(11)
        }
        [_, _, _, _, _, _, _, _, b'T', ..] if all_digits(8) => Some(9),
        _ if matches!(text.len(), 10 | 12 | 14) && all_digits(text.len()) => Some(8),
        _ => None,
    }
}

fn civil(year: u32, month: u32, day: u32) -> Option<Date> {
    Date::new(
        year.try_into().ok()?,
        month.try_into().ok()?,
        day.try_into().ok()?,
    )
    .ok()
}

fn day(year: u32, month: u32, day: u32) -> Option<Moment> {
    Some(Moment::new(
        Some(civil(year, month, day)?),
        Length::Seconds(DAY),
    ))
}

/// The part of the year with this `number`, where each part has so many `months`.
fn part(year: u32, number: u32, months: u8) -> Option<Moment> {
    let month = number.checked_sub(1)? * u32::from(months) + 1;
    Some(Moment::new(
        Some(civil(year, month, 1)?),
        Length::Months(months.cast_signed()),
    ))
}

fn lettered(year: u32, letter: u8, number: u32) -> Option<Moment> {
    match letter {
        b'm' => part(year, number, 1),
        b'q' => part(year, number, 3),
        b'h' | b's' => part(year, number, 6),
        b'w' => {
            let week = ISOWeekDate::new(
                year.try_into().ok()?,
                number.try_into().ok()?,
                Weekday::Monday,
            )
            .ok()?;
            Some(Moment::new(Some(week.date()), Length::Seconds(7.0 * DAY)))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn instant(text: &str) -> Option<f64> {
        Calendar::new(DateOrder::DayFirst)
            .parse(text)
            .map(|moment| moment.instant())
    }

    /// The expected seconds are those of `date -u -d DATE +%s`.
    #[test]
    fn spellings_of_one_time_agree() {
        let july = [
            "1980-07",
            "1980/7",
            "07/1980",
            "198007",
            "1980M07",
            "1980:07",
            "Jul 1980",
            "Jul-80",
            "1980Q3",
            "1980-Q3",
            "Q3 1980",
            "3Q80",
            "1980H2",
            "1980-07-01",
            "19800701",
            "1.7.1980",
            "1. Juli 1980",
            "01-JUL-80",
            "July 1st, 1980",
            "Tuesday, 1 July 1980",
            "1980年7月1日",
        ];
        for text in july {
            assert_eq!(instant(text), Some(331_257_600.0), "{text}");
        }
        let morning = [
            "2014-02-25 07:15",
            "2014-02-25T07:15:00.000Z",
            "2014-02-25 08:15:00+01:00",
            "2014-02-25 02:15 EST",
            "25/02/2014 7:15 AM",
            "20140225T071500",
            "201402250715",
            "Tue Feb 25 07:15:00 UTC 2014",
            "Tue, 25 Feb 2014 01:45:00 -0530",
        ];
        for text in morning {
            assert_eq!(instant(text), Some(1_393_312_500.0), "{text}");
        }
        assert_eq!(instant("2014-W09"), instant("2014-02-24"));
        assert_eq!(instant("2014-02-25 12:00 AM"), instant("2014-02-25"));
        assert_eq!(instant("2014-02-25 7:00 pm"), instant("2014-02-25T19"));
    }

    #[test]
    fn the_short_cut_changes_nothing() {
        let calendar = Calendar::new(DateOrder::DayFirst);
        for text in ["2016-02-29 23:59:59", "1899-12-31T00:00:00Z"] {
            assert!(plain_iso(text.as_bytes()).is_some());
            for (at, byte) in
                (0..text.len()).flat_map(|at| (b' '..=b'Z').map(move |byte| (at, byte)))
            {
                let changed = format!("{}{}{}", &text[..at], char::from(byte), &text[at + 1..]);
                assert_eq!(
                    calendar.parse(&changed),
                    calendar.parse_any(&changed),
                    "{changed}"
                );
            }
        }
    }

    #[test]
    fn near_misses_are_not_times() {
        for text in [
            "",
            "May",
            "2023-02-29",
            "1980Q5",
            "1980-13",
            "1 2 2024",
            "1871,1,2",
            "1871 -5",
            "2014-02-25 25:00",
            "2014-02-25 07:61",
            "2014-02-25,",
            "2020 was dry",
            "r10",
            "5s",
        ] {
            assert_eq!(instant(text), None, "{text}");
        }
    }
}
