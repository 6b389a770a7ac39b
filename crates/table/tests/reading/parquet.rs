//! Parquet files as pandas and polars write them. `tests/files/make.py` writes these.

use charn_table::{Limit, Time};

use super::*;

const PANDAS: &[u8] = include_bytes!("../files/pandas.parquet");
const POLARS: &[u8] = include_bytes!("../files/polars.parquet");

#[test]
fn an_index_of_pandas_labels_the_rows() {
    assert_eq!(
        show(&with(PANDAS, |_| {}).unwrap()),
        "1871=1.049 1872=NaN 1873=963"
    );
}

#[test]
fn the_periods_of_pandas_are_not_their_counts() {
    assert_eq!(
        show(&with(include_bytes!("../files/periods.parquet"), |_| {}).unwrap()),
        "1969Q4=1.5 1970Q1=2.5"
    );
}

#[test]
fn times_and_numbers_of_every_type_keep_their_meaning() {
    for (time, value, expected) in [
        ("day", "single", "1871-01-01=1.049 1871-01-02=NaN"),
        (
            "zoned",
            "decimal",
            "2023-10-29 02:30:00+02:00=-1.25 2023-10-29 02:30:00+01:00=3",
        ),
        ("elapsed", "unsigned", "00:00:00.250=4000000000 100:00:00=1"),
    ] {
        let table = with(POLARS, |options| {
            options.time = Time::Named(vec![time.into()]);
            column(value)(options);
        });
        assert_eq!(show(&table.unwrap()), expected);
    }
}

#[test]
fn a_file_that_is_cut_short_or_too_long_is_refused() {
    assert!(matches!(
        with(&POLARS[..POLARS.len() / 2], |_| {}),
        Err(Error::Damaged { .. })
    ));
    assert!(matches!(
        with(include_bytes!("../files/empty_rows.parquet"), |_| {}),
        Err(Error::TooLarge(Limit::Values))
    ));
}
