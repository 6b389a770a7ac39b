//! `charn detect`, as a user runs it.

mod answers;
mod files;
mod firm;
mod kinds;
mod many;
mod real;
mod refusals;
mod streams;

use std::fmt::Write;

use assert_cmd::Command;
use charn_model::Random;
use serde_json::Value;

/// `charn detect` with these flags, which are split at spaces.
fn detect(flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_charn"));
    command.arg("detect").args(flags.split_whitespace());
    command
}

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    fn series(&self) -> Vec<Value> {
        let json: Value = serde_json::from_str(&self.out).expect(&self.err);
        assert_eq!(json["schema"], 1);
        json["series"].as_array().unwrap().clone()
    }

    /// Standard output as one line, however it was wrapped.
    fn words(&self) -> String {
        Vec::from_iter(self.out.split_whitespace()).join(" ")
    }
}

fn run(flags: &str, input: &str) -> Run {
    Run::of(detect(flags).write_stdin(input))
}

/// The JSON of the only series.
fn only(flags: &str, input: &str) -> Value {
    let run = run(&format!("{flags} --format json"), input);
    assert_eq!(run.status, 0, "{}", run.err);
    run.series().remove(0)
}

fn indices(series: &Value) -> Vec<u64> {
    let changes = series["changes"].as_array().unwrap();
    changes
        .iter()
        .map(|change| change["index"].as_u64().unwrap())
        .collect()
}

/// A table of years from 1801, with `level(row, column)` plus standard Gaussian noise.
fn table(names: &[&str], rows: usize, level: impl Fn(usize, usize) -> f64) -> String {
    let mut random = Random::new(1);
    let mut text = format!("year,{}", names.join(","));
    for row in 0..rows {
        write!(text, "\n{}", 1801 + row).unwrap();
        for column in 0..names.len() {
            write!(text, ",{:.3}", level(row, column) + random.normal()).unwrap();
        }
    }
    text + "\n"
}

/// A level that rises by 20 standard deviations at row 60, the year 1861.
fn step(row: usize, _column: usize) -> f64 {
    if row < 60 { 0.0 } else { 20.0 }
}
