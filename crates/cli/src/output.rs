//! Writing results and messages. Nothing here panics on a closed pipe, as `println!` would.

pub mod csv;
pub mod escape;
pub mod file;
pub mod json;
pub mod number;
pub mod table;
pub mod text;

use std::io::{self, BufWriter, Write};

use anyhow::Context;
use console::Style;

/// Writes to standard output. A reader that has left, such as `head`, is not an error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Writes a warning to standard error.
pub fn warn(message: &str) {
    tell("warning", Style::new().yellow(), message);
}

/// Writes an error to standard error.
pub fn error(message: &str) {
    tell("error", Style::new().red(), message);
}

fn tell(kind: &str, style: Style, message: &str) {
    let style = style
        .bold()
        .force_styling(text::has_colour(&console::Term::stderr()));
    let line = format!(
        "{} {}\n",
        style.apply_to(format!("{kind}:")),
        escape::terminal(message)
    );
    // There is nowhere left to report a failure of standard error.
    io::stderr().write_all(line.as_bytes()).ok();
}
