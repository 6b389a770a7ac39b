//! Laying out text on standard output.

use std::env;
use std::io::{self, Write};

use console::{Style, Term, measure_text_width};

use super::escape;
use super::table::Table;

/// Longer lines are hard to read.
const WIDTH: usize = 88;
const NARROWEST: usize = 40;

/// Whether a stream is a terminal on which colour is welcome.
pub fn has_colour(stream: &Term) -> bool {
    stream.features().colors_supported()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Blocks of text, with an empty line between them. It removes control codes from what it is given.
pub struct Page<'a> {
    out: &'a mut dyn Write,
    /// The width of the terminal, if there is one.
    columns: Option<usize>,
    width: usize,
    colour: bool,
    started: bool,
}

impl<'a> Page<'a> {
    /// Writes a page to standard output.
    pub fn print(write: impl FnOnce(&mut Page<'_>) -> io::Result<()>) -> anyhow::Result<()> {
        let terminal = Term::stdout();
        let columns = terminal.size_checked().map(|(_, columns)| columns.into());
        let (width, colour) = (
            columns.unwrap_or(WIDTH).clamp(NARROWEST, WIDTH),
            has_colour(&terminal),
        );
        super::print(|out| {
            write(&mut Page {
                out,
                columns,
                width,
                colour,
                started: false,
            })
        })
    }

    /// The number of columns to fill.
    pub fn width(&self) -> usize {
        self.width
    }

    /// `text` in a style, where there is colour.
    pub fn paint(&self, style: Style, text: &str) -> String {
        style.force_styling(self.colour).apply_to(text).to_string()
    }

    /// The main conclusion, in bold and never broken.
    pub fn verdict(&mut self, text: &str) -> io::Result<()> {
        self.lines([self.paint(Style::new().bold(), &escape::terminal(text))])
    }

    /// Wrapped paragraphs, each beside a short heading.
    pub fn notes(&mut self, notes: &[(&str, String)]) -> io::Result<()> {
        let indent = notes
            .iter()
            .map(|(heading, _)| heading.len() + 2)
            .max()
            .unwrap_or(0);
        let mut lines = Vec::new();
        for (heading, text) in notes {
            let mut margin = self.paint(Style::new().bold(), &format!("{heading:indent$}"));
            for line in wrap(text, self.width.saturating_sub(indent)) {
                lines.push(format!("{margin}{line}"));
                margin = " ".repeat(indent);
            }
        }
        self.lines(lines)
    }

    /// Whether a terminal would show the table without breaking its lines.
    pub fn fits(&self, table: &Table) -> bool {
        self.columns.is_none_or(|columns| {
            table
                .lines()
                .all(|line| measure_text_width(&line) + 2 <= columns)
        })
    }

    /// An indented table.
    pub fn table(&mut self, table: &Table) -> io::Result<()> {
        let mut lines = table.lines().map(|line| format!("  {line}"));
        let header = lines
            .next()
            .map(|line| self.paint(Style::new().dim(), &line));
        self.lines(header.into_iter().chain(lines))
    }

    /// A block of lines that are already safe and laid out.
    pub fn lines(&mut self, lines: impl IntoIterator<Item = String>) -> io::Result<()> {
        if std::mem::replace(&mut self.started, true) {
            writeln!(self.out)?;
        }
        lines
            .into_iter()
            .try_for_each(|line| writeln!(self.out, "{line}"))
    }
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in escape::terminal(text).split_whitespace() {
        match lines.last_mut() {
            Some(line) if measure_text_width(line) + measure_text_width(word) < width => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}
