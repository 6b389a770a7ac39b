//! A table for people, as aligned text or as HTML.

use super::{escape, width};

/// The side on which a column lines up: words on the left, numbers on the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

#[derive(Debug)]
pub struct Table {
    aligns: Vec<Align>,
    /// The header, and then the body.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(columns: &[(&str, Align)]) -> Self {
        let (header, aligns) = columns
            .iter()
            .map(|&(name, align)| (escape::terminal(name), align))
            .unzip();
        Self {
            aligns,
            rows: vec![header],
        }
    }

    /// Adds a row, without its control codes. Cells that it lacks are empty.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        let mut row: Vec<_> = cells
            .into_iter()
            .map(|cell| escape::terminal(&cell))
            .collect();
        row.resize(self.aligns.len(), String::new());
        self.rows.push(row);
    }

    /// Each column's index, alignment and width. A column with nothing in it is left out.
    fn columns(&self) -> Vec<(usize, Align, usize)> {
        let width = |rows: &[Vec<String>], column: usize| {
            rows.iter().map(|row| width::of(&row[column])).max()
        };
        let columns = self.aligns.iter().enumerate();
        columns
            .filter(|&(column, _)| width(&self.rows[1..], column) != Some(0))
            .map(|(column, &align)| (column, align, width(&self.rows, column).unwrap_or(0)))
            .collect()
    }

    /// The header and the rows, aligned.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        let columns = self.columns();
        self.rows.iter().map(move |row| {
            let cells = columns.iter().map(|&(column, align, width)| {
                let (cell, room) = (&row[column], " ".repeat(width - width::of(&row[column])));
                match align {
                    Align::Left => format!("{cell}{room}"),
                    Align::Right => format!("{room}{cell}"),
                }
            });
            cells.collect::<Vec<_>>().join("   ").trim_end().to_owned()
        })
    }

    /// A `<table>`. The first cell of a row of the body links to `link(row)`, if that is given.
    pub fn html(&self, link: impl Fn(usize) -> Option<String>) -> String {
        let columns = self.columns();
        let mut html = String::from("<table>\n");
        for (index, row) in self.rows.iter().enumerate() {
            let tag = if index == 0 { "th" } else { "td" };
            let mut target = index.checked_sub(1).and_then(&link);
            html += "<tr>";
            for &(column, align, _) in &columns {
                let class = if align == Align::Right {
                    " class=\"number\""
                } else {
                    ""
                };
                let mut text = escape::xml(&row[column]);
                if let Some(target) = target.take() {
                    text = format!("<a href=\"{}\">{text}</a>", escape::xml(&target));
                }
                html += &format!("<{tag}{class}>{text}</{tag}>");
            }
            html += "</tr>\n";
        }
        html + "</table>\n"
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_letters_line_up_and_empty_columns_go() {
        let mut table = Table::new(&[
            ("Name", Align::Left),
            ("Unused", Align::Left),
            ("n", Align::Right),
        ]);
        table.push(["東京都", "", "5"].map(String::from));
        table.push(["a\tb", "", "100"].map(String::from));
        assert_eq!(
            Vec::from_iter(table.lines()),
            ["Name       n", "東京都     5", "a b      100"]
        );
    }
}
