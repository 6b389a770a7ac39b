//! Doubts that do not stop the reading.

use std::fmt;

use crate::wording::{quote, rows};
use crate::{Decimal, Place};

/// Something in the input that a person should know of before trusting a result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Several rows have the same time.
    #[non_exhaustive]
    RepeatedTimes {
        /// The number of rows that repeat the time before them.
        count: usize,
        /// The first label that is repeated.
        label: String,
    },
    /// The times are far from evenly spaced.
    #[non_exhaustive]
    UnevenTimes {
        /// The label before the longest gap.
        before: String,
        /// The label after it.
        after: String,
        /// The longest gap, in median steps.
        steps: f64,
    },
    /// Regular times lack some of their rows.
    #[non_exhaustive]
    AbsentTimes {
        /// The number of places where rows are absent.
        count: usize,
    },
    /// The times neither rise nor fall throughout.
    #[non_exhaustive]
    UnorderedTimes {
        /// The first label that breaks the order.
        label: String,
        /// Whether the rows were sorted. They are not if the labels may come round again, as hours do.
        sorted: bool,
    },
    /// A value such as -999 lies far from all others, and may be a code for a missing value.
    #[non_exhaustive]
    PossibleMissingCode {
        /// The value.
        code: f64,
        /// How often it occurs.
        count: usize,
    },
    /// Every number with a mark could be read in two ways, a factor of 1000 apart.
    #[non_exhaustive]
    AssumedDecimal {
        /// The first such number.
        text: String,
        /// The decimal mark that was assumed.
        decimal: Decimal,
    },
    /// Numbers of one column carry different signs, such as `$` and `%`, which were all dropped.
    #[non_exhaustive]
    MixedUnits {
        /// The first number with another sign.
        place: Place,
        /// Its text.
        text: String,
    },
    /// Rows without a label or a value were counted as missing values.
    #[non_exhaustive]
    EmptyRows {
        /// The number of such rows.
        count: usize,
        /// The first of them.
        place: Place,
    },
    /// Rows have fewer cells than the table has columns. The absent values count as missing.
    #[non_exhaustive]
    ShortRows {
        /// The number of such rows.
        count: usize,
        /// The first of them.
        place: Place,
    },
    /// The names of two groups differ only in letter case, spaces or a final stop.
    #[non_exhaustive]
    SimilarGroups {
        /// The first two such names.
        names: [String; 2],
    },
    /// The first row was read as data, but is a whole number above fractions and may be a name.
    #[non_exhaustive]
    PossibleHeader {
        /// Its text.
        text: String,
    },
    /// A row just above or below the data was skipped as a note, though it might be data.
    #[non_exhaustive]
    SkippedRow {
        /// The first such row.
        place: Place,
        /// Its text.
        text: String,
    },
}

impl Warning {
    /// A stable name in snake case, for programs.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::RepeatedTimes { .. } => "repeated_times",
            Self::UnevenTimes { .. } => "uneven_times",
            Self::AbsentTimes { .. } => "absent_times",
            Self::UnorderedTimes { .. } => "unordered_times",
            Self::PossibleMissingCode { .. } => "possible_missing_code",
            Self::AssumedDecimal { .. } => "assumed_decimal",
            Self::MixedUnits { .. } => "mixed_units",
            Self::EmptyRows { .. } => "empty_rows",
            Self::ShortRows { .. } => "short_rows",
            Self::SimilarGroups { .. } => "similar_groups",
            Self::PossibleHeader { .. } => "possible_header",
            Self::SkippedRow { .. } => "skipped_row",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RepeatedTimes { count, label } => write!(
                f,
                "a time is repeated in {}, first at {}",
                rows(*count),
                quote(label)
            ),
            Self::AbsentTimes { count } => write!(
                f,
                "rows are absent at {count} places, and count as not observed; if an absent time means a value of 0, add a row with that value"
            ),
            Self::UnevenTimes {
                before,
                after,
                steps,
            } => write!(
                f,
                "the times are uneven, and the noise model takes each row as following the last at once: the gap from {} to {} is {steps:.0} times the usual step",
                quote(before),
                quote(after)
            ),
            Self::UnorderedTimes { label, sorted } => {
                let remedy = if *sorted {
                    "were sorted by time"
                } else {
                    "keep their order"
                };
                write!(
                    f,
                    "the times are out of order, first at {}; the rows {remedy}",
                    quote(label)
                )
            }
            Self::PossibleMissingCode { code, count } => write!(
                f,
                "{code}, in {}, is far from all other values and looks like a code for a missing value",
                rows(*count)
            ),
            Self::AssumedDecimal { text, decimal } => {
                let mark = if *decimal == Decimal::Point {
                    "point"
                } else {
                    "comma"
                };
                write!(
                    f,
                    "numbers such as {} could be read in two ways; the decimal mark was taken to be a {mark}",
                    quote(text)
                )
            }
            Self::MixedUnits { place, text } => {
                write!(
                    f,
                    "{place}: {} has another unit than the numbers before it; no value was converted",
                    quote(text)
                )
            }
            Self::EmptyRows { count, place } => write!(
                f,
                "an empty row counts as a missing value ({}, first at {place})",
                rows(*count)
            ),
            Self::ShortRows { count, place } => {
                write!(
                    f,
                    "cells absent at the end of a row count as missing values ({}, first at {place})",
                    rows(*count)
                )
            }
            Self::SimilarGroups {
                names: [first, second],
            } => write!(
                f,
                "{} and {} are spelled almost alike, but were read as two groups",
                quote(first),
                quote(second)
            ),
            Self::PossibleHeader { text } => write!(
                f,
                "the first row, {}, was read as a value, but may be the name of the column",
                quote(text)
            ),
            Self::SkippedRow { place, text } => {
                write!(f, "{place} was skipped as a note: {}", quote(text))
            }
        }
    }
}
