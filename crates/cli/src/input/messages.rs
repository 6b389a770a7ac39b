//! The reader's errors and warnings, each with the flag that settles the matter.

use std::io::ErrorKind;

use charn_table::{Decimal, Error, Limit, Warning};

pub fn error(error: &Error) -> String {
    let remedy = match error {
        Error::Io(cause) if cause.kind() == ErrorKind::NotFound => {
            return "there is no such file; check its name and folder".into();
        }
        Error::Io(cause) if cause.kind() == ErrorKind::IsADirectory => {
            return "this is a folder; name a file in it".into();
        }
        Error::NotANumber { text, .. } => match shell_word(text) {
            Some(word) => {
                return format!(
                    "{error}; correct it, or give --missing={word} if it means that the value is missing"
                );
            }
            None => "correct it, or choose another column with --column",
        },
        Error::TooLarge(Limit::LineBytes) => "check that it is a table, with one row to a line",
        Error::TooLarge(Limit::Series | Limit::Values) => {
            "choose fewer columns with --column, or split the file"
        }
        Error::TooLarge(_) => "split the file",
        Error::Unsupported(_) | Error::Binary(_) => {
            "give the table itself, as CSV, xlsx, JSON or Parquet"
        }
        Error::Damaged { .. } => "download or save it again",
        Error::UnknownEncoding(_) => {
            "give --encoding a name such as utf-8, utf-16le, windows-1251 or shift_jis"
        }
        Error::WrongEncoding(_) => "name the right one with --encoding, or save the file as UTF-8",
        Error::NotAWorkbook => "leave out --sheet",
        Error::UnknownSheet { .. } | Error::SeveralSheets(_) => "choose one with --sheet NAME",
        Error::Empty => "charn needs a column of numbers, one to a row",
        Error::AmbiguousDelimiter { .. } => {
            "give --delimiter comma for two columns, or --decimal comma for one"
        }
        Error::RowWidth { .. } => "correct the row, or set the layout with --delimiter or --skip",
        Error::TwoRoles(_) => "name it in only one of --column, --time and --by",
        Error::SeveralColumns(_) => "choose with --column NAME, or take --all-columns",
        Error::NoNumbers(_) => {
            "name the values with --column, or set the layout with --delimiter or --skip"
        }
        Error::OutOfMemory => "split the file, or use a machine with more",
        Error::UnknownTable { .. } => "choose one with --table NAME",
        Error::OneTable => "leave out --table",
        Error::UnknownGroup { .. } => "give one of them to --only",
        Error::NoGroups => "give --by NAME beside --only",
        Error::NoSuchFrequency(_) => "leave out --frequency, or give another",
        Error::NoRegularTimes => "leave out --absent, or name the times with --time",
        Error::UnnamedColumns(_) => "give the number to --column, --time or --by",
        Error::Uncalculated { .. } => {
            "open the workbook in a spreadsheet, recalculate it and save it"
        }
        Error::AllMissing(_) => "there is nothing to analyse in it",
        Error::LongTable(_) => {
            "split it with --by NAME, or name the time with --time to read it as one series"
        }
        Error::Infinite { .. } => "correct it, or leave the cell empty",
        Error::AmbiguousDecimal { .. } => "give --decimal point or --decimal comma",
        Error::WrongDecimal { .. } => "correct it, or set the mark with --decimal",
        Error::NotATime { .. } => {
            "correct or remove the row, or set the labels with --time, --date-order or --no-time"
        }
        Error::AmbiguousDates(_) => "give --date-order dmy or --date-order mdy",
        Error::TimeParts(_) => {
            "give --time one column, or a year and then a quarter or a month, or a date and then a time of day"
        }
        _ => return error.to_string(),
    };
    format!("{error}; {remedy}")
}

pub fn warning(warning: &Warning) -> String {
    let remedy = match warning {
        Warning::RepeatedTimes { .. } => {
            "; if the table holds several series, split it with --by".into()
        }
        Warning::UnorderedTimes { sorted: true, .. } => "; --no-time keeps the file's order".into(),
        Warning::UnorderedTimes { .. } => {
            "; choose other labels with --time, or split the table with --by".into()
        }
        Warning::PossibleMissingCode { code, .. } => {
            format!("; if it is one, give --missing={code}")
        }
        Warning::AssumedDecimal {
            decimal: Decimal::Point,
            ..
        } => "; if it is not, give --decimal comma".into(),
        Warning::AssumedDecimal { .. } => "; if it is not, give --decimal point".into(),
        Warning::SeveralTables { .. } => "; choose one with --table NAME".into(),
        Warning::SeveralFrequencies { .. } => {
            "; choose with --frequency year, quarter or month".into()
        }
        Warning::AbsentTimes { .. } | Warning::UnevenTimes { .. } => {
            "; if an absent time means a value of 0, give --absent zero".into()
        }
        Warning::PossibleHeader { .. } => "; settle it with --header or --no-header".into(),
        _ => String::new(),
    };
    format!("{warning}{remedy}")
}

/// The text as one word of a shell, if it is short and harmless enough to offer for pasting.
fn shell_word(text: &str) -> Option<String> {
    let only = |marks: &str| {
        text.chars()
            .all(|character| character.is_alphanumeric() || marks.contains(character))
    };
    match text.len() {
        31.. => None,
        _ if only("-._/") => Some(text.into()),
        _ => only("-._/ #!<>?*()=,:").then(|| format!("'{text}'")),
    }
}
