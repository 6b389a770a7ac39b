//! The answer for one series, in each format. The Nile's change in 1899 is from Cobb (1978).

use serde_json::json;

use crate::{indices, only, run, step, table};

#[test]
fn the_nile_fell_in_1899() {
    let nile = only("--example nile", "");
    assert_eq!(
        (&nile["name"], &nile["n"], &nile["missing"]),
        (&json!("volume"), &json!(100), &json!(0))
    );
    assert_eq!(indices(&nile), [28]);
    let change = &nile["changes"][0];
    assert_eq!(change["label"], "1899");
    // The means of the two segments differ by -247.8.
    let [low, high] = [0, 1].map(|end| change["shift_interval"][end].as_f64().unwrap());
    assert!(low < -247.8 && -247.8 < high && high < 0.0);
    assert_eq!(
        (&nile["segments"][0]["end"], &nile["segments"][1]["end"]),
        (&json!(28), &json!(100))
    );
    assert!(nile["p_value"].as_f64().unwrap() < 0.05);
    assert!(nile["model"]["noise"]["name"].is_string());
}

#[test]
fn text_starts_with_the_verdict_and_says_what_was_read() {
    let nile = run("--example nile", "");
    let verdict = nile.out.lines().next().unwrap();
    assert!(
        verdict.starts_with("1 change found in volume: the level fell") && verdict.contains("1899")
    );
    for part in [
        "95% interval",
        "could have been missed",
        "The noise",
        "Read 100 rows",
    ] {
        assert!(nile.words().contains(part), "{part}");
    }
    assert!(
        nile.out.is_ascii() && !nile.out.contains('\u{1b}'),
        "a pipe gets no chart and no colour"
    );
}

#[test]
fn csv_has_the_numbers_of_json() {
    let (nile, text) = (
        only("--example nile", ""),
        run("--example nile --format csv", "").out,
    );
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let rows: Vec<std::collections::HashMap<String, String>> =
        reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(
        (rows.len(), &*rows[0]["series"], &*rows[0]["label"]),
        (1, "volume", "1899")
    );
    for field in ["index", "level_before", "level_after", "shift", "p_value"] {
        assert_eq!(
            rows[0][field].parse().ok(),
            nile["changes"][0][field].as_f64(),
            "{field}"
        );
    }
}

#[test]
fn no_change_is_a_full_answer() {
    let constant = "7\n".repeat(40);
    let text = run("-", &constant);
    assert!(
        text.status == 0 && text.out.starts_with("No change found") && !text.out.contains("NaN")
    );
    assert!(text.err.starts_with("warning: every value is the same"));
    let series = only("-", &constant);
    assert_eq!(
        (&series["p_value"], &series["segments"][0]["level"]),
        (&json!(1.0), &json!(7.0))
    );
    assert_eq!(run("- --format csv", &constant).out.lines().count(), 2);
}

#[test]
fn the_verdict_does_not_hide_a_trend() {
    let rising = table(&["x"], 200, |row, _| 0.2 * row as f64);
    assert!(
        run("--trend linear --alpha 0.001", &rising)
            .out
            .starts_with("No change found in x, apart from its trend")
    );
}

#[test]
fn near_and_known_take_labels() {
    let steps = table(&["x"], 150, |row, column| {
        step(row, column) + if row < 100 { 0.0 } else { 15.0 }
    });
    let beside = only("--known 1861 --near 1895..1910", &steps);
    assert_eq!(indices(&beside), [100]);
    assert_eq!(beside["known"], json!([{"index": 60, "label": "1861"}]));
    assert_eq!(beside["areas"], json!([[94, 109]]));
    assert_eq!(
        only("--near 1863 --near 1900 --radius 3", &steps)["areas"],
        json!([[59, 65], [96, 102]])
    );
    assert_eq!(indices(&only("--near 1863 --near 1900", &steps)), [60, 100]);
}

#[test]
fn method_flags_reach_the_detector() {
    for strategy in ["s1", "s2", "s3"] {
        assert_eq!(
            indices(&only(
                &format!("--example nile --strategy {strategy} --near 1890..1910"),
                ""
            )),
            [28]
        );
    }
    assert_eq!(indices(&only("--example nile --changes 3", "")).len(), 3);
    assert!(
        indices(&only("--example nile --history 40", ""))
            .iter()
            .all(|&index| index >= 40)
    );
    assert!(
        indices(&only("--example nile --min-gap 35", ""))
            .iter()
            .all(|index| (35..=65).contains(index))
    );
    let model = &only(
        "--example nile --mean ar:2 --noise laplace --trend linear --period 10",
        "",
    )["model"];
    assert_eq!(
        json!([
            model["mean"]["name"],
            model["noise"]["name"],
            model["trend"]["shape"],
            model["cycles"][0]["period"]
        ]),
        json!(["AR(2)", "Laplace", "linear", 10.0])
    );
}

#[test]
fn warnings_speak_in_labels_and_flags() {
    let absurd = table(&["x"], 120, |row, column| {
        if row == 20 { 1e14 } else { step(row, column) }
    });
    let series = only("-", &absurd);
    assert_eq!(series["model"]["outliers"][0]["label"], "1821");
    assert!(run("-", &absurd).err.contains("at 1821 is extreme"));
    assert!(
        run("--example nile --rule paper --zeta 0.05", "")
            .err
            .contains("warning: --rule paper controls no")
    );
    assert!(
        run("--example nile --trend ma5", "")
            .err
            .contains("--trend auto")
    );
}

#[test]
fn comparison_methods_count_missing_rows_and_give_null() {
    let gaps = table(&["x"], 120, |row, column| {
        if row % 25 == 10 {
            f64::NAN
        } else {
            step(row, column)
        }
    });
    let fields =
        |series: &serde_json::Value| Vec::from_iter(series.as_object().unwrap().keys().cloned());
    let own = only("-", &gaps);
    for method in ["scusum", "rcusum", "wbs", "not", "id"] {
        let series = only(&format!("--method {method}"), &gaps);
        // The step is at row 60, which is missing.
        assert_eq!(
            (indices(&series), &series["missing"]),
            (vec![61], &json!(5)),
            "{method}"
        );
        assert_eq!(series["p_value"].is_number(), method.ends_with("cusum"));
        assert!(
            series["detectable_shift"].is_null()
                && series["changes"][0]["index_interval"].is_null()
        );
        assert_eq!(fields(&series), fields(&own));
    }
}

/// Cobb (1978) dates the one change of the Nile to 1899.
#[test]
fn explain_shows_the_readings_and_the_test_that_decided() {
    let nile = only("--example nile --explain", "");
    let (readings, test) = (
        &nile["explanation"]["readings"],
        &nile["explanation"]["tests"][0],
    );
    assert_eq!(
        (&readings[0]["outcome"], &readings[0]["changes"][0]["label"]),
        (&"chosen".into(), &"1899".into())
    );
    assert!(readings[1]["outcome"] == "refuted" && readings[1]["score"].as_f64().unwrap() > 0.0);
    let share = test["share"].as_f64().unwrap();
    assert_eq!(nile["p_value"], test["p_value"].as_f64().unwrap() / share);
    assert!(only("--example nile", "").get("explanation").is_none());

    let text = run("--example nile --explain", "").words();
    assert!(text.contains("Readings compared for volume") && text.contains("0.0 chosen"));
    for flags in ["--format csv", "--method wbs"] {
        let refused = run(&format!("--example nile --explain {flags}"), "");
        assert!(refused.status == 2 && refused.err.contains("--explain"));
    }
}
