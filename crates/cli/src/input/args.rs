//! The input flags, and the reader's options that they stand for.

use std::path::PathBuf;

use charn_table::{Absent, Columns, DateOrder, Decimal, Delimiter, Frequency, Options, Time};
use clap::{Args, ValueEnum, ValueHint};

const INPUT: &str = "Input";
const FORMAT: &str = "File format (found from the file unless it is ambiguous)";

/// The flags of every command that reads series.
#[derive(Args, Clone, Debug)]
pub struct InputArgs {
    /// A table (CSV, text, JSON, Parquet or a workbook; also zipped or gzipped), or - for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) file: Option<PathBuf>,

    /// Use a built-in table instead of a file
    #[arg(long, value_name = "NAME", help_heading = INPUT, ignore_case = true)]
    #[arg(conflicts_with_all = ["file", "sheet", "table", "delimiter", "decimal", "date_order", "encoding", "skip", "no_header"])]
    pub(super) example: Option<Example>,

    /// The column of values, by name, the start of its name, or number from 1; repeat it for several
    #[arg(long, short = 'c', value_name = "NAME", help_heading = INPUT)]
    column: Vec<String>,

    /// Take every column of numbers as a series
    #[arg(long, conflicts_with = "column", help_heading = INPUT)]
    all_columns: bool,

    /// Split a long table into one series for each value of this column
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    by: Option<String>,

    /// Read only this group of --by; repeat it for several
    #[arg(long, value_name = "NAME", allow_negative_numbers = true, help_heading = INPUT)]
    only: Vec<String>,
    /// The table of a JSON file or a zip archive that holds several [default: the largest]
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    table: Option<String>,
    /// The block of a file that stacks years, quarters and months [default: the finest]
    #[arg(long, value_name = "PERIOD", ignore_case = true, conflicts_with = "no_time", help_heading = INPUT)]
    frequency: Option<Block>,
    /// Add a row with this value for each time that has none
    #[arg(long, value_name = "VALUE", ignore_case = true, conflicts_with = "no_time", help_heading = INPUT)]
    absent: Option<Filler>,
    /// The column of labels, if it is not obvious; repeat it for a time in parts, such as year and month
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    time: Vec<String>,

    /// Keep the rows in the file's order and label them 0, 1, 2, ...
    #[arg(long, conflicts_with_all = ["time", "date_order"], help_heading = INPUT)]
    no_time: bool,

    /// The sheet of a workbook, by name or by number from 1
    #[arg(long, value_name = "NAME", help_heading = INPUT, conflicts_with_all = ["delimiter", "encoding"])]
    sheet: Option<String>,

    /// A word or number that stands for a missing value, such as -999; repeat it for several
    #[arg(long, value_name = "CODE", allow_negative_numbers = true, help_heading = INPUT)]
    missing: Vec<String>,

    /// What separates the cells: one character, tab or space
    #[arg(long, value_name = "CHAR", value_parser = delimiter, help_heading = FORMAT)]
    delimiter: Option<Delimiter>,

    /// The decimal mark
    #[arg(long, value_name = "MARK", ignore_case = true, help_heading = FORMAT)]
    decimal: Option<Mark>,

    /// The order of day, month and year in a date such as 01/02/03
    #[arg(long, value_name = "ORDER", ignore_case = true, help_heading = FORMAT)]
    date_order: Option<Order>,

    /// The text encoding, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = FORMAT)]
    encoding: Option<String>,

    /// Ignore this many lines at the top
    #[arg(long, value_name = "LINES", help_heading = FORMAT)]
    skip: Option<usize>,

    /// The first row holds the names of the columns, even if they are numbers
    #[arg(long, help_heading = FORMAT)]
    header: bool,

    /// The first row holds data
    #[arg(long, conflicts_with = "header", help_heading = FORMAT)]
    no_header: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Example {
    /// Annual flow of the Nile at Aswan, 1871 to 1970
    Nile,
    /// Twelve quarterly series of the US economy, 1959 to 2009
    Macrodata,
}

impl Example {
    /// The name and the table. `data/README.md` gives the sources.
    pub(super) fn content(self) -> (&'static str, &'static [u8]) {
        match self {
            Self::Nile => ("nile", include_bytes!("../../data/nile.csv")),
            Self::Macrodata => ("macrodata", include_bytes!("../../data/macrodata.csv")),
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Mark {
    #[value(alias = ".", alias = "dot")]
    Point,
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Order {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Block {
    Year,
    Quarter,
    Month,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Filler {
    Missing,
    Zero,
}

fn delimiter(text: &str) -> Result<Delimiter, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(Delimiter::Byte(b'\t')),
        b"space" | b"spaces" | b" " => Ok(Delimiter::Spaces),
        b"comma" => Ok(Delimiter::Byte(b',')),
        b"semicolon" => Ok(Delimiter::Byte(b';')),
        b"pipe" => Ok(Delimiter::Byte(b'|')),
        &[byte] if !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte) => {
            Ok(Delimiter::Byte(byte))
        }
        _ => Err("give one punctuation mark such as ';', or tab, or space".into()),
    }
}

impl InputArgs {
    /// The reader's options.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        if self.all_columns {
            options.columns = Columns::All;
        } else if !self.column.is_empty() {
            options.columns = Columns::Named(self.column.clone());
        }
        if self.no_time {
            options.time = Time::None;
        } else if !self.time.is_empty() {
            options.time = Time::Named(self.time.clone());
        }
        options.by = self.by.clone();
        options.only = self.only.clone();
        options.table = self.table.clone();
        options.frequency = self.frequency.map(|block| match block {
            Block::Year => Frequency::Year,
            Block::Quarter => Frequency::Quarter,
            Block::Month => Frequency::Month,
        });
        options.absent = self.absent.map(|filler| match filler {
            Filler::Missing => Absent::Missing,
            Filler::Zero => Absent::Zero,
        });
        options.sheet = self.sheet.clone();
        options.missing = self.missing.clone();
        options.delimiter = self.delimiter;
        options.decimal = self.decimal.map(|mark| match mark {
            Mark::Point => Decimal::Point,
            Mark::Comma => Decimal::Comma,
        });
        options.date_order = self.date_order.map(|order| match order {
            Order::Dmy => DateOrder::DayFirst,
            Order::Mdy => DateOrder::MonthFirst,
            Order::Ymd => DateOrder::YearFirst,
        });
        options.encoding = self.encoding.clone();
        options.skip = self.skip.unwrap_or(0);
        options.header = (self.header || self.no_header).then_some(self.header);
        options
    }
}
