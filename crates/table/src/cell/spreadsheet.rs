//! What a spreadsheet shows in place of a value.

/// Stands in a grid for a formula that has no result.
pub(crate) const UNCALCULATED: &str = "#UNCALCULATED!";

/// The errors that lack the usual form; most are "not available" in some language.
const IRREGULAR: [&str; 9] = [
    "NA",
    "NV",
    "YOK",
    "HIÁNYZIK",
    "NEDOSTUPNÝ",
    "NENÍ_K_DISPOZICI",
    "GETTING_DATA",
    "ERROR",
    "SAKNAS",
];

/// In any language, an error is `#` and a word that ends in `!` or `?`, or two letters
/// around a stroke. It begins as a comment does.
pub(crate) fn is_error(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else {
        // LibreOffice numbers its own.
        let code = text
            .strip_prefix("Err:")
            .or_else(|| text.strip_prefix("Fehler:"));
        return code.is_some_and(|code| code.parse::<u16>().is_ok());
    };
    let is_word = || {
        name.ends_with(['!', '?'])
            && name.contains(char::is_alphabetic)
            && name.split(' ').count()
                <= if name.contains(char::is_lowercase) {
                    1
                } else {
                    2
                }
    };
    let is_pair = || name.chars().count() == 3 && name.chars().nth(1) == Some('/');
    // A column that is too narrow shows only hashes, and Bloomberg adds a reason to its `#N/A`.
    let is_hashes = || name.len() >= 2 && name.bytes().all(|byte| byte == b'#');
    name.len() <= 40
        && (is_word()
            || is_pair()
            || name.starts_with("N/A ")
            || IRREGULAR.iter().any(|word| word.eq_ignore_ascii_case(name))
            || is_hashes())
}

/// The text of a cell that is known to be an error, in a form that shows it.
pub(crate) fn as_error(text: &str) -> &str {
    if is_error(text) { text } else { "#ERROR!" }
}
