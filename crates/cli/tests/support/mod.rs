//! Runs a command line, whose words are split at spaces.

use assert_cmd::Command;
use serde_json::Value;

/// The exit status, standard output and standard error.
pub fn run(line: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_charn"));
    let output = command
        .args(line.split_whitespace())
        .write_stdin(input)
        .output()
        .unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

/// The standard output of a run that must succeed.
#[track_caller]
pub fn output(line: &str, input: &str) -> String {
    let (status, out, err) = run(line, input);
    assert_eq!(status, 0, "{line}: {err}");
    out
}

#[track_caller]
pub fn json(line: &str, input: &str) -> Value {
    serde_json::from_str(&output(&format!("{line} --format json"), input)).unwrap()
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!(
        (value.as_f64().unwrap() - expected).abs() <= tolerance,
        "{value} against {expected}"
    );
}

/// Each of the flags must end with this status, no output, and a message that holds its words.
#[track_caller]
pub fn assert_refused(command: &str, input: &str, status: i32, cases: &[(&str, &str)]) {
    for (flags, words) in cases {
        let (got, out, err) = run(&format!("{command} {flags}"), input);
        assert!(
            got == status && out.is_empty() && err.contains(words),
            "{flags}: {got} {err}"
        );
    }
}

/// The help ends with examples, the first of which runs.
#[track_caller]
pub fn assert_help_ends_with_examples(command: &str) {
    let help = output(&format!("{command} --help"), "");
    let examples = Vec::from_iter(
        help.split("Examples:\n")
            .nth(1)
            .unwrap()
            .lines()
            .map(str::trim),
    );
    assert!(
        examples
            .iter()
            .all(|line| line.starts_with(&format!("charn {command}")))
    );
    let first = examples[0]
        .split('|')
        .next()
        .unwrap()
        .split("  ")
        .next()
        .unwrap();
    assert!(!output(&first["charn".len()..], "").is_empty());
}
