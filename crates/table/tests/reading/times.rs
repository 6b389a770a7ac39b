//! Which column is the time, and the order of the rows.

use charn_table::{DateOrder, Time};

use super::*;

#[test]
fn numbers_are_the_time_only_where_that_is_obvious() {
    check(&[
        ("1871\n1872\n1873\n", "0=1871 1=1872 2=1873"),
        ("t,value\n0,5\n1,6\n2,9\n", "0=5 1=6 2=9"),
        ("value,time\n5,0\n6,1\n7,2\n", "0=5 1=6 2=7"),
        ("Time (s),v\n0.5,5\n0.7,6\n1.5,9\n", "0.5=5 0.7=6 1.5=9"),
        ("run,v\n11,5\n12,6\n13,9\n", "11=5 12=6 13=9"),
        ("\"\",\"x\"\n\"1\",5\n\"2\",6\n\"3\",9\n", "0=5 1=6 2=9"),
        (
            "id,date,x\n1,2020-01,5\n2,2020-02,6\n3,2020-03,9\n",
            "2020-01=5 2020-02=6 2020-03=9",
        ),
        (
            "issued,year,x\n2024-05-01,1871,5\n2024-05-01,1872,6\n",
            "1871=5 1872=6",
        ),
        (
            "sales,cost\n10,5\n20,6\n30,9\n",
            r#"several columns hold numbers: "sales", "cost""#,
        ),
        (
            "people,cost\n1600,5\n1610,6\n1625,9\n",
            r#"several columns hold numbers: "people", "cost""#,
        ),
        (
            "t,p\n21,5\n19,6\n25,9\n20,4\n23,4\n",
            r#"several columns hold numbers: "t", "p""#,
        ),
    ]);
    assert_eq!(
        show(&with("year,x\n1871,5\n1872,6\n", column("year")).unwrap()),
        "0=1871 1=1872"
    );
}

#[test]
fn times_in_parts_and_in_numbers() {
    check(&[
        ("year,quarter,x\n1980,4,5\n1981,1,6\n", "1980Q4=5 1981Q1=6"),
        (
            "Month,Year,x\nDec,1980,5\nJan,1981,6\n",
            "1980-12=5 1981-01=6",
        ),
        (
            "year,month,day,hour,x\n1980,7,1,23,5\n1980,7,2,0,6\n",
            "1980-07-01 23:00=5 1980-07-02 00:00=6",
        ),
        (
            "date,time,x\n2020-01-02,00:30,6\n2020-01-01,23:30,5\n",
            "2020-01-01 23:30=5 2020-01-02 00:30=6",
        ),
        (
            "date,hour,x\n2020-01-02,0,6\n2020-01-01,23,5\n",
            "2020-01-01 23:00=5 2020-01-02 00:00=6",
        ),
        ("year,mm\n1980,4\n1981,11\n", "1980=4 1981=11"),
        (
            "day,x\nJan 9,4\nJan 10,5\nJan 11,7\n",
            "Jan 9=4 Jan 10=5 Jan 11=7",
        ),
        (
            "date,x\n,4\n2020-01,5\n2020-02,7\n",
            r#"line 2: "" in column "date" is not a time like the others"#,
        ),
        ("date,x\n43831,5\n43832,6\n", "2020-01-01=5 2020-01-02=6"),
        (
            "date,x\n43831,5\n43831.25,6\n",
            "2020-01-01 00:00:00=5 2020-01-01 06:00:00=6",
        ),
        ("date,x\n20200101,6\n20191231,5\n", "20191231=5 20200101=6"),
        ("month,x\nDec-49,5\nJan-50,6\n", "Dec-49=5 Jan-50=6"),
    ]);
    let parts = |options: &mut Options| options.time = Time::Named(vec!["a".into(), "b".into()]);
    assert_eq!(
        show(&with("a,b,x\n1980,11,5\n1980,12,6\n", parts).unwrap()),
        "1980-11=5 1980-12=6"
    );
    assert!(matches!(
        with("a,b,x\n3,40,5\n4,50,6\n", parts),
        Err(Error::TimeParts(_))
    ));
}

#[test]
fn day_and_month_are_told_apart_or_asked_for() {
    let order = |text: &str| read(text).summary.date_order.unwrap();
    assert_eq!(
        order("d,x\n12/01/2024,5\n13/01/2024,6\n"),
        DateOrder::DayFirst
    );
    assert_eq!(order("d,x\n1/12/24,5\n1/13/24,6\n"), DateOrder::MonthFirst);
    assert_eq!(
        order("d,x\n01.02.2024,5\n02.02.2024,6\n"),
        DateOrder::DayFirst
    );
    let months = |date: fn(u32, u32) -> String| {
        (0..24)
            .map(|month| format!("{},{month}.5\n", date(2020 + month / 12, month % 12 + 1)))
            .collect::<String>()
    };
    assert_eq!(
        order(&months(|year, month| format!("01/{month:02}/{year}"))),
        DateOrder::DayFirst
    );
    assert_eq!(
        order(&months(|year, month| format!("{month}/1/{year}"))),
        DateOrder::MonthFirst
    );

    let open = "d,x\n01/02/2024,5\n02/01/2024,6\n";
    assert!(matches!(refusal(open), Error::AmbiguousDates(_)));
    let given = |order| show(&with(open, |options| options.date_order = Some(order)).unwrap());
    assert_eq!(given(DateOrder::MonthFirst), "01/02/2024=5 02/01/2024=6");
    assert_eq!(given(DateOrder::DayFirst), "02/01/2024=6 01/02/2024=5");
    assert!(matches!(
        refusal("d,x\n13/01/2024,5\n01/14/2024,6\n15/01/2024,7\n"),
        Error::NotATime { .. }
    ));
}

#[test]
fn rows_are_put_in_time_order() {
    let reversed = read("year,x\n1873,7\n1872,6\n1871,5\n");
    assert_eq!(
        (show(&reversed).as_str(), reversed.summary.reversed),
        ("1871=5 1872=6 1873=7", true)
    );
    for (text, shown, kind) in [
        (
            "year,x\n1871,5\n1873,7\n1872,6\n",
            "1871=5 1872=6 1873=7",
            "unordered_times",
        ),
        (
            "time,x\n23:00,5\n00:00,6\n01:00,7\n",
            "23:00=5 00:00=6 01:00=7",
            "unordered_times",
        ),
        (
            "year,x\n1871,5\n1872,6\n1872,7\n",
            "1871=5 1872=6 1872=7",
            "repeated_times",
        ),
        (
            "year,x\n1871,5\n1872,6\n1873,7\n1900,8\n",
            "1871=5 1872=6 1873=7 1900=8",
            "uneven_times",
        ),
        (
            "time,x\n1,5\n2,5\n3,5\n4,5\n6,5\n7,5\n8,5\n9,5\n11,5\n12,5\n13,5\n14,5\n16,5\n",
            "1=5 2=5 3=5 4=5 6=5 7=5 8=5 9=5 11=5 12=5 13=5 14=5 16=5",
            "absent_times",
        ),
    ] {
        let table = read(text);
        assert_eq!(
            (show(&table).as_str(), warnings(&table)),
            (shown, vec![kind])
        );
    }
    assert_eq!(
        show(
            &with("year,x\n1872,6\n1871,5\n", |options| options.time =
                Time::None)
            .unwrap()
        ),
        "0=6 1=5"
    );
    let autumn = read(
        "time,x\n2020-10-25T02:30+02:00,5\n2020-10-25T02:00+01:00,6\n2020-10-25T02:30+01:00,7\n",
    );
    assert_eq!(
        (autumn.series[0].values().unwrap(), warnings(&autumn).len()),
        (&[5.0, 6.0, 7.0][..], 0)
    );
}

#[test]
fn digits_with_the_day_or_the_month_first_are_dates() {
    check(&[
        (
            "date,x\n30012020,1\n31012020,2\n01022020,3\n",
            "30012020=1 31012020=2 01022020=3",
        ),
        (
            "date,x\n12302019,1\n12312019,2\n1012020,3\n",
            "12302019=1 12312019=2 1012020=3",
        ),
        (
            "date,x\n300199,1\n310199,2\n010299,3\n",
            "30/01/99=1 31/01/99=2 01/02/99=3",
        ),
    ]);
}

/// Europe put its clocks back on Sunday 29 October 2023.
#[test]
fn the_repeated_hour_of_autumn_keeps_its_order() {
    let rows = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"]
        .iter()
        .zip(0..);
    let mut lines =
        Vec::from_iter(rows.map(|(time, value)| format!("2023-10-29 {time},{value}\n")));
    for _ in 0..2 {
        let table = read(&format!("time,x\n{}", lines.concat()));
        let series = &table.series[0];
        assert_eq!(series.values().unwrap(), [0.0, 1.0, 2.0, 3.0, 4.0, 5.0]);
        assert_eq!(warnings(&table), ["clocks_put_back"]);
        assert!((0..6).map(|row| series.labels().position(row)).is_sorted());
        lines.reverse();
    }
    let on_a_tuesday = read(&format!("time,x\n{}", lines.concat().replace("-29", "-31")));
    assert_eq!(warnings(&on_a_tuesday)[0], "unordered_times");
}

#[test]
fn a_few_impossible_dates_are_skipped_and_many_are_an_error() {
    let days = |last: u32| String::from_iter((1..=last).map(|day| format!("2023,2,{day},1.5\n")));
    let table = read(&format!("year,month,day,x\n{}2023,3,1,2.5\n", days(30)));
    assert_eq!(
        (table.summary.rows, warnings(&table)),
        (29, vec!["impossible_dates"])
    );
    let error = refusal(&format!("year,month,day,x\n{}2023,3,1,2.5\n", days(40)));
    assert!(matches!(error, Error::NotATime { .. }), "{error}");
}

#[test]
fn elapsed_times_are_labels_or_seconds() {
    check(&[
        ("t,x\n100:00:00,2\n99:00:00,1\n", "99:00:00=1 100:00:00=2"),
        (
            "t,x\n0 days 23:00:00,1\n1 days 00:00:00,2\n",
            "0 days 23:00:00=1 1 days 00:00:00=2",
        ),
    ]);
    let laps = with("year,lap\n1990,0:01:30.5\n1991,1:00:00\n", column("lap"));
    assert_eq!(show(&laps.unwrap()), "1990=90.5 1991=3600");
}
