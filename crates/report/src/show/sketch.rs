//! A small chart made of text, in Braille cells of 2 by 4 dots.

use crate::finding::Finding;
use crate::kit::chart::Scale;
use crate::kit::number::Precision;
use crate::kit::page::{Ink, Page};
use crate::kit::{escape, width};
use crate::picture::{Picture, Point};
use crate::place::short_label;

const ROWS: usize = 10;
/// The bit of each dot, by its column and row in the cell.
const DOTS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];

pub fn lines(page: &Page<'_>, finding: &Finding, picture: &Picture) -> Vec<String> {
    let digits = Precision::of_error(picture.y.half_span());
    let (high, low) = (digits.show(picture.y.high), digits.show(picture.y.low));
    let margin = 2 + high.len().max(low.len());
    let columns = page.width().saturating_sub(margin + 3).max(10);
    let [data, level] =
        [&picture.data, &picture.level].map(|points| cells(picture, points, columns));

    let mut lines = Vec::new();
    for (row, (data, level)) in data.iter().zip(&level).enumerate() {
        let (value, edge) = match row {
            0 => (&*high, '┤'),
            _ if row == ROWS - 1 => (&*low, '┤'),
            _ => ("", '│'),
        };
        // The level has its cells to itself, so that it stands out without colour too.
        let painted = data.iter().zip(level).map(|cell| match cell {
            (0, 0) => " ".into(),
            (&dots, 0) => page.paint(Ink::Faint, &braille(dots)),
            (_, &dots) => page.paint(Ink::Level, &braille(dots)),
        });
        lines.push(format!(
            "{value:>margin$} {edge}{}",
            painted.collect::<String>().trim_end()
        ));
    }
    let mut axis = vec!["─".to_owned(); columns];
    let others = finding
        .other_changes
        .iter()
        .map(|change| (change.index, "◆"));
    let shifts = finding
        .changes
        .iter()
        .map(|change| (change.index, if change.shift < 0.0 { "▼" } else { "▲" }));
    for (row, mark) in others.chain(shifts) {
        axis[dot(picture.x, finding.labels.position(row), 2 * columns) / 2] =
            page.paint(Ink::Change, mark);
    }
    lines.push(format!("{:margin$} └{}", "", axis.concat()));
    let label = |row| {
        width::shorten(
            &escape::terminal(&short_label(&finding.labels, row)),
            columns / 2 - 1,
        )
    };
    let (first, last) = (label(0), label(finding.n - 1));
    let between = columns.saturating_sub(width::of(&first) + width::of(&last));
    lines.push(format!("{:margin$}  {first}{:between$}{last}", "", ""));
    lines
}

fn braille(dots: u8) -> String {
    char::from_u32(0x2800 + u32::from(dots))
        .unwrap_or(' ')
        .into()
}

fn dot(scale: Scale, value: f64, dots: usize) -> usize {
    (scale.share(value) * (dots - 1) as f64).round() as usize
}

/// The cells, from the top, of a line through the points.
fn cells(picture: &Picture, points: &[Point], columns: usize) -> Vec<Vec<u8>> {
    let mut cells = vec![vec![0; columns]; ROWS];
    let place = |&(x, y): &Point| {
        (
            dot(picture.x, x, 2 * columns),
            4 * ROWS - 1 - dot(picture.y, y, 4 * ROWS),
        )
    };
    for run in points.split(|point| point.1.is_nan()) {
        for (from, to) in run.iter().zip(run.iter().skip(1).chain(run.last())) {
            let (from, to) = (place(from), place(to));
            let steps = from.0.abs_diff(to.0).max(from.1.abs_diff(to.1)).max(1);
            for step in 0..=steps {
                let between =
                    |a: usize, b: usize| (a * (steps - step) + b * step + steps / 2) / steps;
                let (x, y) = (between(from.0, to.0), between(from.1, to.1));
                cells[y / 4][x / 2] |= DOTS[x % 2][y % 4];
            }
        }
    }
    cells
}
