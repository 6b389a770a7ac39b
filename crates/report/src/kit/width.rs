//! The width of text in columns, of which an East Asian letter takes two and an accent none.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Joins the characters on its two sides into one emoji.
const JOINER: char = '\u{200d}';

/// The columns that a text without control codes takes.
pub fn of(text: &str) -> usize {
    text.width()
}

/// The text, ended early by `…` if it is wider than `columns`.
pub fn shorten(text: &str, columns: usize) -> String {
    if of(text) <= columns {
        return text.into();
    }
    let starts_letter = |&(at, c): &(usize, char)| {
        c.width().is_some_and(|width| width > 0) && !text[..at].ends_with(JOINER)
    };
    let letters = text.char_indices().filter(starts_letter);
    let heads = letters.map(|(at, _)| &text[..at]);
    let longest = heads.take_while(|head| of(head) < columns).last();
    format!("{}…", longest.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The widths are those of Unicode Standard Annex 11.
    #[test]
    fn a_text_is_cut_between_letters() {
        assert_eq!(shorten("flow", 4), "flow");
        assert_eq!(shorten("volume", 4), "vol…");
        assert_eq!(shorten("東京都", 4), "東…");
        assert_eq!(shorten("de\u{301}bit", 3), "de\u{301}…");
        assert_eq!(shorten("👩\u{200d}🔬 lab", 3), "👩\u{200d}🔬…");
        assert_eq!(shorten("flow", 0), "…");
    }
}
