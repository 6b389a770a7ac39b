//! Numbers as people and spreadsheets write them.

use crate::Decimal;

/// What a number's marks show about the decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marks {
    /// Nothing: `1234`.
    None,
    /// That it is this one: `1.5`, `0.125`, `1,234,567`.
    Show(Decimal),
    /// This mark could be either kind: `1,234`.
    Either(Decimal),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number {
    /// Under `Marks::Either`, the larger reading, 1234. Never NaN.
    pub value: f64,
    pub marks: Marks,
    /// The percent or currency sign, or nothing.
    pub unit: &'static str,
}

impl Number {
    /// The value under this decimal mark, unless the text contradicts it.
    pub(crate) fn under(self, decimal: Decimal) -> Option<f64> {
        match self.marks {
            Marks::Show(mark) if mark != decimal => None,
            // Division rounds correctly, so this is the float nearest to the decimal reading.
            Marks::Either(mark) if mark == decimal => Some(self.value / 1000.0),
            _ => Some(self.value),
        }
    }
}

impl Decimal {
    pub(crate) fn other(self) -> Self {
        if self == Self::Point {
            Self::Comma
        } else {
            Self::Point
        }
    }
}

/// The mark that most of these cells show, if any shows one.
pub(crate) fn usual_decimal<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Decimal> {
    let votes = cells
        .filter_map(parse)
        .filter_map(|number| match number.marks {
            Marks::Show(mark) => Some(if mark == Decimal::Point { 1 } else { -1 }),
            _ => None,
        });
    votes.reduce(|lead: i64, vote| lead + vote).map(|lead| {
        if lead >= 0 {
            Decimal::Point
        } else {
            Decimal::Comma
        }
    })
}

const UNITS: [&str; 21] = [
    "%", "‰", "US$", "R$", "C$", "A$", "$", "€", "£", "¥", "￥", "₹", "₩", "₽", "zł", "kr", "USD",
    "EUR", "GBP", "CHF", "JPY",
];

#[inline]
pub(crate) fn parse(text: &str) -> Option<Number> {
    match text.parse::<f64>() {
        Ok(value) if value.is_nan() => None,
        Ok(value) => {
            let digits = match text.as_bytes() {
                [b'-' | b'+', digits @ ..] | digits => digits,
            };
            let (value, marks) = match digits.iter().position(|&byte| byte == b'.') {
                None => (value, Marks::None),
                Some(at) if could_group(&digits[..at], &digits[at + 1..]) => {
                    ((value * 1000.0).round(), Marks::Either(Decimal::Point))
                }
                Some(_) => (value, Marks::Show(Decimal::Point)),
            };
            Some(Number {
                value,
                marks,
                unit: "",
            })
        }
        Err(_) => parse_dressed(text),
    }
}

fn could_group(before: &[u8], after: &[u8]) -> bool {
    after.len() == 3
        && (1..=3).contains(&before.len())
        && before[0] != b'0'
        && after.iter().all(u8::is_ascii_digit)
}

/// Takes off the brackets or final minus of accountants, the sign and the unit, in any order.
fn parse_dressed(text: &str) -> Option<Number> {
    let (mut body, mut sign, mut unit) = (text, None, "");
    while !(body.starts_with(char::is_numeric) && body.ends_with(char::is_numeric)) {
        let bracketed = || {
            body.strip_suffix('-')
                .or_else(|| body.strip_prefix('(')?.strip_suffix(')'))
        };
        let with_unit = || {
            UNITS.iter().find_map(|unit| {
                Some((
                    *unit,
                    body.strip_prefix(unit)
                        .or_else(|| body.strip_suffix(unit))?,
                ))
            })
        };
        if sign.is_none()
            && let Some(rest) = body
                .strip_prefix(['-', '−', '–', '‐', '‑', '－'])
                .or_else(bracketed)
        {
            (sign, body) = (Some(-1.0), rest);
        } else if sign.is_none()
            && let Some(rest) = body.strip_prefix('+')
        {
            (sign, body) = (Some(1.0), rest);
        } else if unit.is_empty()
            && let Some(found) = with_unit()
        {
            (unit, body) = found;
        } else {
            break;
        }
        body = body.trim();
    }
    let (value, marks) = if body == "∞" {
        (f64::INFINITY, Marks::None)
    } else {
        parse_unsigned(body)?
    };
    Some(Number {
        value: value * sign.unwrap_or(1.0),
        marks,
        unit,
    })
}

fn parse_unsigned(text: &str) -> Option<(f64, Marks)> {
    // No float needs more characters, even with all its digits written out.
    let mut ascii = [0; 400];
    let mut length = 0;
    for character in text.chars() {
        *ascii.get_mut(length)? = match character {
            '0'..='9' | '.' | ',' | '+' | '-' => character as u8,
            '０'..='９' => b'0' + (u32::from(character) - u32::from('０')) as u8,
            '．' => b'.',
            '−' => b'-',
            'e' | 'E' => b'e',
            ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’' => b' ',
            _ => return None,
        };
        length += 1;
    }
    let ascii = &mut ascii[..length];
    let mantissa = &ascii[..ascii
        .iter()
        .position(|&byte| byte == b'e')
        .unwrap_or(length)];
    let (marks, point) = find_marks(mantissa, mantissa.len() < length)?;
    let (mut kept, mantissa_length) = (0, mantissa.len());
    for at in 0..length {
        if Some(at) == point || at >= mantissa_length || ascii[at].is_ascii_digit() {
            ascii[kept] = if Some(at) == point { b'.' } else { ascii[at] };
            kept += 1;
        }
    }
    Some((str::from_utf8(&ascii[..kept]).ok()?.parse().ok()?, marks))
}

/// What the marks show, and where the decimal mark is. None unless the thousands are well grouped.
fn find_marks(mantissa: &[u8], has_exponent: bool) -> Option<(Marks, Option<usize>)> {
    let decimal = |byte: u8| {
        if byte == b'.' {
            Decimal::Point
        } else {
            Decimal::Comma
        }
    };
    let is_mark = |byte: &u8| !byte.is_ascii_digit();
    let Some(first) = mantissa.iter().position(is_mark) else {
        return Some((Marks::None, None));
    };
    let last = mantissa.iter().rposition(is_mark)?;
    let (group, mark) = (mantissa[first], mantissa[last]);
    if matches!(mark, b'+' | b'-')
        || matches!(group, b'+' | b'-')
        || (last + 1 == mantissa.len() && mark != b'.')
    {
        return None;
    }
    if first == last && mark != b' ' {
        let either = !has_exponent && could_group(&mantissa[..last], &mantissa[last + 1..]);
        return Some(if either {
            (Marks::Either(decimal(mark)), None)
        } else {
            (Marks::Show(decimal(mark)), Some(last))
        });
    }
    let (whole, marks, point) = match mark {
        b' ' if group == b' ' => (mantissa, Marks::None, None),
        b' ' => return None,
        _ if mark == group => (mantissa, Marks::Show(decimal(mark).other()), None),
        _ => (&mantissa[..last], Marks::Show(decimal(mark)), Some(last)),
    };
    let mut groups = whole.split(|&byte| byte == group);
    let (head, tail) = (groups.next()?, groups.next_back()?);
    // In India, the groups before the last have two digits: 12,34,567.
    let is_middle = |digits: &[u8]| {
        !digits.iter().any(is_mark) && (digits.len() == 3 || (digits.len() == 2 && group == b','))
    };
    (could_group(head, tail) && groups.all(is_middle)).then_some((marks, point))
}

pub(crate) fn is_number(text: &str) -> bool {
    parse(text).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn readings(text: &str) -> [Option<f64>; 2] {
        [Decimal::Point, Decimal::Comma].map(|decimal| parse(text)?.under(decimal))
    }

    #[test]
    fn marks_are_read_under_each_convention() {
        for (text, value) in [
            ("-.19", -0.19),
            ("−0.125", -0.125),
            ("1,234.5", 1234.5),
            ("12,34,567", 1_234_567.0),
            ("1'234.5", 1234.5),
            ("($1,200.50)", -1200.5),
            ("-$3.5", -3.5),
            ("$-3.5", -3.5),
            ("4.5 %", 4.5),
            ("1.234e3", 1234.0),
            ("６.５", 6.5),
            ("5.", 5.0),
            ("0.34-", -0.34),
        ] {
            assert_eq!(readings(text), [Some(value), None], "{text}");
        }
        for (text, value) in [
            ("1,5", 1.5),
            ("-,19", -0.19),
            ("1.234,5", 1234.5),
            ("1\u{a0}234,5 €", 1234.5),
            ("1.234.567", 1_234_567.0),
            ("1,5E-3", 0.0015),
            ("0,125", 0.125),
            ("1234,567", 1234.567),
        ] {
            assert_eq!(readings(text), [None, Some(value)], "{text}");
        }
        assert_eq!(readings("1,234"), [Some(1234.0), Some(1.234)]);
        assert_eq!(readings("-6.456"), [Some(-6.456), Some(-6456.0)]);
        assert_eq!(readings("1 234"), [Some(1234.0); 2]);
    }

    #[test]
    fn near_misses_are_not_numbers() {
        for text in [
            "",
            "-",
            ".",
            "$",
            "1,",
            "--1",
            "1-2",
            "1,2,3",
            "1.2.3",
            "31.01.2024",
            "1871 1120",
            "1,23.4",
            "12 kg",
            "<5",
            "1e",
            "e5",
            "nan",
            "5%%",
            "(-5)",
        ] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
