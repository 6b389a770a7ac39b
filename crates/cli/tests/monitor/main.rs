//! `charn monitor`. Expected values are what was planted, or what one uninterrupted run gives.

#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use support::{assert_help_ends_with_examples, assert_near, assert_refused, json, output, run};

/// 20 with a pattern that passes for noise, and 25 from row 300 on.
fn value(row: usize) -> f64 {
    let noise = (row as u64 + 1).pow(3).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54;
    20.0 + 5.0 * f64::from(row >= 300) + noise as f64 / 512.0 - 1.0
}

fn time(row: usize) -> String {
    format!("2024-03-01 {:02}:{:02}", row / 60, row % 60)
}

fn lines(rows: std::ops::Range<usize>) -> String {
    rows.map(|row| format!("{},{}\n", time(row), value(row)))
        .collect()
}

fn table(rows: std::ops::Range<usize>) -> String {
    format!("time,ms\n{}", lines(rows))
}

fn with_state(path: &Path) -> String {
    format!("monitor - --format json --state {}", path.display())
}

fn spawn(line: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_charn"));
    command
        .args(line.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap()
}

/// A run that has announced the shift while its input is still open.
fn running(path: &Path) -> Child {
    let mut child = spawn(&with_state(path));
    write!(
        child.stdin.as_ref().unwrap(),
        "{}{},2",
        table(0..320),
        time(320)
    )
    .unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.as_mut().unwrap())
        .read_line(&mut line)
        .unwrap();
    assert!(line.contains(r#""label":"2024-03-01 05:00""#), "{line}");
    child
}

#[test]
fn an_alarm_has_its_place_and_size() {
    let alarm = json("monitor -", &table(0..400));
    assert_eq!(
        (&alarm["schema"], &alarm["name"], &alarm["index"]),
        (&1.into(), &"ms".into(), &300.into())
    );
    assert_eq!(
        alarm["alarm"],
        serde_json::json!({"index": 303, "label": time(303)})
    );
    assert_near(&alarm["level_before"], 20.0, 0.1);
    assert_near(&alarm["shift"], 5.0, 0.7);
    assert!(
        output("monitor -", &table(0..400))
            .starts_with("Alarm at 2024-03-01 05:03: ms rose from 20.0 to 2")
    );
    assert_help_ends_with_examples("monitor");
}

#[test]
fn filters_decide_the_exit_status() {
    for (flags, status) in [
        ("", 3),
        ("--min-shift 10%", 3),
        ("--min-shift 50%", 0),
        ("--direction down", 0),
    ] {
        assert_eq!(
            run(
                &format!("monitor - --fail-on-change {flags}"),
                &table(0..400)
            )
            .0,
            status,
            "{flags}"
        );
    }
    let cases = [
        ("--history 3", "--history is 3"),
        ("--alpha 2", "--alpha is 2"),
        ("--min-shift -1", "without a sign"),
    ];
    assert_refused("monitor -", &table(0..400), 2, &cases);
}

#[test]
fn every_form_of_a_table_gives_the_same_alarm() {
    let each = |line: &dyn Fn(usize) -> String| (0..400).map(line).collect::<String>();
    let record = |row| format!(r#"{{"time": "{}", "ms": {}}}"#, time(row), value(row));
    let expected = json("monitor -", &table(0..400));
    for input in [
        each(&|row| record(row) + "\n"),
        format!(
            "[\n{}]",
            each(&|row| record(row) + if row < 399 { ",\n" } else { "\n" })
        ),
        format!("time,ms\n{}", each(&|row| lines(399 - row..400 - row))),
        format!(
            "# Latency\r\ntime;ms\r\n{}",
            each(&|row| format!("{};{}\r\n", time(row), value(row)).replace('.', ","))
        ),
    ] {
        assert_eq!(json("monitor -", &input), expected, "{}", &input[..80]);
    }
}

#[test]
fn groups_are_watched_apart_and_bad_lines_only_warn() {
    let both = |row| {
        format!(
            "{0},a,{1}\n{0},b,{2}\n",
            time(row),
            value(row),
            value(row % 300)
        )
    };
    let [early, late] = [0..150, 150..400].map(|rows| rows.map(both).collect::<String>());
    let (status, out, err) = run(
        "monitor - --by host -f json",
        &format!("time,host,ms\n{early}disk full\n\0,b,1\n{late}"),
    );
    let alarm: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(
        (status, &alarm["name"], &alarm["index"]),
        (0, &"a".into(), &300.into())
    );
    assert!(
        err.contains("line 302") && err.contains("line 303"),
        "{err}"
    );
}

#[test]
fn a_resumed_run_skips_what_it_has_seen() {
    let bare = |rows: std::ops::Range<usize>| {
        rows.map(|row| format!("{}\n", value(row)))
            .collect::<String>()
    };
    for stop in [5, 99, 301, 303, 350] {
        for (first, second, whole) in [
            (table(0..stop), table(0..400), table(0..400)),
            (table(0..stop), table(stop..400), table(0..400)),
            (bare(0..stop), bare(0..400), bare(0..400)),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let line = with_state(&folder.path().join("s.json"));
            let parts = [&first, &second, &second]
                .map(|input| output(&line, input))
                .concat();
            assert_eq!(parts, output("monitor - -f json", &whole), "{stop}");
        }
    }
}

#[test]
fn a_mistyped_year_or_a_half_written_line_loses_no_row() {
    let expected = output("monitor - -f json", &table(0..400));
    for typo in [150, 199] {
        let folder = tempfile::tempdir().unwrap();
        let (state, log) = (folder.path().join("s.json"), folder.path().join("log.csv"));
        let whole = table(0..400).replace(&time(typo), &time(typo).replace("2024", "2042"));
        let run = |end: usize| {
            fs::write(&log, &whole[..end]).unwrap();
            output(
                &format!(
                    "monitor {} -f json --state {}",
                    log.display(),
                    state.display()
                ),
                "",
            )
        };
        assert_eq!(run(table(0..200).len() + 18) + &run(whole.len()), expected);
    }
}

#[test]
fn one_more_row_is_read_as_the_first_ones_were() {
    let folder = tempfile::tempdir().unwrap();
    let line = format!(
        "monitor - --state {}",
        folder.path().join("s.json").display()
    );
    output(
        &line,
        &(13..32).fold("day,ms\n".into(), |all: String, day| {
            format!("{all}{day}/01/2024,{}\n", value(day))
        }),
    );
    assert!(output(&line, "day,ms\n01/02/2024,20\n").contains("in 1 new row of ms"));
}

#[test]
fn a_state_that_does_not_fit_is_left_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let (path, input) = (folder.path().join("s.json"), table(0..400));
    output(&with_state(&path), &table(0..200));
    let good = fs::read_to_string(&path).unwrap();
    for (state, flags, input, words) in [
        (good[..good.len() / 2].into(), "", input.clone(), "damaged"),
        ("{}".into(), "", input.clone(), "not a monitor's state"),
        (
            good.replacen(r#""version":1"#, r#""version":2"#, 1),
            "",
            input.clone(),
            "newer",
        ),
        (
            good.replacen(r#""rows":200"#, r#""rows":201"#, 1),
            "",
            input.clone(),
            "checksum",
        ),
        (good.clone(), "--alpha 0.01", input.clone(), "other options"),
        (
            good.clone(),
            "",
            input.replace("ms", "bytes"),
            "other series",
        ),
        (
            good.clone(),
            "",
            input.replace(",", ",1").replace(",1ms", ",ms"),
            "other values",
        ),
    ] {
        fs::write(&path, &state).unwrap();
        let (status, out, err) = run(&format!("{} {flags}", with_state(&path)), &input);
        assert!(
            status != 0 && out.is_empty() && err.contains(words),
            "{words}: {err}"
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), state);
    }
}

#[test]
fn a_second_run_is_refused_and_a_killed_one_leaves_a_state_that_opens() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.json");
    let mut child = running(&path);
    assert_refused(&with_state(&path), &table(0..400), 1, &[("", "in use")]);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(output(&with_state(&path), &table(0..400)).lines().count() <= 1);
}

#[cfg(unix)]
#[test]
fn a_signal_saves_every_whole_line() {
    for signal in ["INT", "TERM"] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("s.json");
        let mut child = running(&path);
        let _open = child.stdin.take();
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{signal} {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
        assert!(child.wait().unwrap().success());
        let summary = output(
            &format!("monitor - --state {}", path.display()),
            &table(0..400),
        );
        assert!(
            summary.starts_with("No alarm in 80 new rows of ms (320 seen before)"),
            "{summary}"
        );
    }
}

/// The file was saved by version 1 after 302 rows, in the middle of the jump. It must never be made again.
#[test]
fn a_state_of_version_1_opens() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.json");
    fs::write(&path, include_str!("state-1.json")).unwrap();
    let alarm = json(
        &format!("monitor - --state {}", path.display()),
        &table(302..400),
    );
    assert_eq!(
        (&alarm["index"], &alarm["label"]),
        (&300.into(), &time(300).into())
    );
    assert_near(&alarm["level_before"], 20.0, 0.1);
}

/// Garcia and Perron (1996) date the breaks of this rate to 1972 and 1980. The first is only doubtful within the history.
#[test]
fn a_doubtful_step_in_the_history_hides_no_later_one() {
    let alarm = json(
        "monitor --example macrodata --column realint --history 60",
        "",
    );
    assert_eq!(alarm["label"], "1980Q4");
}
