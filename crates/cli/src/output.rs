//! Writing results and messages. Nothing here panics on a closed pipe, as `println!` would.

pub mod file;

use std::env;
use std::io::{self, BufWriter, Write};

use anyhow::Context;
use charn_report::kit::page::{Ink, Page, Paint};
use charn_report::kit::{self, escape};
use console::{Style, Term};
use serde::Serialize;

/// Writes to standard output. A reader that has left, such as `head`, is not an error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Writes `--format json`.
pub fn json(body: &impl Serialize) -> anyhow::Result<()> {
    print(|out| kit::json::write(out, body))
}

/// Writes `--format csv`.
pub fn csv(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> anyhow::Result<()> {
    print(|out| kit::csv::write(out, header, rows))
}

/// Writes a page of text, in the width and the colours of the terminal if there is one.
pub fn page(write: impl FnOnce(&mut Page<'_>) -> io::Result<()>) -> anyhow::Result<()> {
    let terminal = Term::stdout();
    let columns = terminal.size_checked().map(|(_, columns)| columns.into());
    let paint = has_colour(&terminal).then_some(paint as Paint);
    print(|out| write(&mut Page::new(out, columns, paint)))
}

fn paint(ink: Ink, text: &str) -> String {
    let style = match ink {
        Ink::Strong => Style::new().bold(),
        Ink::Faint => Style::new().dim(),
        Ink::Level => Style::new().cyan().bold(),
        Ink::Change => Style::new().yellow(),
    };
    style.force_styling(true).apply_to(text).to_string()
}

/// Whether a stream is a terminal on which colour is welcome.
fn has_colour(stream: &Term) -> bool {
    stream.features().colors_supported()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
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
    let style = style.bold().force_styling(has_colour(&Term::stderr()));
    let line = format!(
        "{} {}\n",
        style.apply_to(format!("{kind}:")),
        escape::terminal(message)
    );
    // There is nowhere left to report a failure of standard error.
    io::stderr().write_all(line.as_bytes()).ok();
}
