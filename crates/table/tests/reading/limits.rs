//! Large inputs are read, and those past a limit are refused.

use std::io::{Read, Write, repeat};

use charn_table::Limit;
use flate2::{Compression, write::GzEncoder};

use super::*;

#[test]
fn a_hundred_thousand_series_are_read() {
    let long: String = (0..200_000)
        .map(|row| format!("g{},{},{row}.5\n", row % 100_000, row / 100_000))
        .collect();
    let table = with(format!("g,t,x\n{long}"), |options| {
        options.by = Some("g".into())
    })
    .unwrap();
    assert_eq!(table.series.len(), 100_000);
    assert_eq!(
        table.series[99_999].values().unwrap(),
        [99_999.5, 199_999.5]
    );

    let line =
        |cell: fn(usize) -> String| (0..100_000).map(cell).collect::<Vec<_>>().join(",") + "\n";
    let wide =
        line(|column| format!("r{column}")) + &line(|column| format!("{column}.5")).repeat(2);
    let table = with(wide, all_columns).unwrap();
    assert_eq!(table.series.len(), 100_000);
    assert_eq!(table.series[99_999].values().unwrap(), [99_999.5; 2]);
}

#[test]
fn an_endless_line_is_refused() {
    let endless = b"x\n".chain(repeat(b'1'));
    assert!(matches!(
        charn_table::read(endless, &Options::default()),
        Err(Error::TooLarge(Limit::LineBytes))
    ));
}

#[test]
fn the_limits_hold_after_decompression() {
    let mut megabyte = GzEncoder::new(Vec::new(), Compression::fast());
    megabyte.write_all(&vec![b'1'; 1_000_000]).unwrap();
    let bomb = megabyte.finish().unwrap().repeat(1000);
    assert!(matches!(
        with(bomb, |_| {}),
        Err(Error::TooLarge(Limit::LineBytes))
    ));
}

#[test]
fn too_many_columns_are_refused() {
    assert!(matches!(
        refusal(&"1,".repeat(Limit::Columns.max() + 1)),
        Error::TooLarge(Limit::Columns)
    ));
}

#[test]
fn too_many_series_are_refused() {
    let header: String = (0..1000).map(|column| format!(",c{column}")).collect();
    let rows: String = (0..=Limit::Series.max() / 1000)
        .map(|group| format!("g{group}{}\n", ",5".repeat(1000)))
        .collect();
    let result = with(format!("g{header}\n{rows}"), |options| {
        (options.columns, options.by) = (Columns::All, Some("g".into()))
    });
    assert!(matches!(result, Err(Error::TooLarge(Limit::Series))));
}

#[test]
fn json_is_counted_as_it_is_read() {
    let row = format!("[[{}0]]", "0,".repeat(Limit::Columns.max()));
    assert!(matches!(refusal(&row), Error::TooLarge(Limit::Columns)));
    let fields = Vec::from_iter((0..1000).map(|field| format!(r#""f{field}": 1"#))).join(",");
    let long_key = format!(r#"[{{"{}": {{{fields}}}}}]"#, "k".repeat(100_000));
    assert!(matches!(
        refusal(&long_key),
        Error::TooLarge(Limit::LineBytes)
    ));
}

#[test]
fn wide_comments_are_passed_over() {
    let text = format!("#{}\n", ",".repeat(900_000)).repeat(4) + "x\n1\n2\n";
    assert_eq!(show(&read(&text)), "0=1 1=2");
}

#[test]
fn lines_that_end_in_a_return_are_counted() {
    assert!(matches!(
        charn_table::read(repeat(b'\r'), &Options::default()),
        Err(Error::TooLarge(Limit::Values))
    ));
}
