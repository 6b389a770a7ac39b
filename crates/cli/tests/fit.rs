//! `charn fit`, as a user runs it.

mod support;

use support::{assert_help_ends_with_examples, assert_near, assert_refused, json, output, run};

/// statsmodels: `AutoReg(nile, 1).fit()`, then `acorr_ljungbox(resid, [11], model_df=1)`; SciPy's `shapiro`.
#[test]
fn the_nile_matches_statsmodels() {
    for method in ["ml", "cls"] {
        let line = format!(
            "fit --example nile --mean ar1 --scale constant --noise gaussian --jump intercept --method {method}"
        );
        let series = &json(&line, "")["series"][0];
        assert_near(&series["estimates"][0]["value"], 452.7668, 1e-2);
        assert_near(
            &series["model"]["mean"]["parameters"]["ar1"],
            0.5043159,
            1e-5,
        );
        assert_near(
            &series["model"]["mean"]["standard_errors"]["ar1"],
            0.08661702,
            1e-5,
        );
        assert_near(&series["log_likelihood"], -633.1763, 1e-3);
        assert_near(
            &series["diagnostics"]["ljung_box"]["p_value"],
            0.1084199,
            1e-4,
        );
        assert_near(
            &series["diagnostics"]["shapiro_wilk"]["p_value"],
            0.596749,
            1e-4,
        );
    }
}

#[test]
fn every_family_is_recovered_from_its_own_simulation() {
    for (stated, families, truth) in [
        (
            "--mean ar:0.5,-0.2 --noise laplace",
            "--mean ar2 --noise laplace",
            &[0.5, -0.2, 1.0][..],
        ),
        (
            "--mean expar:0.3,-1.2,0.5",
            "--mean expar",
            &[0.3, -1.2, 0.5, 1.0],
        ),
        (
            "--mean expar-paper:0.3,1.5,0.5",
            "--mean expar-paper",
            &[0.3, 1.5, 0.5, 1.0],
        ),
        (
            "--scale garch:0.2,0.2,0.6 --noise t6",
            "--scale garch --noise student",
            &[0.2, 0.2, 0.6, 6.0],
        ),
        ("--scale tarch:1,0.1,0.5", "--scale tarch", &[1.0, 0.1, 0.5]),
        (
            "--scale exparch:0.5,1,0.3",
            "--scale exparch",
            &[0.5, 1.0, 0.3],
        ),
        (
            "--scale piecewise:1,9@1000",
            "--scale piecewise",
            &[1.0, 9.0],
        ),
        ("--noise skewed:6,0.5", "--noise skewed", &[1.0, 6.0, 0.5]),
    ] {
        let table = output(
            &format!("simulate --n 3000 --no-change --level 100 {stated}"),
            "",
        );
        let series = &json(&format!("fit {families}"), &table)["series"][0];
        let estimates = series["estimates"].as_array().unwrap();
        assert!(
            series["model"]["converged"] == true && estimates.len() == 1 + truth.len(),
            "{stated}: {}",
            series["model"]
        );
        for (estimate, &truth) in estimates.iter().zip([100.0].iter().chain(truth)) {
            assert_near(
                &estimate["value"],
                truth,
                3.5 * estimate["standard_error"].as_f64().unwrap(),
            );
        }
    }
}

#[test]
fn text_and_csv_list_the_levels_and_the_checks() {
    let text = output("fit --example nile --at 1899 --noise kernel", "");
    assert!(
        ["1871 to 1898", "1899 to 1970", "Ljung-Box", "kernel noise"]
            .iter()
            .all(|words| text.contains(words)),
        "{text}"
    );
    let csv = output("fit --example nile --at 1899 --format csv", "");
    assert!(
        csv.starts_with("series,name,value,standard_error,p_value,")
            && csv.contains("\nvolume,level2,8"),
        "{csv}"
    );
}

#[test]
fn an_explosive_series_is_reported() {
    let table: String = (0..100)
        .map(|t| format!("{}\n", 1.05_f64.powi(t) + f64::from(t * 37 % 11) / 20.0))
        .collect();
    let (status, out, err) = run("fit --mean ar1 --jump intercept --format json", &table);
    assert!(
        status == 0 && out.contains("\"stationary\": false") && err.contains("not stationary"),
        "{out}{err}"
    );
}

#[test]
fn impossible_requests_say_what_would_work() {
    assert_refused(
        "fit --example nile",
        "",
        2,
        &[
            ("--mean arma", "ar:2"),
            ("--lags 80", "at most"),
            ("--at 2000", "1970"),
        ],
    );
    assert_refused(
        "fit --example nile",
        "",
        1,
        &[("--mean ar:60", "simpler model")],
    );
    assert_refused("fit", &"3\n".repeat(20), 1, &[("", "constant")]);
    assert_refused("fit", &"1e200\n3e200\n".repeat(20), 1, &[("", "rescale")]);
    assert_help_ends_with_examples("fit");
}
