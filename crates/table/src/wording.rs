//! Text from the input as it stands in a message.

/// At most `length` characters, with control codes escaped.
pub(crate) fn clean(text: &str, length: usize) -> String {
    let mut cleaned = String::new();
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == length => return cleaned + "...",
            '"' | '\'' | '\\' => cleaned.push(character),
            _ => cleaned.extend(character.escape_debug()),
        }
    }
    cleaned
}

pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", clean(text, 60))
}

/// The first few names, quoted.
pub(crate) fn list(names: &[String]) -> String {
    const SHOWN: usize = 24;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quote(name)).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// `1 row` or `2 rows`.
pub(crate) fn rows(count: usize) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}
