//! Decimal marks and missing values.

use charn_table::Decimal;

use super::*;

#[test]
fn evidence_anywhere_settles_the_decimal_mark() {
    let late = |last: &str| {
        let rows: String = (0..5000).map(|row| format!("{row}\t1,250\n")).collect();
        read(&format!("t\tx\n{rows}5000\t{last}\n")).series[0]
            .values()
            .unwrap()[0]
    };
    assert_eq!((late("0,5"), late("0.5")), (1.25, 1250.0));
    assert_eq!(
        show(&with("t\tx\ty\n1\t1.250\t0,5\n2\t2.500\t1\n", column("x")).unwrap()),
        "1=1250 2=2500"
    );
}

#[test]
fn without_evidence_the_reader_warns_or_asks() {
    for (text, shown, doubts) in [
        ("t,x\n1,1.250\n2,2.500\n", "1=1.25 2=2.5", 0),
        ("t,x\n1,1.251\n2,2\n", "1=1.251 2=2", 0),
        ("t,x\n1,\"1,250\"\n2,\"2,500\"\n", "1=1250 2=2500", 1),
        ("t;x\n1;1,250\n2;2,500\n", "1=1.25 2=2.5", 1),
    ] {
        let table = read(text);
        assert_eq!(
            (show(&table).as_str(), warnings(&table).len()),
            (shown, doubts),
            "{text}"
        );
    }
    let text = "t;x\n1;5\n2;1.250\n";
    assert!(matches!(refusal(text), Error::AmbiguousDecimal { .. }));
    for (decimal, shown) in [
        (Decimal::Point, "1=5 2=1.25"),
        (Decimal::Comma, "1=5 2=1250"),
    ] {
        assert_eq!(
            show(&with(text, |options| options.decimal = Some(decimal)).unwrap()),
            shown
        );
    }
}

#[test]
fn mixed_conventions_are_not_passed_over() {
    check(&[(
        "t;x\n1;1,5\n2;2.5\n3;3,5\n",
        r#"line 3: "2.5" in column "x" does not fit the decimal mark in use"#,
    )]);
    assert_eq!(warnings(&read("t,x\n1,$5\n2,€6\n")), ["mixed_units"]);
}

#[test]
fn words_for_a_missing_value() {
    for word in [
        "", "NA", "NaN", "nan", "null", "#N/A", ".", "***", "n/a", "-",
    ] {
        let table = read(&format!("t,x\n1,{word}\n2,-.19\n3,{word}\n"));
        assert_eq!(
            (show(&table).as_str(), table.summary.missing),
            ("1=NaN 2=-0.19 3=NaN", 2),
            "{word}"
        );
    }
}

#[test]
fn codes_count_only_if_declared() {
    let body = "t,x\n1,0.5\n2,-999.00\n3,0.7\n";
    for text in [
        format!("Missing: -999\n{body}"),
        format!("{body}-999 marks a missing value\n"),
    ] {
        let table = read(&text);
        assert_eq!(
            (show(&table).as_str(), warnings(&table).len()),
            ("1=0.5 2=NaN 3=0.7", 0)
        );
        assert_eq!(table.summary.declared_missing, ["-999"]);
    }
    let undeclared = read(body);
    assert_eq!(
        (show(&undeclared).as_str(), warnings(&undeclared)),
        ("1=0.5 2=-999 3=0.7", vec!["possible_missing_code"])
    );
    let given = with(body.replace("0.7", "void"), |options| {
        options.missing = vec!["-999".into(), "VOID".into()]
    });
    assert_eq!(show(&given.unwrap()), "1=0.5 2=NaN 3=NaN");
    assert_eq!(warnings(&read("x\n813\n999\n963\n")), [""; 0]);
}

#[test]
fn marked_numbers_are_read_with_a_warning() {
    for (cell, value, kind) in [
        ("<1", 0.5, "bounded_values"),
        ("< 0.2", 0.1, "bounded_values"),
        (">100", 100.0, "bounded_values"),
        ("3350 e", 3350.0, "flagged_values"),
        ("4.5 (p)", 4.5, "flagged_values"),
        ("2 bep", 2.0, "flagged_values"),
    ] {
        let table = read(&format!("year,x\n1871,{cell}\n1872,5\n1873,6\n"));
        assert_eq!(
            (show(&table), warnings(&table)),
            (format!("1871={value} 1872=5 1873=6"), vec![kind])
        );
    }
    let hidden = with("x\n4\n<1\n5\n", |options| {
        options.missing = vec!["<1".into()]
    });
    assert_eq!(show(&hidden.unwrap()), "0=4 1=NaN 2=5");
    check(&[("term,x\n5 d,1.5\n30 d,2.5\n", "5 d=1.5 30 d=2.5")]);
}

#[test]
fn an_error_of_a_spreadsheet_in_any_language_keeps_its_row() {
    for error in [
        "#CALC!",
        "#SPILL!",
        "#WERT!",
        "#Num!",
        "#¿NOMBRE?",
        "#ДЕЛ/0!",
        "#N/B",
        "#NV",
        "Err:502",
    ] {
        let table = read(&format!("x\n{error}\n4\n{error}\n5\n"));
        assert_eq!(
            (show(&table).as_str(), warnings(&table)),
            ("0=NaN 1=4 2=NaN 3=5", vec!["spreadsheet_errors"]),
            "{error}"
        );
    }
}
