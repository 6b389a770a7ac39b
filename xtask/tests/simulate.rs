//! `cargo xtask simulate`, run as a user runs it, at a few replications.

use std::{collections::BTreeMap, fs, path::Path};

use assert_cmd::{assert::Assert, cargo::cargo_bin_cmd};
use serde_json::Value;
use tempfile::tempdir;

const NAMES: [&str; 10] = [
    "figure1",
    "table1",
    "unknown-density",
    "no-change",
    "figure2",
    "table2",
    "table3",
    "table4",
    "table5",
    "river",
];

fn simulate(out: &Path, args: &[&str]) -> Assert {
    cargo_bin_cmd!("xtask")
        .arg("simulate")
        .args(args)
        .arg("--out")
        .arg(out)
        .assert()
}

fn complaint(run: Assert) -> String {
    String::from_utf8_lossy(&run.failure().get_output().stderr).into_owned()
}

fn files(folder: &Path) -> BTreeMap<String, String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries
        .map(|entry| {
            (
                entry.file_name().into_string().unwrap(),
                fs::read_to_string(entry.path()).unwrap(),
            )
        })
        .collect()
}

fn tables(folder: &Path, name: &str) -> Vec<Value> {
    let record: Value = serde_json::from_str(&files(folder)[&format!("{name}.json")]).unwrap();
    record["tables"].as_array().unwrap().clone()
}

fn number(cell: &Value) -> f64 {
    cell["value"].as_f64().unwrap()
}

/// The row of `table` that begins with `label`.
fn row<'a>(table: &'a Value, label: &str) -> &'a Value {
    table["rows"]
        .as_array()
        .unwrap()
        .iter()
        .find(|row| row[0] == label)
        .unwrap()
}

#[test]
fn every_experiment_gives_the_same_files_on_one_thread_and_two() {
    let [one, two] = ["1", "2"].map(|threads| {
        let out = tempdir().unwrap();
        simulate(out.path(), &["--reps", "3", "--threads", threads]).success();
        files(out.path())
    });
    assert!(one == two);
    let report = &one["report.md"];
    for name in NAMES {
        assert!(
            one.contains_key(&format!("{name}.json")) && report.contains(&format!("## {name}: "))
        );
    }
    let figures: Vec<_> = one.keys().filter(|name| name.ends_with(".svg")).collect();
    assert_eq!(figures.len(), 6);
    assert!(
        figures
            .iter()
            .all(|name| report.contains(&format!("]({name})")))
    );
    assert!(!report.contains("NaN"));
}

/// The first cell is `scipy.stats.norm.sf(norm.isf(0.05) - sqrt(0.13075))`, which is 0.09970.
#[test]
fn table1_matches_the_paper_only_as_published_and_the_simulation_only_as_stated() {
    let out = tempdir().unwrap();
    simulate(out.path(), &["table1", "--reps", "1000"]).success();
    let tables = tables(out.path(), "table1");
    for table in &tables[..2] {
        assert_eq!(
            [&table["checks"][0]["agrees"], &table["checks"][1]["agrees"]],
            [false, true]
        );
    }
    assert!((number(&tables[0]["rows"][0][3]) - 0.0997).abs() < 1e-4);
    for row in tables[0]["rows"].as_array().unwrap() {
        assert!((number(&row[3]) - number(&row[4])).abs() < 0.05, "{row}");
    }
}

#[test]
fn with_no_change_only_the_paper_rule_always_reports_one() {
    let out = tempdir().unwrap();
    simulate(out.path(), &["no-change", "--reps", "40"]).success();
    let alarms = &tables(out.path(), "no-change")[0];
    assert_eq!(number(&row(alarms, "S1, paper rule")[1]), 1.0);
    assert!(number(&row(alarms, "S1, calibrated")[1]) < 0.2);
}

#[test]
fn the_report_keeps_earlier_experiments_and_only_the_seed_moves_results() {
    let [first, second] = [(); 2].map(|()| tempdir().unwrap());
    simulate(first.path(), &["table1", "--reps", "20"]).success();
    simulate(first.path(), &["river", "--reps", "20"]).success();
    simulate(second.path(), &["river", "table1", "--reps", "20"]).success();
    assert!(files(first.path()) == files(second.path()));
    simulate(second.path(), &["table1", "--reps", "20", "--seed", "2"]).success();
    assert_ne!(
        tables(first.path(), "table1"),
        tables(second.path(), "table1")
    );
}

/// Cobb (1978) dates the Nile's change after 1898.
#[test]
fn the_river_is_the_nile_or_a_file() {
    let (out, data) = (tempdir().unwrap(), tempdir().unwrap());
    simulate(out.path(), &["river"]).success();
    assert_eq!(
        row(&tables(out.path(), "river")[1], "Default detector")[2],
        "1899"
    );

    let flow = |t: u32| f64::from(t * t).sin() + if t < 40 { 0.0 } else { 6.0 };
    let line = |t| {
        if t == 7 {
            "1957,NA\n".into()
        } else {
            format!("{},{}\n", 1950 + t, flow(t))
        }
    };
    let file = data.path().join("flood.csv");
    fs::write(
        &file,
        "year,flow\n".to_owned() + &(0..62).map(line).collect::<String>(),
    )
    .unwrap();
    simulate(out.path(), &["river", "--file", file.to_str().unwrap()]).success();
    assert_eq!(row(&tables(out.path(), "river")[1], "SCUSUM")[2], "1990");
}

#[test]
fn bad_requests_fail_before_any_work() {
    let out = tempdir().unwrap();
    let report = out.path().join("report.md");
    fs::write(&report, "x\n1\n2\n").unwrap();
    let (path, file) = (out.path(), report.to_str().unwrap());
    assert!(complaint(simulate(path, &["table1", "table9"])).contains("possible values: figure1"));
    assert!(complaint(simulate(path, &["--reps", "1"])).contains("--reps"));
    assert!(complaint(simulate(&report.join("below"), &[])).contains("cannot write to"));
    assert!(complaint(simulate(path, &[])).contains("report.md is not a result of this command"));
    assert!(complaint(simulate(path, &["--file", file])).contains("the recipe needs 35"));
    assert!(complaint(simulate(path, &["table1", "--file", file])).contains("only `river`"));
    assert_eq!(
        files(path),
        BTreeMap::from([("report.md".into(), "x\n1\n2\n".into())])
    );
}
