//! Names for series that several cells describe, such as a country, an indicator and a unit.

use std::collections::{HashMap, HashSet};

/// A different name for each series, from its `keys`. It is the key `chosen`, or else the key that
/// tells most series apart. Series that share that get further keys after a colon.
pub(crate) fn name_each(keys: &[Vec<String>], chosen: Option<usize>) -> (usize, Vec<String>) {
    let width = keys.first().map_or(0, Vec::len);
    let kinds = |used: &[usize]| {
        keys.iter()
            .map(|own| Vec::from_iter(used.iter().map(|&key| &own[key])))
            .collect::<HashSet<_>>()
            .len()
    };
    let first = chosen
        .or_else(|| (0..width).rev().max_by_key(|&key| kinds(&[key])))
        .unwrap_or(0);
    let (mut used, mut told_apart) = (vec![first], kinds(&[first]));
    for key in 0..width {
        let more = if told_apart < keys.len() {
            kinds(&[&used[..], &[key]].concat())
        } else {
            told_apart
        };
        if more > told_apart {
            used.push(key);
            told_apart = more;
        }
    }
    let mut shares = HashMap::new();
    keys.iter()
        .for_each(|own| *shares.entry(&own[first]).or_insert(0) += 1);
    let mut uses = HashMap::new();
    let name = |own: &Vec<String>| {
        let count = if shares[&own[first]] > 1 {
            used.len()
        } else {
            1
        };
        let parts = Vec::from_iter(
            used[..count]
                .iter()
                .map(|&key| own[key].as_str())
                .filter(|part| !part.is_empty()),
        );
        let name = parts.join(": ");
        match *uses
            .entry(name.clone())
            .and_modify(|count| *count += 1)
            .or_insert(1)
        {
            1 => name,
            count => format!("{name}: {count}"),
        }
    };
    (first, keys.iter().map(name).collect())
}

/// The name of a group's series, with its `column` if there are several.
pub(crate) fn of_group(group: &str, column: Option<&str>) -> String {
    let group = if group.is_empty() { "(blank)" } else { group };
    column.map_or_else(|| group.into(), |column| format!("{group}: {column}"))
}
