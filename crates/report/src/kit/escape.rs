//! Names and labels come from files, and must stay harmless text in every output.

/// Control codes, and the marks that reorder or break the text around them.
fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// One line with no control codes.
pub fn terminal(text: &str) -> String {
    text.replace(is_unsafe, " ")
}

/// Text that is safe to show on a terminal: without control codes, or marks that turn its direction.
pub fn plain(text: &str) -> String {
    text.replace(
        |character: char| {
            character.is_control()
                || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        },
        " ",
    )
}

/// Text for an element or a quoted attribute of SVG or HTML.
pub fn xml(text: &str) -> String {
    terminal(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A cell that a spreadsheet will not run: a formula gets a leading apostrophe, a number does not.
pub fn spreadsheet(text: &str) -> String {
    let text = terminal(text);
    let is_number = text.parse().is_ok_and(f64::is_finite);
    if text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number {
        format!("'{text}")
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_control_codes_become_text() {
        assert_eq!(
            xml("<a b='c'>&\"\u{1b}"),
            "&lt;a b=&#39;c&#39;&gt;&amp;&quot; "
        );
        assert_eq!(terminal("a\u{9b}b\u{202e}c\nd"), "a b c d");
    }

    #[test]
    fn formulas_are_quoted_and_numbers_are_not() {
        for formula in ["=1+1", "+a", "-2+3", "@x", " =1", "-inf"] {
            assert_eq!(spreadsheet(formula), format!("'{formula}"));
        }
        for harmless in ["-1.5", "-1e-7", "1899", "a=b", ""] {
            assert_eq!(spreadsheet(harmless), harmless);
        }
    }
}
