//! A Markdown table of rates.

use std::fmt;

pub struct Table {
    titles: Vec<String>,
    rows: Vec<(String, Vec<f64>)>,
    digits: usize,
}

impl Table {
    pub fn new(first: &str, titles: &[&str]) -> Self {
        Self {
            titles: [first]
                .iter()
                .chain(titles)
                .map(ToString::to_string)
                .collect(),
            rows: Vec::new(),
            digits: 3,
        }
    }

    pub fn digits(self, digits: usize) -> Self {
        Self { digits, ..self }
    }

    pub fn push(&mut self, name: &str, values: Vec<f64>) {
        self.rows.push((name.to_owned(), values));
    }

    pub fn means(&self) -> Vec<f64> {
        let mean = |column: usize| {
            self.rows.iter().map(|row| row.1[column]).sum::<f64>() / self.rows.len() as f64
        };
        (0..self.titles.len() - 1).map(mean).collect()
    }

    pub fn with_means(mut self) -> Self {
        self.push("**Mean**", self.means());
        self
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "| {} |\n|---{}|",
            self.titles.join(" | "),
            "|--:".repeat(self.titles.len() - 1)
        )?;
        for (name, values) in &self.rows {
            let cells: Vec<String> = values
                .iter()
                .map(|value| format!("{value:.*}", self.digits))
                .collect();
            writeln!(f, "| {name} | {} |", cells.join(" | "))?;
        }
        Ok(())
    }
}
