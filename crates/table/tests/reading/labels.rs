//! Looking up labels, positions and seasons.

use charn_table::{Axis, LabelError, Labels};
use jiff::civil::date;
use jiff::{Span, ToSpan};

use super::*;

fn labels(column: &str, times: impl IntoIterator<Item = impl std::fmt::Display>) -> Labels {
    let rows: String = times
        .into_iter()
        .map(|time| format!("{time},0.5\n"))
        .collect();
    read(&format!("{column},value\n{rows}")).series[0]
        .labels()
        .clone()
}

/// From Monday 24 February 2014.
fn every(step: Span, count: usize) -> Labels {
    labels(
        "time",
        date(2014, 2, 24).at(0, 0, 0, 0).series(step).take(count),
    )
}

fn months() -> Labels {
    labels(
        "month",
        (0..36).map(|month| format!("{}-{:02}", 1979 + month / 12, month % 12 + 1)),
    )
}

#[test]
fn a_time_is_found_in_any_spelling_and_at_any_grain() {
    for (text, rows) in [
        ("1980-07", 18..19),
        ("jul 1980", 18..19),
        ("1980-07-15", 18..19),
        ("1980Q3", 18..21),
        ("1980", 12..24),
        ("1980-07..1981", 18..36),
        ("1900..1979q1", 0..3),
        ("..1979", 0..12),
        ("1981 ..", 24..36),
    ] {
        assert_eq!(months().find(text), Ok(rows), "{text}");
    }
    let minutes = every(5.minutes(), 1000);
    assert_eq!(minutes.find("2014-02-25 07:15"), Ok(375..376));
    assert_eq!(minutes.find("25 Feb 2014"), Ok(288..576));
    let years = labels("year", 1871..1971);
    assert_eq!(
        [
            years.find("1899"),
            years.find("1899-12-31"),
            years.find("1899..1900")
        ],
        [Ok(28..29), Ok(28..29), Ok(28..30)]
    );
    let fractions = labels(
        "year",
        (0..24).map(|month| format!("{:.3}", 1980.0 + f64::from(month) / 12.0)),
    );
    assert_eq!(
        [
            fractions.find("1981"),
            fractions.find("1980-03"),
            fractions.find("1980.167")
        ],
        [Ok(12..24), Ok(2..3), Ok(2..3)]
    );
    // `date -u -d 2014-02-25T07:15 +%s` gives 1393312500.
    let epochs = labels(
        "timestamp",
        (0..5_i64).map(|step| (1_393_312_200 + 300 * step) * 1000),
    );
    assert_eq!(
        [
            epochs.find("2014-02-25 07:15"),
            epochs.find("1393312500000")
        ],
        [Ok(1..2), Ok(1..2)]
    );
    assert_eq!(Labels::indices(10).find("3..20"), Ok(3..10));
    assert_eq!(
        labels("stage", ["one", "two", "a..b"]).find("Two"),
        Ok(1..2)
    );
}

#[test]
fn a_label_that_is_not_there_is_answered_with_those_that_are() {
    let message = |labels: &Labels, text: &str| labels.find(text).unwrap_err().to_string();
    assert_eq!(
        message(&months(), "1990"),
        r#"no row is labelled "1990"; the labels run from "1979-01" to "1981-12""#
    );
    assert_eq!(
        message(&labels("year", [1871, 1873]), "1872"),
        r#"no row is labelled "1872"; the nearest labels are "1871" and "1873""#
    );
    for text in ["", "..", "soon", "1980..soon", "07:15"] {
        assert!(
            matches!(months().find(text), Err(LabelError::Unknown { .. })),
            "{text}"
        );
    }
    assert!(matches!(
        months().find("1981..1980"),
        Err(LabelError::Backwards(_))
    ));
    assert!(matches!(
        Labels::indices(10).find("10"),
        Err(LabelError::Unknown { .. })
    ));
    assert!(matches!(
        labels("hour", (0..48).map(|hour| hour % 24)).find("7"),
        Err(LabelError::Repeated(_))
    ));
}

#[test]
fn positions_are_real_times() {
    let minutes = every(5.minutes(), 1000);
    assert_eq!(
        (minutes.axis(), minutes.position(375)),
        (Axis::Date, 1_393_312_500.0)
    );
    let years = labels("year", [1871, 1873]);
    assert_eq!((years.axis(), years.position(1)), (Axis::Number, 1873.0));
    assert_eq!(
        (Labels::indices(5).axis(), Labels::indices(5).position(3)),
        (Axis::Index, 3.0)
    );
    assert!(years.position(2).is_nan());
}

#[test]
fn the_spacing_suggests_seasons() {
    let cases: [(Span, &[usize]); 8] = [
        (1.minute(), &[60, 1440, 10_080]),
        (5.minutes(), &[288, 2016]),
        (1.hour(), &[24, 168]),
        (1.day(), &[7, 365]),
        (1.week(), &[52]),
        (1.month(), &[12]),
        (3.months(), &[4]),
        (1.year(), &[]),
    ];
    for (step, periods) in cases {
        assert_eq!(every(step, 60).periods(), periods, "{step}");
    }
    assert_eq!(every(1.hour(), 70_000).periods(), [24, 168]);
    let weekdays = date(2014, 2, 24)
        .series(1.day())
        .take(60)
        .filter(|day| day.weekday().to_monday_one_offset() <= 5);
    assert_eq!(labels("date", weekdays).periods(), [5]);
    assert_eq!(
        labels(
            "year",
            (0..20).map(|quarter| 1980.0 + f64::from(quarter) / 4.0)
        )
        .periods(),
        [4]
    );
    assert_eq!(labels("t", 0..60).periods(), [0; 0]);
}
