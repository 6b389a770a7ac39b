//! `charn power`, as a user runs it.

mod support;

use support::{assert_help_ends_with_examples, assert_near, assert_refused, json, output};

/// `1 - Phi(z(0.95) - sqrt(0.13075))`, and the first cell of the exponential row of the paper's Table 1.
#[test]
fn the_papers_local_power() {
    assert!(
        output("power --n 100 --at 30,60 --beta 0.2,0.25,0.5", "")
            .starts_with("The power is 0.0997.")
    );
    let line = "power --n 100 --at 30,60 --beta 0.2582,0.3227,0.6455 --noise exponential --information 1.5625";
    assert_near(&json(line, "")["power"], 0.144, 1e-3);
}

/// The textbook's two samples: 63 each for half a standard deviation, two-sided, at 80%.
#[test]
fn it_solves_for_whatever_is_left_out() {
    let length = json("power --shift 10 --sd 20 --two-sided", "");
    assert_eq!(
        (&length["n"], &length["solved_for"]),
        (&126.into(), &"n".into())
    );
    assert_near(
        &json("power --n 126 --sd 20 --two-sided", "")["shifts"][0],
        9.9834,
        1e-3,
    );
    assert_near(
        &json("power --n 126 --shift -0.5 --two-sided", "")["power"],
        0.8013,
        1e-4,
    );
    assert!(output("power --n 126 --format csv", "").starts_with("power,n,at,"));
}

/// By Jensen's inequality, `E[1 / V^2]` exceeds 1 over the variance.
#[test]
fn a_moving_scale_adds_power() {
    let varpi = |scale: &str| {
        json(&format!("power --n 100 --beta 1 --scale {scale}"), "")["varpi"]
            .as_f64()
            .unwrap()
    };
    assert!((varpi("arch:4,0") - 0.5).abs() < 1e-9 && varpi("arch:0.5,0.5") > 1.1);
}

#[test]
fn the_curve_is_drawn_for_every_question() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("power.svg");
    for (flags, axis) in [
        ("--n 100", "Size of the shift"),
        ("--shift 1", "Number of obs"),
        ("--n 50 --beta 0,0", "Multiple"),
    ] {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_charn"));
        command
            .arg("power")
            .args(flags.split(' '))
            .arg("--plot")
            .arg(&path)
            .assert()
            .success();
        let svg = std::fs::read_to_string(&path).unwrap();
        assert!(svg.contains(axis) && !svg.contains("NaN"), "{flags}");
    }
}

#[test]
fn impossible_requests_say_what_would_work() {
    assert_refused(
        "power",
        "",
        2,
        &[
            ("", "--n 400 --shift 0.3"),
            ("--n 100 --at 30,60 --beta 1,2", "must be 3"),
            ("--n 100 --at 100 --shift 1", "below the length"),
            ("--n 100 --shift 1 --power 0.9", "nothing to solve"),
            ("--n 100 --power 80", "below 1"),
            ("--n 100 --alpha 0", "between 0 and 1"),
            ("--shift 0", "larger shift"),
            ("--shift 1 --at 50", "--share"),
            ("--n 100 --noise exponential", "--information"),
            ("--n 100 --mean ar:1.2", "stationary"),
            ("--n 100 --plot power.png", ".svg"),
        ],
    );
    assert_help_ends_with_examples("power");
}
