//! Which column or sheet a person means by a name.

/// The name itself; else the only one that differs in case, spaces, dashes and underscores; else the one at
/// this number from 1; else the only one that begins so.
pub(crate) fn position(names: &[String], wanted: &str) -> Option<usize> {
    let fold = |name: &str| {
        name.replace(['_', '-'], " ")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .to_lowercase()
    };
    let folded = fold(wanted);
    let only = |matches: &dyn Fn(&str) -> bool| {
        let mut found = (0..names.len()).filter(|&index| matches(&fold(&names[index])));
        found.next().filter(|_| found.next().is_none())
    };
    let is_word = !folded.is_empty() && wanted.parse::<usize>().is_err();
    let numbered = || {
        wanted
            .parse::<usize>()
            .ok()?
            .checked_sub(1)
            .filter(|&index| index < names.len())
    };
    names
        .iter()
        .position(|name| name == wanted)
        .or_else(|| only(&|name| name == folded))
        .or_else(numbered)
        .or_else(|| only(&|name| is_word && name.starts_with(&folded)))
}
