//! Streams that nobody reads, and completions.

use std::io;
use std::process::{Command, Stdio};

fn charn(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_charn"));
    command
        .args(arguments.split_whitespace())
        .stdin(Stdio::null());
    command
}

/// A pipe whose reader has left.
fn closed() -> io::PipeWriter {
    io::pipe().unwrap().1
}

#[test]
fn a_closed_standard_output_is_no_error() {
    for arguments in [
        "detect --example nile",
        "detect --example nile --format json",
        "detect --example nile --format csv",
        "detect --help",
        "completions zsh",
    ] {
        let output = charn(arguments).stdout(closed()).output().unwrap();
        assert_eq!(
            (output.status.code(), &*output.stderr),
            (Some(0), &b""[..]),
            "{arguments}"
        );
    }
}

#[test]
fn a_closed_standard_error_keeps_the_exit_status() {
    for (arguments, status) in [
        ("detect --example nile --rule paper", 0),
        ("detect no-such-file", 1),
        ("detect --zeta 0.1", 2),
        ("detect --nonsense", 2),
    ] {
        let output = charn(arguments).stderr(closed()).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = charn(&format!("completions {shell}"))
            .output()
            .unwrap()
            .stdout;
        assert!(
            String::from_utf8(script).unwrap().contains("max-changes"),
            "{shell}"
        );
    }
}
