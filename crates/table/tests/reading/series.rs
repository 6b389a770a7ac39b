//! Choosing columns and groups.

use charn_table::Time;

use super::*;

fn by(name: &str) -> impl FnOnce(&mut Options) {
    move |options| options.by = Some(name.into())
}

#[test]
fn columns_are_named_in_any_case_or_by_number() {
    let text = "t,Flow Rate,=<b>a&b,x,x\n1,2,3,4,5\n2,2,3,4,5\n";
    for (wanted, name) in [
        ("flow_rate", "Flow Rate"),
        ("=<B>A&B", "=<b>a&b"),
        ("5", "x (column 5)"),
    ] {
        assert_eq!(names(&with(text, column(wanted)).unwrap()), [name]);
    }
    assert!(matches!(
        with(text, column("x")),
        Err(Error::UnknownColumn { .. })
    ));
    let both = with(text, |options| (column("t")(options), by("T")(options)).1);
    assert!(matches!(both, Err(Error::TwoRoles(_))));
}

#[test]
fn all_columns_leaves_out_time_and_words_and_outlives_a_bad_cell() {
    let table = with("date,year,a,town,b,c,\n2020-01,2020,1,x,5,,\n2020-02,2020,oops,y,6,,\n2020-03,2020,3,z,7,,\n", all_columns).unwrap();
    assert_eq!(names(&table), ["a", "b"]);
    assert_eq!(table.summary.other_columns, ["town", "c"]);
    assert_eq!(
        table.series[0].values().unwrap_err().to_string(),
        r#"line 3: "oops" in column "a" is not a number"#
    );
    assert_eq!(table.series[1].values().unwrap(), [5.0, 6.0, 7.0]);
}

#[test]
fn columns_without_a_time_are_all_series() {
    let table = with(
        "r0,r1\n0.10000,1.00000\n0.25000,2.00000\n0.70000,3.00000\n",
        all_columns,
    )
    .unwrap();
    assert_eq!(
        (names(&table), show(&table).as_str()),
        (vec!["r0", "r1"], "0=0.1 1=0.25 2=0.7")
    );
}

#[test]
fn a_series_may_begin_late() {
    let rows: String = (0..5000).map(|row| format!("{row},1.5,\n")).collect();
    let text = format!("t,a,b\n{rows}5000,1.5,2.5\n");
    assert!(matches!(refusal(&text), Error::SeveralColumns(_)));
    assert_eq!(
        with(&text, all_columns).unwrap().series[1]
            .values()
            .unwrap()[5000],
        2.5
    );
    assert_eq!(names(&read(&format!("t,a,b\n{rows}"))), ["a"]);
}

#[test]
fn a_long_table_is_split_and_each_group_stands_alone() {
    let text = "town,year,x\nB,1872,6\n#1,1871,1\nB,1871,5\n#1,1872,2\nC,1871,oops\nC,1872,4\nD,?,4\nD,1872,4\n";
    let table = with(text, by("town")).unwrap();
    assert_eq!(
        (names(&table), show(&table).as_str()),
        (vec!["B", "#1", "C", "D"], "1871=5 1872=6")
    );
    assert_eq!(table.series[1].values().unwrap(), [1.0, 2.0]);
    assert!(matches!(
        table.series[2].values(),
        Err(Error::NotANumber { .. })
    ));
    assert!(matches!(
        table.series[3].values(),
        Err(Error::NotATime { .. })
    ));

    let wide = with("g,a,b\n7,1,2\n8,3,4\n7,5,6\n", |options| {
        (all_columns(options), by("g")(options)).1
    })
    .unwrap();
    assert_eq!(
        (names(&wide), show(&wide).as_str()),
        (vec!["7: a", "7: b", "8: a", "8: b"], "0=1 1=5")
    );
}

#[test]
fn a_long_table_is_not_taken_for_one_series() {
    let text = "town,year,x\nA,1871,1\nA,1872,2\nB,1871,5\nB,1872,6\n";
    assert!(matches!(refusal(text), Error::LongTable(columns) if columns == ["town"]));
    let table = with(text, |options| {
        options.time = Time::Named(vec!["year".into()])
    })
    .unwrap();
    assert_eq!(warnings(&table), ["unordered_times", "repeated_times"]);
}

#[test]
fn groups_spelled_almost_alike_get_a_warning() {
    let table = with("town,x\nNew York,1\nYork,2\nnew york,3\n", by("town")).unwrap();
    assert_eq!(
        (table.series.len(), warnings(&table)),
        (3, vec!["similar_groups"])
    );
}
