//! The text and the CSV of `charn test`.

use charn_report::Input;
use charn_report::kit::csv::number;
use charn_report::kit::number::{
    Precision, interval_name, p_clause, p_value, percent, significant,
};
use charn_report::kit::page::Page;
use charn_report::kit::table::{Align, Table};

use super::{Alternative, Change, Tested};
use crate::commands::estimation::Entry;
use crate::output;

const CHOSEN: &str = "The p-value holds for dates chosen without looking at the series; \
    to search for one, use charn detect.";

pub fn text(
    page: &mut Page<'_>,
    input: &Input,
    entries: &[Entry<'_, Tested>],
) -> std::io::Result<()> {
    let ran: Vec<_> = entries
        .iter()
        .filter_map(|entry| Some((entry.name, entry.result.as_ref()?)))
        .collect();
    let Some(&(_, first)) = ran.first() else {
        return Ok(());
    };
    let several = entries.len() > 1;
    let interval = interval_name(first.alpha);
    let mut table = Table::new(&[
        ("Series", Align::Left),
        ("At", Align::Left),
        ("Before", Align::Right),
        ("After", Align::Right),
        ("Shift", Align::Right),
        (&interval, Align::Right),
        ("Two-sided p", Align::Right),
        ("p of the test", Align::Right),
    ]);
    for (name, tested) in &ran {
        let differs = tested.changes.len() > 1 || tested.alternative == Alternative::OneSided;
        for (j, change) in tested.changes.iter().enumerate() {
            let precision = Precision::of_error(change.standard_error);
            let level = |j: usize| precision.show(tested.segments[j].level.unwrap_or(f64::NAN));
            let [low, high] = change.shift_interval.map(|end| precision.signed(end));
            table.push([
                if several && j == 0 {
                    (*name).to_owned()
                } else {
                    String::new()
                },
                change.label.clone(),
                level(j),
                level(j + 1),
                precision.signed(change.shift),
                format!("{low} to {high}"),
                p_value(change.p_value),
                if several && differs && j == 0 {
                    p_value(tested.p_value)
                } else {
                    String::new()
                },
            ]);
        }
    }
    let side = match first.alternative {
        Alternative::OneSided => "One-sided",
        Alternative::TwoSided => "Two-sided",
    };
    let mut notes = vec![("Data", input.summary().into())];
    let verdict = if several {
        let rejected = ran.iter().filter(|(_, tested)| tested.rejected).count();
        notes.push((
            "Test",
            format!(
                "{side}, for each series alone: with no shift, {} of them would show one. {CHOSEN}",
                percent(first.alpha)
            ),
        ));
        format!("The level shifts in {rejected} of {} series.", ran.len())
    } else {
        notes.push((
            "Test",
            format!(
                "{side}, statistic {}. {CHOSEN}",
                significant(first.statistic, 3)
            ),
        ));
        notes.push(("Model", format!("{}.", first.model.words())));
        verdict(first)
    };
    page.verdict(&verdict)?;
    page.table(&table)?;
    page.notes(&notes)
}

fn verdict(tested: &Tested) -> String {
    let p = p_clause(tested.p_value);
    let direction = if tested.alternative == Alternative::OneSided {
        " in the direction of --beta"
    } else {
        ""
    };
    match (&tested.changes[..], tested.rejected) {
        ([only], true) => format!(
            "The level {} at {} ({p}).",
            if only.shift < 0.0 { "falls" } else { "rises" },
            only.label
        ),
        ([only], false) => format!("No evidence of a shift{direction} at {} ({p}).", only.label),
        (all, true) => format!(
            "The level shifts{direction} at one or more of the {} dates ({p}).",
            all.len()
        ),
        (all, false) => format!(
            "No evidence of a shift{direction} at the {} dates ({p}).",
            all.len()
        ),
    }
}

const CHANGE: [&str; 10] = [
    "index",
    "label",
    "level_before",
    "level_after",
    "shift",
    "shift_low",
    "shift_high",
    "p_value",
    "statistic",
    "series_p_value",
];

pub fn csv(entries: &[Entry<'_, Tested>]) -> anyhow::Result<()> {
    let rows = entries.iter().flat_map(|entry| {
        let changes = entry.result.as_ref().map_or_else(
            || vec![Default::default()],
            |tested| {
                Vec::from_iter(
                    tested
                        .changes
                        .iter()
                        .enumerate()
                        .map(|(j, change)| cells(tested, j, change)),
                )
            },
        );
        changes.into_iter().map(|cells| entry.csv_row(&cells))
    });
    output::csv(&Entry::<Tested>::csv_header(&CHANGE), rows)
}

fn cells(tested: &Tested, j: usize, change: &Change) -> [String; CHANGE.len()] {
    [
        change.index.to_string(),
        change.label.clone(),
        number(tested.segments[j].level),
        number(tested.segments[j + 1].level),
        number(change.shift),
        number(change.shift_interval[0]),
        number(change.shift_interval[1]),
        number(change.p_value),
        number(tested.statistic),
        number(tested.p_value),
    ]
}
