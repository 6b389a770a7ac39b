//! `charn simulate`, as a user runs it.

mod support;

use support::{assert_help_ends_with_examples, assert_near, assert_refused, json, output, run};

#[test]
fn detect_recovers_what_was_planted() {
    for (flags, planted) in [
        ("", &[(250.0, 1.0)][..]),
        (
            "--n 1200 --at 400,900 --shift 2,-1.5 --mean ar:0.4 --scale arch --noise t",
            &[(400.0, 2.0), (900.0, -1.5)],
        ),
    ] {
        let found = json("detect -", &output(&format!("simulate {flags}"), ""));
        let changes = found["series"][0]["changes"].as_array().unwrap();
        assert_eq!(changes.len(), planted.len(), "{flags}");
        for (change, &(index, shift)) in changes.iter().zip(planted) {
            assert_near(&change["index"], index, 20.0);
            assert_near(&change["shift"], shift, 0.35);
        }
    }
}

#[test]
fn the_truth_goes_to_standard_error_and_the_seed_fixes_the_values() {
    let (_, out, err) = run("simulate --n 10 --shift -2", "");
    assert!(out.starts_with("index,value\n0,") && out.lines().count() == 11);
    assert_eq!(
        err,
        "Simulated 10 values (seed 0) with 1 change: -2.00 at index 5.\n"
    );
    assert_eq!(output("simulate --n 10 --shift -2 --seed 0", ""), out);
    assert_ne!(output("simulate --n 10 --shift -2 --seed 1", ""), out);
    assert_eq!(
        output("simulate --no-change", ""),
        output("simulate --shift 0", "")
    );
}

/// The intercept goes from 1 to `1 + 10 / sqrt(100)`, and the level from 2 towards 4.
#[test]
fn beta_moves_the_intercept() {
    let path = json(
        "simulate --n 100 --at 40 --gamma0 1 --beta 0,10 --mean ar:0.5 --sd 1e-9",
        "",
    );
    assert_near(&path["changes"][0]["shift"], 2.0, 1e-12);
    for (t, expected) in [(39, 2.0), (40, 3.0), (41, 3.5), (99, 4.0)] {
        assert_near(&path["values"][t], expected, 1e-6);
    }
}

#[test]
fn impossible_requests_say_what_would_work() {
    assert_refused(
        "simulate",
        "",
        2,
        &[
            ("--at 600", "below the length of the series, 500"),
            ("--at 100,200 --shift 1", "must be 2"),
            ("--at 100 --beta 1", "must be 2"),
            ("--shift 1 --beta 0,1", "cannot be used with"),
            ("--shift nan", "finite"),
            ("--mean ar:1.01", "not stationary"),
            ("--scale garch:1,0.5,0.6", "less than 1"),
            ("--noise student:2", "above 2"),
            ("--sd -1", "positive"),
            ("--n 99999999999", "100000000"),
        ],
    );
    assert_help_ends_with_examples("simulate");
}
