//! Which column or sheet a person means by a name.

/// The name itself; else the only one that differs in case, spaces, dashes and underscores; else the one at this number from 1.
pub(crate) fn position(names: &[String], wanted: &str) -> Option<usize> {
    let fold = |name: &str| {
        name.replace(['_', '-'], " ")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .to_lowercase()
    };
    let similar = || {
        let wanted = fold(wanted);
        let mut found = (0..names.len()).filter(|&index| fold(&names[index]) == wanted);
        found.next().filter(|_| found.next().is_none())
    };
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
        .or_else(similar)
        .or_else(numbered)
}
