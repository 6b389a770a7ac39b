//! No input makes the reader panic, and a table written in any dialect comes back as it was.

use charn_table::{Delimiter, Time};
use jiff::ToSpan;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;

/// Pieces that reach further into the reader than random bytes do.
const PIECES: &[&str] = &[
    "\n",
    "\n",
    "\n",
    "\r",
    ",",
    ",",
    ";",
    "\t",
    " ",
    "  ",
    "|",
    "\"",
    "#",
    "-",
    ".",
    ":",
    "/",
    "0",
    "1",
    "12",
    "1871",
    "1,234",
    "2.5",
    "1e308",
    "-1e308",
    "inf",
    "NA",
    "-999",
    "missing",
    "year",
    "month",
    "date",
    "t",
    "x",
    "2014-02-25",
    "01/02/03",
    "07:15",
    "Q3",
    "Jan",
    "9999-12-31",
    "43831",
    "é",
    "−",
    "\u{feff}",
    "\u{1b}",
    "[",
    "]",
    "{",
    "}",
    "null",
    "\"data\":",
    "\"columns\":",
    "sep=",
    "---",
];

fn pieces(most: usize) -> impl Strategy<Value = String> {
    vec(select(PIECES), 0..most).prop_map(|pieces| pieces.concat())
}

fn grid() -> impl Strategy<Value = String> {
    let rows = vec(vec(pieces(3), 1..4), 0..8);
    (
        select(&["", "year,x\n", "date,g,x\n", "t x\n"][..]),
        select(&[",", " "][..]),
        rows,
    )
        .prop_map(|(header, mark, rows)| {
            rows.iter()
                .fold(header.to_owned(), |text, row| text + &row.join(mark) + "\n")
        })
}

fn any_options() -> impl Strategy<Value = Options> {
    (any::<[bool; 5]>(), any::<Option<bool>>(), 0..12_u8).prop_map(
        |([all, by, time, spaces, skip], header, rare)| {
            let mut options = Options::default();
            options.columns = if all { Columns::All } else { Columns::Auto };
            if rare < 4 {
                options.by = by.then(|| "2".into());
                options.time = if time {
                    Time::Named(vec!["1".into()])
                } else {
                    Time::Auto
                };
                (options.delimiter, options.skip, options.header) =
                    (spaces.then_some(Delimiter::Spaces), skip.into(), header);
            }
            options
        },
    )
}

fn keeps_its_promises(bytes: &[u8], options: &Options, label: &str) -> Result<(), TestCaseError> {
    let table = match charn_table::read(bytes, options) {
        Ok(table) => table,
        Err(error) => {
            prop_assert!(!error.to_string().contains(char::is_control));
            return Ok(());
        }
    };
    prop_assert!(!table.series.is_empty());
    for series in &table.series {
        let labels = series.labels();
        prop_assert!(
            (0..labels.len())
                .map(|row| labels.position(row))
                .is_sorted()
        );
        prop_assert!(
            labels
                .find(label)
                .ok()
                .is_none_or(|rows| rows.start < rows.end && rows.end <= labels.len())
        );
        if let Ok(values) = series.values() {
            prop_assert_eq!(values.len(), labels.len());
            prop_assert!(
                values.iter().any(|value| value.is_finite())
                    && !values.iter().any(|value| value.is_infinite())
            );
        }
    }
    Ok(())
}

#[derive(Clone, Debug)]
struct Dialect {
    delimiter: u8,
    quote_all: bool,
    decimal_comma: bool,
    thousands: bool,
    newest_first: bool,
    with_index: bool,
    with_remarks: bool,
    dates: &'static str,
    missing: &'static str,
    line_end: &'static str,
    top: &'static str,
    bottom: &'static str,
}

fn dialect() -> impl Strategy<Value = Dialect> {
    let dates = select(
        &[
            "%Y-%m-%d",
            "%d/%m/%Y",
            "%-m/%-d/%y",
            "%d.%m.%Y",
            "%b %-d, %Y",
            "%Y%m%d",
            "%Y-%m-%dT12:00:00Z",
        ][..],
    );
    let top = select(
        &[
            "",
            "\u{feff}",
            "Flow, daily; in m3\n\n",
            "# made in 2024, by \"us\n",
            "Station: 12\nUnits: m\n",
        ][..],
    );
    let bottom = select(&["", "\n\n", "\nSource: a survey, 2024\n"][..]);
    let marks = (
        select(&b",;\t|"[..]),
        select(&["", "NA", ".", "#N/A"][..]),
        select(&["\n", "\r\n", "\r"][..]),
    );
    (any::<[bool; 6]>(), marks, dates, top, bottom).prop_map(
        |(flags, (delimiter, missing, line_end), dates, top, bottom)| {
            let [
                quote_all,
                decimal_comma,
                thousands,
                newest_first,
                with_index,
                with_remarks,
            ] = flags;
            Dialect {
                delimiter,
                quote_all,
                decimal_comma,
                thousands,
                newest_first,
                with_index,
                with_remarks,
                dates,
                missing,
                line_end,
                top,
                bottom,
            }
        },
    )
}

impl Dialect {
    fn number(&self, cents: i32) -> String {
        let (group, point) = if self.decimal_comma {
            ('.', ',')
        } else {
            (',', '.')
        };
        let (sign, whole, fraction) = (
            if cents < 0 { "-" } else { "" },
            cents.abs() / 100,
            cents.abs() % 100,
        );
        if self.thousands && whole >= 1000 {
            format!(
                "{sign}{}{group}{:03}{point}{fraction:02}",
                whole / 1000,
                whole % 1000
            )
        } else {
            format!("{sign}{whole}{point}{fraction:02}")
        }
    }

    fn date(&self, row: usize) -> String {
        (jiff::civil::date(2023, 12, 25) + (row as i64).days())
            .strftime(self.dates)
            .to_string()
    }

    /// The csv crate does the quoting, as a writer that shares no code with the reader.
    fn write(&self, cents: &[Option<i32>]) -> String {
        let style = if self.quote_all {
            csv::QuoteStyle::Always
        } else {
            csv::QuoteStyle::Necessary
        };
        let mut writer = csv::WriterBuilder::new()
            .delimiter(self.delimiter)
            .quote_style(style)
            .from_writer(Vec::new());
        let columns = usize::from(!self.with_index)..3 + usize::from(self.with_remarks);
        writer
            .write_record(&["", "Date", "Flow", "Remark"][columns.clone()])
            .unwrap();
        for line in 0..cents.len() {
            let row = if self.newest_first {
                cents.len() - 1 - line
            } else {
                line
            };
            let value = cents[row].map_or(self.missing.into(), |cents| self.number(cents));
            let remark = ["dry; 3 days", "said \"1,5\"", "two\nlines", "a|b", ""][row % 5];
            writer
                .write_record(
                    &[&line.to_string(), &self.date(row), &value, remark][columns.clone()],
                )
                .unwrap();
        }
        let body = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        [self.top, &body, self.bottom]
            .concat()
            .replace('\n', self.line_end)
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1871), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn arbitrary_bytes(start in select(vec![&b""[..], b"\x1f\x8b", b"PK\x03\x04", b"\xff\xfe", b"[", b"t,x\n"]), rest in vec(any::<u8>(), 0..200), options in any_options()) {
        keeps_its_promises(&[start, &rest].concat(), &options, "1")?;
    }

    #[test]
    fn arbitrary_text(text in prop_oneof![pieces(40), grid()], options in any_options(), label in pieces(4)) {
        keeps_its_promises(text.as_bytes(), &options, &label)?;
    }

    #[test]
    fn random_dialects(dialect in dialect(), cents in vec(proptest::option::weighted(0.9, -9_999_999..9_999_999), 3..40)) {
        prop_assume!(cents.iter().any(Option::is_some));
        let text = dialect.write(&cents);
        let value = |row: usize| cents[row].map_or(f64::NAN, |cents| f64::from(cents) / 100.0);
        let expected: Vec<String> = (0..cents.len()).map(|row| format!("{}={}", dialect.date(row), value(row))).collect();
        let table = read(&text);
        prop_assert_eq!(show(&table), expected.join(" "), "{}", text);
        prop_assert_eq!((names(&table), table.summary.reversed), (vec!["Flow"], dialect.newest_first));
        for row in 0..cents.len() {
            prop_assert_eq!(table.series[0].labels().find(&dialect.date(row)), Ok(row..row + 1));
        }
    }
}
