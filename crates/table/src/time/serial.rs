//! Dates as spreadsheets store them: a count of days.

use super::write::{DAY, SECOND};

/// Where a workbook's count of days begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DayCount {
    /// Day 0 is 30 December 1899, as in LibreOffice.
    Plain,
    /// Excel counts a 29 February 1900, so that its days 1 to 59 lie a day later. It shows no earlier
    /// dates; openpyxl writes those by the plain count.
    Excel,
    /// As Excel, but for XlsxWriter the earlier dates lie a day later too.
    XlsxWriter,
    /// Day 0 is 1 January 1904.
    From1904,
}

/// The days from day 0 of the plain count to 1970.
pub(crate) const DAYS_TO_1970: i32 = 25_569;

impl DayCount {
    /// Nanoseconds since 1970, in whole milliseconds.
    pub(crate) fn instant(self, days: f64) -> i128 {
        let later = match self {
            Self::Excel if (1.0..60.0).contains(&days) => 1,
            Self::XlsxWriter if days < 60.0 => 1,
            Self::From1904 => 1462,
            _ => 0,
        };
        elapsed(days) + i128::from(later - DAYS_TO_1970) * DAY
    }
}

/// The nanoseconds in so many days, in whole milliseconds, which is all that a spreadsheet keeps.
pub(crate) fn elapsed(days: f64) -> i128 {
    i128::from((days * 86_400_000.0).round() as i64) * (SECOND / 1000)
}
