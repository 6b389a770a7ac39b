//! Numbers for people: rounded to the digits that matter, counted and listed.

use std::fmt::Display;

/// Stands for a number that does not exist.
pub const NONE: &str = "n/a";

/// The last decimal place worth showing, shared by numbers that are read together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precision {
    /// The power of ten of the last digit.
    place: i32,
}

impl Precision {
    /// The place that gives `value` this many significant digits.
    pub fn digits(value: f64, digits: i32) -> Self {
        let place = if value.is_normal() {
            magnitude(value) + 1 - digits
        } else {
            0
        };
        Self { place }
    }

    /// For estimates with this standard error or margin, which gets two digits.
    pub fn of_error(error: f64) -> Self {
        Self::digits(error, 2)
    }

    /// The number, in scientific notation only if it is very large or very small.
    pub fn show(self, value: f64) -> String {
        if !value.is_finite() {
            return NONE.into();
        }
        let unit = 10_f64.powi(self.place);
        if value.abs() < 0.5 * unit || value == 0.0 {
            let decimals = if (-6..0).contains(&self.place) {
                -self.place
            } else {
                0
            };
            return format!("{:.*}", decimals as usize, 0.0);
        }
        let magnitude = magnitude(value);
        let decimals = (magnitude - self.place).clamp(0, 15);
        if !(-5..15).contains(&magnitude) || self.place >= 10 {
            return format!("{value:.*e}", decimals as usize);
        }
        let rounded = if self.place > 0 {
            (value / unit).round() * unit
        } else {
            value
        };
        let decimals = (-self.place).clamp(0, 15 - magnitude);
        grouped(format!("{rounded:.*}", decimals as usize))
    }

    /// As [`show`](Self::show), with a plus sign before a positive number.
    pub fn signed(self, value: f64) -> String {
        let sign = if value > 0.0 && value.is_finite() {
            "+"
        } else {
            ""
        };
        format!("{sign}{}", self.show(value))
    }
}

fn magnitude(value: f64) -> i32 {
    value.abs().log10().floor() as i32
}

/// Separates thousands from 10,000 on, so that a year stays as it is.
fn grouped(mut text: String) -> String {
    let start = usize::from(text.starts_with('-'));
    let end = text.find('.').unwrap_or(text.len());
    if end - start > 4 {
        for at in (start + 1..end - 2).rev().step_by(3) {
            text.insert(at, ',');
        }
    }
    text
}

/// A number with this many significant digits.
pub fn significant(value: f64, digits: i32) -> String {
    Precision::digits(value, digits).show(value)
}

/// A p-value with two digits, or `<0.0001`.
pub fn p_value(p: f64) -> String {
    match p {
        ..0.0001 => "<0.0001".into(),
        0.995.. => "1.00".into(),
        _ => significant(p, 2),
    }
}

/// `p = 0.012` or `p < 0.0001`.
pub fn p_clause(p: f64) -> String {
    let text = p_value(p);
    text.strip_prefix('<')
        .map_or_else(|| format!("p = {text}"), |bound| format!("p < {bound}"))
}

/// A percentage has too few digits for a smaller share.
const TINY_SHARE: f64 = 1e-8;

/// A share as a percentage with no needless digit: `95%`, `99.9%`.
pub fn percent(share: f64) -> String {
    if share > 0.0 && share < TINY_SHARE {
        return format!("{:.1e}%", 100.0 * share).replace(".0e", "e");
    }
    format!("{}%", (share * 1e10).round() / 1e8)
}

/// The name of an interval at level `1 - alpha`, such as `95% interval`.
pub fn interval_name(alpha: f64) -> String {
    if alpha < TINY_SHARE {
        return format!("1 - {alpha:e} interval");
    }
    format!("{} interval", percent(1.0 - alpha))
}

/// A whole number, with separators if it is long.
pub fn whole(count: usize) -> String {
    grouped(count.to_string())
}

/// `1 change`, `2 changes`.
pub fn count(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        whole(count),
        if count == 1 { "" } else { "s" }
    )
}

/// `a, b and c`, or `a, b and 7 more` if there are more than `most`.
pub fn list(items: impl ExactSizeIterator<Item = impl Display>, most: usize) -> String {
    let total = items.len();
    let mut shown: Vec<String> = items.take(most).map(|item| item.to_string()).collect();
    if total > most {
        shown.push(format!("{} more", whole(total - most)));
    }
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_estimate_is_rounded_by_its_error() {
        for (value, error, text) in [
            (1097.75, 57.0, "1098"),
            (-247.78, 5.7, "-247.8"),
            (123_456.0, 5700.0, "123,500"),
            (1e12 + 0.25, 0.3, "1,000,000,000,000.25"),
            (-0.0004, 0.2, "0.00"),
            (1.234e-9, 2e-10, "1.23e-9"),
            (-1.234e300, 2e299, "-1.23e300"),
            (f64::NAN, 1.0, NONE),
            (5.0, 0.0, "5"),
        ] {
            assert_eq!(Precision::of_error(error).show(value), text);
        }
    }

    #[test]
    fn p_values_shares_and_counts() {
        assert_eq!(p_clause(0.012_34), "p = 0.012");
        assert_eq!(p_clause(0.0), "p < 0.0001");
        assert_eq!(p_value(0.999), "1.00");
        assert_eq!(percent(1.0 - 0.001), "99.9%");
        assert_eq!(percent(1e-100), "1e-98%");
        assert_eq!(interval_name(1e-100), "1 - 1e-100 interval");
        assert_eq!(count(1_234_567, "row"), "1,234,567 rows");
        assert_eq!(count(1, "row"), "1 row");
    }
}
