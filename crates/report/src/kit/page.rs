//! Laying out text.

use std::io::{self, Write};

use super::table::Table;
use super::{escape, width};

/// Longer lines are hard to read.
const WIDTH: usize = 88;
const NARROWEST: usize = 40;

/// The part that a piece of text plays, by which a terminal may colour it.
#[derive(Clone, Copy, Debug)]
pub enum Ink {
    Strong,
    Faint,
    Level,
    Change,
}

/// Gives a piece of text the look of its part.
pub type Paint = fn(Ink, &str) -> String;

/// Blocks of text, with an empty line between them. It removes control codes from what it is given.
pub struct Page<'a> {
    out: &'a mut dyn Write,
    /// The width of the terminal, if there is one.
    columns: Option<usize>,
    width: usize,
    paint: Option<Paint>,
    started: bool,
}

impl<'a> Page<'a> {
    /// A page for a terminal of so many columns, if that is known, and with colour if it is given.
    pub fn new(out: &'a mut dyn Write, columns: Option<usize>, paint: Option<Paint>) -> Self {
        Self {
            out,
            columns,
            width: columns.unwrap_or(WIDTH).clamp(NARROWEST, WIDTH),
            paint,
            started: false,
        }
    }

    /// The number of columns to fill.
    pub fn width(&self) -> usize {
        self.width
    }

    /// `text` in an ink, where there is colour.
    pub fn paint(&self, ink: Ink, text: &str) -> String {
        self.paint
            .map_or_else(|| text.into(), |paint| paint(ink, text))
    }

    /// The main conclusion, in bold and never broken.
    pub fn verdict(&mut self, text: &str) -> io::Result<()> {
        self.lines([self.paint(Ink::Strong, &escape::terminal(text))])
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
            let mut margin = self.paint(Ink::Strong, &format!("{heading:indent$}"));
            for line in wrap(text, self.width.saturating_sub(indent)) {
                lines.push(format!("{margin}{line}"));
                margin = " ".repeat(indent);
            }
        }
        self.lines(lines)
    }

    /// Whether a terminal would show the table without breaking its lines.
    pub fn fits(&self, table: &Table) -> bool {
        self.columns
            .is_none_or(|columns| table.lines().all(|line| width::of(&line) + 2 <= columns))
    }

    /// An indented table.
    pub fn table(&mut self, table: &Table) -> io::Result<()> {
        let mut lines = table.lines().map(|line| format!("  {line}"));
        let header = lines.next().map(|line| self.paint(Ink::Faint, &line));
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
            Some(line) if width::of(line) + width::of(word) < width => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}
