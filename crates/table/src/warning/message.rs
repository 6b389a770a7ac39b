//! The warnings in words.

use std::fmt;

use super::Warning;
use crate::Decimal;
use crate::wording::{list, quote, rows};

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
                "rows are absent at {count} places, and count as not observed"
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
            Self::SpreadsheetErrors { count, place, text } => write!(
                f,
                "a spreadsheet's error such as {} counts as a missing value ({}, first at {place})",
                quote(text),
                rows(*count)
            ),
            Self::BoundedValues { count, place, text } => write!(
                f,
                "a value such as {} is only a bound: half of an upper bound was taken, and a lower bound itself ({}, first at {place})",
                quote(text),
                rows(*count)
            ),
            Self::FlaggedValues { count, place, text } => write!(
                f,
                "the flag after a number such as {} was dropped ({}, first at {place})",
                quote(text),
                rows(*count)
            ),
            Self::ImpossibleDates { count, place, text } => write!(
                f,
                "a row with an impossible date such as {} was skipped ({}, first at {place})",
                quote(text),
                rows(*count)
            ),
            Self::SeveralTables { read, others } => write!(
                f,
                "there are several tables: {} was read, and not {}",
                quote(read),
                list(others)
            ),
            Self::SeveralFrequencies { read, others } => write!(
                f,
                "the table stacks several frequencies: the {read} were read, and not the {}",
                others.join(" or ")
            ),
            Self::SplitYears { year, start } => write!(
                f,
                "the months of a row run past December; the row {} was taken to begin in {start}",
                quote(year)
            ),
            Self::ClocksPutBack { label } => write!(
                f,
                "the hour from {} comes twice, as when clocks are put back; the rows keep their order",
                quote(label)
            ),
            Self::SkippedRow { place, text } => {
                write!(f, "{place} was skipped as a note: {}", quote(text))
            }
        }
    }
}
