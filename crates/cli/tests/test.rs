//! `charn test`, as a user runs it.

mod support;

use support::{assert_help_ends_with_examples, assert_near, assert_refused, json, output, run};

const NILE: &str = "test --example nile";

/// `scipy.stats.ttest_ind(nile[28:], nile[:28])` and its `confidence_interval()`.
#[test]
fn the_plain_model_gives_students_test() {
    let series = &json(
        &format!("{NILE} --at 1899 --mean constant --scale constant --noise normal"),
        "",
    )["series"][0];
    assert_near(&series["statistic"], -8.71377, 1e-4);
    assert_near(&series["p_value"], 7.439e-14, 1e-16);
    let change = &series["changes"][0];
    assert_eq!(
        (&change["index"], &change["label"]),
        (&28.into(), &"1899".into())
    );
    assert_near(&change["shift_interval"][0], -304.206, 0.01);
    assert_near(&change["shift_interval"][1], -191.349, 0.01);
}

#[test]
fn the_verdict_comes_first_and_beta_gives_a_direction() {
    assert!(
        output(&format!("{NILE} --at 1899"), "")
            .starts_with("The level falls at 1899 (p < 0.0001).")
    );
    assert!(
        output(&format!("{NILE} --at 1899 --beta 0,1"), "")
            .starts_with("No evidence of a shift in the direction")
    );
    let p = |flags: &str| {
        json(&format!("{NILE} --at 1899 {flags}"), "")["series"][0]["p_value"]
            .as_f64()
            .unwrap()
    };
    assert!((p("") / p("--beta 0,-1") - 2.0).abs() < 1e-6);
}

#[test]
fn planted_shifts_lie_in_their_intervals_however_the_dates_are_given() {
    let table = output(
        "simulate --n 900 --at 300,600 --shift 1,-0.7 --mean ar1 --scale arch --noise t",
        "",
    );
    let result = json("test - --at 300,600", &table);
    for (change, planted) in result["series"][0]["changes"]
        .as_array()
        .unwrap()
        .iter()
        .zip([1.0, -0.7])
    {
        assert_near(
            &change["shift"],
            planted,
            3.0 * change["standard_error"].as_f64().unwrap(),
        );
        assert_near(&change["standard_error"], 0.14, 0.04);
    }
    for line in [
        "test --at 600 --at 300 -",
        "test - --at 300 600 --threads 1",
    ] {
        assert_eq!(json(line, &table), result);
    }
    assert_eq!(
        output("test - --at 300,600 --format csv", &table)
            .lines()
            .count(),
        3
    );
}

#[test]
fn a_series_that_fails_leaves_the_others() {
    let rows: String = (0..40)
        .map(|t| format!("{},{},5\n", 1901 + t, t * 37 % 11))
        .collect();
    let (status, out, err) = run(
        "test --all-columns --at 1920 --format json",
        &format!("year,a,b\n{rows}"),
    );
    let result: serde_json::Value = serde_json::from_str(&out).unwrap();
    assert!(
        status == 1 && err.contains("b: the series is constant"),
        "{err}"
    );
    assert!(result["series"][0]["p_value"].is_f64() && result["series"][1]["error"].is_string());
}

#[test]
fn a_wandering_series_is_flagged() {
    let (_, _, err) = run("test --example macrodata --column realgdp --at 1980", "");
    assert!(err.contains("differences"), "{err}");
}

#[test]
fn impossible_requests_say_what_would_work() {
    assert_refused(
        NILE,
        "",
        2,
        &[
            ("", "--at"),
            ("--at 1799", "1871"),
            ("--at 1871", "first row"),
            ("--at 1899,1899", "twice"),
            ("--at 1890..1899", "--near"),
            ("--at 1899 --beta 1", "needs 2 values"),
            ("--at 1899 --beta 1,1", "must differ"),
            ("--at 1899 --alpha 5", "0.05"),
            ("--at 1899 --noise exponential", "kernel"),
            ("--at 1899 --mean ar:0.5", "estimates the parameters"),
        ],
    );
    assert_refused("test", "1\n2\n4\n3\n", 1, &[("--at 2", "at least 8")]);
    assert_refused(
        NILE,
        "",
        1,
        &[("--at 1872 --mean ar2", "from 1871 to 1871")],
    );
    assert_help_ends_with_examples("test");
}

/// The population of the United States did not jump in 1980.
#[test]
fn smooth_growth_is_no_jump() {
    let result = json("test --example macrodata --column pop --at 1980", "");
    assert_near(&result["series"][0]["changes"][0]["shift"], 0.0, 0.5);
}
