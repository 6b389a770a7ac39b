//! The reader on whole inputs. Expected values are those that each test wrote into its input.

mod absent;
mod archives;
mod dialects;
mod json;
mod labels;
mod layout;
mod limits;
mod numbers;
#[cfg(feature = "parquet")]
mod parquet;
mod properties;
mod reshaping;
mod series;
mod times;
mod workbooks;

use charn_table::{Columns, Error, Options, Table, Warning};

fn with(input: impl AsRef<[u8]>, set: impl FnOnce(&mut Options)) -> Result<Table, Error> {
    let mut options = Options::default();
    set(&mut options);
    charn_table::read(input.as_ref(), &options)
}

#[track_caller]
fn read(text: &str) -> Table {
    match with(text, |_| {}) {
        Ok(table) => table,
        Err(error) => panic!("{error}\n{text}"),
    }
}

#[track_caller]
fn refusal(text: &str) -> Error {
    with(text, |_| {}).expect_err(text)
}

fn column(name: &str) -> impl FnOnce(&mut Options) {
    move |options| options.columns = Columns::Named(vec![name.into()])
}

fn all_columns(options: &mut Options) {
    options.columns = Columns::All;
}

/// The first series as `label=value ...`.
fn show(table: &Table) -> String {
    let series = &table.series[0];
    let values = series.values().unwrap().iter().enumerate();
    values
        .map(|(row, value)| format!("{}={value}", series.labels().label(row)))
        .collect::<Vec<_>>()
        .join(" ")
}

fn names(table: &Table) -> Vec<&str> {
    table.series.iter().map(|series| series.name()).collect()
}

/// The kinds of the warnings about the table and about its first series.
fn warnings(table: &Table) -> Vec<&'static str> {
    table
        .warnings
        .iter()
        .chain(table.series[0].warnings())
        .map(Warning::kind)
        .collect()
}

/// Checks every pair of an input and what `show` must make of it.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let outcome = |text: &str| {
        with(text, |_| {}).map_or_else(|error| error.to_string(), |table| show(&table))
    };
    let wrong = cases
        .iter()
        .filter(|(text, expected)| outcome(text) != *expected);
    let wrong: Vec<_> = wrong
        .map(|(text, expected)| format!("{text:?}\n  gave {}\n  want {expected}", outcome(text)))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
