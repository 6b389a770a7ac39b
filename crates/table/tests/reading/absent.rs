//! Rows for the times that a table lacks.

use charn_table::Absent;

use super::*;

fn zeros(text: &str) -> Result<Table, Error> {
    with(text, |options| options.absent = Some(Absent::Zero))
}

#[test]
fn each_kind_of_time_is_filled_in_its_own_spelling() {
    for (rows, expected) in [
        ("1871,4\n1873,5\n1874,6", "1871=4 1872=0 1873=5 1874=6"),
        (
            "1980Q3,4\n1981Q1,5\n1981Q2,6",
            "1980Q3=4 1980Q4=0 1981Q1=5 1981Q2=6",
        ),
        (
            "2024-03,6\n2024-02,5\n2023-12,4",
            "2023-12=4 2024-01=0 2024-02=5 2024-03=6",
        ),
        (
            "2023-12-31,4\n2024-01-31,5\n2024-03-31,6",
            "2023-12-31=4 2024-01-31=5 2024-02-29=0 2024-03-31=6",
        ),
        (
            "2024-01-01,4\n2024-01-03,5\n2024-01-06,6",
            "2024-01-01=4 2024-01-02=0 2024-01-03=5 2024-01-04=0 2024-01-05=0 2024-01-06=6",
        ),
        (
            "2024-01-01T22:00Z,4\n2024-01-01T23:00Z,5\n2024-01-02T01:00Z,6",
            "2024-01-01T22:00Z=4 2024-01-01T23:00Z=5 2024-01-02T00:00Z=0 2024-01-02T01:00Z=6",
        ),
        (
            "1700000000,4\n1700000061,5\n1700000180,6",
            "1700000000=4 1700000061=5 1700000122=0 1700000180=6",
        ),
    ] {
        let table = zeros(&format!("date,x\n{rows}\n")).unwrap();
        assert_eq!(
            (show(&table).as_str(), warnings(&table).len()),
            (expected, 0)
        );
    }
}

#[test]
fn groups_share_a_step_and_keep_their_own_ends() {
    let table = with(
        "g,year,x\na,1871,4\na,1875,5\nb,1872,1\nb,1873,2\n",
        |options| (options.absent, options.by) = (Some(Absent::Missing), Some("g".into())),
    )
    .unwrap();
    assert_eq!(show(&table), "1871=4 1872=NaN 1873=NaN 1874=NaN 1875=5");
    assert_eq!(
        (table.series[1].labels().len(), table.summary.added),
        (2, 3)
    );
}

#[test]
fn without_a_regular_step_nothing_is_added() {
    for text in [
        "x\n1\n2\n",
        "time,x\n2024-01-01 00:00:00,1\n2024-01-01 00:00:01,1\n2024-06-01 00:00:00,1\n",
    ] {
        assert!(matches!(zeros(text), Err(Error::NoRegularTimes)), "{text}");
    }
}
