//! Words and codes for a missing value.

use super::number::{self, Marks, is_number};
use super::{marked, spreadsheet};
use crate::{Decimal, Warning};

const WORDS: [&str; 20] = [
    "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "+nan", "nat", "null", "none", "nil",
    "missing", "\\n", "nd", "?", ":", "…", "–", "—",
];

/// The usual words for a missing value, and those that the caller or the input adds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Missing {
    words: Vec<String>,
    codes: Vec<f64>,
}

impl Missing {
    pub(crate) fn add(&mut self, words: &[String]) {
        for word in words.iter().map(|word| word.trim()) {
            self.words.push(word.to_owned());
            // A code such as 9.999 could be either of two numbers, so only its text is matched.
            let number =
                number::parse(word).filter(|number| !matches!(number.marks, Marks::Either(_)));
            self.codes.extend(number.map(|number| number.value));
        }
    }

    pub(crate) fn is_word(&self, text: &str) -> bool {
        let repeats = |mark: u8| text.bytes().all(|byte| byte == mark);
        let is_usual = || {
            WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
                || b".*-".iter().copied().any(repeats)
                || marked::without_flag(text) == Some(":")
                || spreadsheet::is_error(text)
        };
        (!matches!(text.as_bytes(), [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]) && is_usual())
            || self.is_added(text)
    }

    /// Whether it is a word that the caller or the input gave.
    pub(crate) fn is_added(&self, text: &str) -> bool {
        self.words
            .iter()
            .any(|word| word.eq_ignore_ascii_case(text))
    }

    /// Turns the codes into NaN, however they were spelled: -999 and -999.00 alike.
    pub(crate) fn blank_codes(&self, values: &mut [f64]) {
        for code in &self.codes {
            values
                .iter_mut()
                .filter(|value| *value == code)
                .for_each(|value| *value = f64::NAN);
        }
    }
}

/// Whether a value is of the kind that stands for a missing one: -99, 999.9, -9999, -32768, 1e20.
pub(crate) fn looks_like_code(value: f64) -> bool {
    let size = value.abs();
    let is_nines = || {
        size.to_string()
            .bytes()
            .all(|byte| matches!(byte, b'9' | b'.'))
    };
    size >= 9.99
        && ([999.25, 8888.0, 32767.0, 32768.0, 1e20, 1e30, 1e36].contains(&size) || is_nines())
}

/// The codes that a line of prose declares, as in `Missing: -999` or `-99.99 marks missing data`.
pub(crate) fn declared(line: &str) -> Vec<String> {
    // No declaration is longer, and a line may be.
    let line = &line[..line.floor_char_boundary(10_000)];
    let lower = line.to_ascii_lowercase();
    let keywords = [
        "missing",
        "nodata",
        "no data",
        "no_data",
        "fillvalue",
        "fill value",
        "fill_value",
    ];
    let Some(after) = keywords
        .iter()
        .find_map(|keyword| Some(lower.find(keyword)? + keyword.len()))
    else {
        return Vec::new();
    };
    let is_break = |character: char| character.is_whitespace() || ":=;|\"'()\0".contains(character);
    let words = |text: &str| -> Vec<String> {
        let words = text
            .split(is_break)
            .map(|word| word.trim_matches(',').trim_end_matches('.'));
        // In `missing,-999` the comma sets cells apart; in `-99,9` it is a decimal mark.
        let words = words.flat_map(|word| word.split(if is_number(word) { ' ' } else { ',' }));
        words
            .filter(|word| !word.is_empty())
            .map(String::from)
            .collect()
    };
    // Other numbers count only right after the keyword, and negative: "Missing: 3" may be a tally.
    let is_filler = |word: &String| {
        [
            "value", "values", "_value", "code", "data", "flag", "is", "are",
        ]
        .contains(&&*word.to_ascii_lowercase())
    };
    let next = words(&line[after..])
        .into_iter()
        .find(|word| !is_filler(word));
    let is_code = |word: &String| {
        let Some(number) = number::parse(word).filter(|number| number.unit.is_empty()) else {
            return false;
        };
        let value = number.under(Decimal::Point).unwrap_or(number.value);
        looks_like_code(value) && value.abs() != 99.0
            || (value < 0.0 && (looks_like_code(value) || next.as_ref() == Some(word)))
    };
    words(line).into_iter().filter(is_code).collect()
}

/// Warns of a code at either extreme that is further from the other values than they are from each
/// other, or is the only negative value.
pub(crate) fn undeclared(values: &[f64]) -> Vec<Warning> {
    let range = |keep: &dyn Fn(f64) -> bool| {
        let kept = values.iter().copied().filter(|&value| keep(value));
        kept.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
            (low.min(value), high.max(value))
        })
    };
    let (least, most) = range(&|_| true);
    let codes: Vec<f64> = [least, most]
        .into_iter()
        .filter(|&value| value.is_finite() && looks_like_code(value))
        .collect();
    if codes.is_empty() {
        return Vec::new();
    }
    let (low, high) = range(&|value| !codes.contains(&value));
    let stands_apart = |&code: &f64| {
        low <= high && ((low - code).max(code - high) > high - low || (code < 0.0 && low >= 0.0))
    };
    let count = |code: f64| values.iter().filter(|&&value| value == code).count();
    codes
        .iter()
        .copied()
        .filter(stands_apart)
        .map(|code| Warning::PossibleMissingCode {
            code,
            count: count(code),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn declarations_are_told_from_other_prose() {
        for (line, code) in [
            ("Missing: -999", "-999"),
            ("# -99.99 denotes a missing month.", "-99.99"),
            ("missing_value,-1,,", "-1"),
            ("NODATA_value 9999", "9999"),
            ("Missing values are coded as -99,9.", "-99,9"),
        ] {
            assert_eq!(declared(line), [code], "{line}");
        }
        for line in [
            "Missing: 3",
            "Data for 1999 are missing",
            "99 days are missing",
            "99.9% complete, none missing",
            "Offset: -999",
            "missing at longitude -71",
        ] {
            assert_eq!(declared(line), [""; 0], "{line}");
        }
    }
}
