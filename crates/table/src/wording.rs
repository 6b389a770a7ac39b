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
    first_few(names.iter().map(|name| quote(name)))
}

/// The first few cells of a row, each after the number of its column.
pub(crate) fn numbered(cells: &[String]) -> String {
    first_few(
        cells
            .iter()
            .enumerate()
            .map(|(index, cell)| format!("{}: {}", index + 1, quote(cell))),
    )
}

fn first_few(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 24;
    let more = items.len().saturating_sub(SHOWN);
    let shown = Vec::from_iter(items.take(SHOWN)).join(", ");
    if more == 0 {
        shown
    } else {
        format!("{shown} and {more} more")
    }
}

/// `1 row` or `2 rows`.
pub(crate) fn rows(count: usize) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}

/// `years`, `half-years`, `quarters` or `months`.
pub(crate) fn periods(months: i8) -> &'static str {
    match months {
        12 => "years",
        6 => "half-years",
        3 => "quarters",
        _ => "months",
    }
}
