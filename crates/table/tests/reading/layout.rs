//! Headers, notes, empty lines and broken rows.

use charn_table::{Decimal, Delimiter};

use super::*;

#[test]
fn an_empty_line_in_one_column_is_a_missing_value() {
    check(&[
        ("x\n5\n\n7\n8\n\n\n", "0=5 1=NaN 2=7 3=8"),
        ("x\n\"\"\n5\n7\n\"\"\n", "0=NaN 1=5 2=7 3=NaN"),
        ("x\n-\n5\n7\n", "0=5 1=7"),
        ("x\n-\n5\n-\n7\n", "0=NaN 1=5 2=NaN 3=7"),
        ("x\nNA\n5\n#N/A\n7\n", "0=NaN 1=5 2=NaN 3=7"),
        ("x\n\n5\n\n7\n\n8\n\n6\n", "0=5 1=7 2=8 3=6"),
        ("t,x\n1,5\n\n,\n2,7\n", "1=5 2=7"),
    ]);
    assert_eq!(warnings(&read("5\n\n7\n8\n")), ["empty_rows"]);
    assert_eq!(
        show(&with("a,b\n5,1\n,\n\n7,3\n,\n", column("a")).unwrap()),
        "0=5 1=NaN 2=7"
    );
}

#[test]
fn a_bad_cell_is_an_error_wherever_it_stands() {
    check(&[
        (
            "year,x\n1871,oops\n1872,5\n1873,6\n",
            r#"line 2: "oops" in column "x" is not a number"#,
        ),
        (
            "year,x\n1871,4\n1872,5\n1873,oops\n",
            r#"line 4: "oops" in column "x" is not a number"#,
        ),
        (
            "1871,oops\n1872,5\n1873,6\n",
            r#"line 1: "oops" in column "column 2" is not a number"#,
        ),
        (
            "x\n1\noops\n2\n",
            r#"line 3: "oops" in column "x" is not a number"#,
        ),
        (
            "x\n5x\n1\n2\n",
            r#"line 2: "5x" in column "x" is not a number"#,
        ),
        (
            "x\n1\n2\n3o\n",
            r#"line 4: "3o" in column "x" is not a number"#,
        ),
        (
            "x\n1\nDIV0\n2\n",
            r##"line 3: "DIV0" in column "x" is not a number"##,
        ),
        (
            "fruit\napple\npear\n",
            r#"line 2: "apple" in column "fruit" is not a number"#,
        ),
        (
            "year,x\n1871,a\n1872,b\n1873,c\n",
            r#"line 2: "a" in column "x" is not a number"#,
        ),
        (
            "x\n1\n1e999\n",
            r#"line 3: "1e999" in column "x" is infinite"#,
        ),
        (
            "t,x,n\n1,5,\"a\r\nb\"\r\n2,-inf,c\n",
            r#"line 4: "-inf" in column "x" is infinite"#,
        ),
        (
            "x\n1\n\u{1b}[2J\n2\n",
            r#"line 3: "\u{1b}[2J" in column "x" is not a number"#,
        ),
        (
            "year,x\n1871,4\n1872,5\nTotal,9\n1873,6\n1874,6\n",
            r#"line 4: "Total" in column "year" is not a time like the others"#,
        ),
    ]);
}

#[test]
fn cells_that_may_have_slipped_are_an_error() {
    check(&[
        (
            "year,x\n1871,963\n1872,1,160\n1873,813\n",
            "line 3 has 3 cells where the table has 2",
        ),
        (
            "year,x\n1871,11,5\n1872,12,5\n1873,8,1\n",
            "line 2 has 3 cells where the table has 2",
        ),
    ]);
    let error = with("t a b\n1 10 200\n2 3000 4\n3 5\n4 6 7\n", column("a")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 4 has 2 cells where the table has 3"
    );
    let short = read("year,x\n1871,4\n1872\n1873,6\n");
    assert_eq!(
        (show(&short).as_str(), warnings(&short)),
        ("1871=4 1872=NaN 1873=6", vec!["short_rows"])
    );
}

#[test]
fn aligned_columns_keep_their_gaps() {
    let text = "time                   a    b\n2020-01-01 10:00     1.5   20\n2020-01-01 11:00           21\n2020-01-01 12:00    11.5   22\n";
    assert_eq!(
        show(&with(text, column("a")).unwrap()),
        "2020-01-01 10:00=1.5 2020-01-01 11:00=NaN 2020-01-01 12:00=11.5"
    );
    assert_eq!(
        with(text, column("b")).unwrap().series[0].values().unwrap(),
        [20.0, 21.0, 22.0]
    );
    check(&[(
        "year x\n1871 4\n1872 5\n1873 6\n1873 is only an estimate\n",
        "1871=4 1872=5 1873=6",
    )]);
}

#[test]
fn what_is_skipped_is_counted() {
    let table = read(
        "Title\n# comment\n\nyear,x\n1871,4\n\n# aside\nyear,x\n1872,5\n1873,6\nTotal,15\nSource: none\n",
    );
    let summary = &table.summary;
    assert_eq!(
        (
            summary.skipped_above,
            summary.skipped_within,
            summary.skipped_below,
            summary.rows
        ),
        (2, 3, 2, 3)
    );
    assert_eq!(summary.span, Some(("1871".into(), "1873".into())));
    assert_eq!(warnings(&table), ["skipped_row"]);
    assert_eq!(
        show(&read("shop,x\nnorth,4\nsouth,5\nTotal,9\n")),
        "north=4 south=5"
    );
    assert_eq!(warnings(&read("x\n1\n2\noops\n")), ["skipped_row"]);
}

#[test]
fn a_header_may_be_made_of_numbers() {
    for (text, expected) in [
        (",0\n0,5.5\n1,6\n2,7\n", vec!["0"]),
        ("0,1,2\n5,9,1\n6,2,8\n", vec!["0", "1", "2"]),
        (
            "Title\nyear,7,9\n1871,5,9\n1872,6,2\n1873,1,1\n",
            vec!["7", "9"],
        ),
        ("town,1960,1961\na,5,9\nb,6,2\n", vec!["1960", "1961"]),
    ] {
        assert_eq!(names(&with(text, all_columns).unwrap()), expected, "{text}");
    }
    assert_eq!(
        show(&with("2020\n5\n6\n", |options| options.header = Some(true)).unwrap()),
        "0=5 1=6"
    );
    assert_eq!(
        show(&with("9\n9\n5\n6\n", |options| options.skip = 2).unwrap()),
        "0=5 1=6"
    );
}

#[test]
fn one_comma_in_a_line_is_read_by_the_evidence() {
    check(&[
        ("x\n1,5\n7,25\n3,1\n", "0=1.5 1=7.25 2=3.1"),
        ("1,5\n7\n3,1\n", "0=1.5 1=7 2=3.1"),
        ("1,5\n7,05\n3,1\n", "0=1.5 1=7.05 2=3.1"),
        ("1,5\n2,25\n3,1\n", "1=5 2=25 3=1"),
        (
            "1,5\n7,25\n3,1\n",
            r#"line 1: "1,5" could be two numbers or one"#,
        ),
    ]);
    let text = "1,5\n7,25\n3,1\n";
    assert_eq!(
        show(&with(text, |options| options.decimal = Some(Decimal::Comma)).unwrap()),
        "0=1.5 1=7.25 2=3.1"
    );
    assert!(matches!(
        with(text, |options| options.delimiter =
            Some(Delimiter::Byte(b','))),
        Err(Error::SeveralColumns(_))
    ));
}

#[test]
fn what_is_no_table_is_named() {
    for text in ["", "\n \n", "year,volume\n", "# only a comment\n", "[]"] {
        assert!(matches!(refusal(text), Error::Empty), "{text:?}");
    }
    for text in ["%PDF-1.7", "<!DOCTYPE html><p>404"] {
        assert!(matches!(refusal(text), Error::Unsupported(_)), "{text:?}");
    }
    assert!(matches!(refusal("x\n1\n\0\n2\n"), Error::Binary(_)));
    assert!(matches!(
        with(b"\x1f\x8b\x08\0\0", |_| {}),
        Err(Error::Damaged { .. })
    ));
}

#[test]
fn a_zero_above_fractions_may_be_a_name() {
    let text = format!("0\n{}", "1.5\n".repeat(20));
    assert_eq!(warnings(&read(&text)), ["possible_header"]);
    for (header, rows) in [(true, 20), (false, 21)] {
        let table = with(&text, |options| options.header = Some(header)).unwrap();
        assert_eq!((table.summary.rows, warnings(&table).len()), (rows, 0));
    }
}

#[test]
fn many_rows_of_numbers_are_never_a_note() {
    let dates: String = (1..=28)
        .map(|day| format!("2020-02-{day:02},1.5\n"))
        .collect();
    let serials: String = (43_890..43_910)
        .map(|serial| format!("{serial},1.5\n"))
        .collect();
    let error = refusal(&format!("date,x\n{dates}{serials}"));
    assert_eq!(
        error.to_string(),
        r#"line 30: "43890" in column "date" is not a time like the others"#
    );
}

#[test]
fn a_row_of_data_is_never_the_header() {
    check(&[
        (
            "north,2020-01-01,oops\nnorth,2020-01-02,5\nnorth,2020-01-03,6\n",
            r#"line 1: "oops" in column "column 3" is not a number"#,
        ),
        (
            "% Year, Flow,  Note\n 1871   5.5  a\n 1872   6.5  b\n",
            "1871=5.5 1872=6.5",
        ),
    ]);
    let listed = with(
        "% Year, Flow,  Error\n 1871   5.5  0.1\n 1872   6.5  0.2\n",
        column("Flow"),
    );
    assert_eq!(show(&listed.unwrap()), "1871=5.5 1872=6.5");
}

#[test]
fn names_that_are_spread_over_two_lines_name_nothing() {
    let text = "#           daily    daily\n#            mean    top value\n1990   7     15.5     19.5\n1990   8     16.5     21.5\n";
    assert_eq!(
        with(text, column("mean")).unwrap_err().to_string(),
        r#"the columns have no names that can be matched to them; by number, they begin with 1: "1990", 2: "7", 3: "15.5", 4: "19.5""#
    );
    assert_eq!(
        with(text, column("3")).unwrap().series[0].values().unwrap(),
        [15.5, 16.5]
    );
}

#[test]
fn names_with_a_hash_are_not_comments() {
    check(&[
        (
            "id,day,flow\n#1,2020-01-01,5\n#2,2020-01-02,6\n# checked\n#3,2020-01-03,7\n",
            "2020-01-01=5 2020-01-02=6 2020-01-03=7",
        ),
        ("run ms\n#101 5.5\n#102 6.5\n", "#101=5.5 #102=6.5"),
        // Rows that someone has switched off stay so.
        (
            "year,x\n#1870,9\n1871,5\n1872,6\n#1873,9\n1874,7\n",
            "1871=5 1872=6 1874=7",
        ),
    ]);
}

#[test]
fn cells_that_touch_are_cut_where_their_columns_end() {
    let text = "year   a   b   c\n1880 -22****  -3\n1881  14  16  -2\n1882   3-105-110\n1883   4   5   1\n1884   7********\n1885   1   2   3\n1886   1   2   3\n";
    let table = with(text, column("b")).unwrap();
    assert_eq!(
        show(&table),
        "1880=NaN 1881=16 1882=-105 1883=5 1884=NaN 1885=2 1886=2"
    );
}

#[test]
fn a_column_is_named_by_a_unique_start() {
    let text = "t,flow (m3/s),flood stage\n1,5,9\n2,6,8\n";
    assert_eq!(show(&with(text, column("FLOW")).unwrap()), "1=5 2=6");
    assert!(matches!(
        with(text, column("flo")),
        Err(Error::UnknownColumn { .. })
    ));
}
