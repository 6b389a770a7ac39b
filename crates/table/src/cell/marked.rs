//! Numbers with a mark that qualifies them: `<1`, `>100`, `3350 e`, `4.2 (p)`.

use super::number::{self, Number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// The value lies below the number.
    Below,
    Above,
    /// The number is estimated, provisional or the like.
    Flag,
}

pub(crate) fn parse(text: &str) -> Option<(Number, Mark)> {
    let (rest, mark) = if let Some(rest) = text.strip_prefix(['<', '≤']) {
        (rest.trim_start_matches('='), Mark::Below)
    } else if let Some(rest) = text.strip_prefix(['>', '≥']) {
        (rest.trim_start_matches('='), Mark::Above)
    } else {
        (without_flag(text)?, Mark::Flag)
    };
    Some((number::parse(rest.trim())?, mark))
}

/// The text before a star, a letter in brackets, or a space and Eurostat's letters.
pub(crate) fn without_flag(text: &str) -> Option<&str> {
    if let Some(inner) = text.strip_suffix([')', ']']) {
        let (rest, flag) = inner.rsplit_once(['(', '['])?;
        return matches!(flag.as_bytes(), [letter] if letter.is_ascii_alphabetic()).then_some(rest);
    }
    text.strip_suffix('*').or_else(|| {
        let (rest, flags) = text.rsplit_once(' ')?;
        // Eurostat gives the reason for a missing value after its colon, and confidentiality after an `@`.
        if flags.len() <= 3 && (rest == ":" || flags.starts_with('@')) {
            return Some(rest);
        }
        let is_unit = [
            "ns", "us", "sec", "cfs", "bps", "fps", "pp", "bp", "bn", "cr", "dr", "db", "in", "psi",
        ]
        .contains(&flags);
        (flags.len() <= 4 && !is_unit && flags.bytes().all(|flag| b"bcdefinprsuz".contains(&flag)))
            .then_some(rest)
    })
}
