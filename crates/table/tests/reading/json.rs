//! JSON with several tables, repeated keys and typed values, and the replies of databases. The Unix
//! times are those of `date -u -d @SECONDS`.

use super::*;

#[test]
fn a_second_table_is_named_and_can_be_chosen() {
    let text = r#"{"at": [51.5, 0.1], "units": [{"of": "x"}, {"of": "y"}], "data": {"seen": [[1871, 1], [1872, 7], [1873, 2]], "guessed": [[1873, 3], [1874, 4], [1875, 5], [1876, 9]]}}"#;
    let table = read(text);
    assert_eq!(show(&table), "1873=3 1874=4 1875=5 1876=9");
    assert_eq!(
        table.warnings[0].to_string(),
        r#"there are several tables: "data.guessed" was read, and not "data.seen""#
    );
    let chosen = with(text, |options| options.table = Some("seen".into())).unwrap();
    assert_eq!(
        (chosen.series[0].values().unwrap(), chosen.warnings.len()),
        (&[1.0, 7.0, 2.0][..], 0)
    );
}

#[test]
fn a_number_keeps_its_point_among_texts_with_commas() {
    check(&[
        (
            r#"["1,0491", "1,25", 1.049, 963]"#,
            "0=1.0491 1=1.25 2=1.049 3=963",
        ),
        ("[963, 813, 950, 1.120]", "0=963 1=813 2=950 3=1.12"),
    ]);
}

#[test]
fn a_repeated_key_loses_nothing() {
    for text in [
        r#"{"1871": 1, "1872": 2, "1872": 3, "1873": 4}"#,
        r#"{"x": {"1871": 1, "1872": 2, "1872": 3, "1873": 4}}"#,
    ] {
        let table = read(text);
        assert_eq!(
            (table.series[0].values().unwrap(), warnings(&table)),
            (&[1.0, 2.0, 3.0, 4.0][..], vec!["repeated_times"])
        );
    }
    assert!(matches!(
        refusal(r#"[{"x": 1.5, "x": 7}, {"x": 2.5, "x": 3}]"#),
        Error::SeveralColumns(_)
    ));
}

#[test]
fn unix_times_are_dates_also_before_1973() {
    let table = read(r#"{"x": {"-5270400000": 1, "-2678400000": 2, "0": 3, "2678400000": 4}}"#);
    assert_eq!(
        show(&table),
        "1969-11-01=1 1969-12-01=2 1970-01-01=3 1970-02-01=4"
    );
    assert_eq!(table.series[0].labels().find("2678400000"), Ok(3..4));
}

#[test]
fn the_replies_of_databases_give_a_series_each() {
    let prometheus = |job: &str| {
        format!(
            r#"{{"metric": {{"__name__": "up", "zone": "z", "job": "{job}"}}, "values": [[1700000000, "1.049"], [1700000060, "NaN"]]}}"#
        )
    };
    let influx = |job: &str| {
        format!(
            r#"{{"name": "up", "tags": {{"job": "{job}"}}, "columns": ["time", "v"], "values": [[1700000000, 1.049], [1700000060, null]]}}"#
        )
    };
    let graphite = |job: &str| {
        format!(
            r#"{{"target": "up", "tags": {{"job": "{job}"}}, "datapoints": [[1.049, 1700000000], [null, 1700000060]]}}"#
        )
    };
    let grafana = |job: &str| {
        format!(
            r#"{{"schema": {{"name": "up", "fields": [{{"name": "Time", "type": "time"}}, {{"name": "Value", "labels": {{"job": "{job}"}}}}]}}, "data": {{"values": [[1700000000000, 1700000060000], [1.049, null]]}}}}"#
        )
    };
    for text in [
        format!(
            r#"{{"status": "success", "data": {{"resultType": "matrix", "result": [{}, {}]}}}}"#,
            prometheus("a"),
            prometheus("b")
        ),
        format!(
            r#"{{"results": [{{"statement_id": 0, "series": [{}, {}]}}]}}"#,
            influx("a"),
            influx("b")
        ),
        format!("[{}, {}]", graphite("a"), graphite("b")),
        format!(
            r#"{{"results": {{"A": {{"frames": [{}, {}]}}}}}}"#,
            grafana("a"),
            grafana("b")
        ),
    ] {
        let table = read(&text);
        assert_eq!(names(&table), ["up{job=a}", "up{job=b}"], "{text}");
        assert_eq!(
            show(&table),
            "2023-11-14 22:13:20=1.049 2023-11-14 22:14:20=NaN"
        );
        let one = with(&text, |options| {
            (options.by, options.only) = (Some("job".into()), vec!["B".into()])
        });
        assert_eq!(names(&one.unwrap()), ["b"]);
    }
}
