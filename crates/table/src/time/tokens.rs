//! The numbers and words that a date is made of.

use super::of_day;

/// In English, German, French and Spanish. The first three letters or more will do.
const MONTHS: [&[&str]; 12] = [
    &["january", "janvier", "enero", "jänner"],
    &["february", "février", "febrero"],
    &["march", "märz", "mrz", "mars", "marzo"],
    &["april", "avril", "abril"],
    &["may", "mai", "mayo"],
    &["june", "juni", "juin", "junio"],
    &["july", "juli", "juillet", "julio"],
    &["august", "août", "agosto"],
    &["september", "septembre", "septiembre"],
    &["october", "oktober", "octobre", "octubre"],
    &["november", "novembre", "noviembre"],
    &["december", "dezember", "décembre", "diciembre"],
];

const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

fn abbreviates(word: &[u8], name: &str) -> bool {
    word.len() >= 3
        && name
            .as_bytes()
            .get(..word.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
}

/// The number of the month with this name.
pub(crate) fn month_named(word: &[u8]) -> Option<u32> {
    (1..).zip(MONTHS).find_map(|(month, names)| {
        names
            .iter()
            .any(|name| abbreviates(word, name))
            .then_some(month)
    })
}

#[derive(Clone, Copy)]
pub(super) enum Token {
    /// A value, and its count of digits.
    Digits(u32, usize),
    Month(u32),
    /// The letter, in lower case, of a quarter, month, week or half-year.
    Letter(u8),
}

/// The parts of a date. Two numbers must be joined by a mark, so that `1 2 2024` stays three cells.
pub(super) fn tokens(mut text: &[u8]) -> Option<([Token; 3], usize)> {
    let mut tokens = [Token::Month(0); 3];
    let (mut count, mut joined) = (0, true);
    text.first().filter(|byte| byte.is_ascii_alphanumeric())?;
    while !text.is_empty() {
        let token = if let Some((value, digits)) = of_day::digits(&mut text, 9) {
            let follows_number = matches!(tokens[..count], [.., Token::Digits(..)]);
            let is_worded = || matches!(tokens[0], Token::Month(_) | Token::Letter(_));
            (joined || !follows_number || is_worded()).then_some(())?;
            joined = false;
            Some(Token::Digits(value, digits))
        } else {
            let length = text
                .iter()
                .take_while(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())
                .count();
            let word = text.split_off(..length).filter(|word| !word.is_empty())?;
            joined = ["年", "月", "日"]
                .iter()
                .any(|mark| mark.as_bytes() == word);
            match word {
                _ if joined => None,
                [letter] => Some(Token::Letter(letter.to_ascii_lowercase())),
                b"st" | b"nd" | b"rd" | b"th" | b"de" => None,
                _ if WEEKDAYS.iter().any(|name| abbreviates(word, name)) => None,
                _ => Some(Token::Month(month_named(word)?)),
            }
        };
        if let Some(token) = token {
            *tokens.get_mut(count)? = token;
            count += 1;
        }
        if let [mark @ (b'-' | b'/' | b'.' | b':' | b',' | b'_'), rest @ ..] = text {
            (!rest.is_empty() || *mark == b'.').then_some(())?;
            (joined, text) = (!matches!(mark, b',' | b'_'), rest);
        }
        text = text.trim_ascii_start();
    }
    Some((tokens, count))
}
