//! From bytes to series.

use std::{io::Read, sync::Arc};

use crate::{Columns, Error, Labels, Limit, Options, Place, Series, Summary, Table, Time};

/// Reads the series that `options` selects.
///
/// # Errors
///
/// See [`Error`].
pub fn read(input: impl Read, options: &Options) -> Result<Table, Error> {
    let mut csv = csv::Reader::from_reader(input);
    let names: Vec<String> = csv
        .headers()
        .map_err(std::io::Error::from)?
        .iter()
        .map(String::from)
        .collect();
    Limit::Columns.check(names.len())?;
    let rows: Vec<_> = csv
        .records()
        .collect::<Result<_, _>>()
        .map_err(std::io::Error::from)?;
    if rows.is_empty() {
        return Err(Error::Empty);
    }
    let find = |name: &str| {
        let found = names
            .iter()
            .position(|column| column.eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::UnknownColumn {
            name: name.into(),
            columns: names.clone(),
        })
    };
    let time = match &options.time {
        Time::Named(named) => named.first().map(|name| find(name)).transpose()?,
        Time::Auto => ["year", "date", "time", "timestamp", "t", "index"]
            .iter()
            .find_map(|name| find(name).ok()),
        Time::None => None,
    };
    let columns: Vec<usize> = match &options.columns {
        Columns::Named(named) => named
            .iter()
            .map(|name| find(name))
            .collect::<Result<_, _>>()?,
        _ => (0..names.len())
            .filter(|&column| Some(column) != time)
            .collect(),
    };
    let chosen: Vec<String> = columns
        .iter()
        .map(|&column| names[column].clone())
        .collect();
    if options.columns == Columns::Auto && columns.len() > 1 {
        return Err(Error::SeveralColumns(chosen));
    }
    let text = time.map(|time| Arc::new(rows.iter().map(|row| row[time].to_owned()).collect()));
    let labels = Labels {
        len: rows.len(),
        text,
    };
    let series = columns.iter().map(|&column| {
        let values = rows
            .iter()
            .enumerate()
            .map(|(index, row)| match &row[column] {
                "" | "." | "NA" => Ok(f64::NAN),
                text => text
                    .parse()
                    .ok()
                    .filter(|value: &f64| !value.is_infinite())
                    .ok_or_else(|| {
                        Box::new(Error::NotANumber {
                            place: Place::Line(index + 2),
                            column: names[column].clone(),
                            text: text.into(),
                        })
                    }),
            });
        Series {
            name: names[column].clone(),
            values: values.collect(),
            labels: labels.clone(),
            warnings: Vec::new(),
        }
    });
    let summary = Summary {
        columns: chosen,
        time: time.iter().map(|&time| names[time].clone()).collect(),
        rows: rows.len(),
        span: time.map(|_| (labels.label(0), labels.label(rows.len() - 1))),
        ..Summary::default()
    };
    Ok(Table {
        series: series.collect(),
        summary,
        warnings: Vec::new(),
    })
}
