//! Several series in one run.

use crate::{indices, run, step, table};

/// A step, a series with one word in it, and noise.
fn one_bad() -> String {
    let level = |row, column| match (row, column) {
        (_, 0) => step(row, column),
        (30, 1) => f64::INFINITY,
        _ => 0.0,
    };
    table(&["step", "bad", "flat"], 120, level).replace("inf", "broken")
}

#[test]
fn one_bad_series_does_not_stop_the_rest() {
    let json = run("--all-columns --format json", &one_bad());
    let series = json.series();
    assert_eq!((json.status, indices(&series[0])), (1, vec![60]));
    assert!(series[1]["error"].as_str().unwrap().contains("broken"));
    assert!(series[0].get("error").is_none() && series[2]["p_value"].is_number());
    assert!(json.err.contains("error: bad: ") && json.err.contains("1 of 3 series"));

    let text = run("--all-columns", &one_bad());
    assert!(
        text.out.starts_with("Changes found in") && text.out.contains("1861 (+20)"),
        "{}",
        text.out
    );
}

#[test]
fn p_values_allow_for_the_series_that_ran() {
    let series = run("--all-columns --format json", &one_bad()).series();
    let p = |at: usize, field: &str| series[at][field].as_f64().unwrap();
    // Of two p-values, both methods double the smaller and leave the larger.
    for adjusted in ["p_holm", "p_bh"] {
        assert_eq!(
            (p(0, adjusted), p(2, adjusted)),
            (2.0 * p(0, "p_value"), p(2, "p_value"))
        );
    }
}

#[test]
fn a_long_table_is_split_by_group() {
    let rows = |group: &str, level: fn(usize, usize) -> f64| {
        Vec::from_iter(
            table(&["x"], 120, level)
                .lines()
                .skip(1)
                .map(|line| format!("{group},{line}\n")),
        )
        .concat()
    };
    let long = format!(
        "site,year,x\n{}{}",
        rows("north", step),
        rows("south", |row, _| step(row + 20, 0))
    );
    let series = run("--by site --format json", &long).series();
    assert_eq!(
        (
            &*series[1]["name"].to_string(),
            indices(&series[0]),
            indices(&series[1])
        ),
        ("\"south\"", vec![60], vec![40])
    );
}

#[test]
fn one_thread_and_two_give_the_same_bytes() {
    let short = table(&["a", "b", "c", "d", "e"], 70, |row, column| {
        if row < 35 { 0.0 } else { 0.3 * column as f64 }
    });
    let long = table(&["a"], 70_000, |row, _| 0.1 * (row / 20_000) as f64);
    for input in [short, long] {
        let [one, two] = [1, 2].map(|threads| {
            run(
                &format!("--all-columns --format json --seed 5 --threads {threads}"),
                &input,
            )
        });
        assert_eq!((one.status, one.out, one.err), (0, two.out, two.err));
    }
}
