//! Bad input gets a message that names the cause, and the right exit status.

use crate::{run, step, table};

#[track_caller]
fn refused(flags: &str, input: &str, status: i32, cause: &str) {
    let run = run(flags, input);
    assert_eq!(
        (run.status, &*run.out),
        (status, ""),
        "{flags}: {}",
        run.err
    );
    assert!(
        run.err.starts_with("error: ") && run.err.contains(cause),
        "{flags}: {}",
        run.err
    );
}

#[test]
fn bad_data_exits_with_1() {
    let good = table(&["x"], 30, step);
    refused("-", "", 1, "standard input");
    refused("no-such-file.csv", "", 1, "no-such-file.csv");
    refused(
        "-",
        &format!("name\n{}", "apple\npear\n".repeat(10)),
        1,
        "number",
    );
    refused("--column z", &good, 1, "z");
    refused("-", &format!("{good}1831,inf\n"), 1, "line 32");
    refused("-", "1\n2\n4\n", 1, "at least");
    refused("--min-gap 20", &good, 1, "at least 40");
    refused("-", &table(&["a", "b"], 30, step), 1, "--column");
}

#[test]
fn bad_flags_exit_with_2() {
    for (flags, cause) in [
        ("--alpha 2", "--alpha is 2"),
        ("--alpha -0.1", "--alpha is -0.1"),
        ("--alpha NaN", "--alpha is NaN"),
        ("--min-gap 0", "--min-gap is 0"),
        ("--threads 0", "--threads"),
        (
            "--changes 3 --max-changes 2",
            "--changes is above --max-changes",
        ),
        ("--changes 2 --strategy s1", "--strategy s2"),
        ("--changes 2 --strategy s3", "--strategy s3"),
        ("--changes 2 --near 1899", "add a --near"),
        ("--zeta 0.01", "--rule paper"),
        ("--radius 3", "--near"),
        ("--radius 3 --near 1890..1900", "--radius"),
        (
            "--near 1890..1900 --near 1900..1910",
            "1890..1900 and 1900..1910 overlap",
        ),
        ("--near 2050", "--near"),
        ("--near 1871..1872", "--near 1871..1872"),
        ("--known 1871", "--known 1871"),
        ("--known 1890..1900", "one label"),
        ("--trend ma4", "odd"),
        ("--trend wavy", "linear"),
        ("--period 1", "--period is 1"),
        ("--method wbs --alpha 0.1", "--alpha"),
        ("--method scusum --near 1899", "--near"),
        ("--method id --noise student", "--noise"),
        ("--column volume --all-columns", "--all-columns"),
    ] {
        refused(&format!("--example nile {flags}"), "", 2, cause);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_an_error_and_no_abort() {
    let script = r#"ulimit -v 150000; yes 1.5,2.5 | "$0" detect --threads 1"#;
    let run = crate::Run::of(assert_cmd::Command::new("sh").args([
        "-c",
        script,
        env!("CARGO_BIN_EXE_charn"),
    ]));
    assert!(
        run.status == 1 && run.err.contains("not enough memory"),
        "{}",
        run.err
    );
}
