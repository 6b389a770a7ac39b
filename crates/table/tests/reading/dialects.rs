//! One annual series, saved in every way that the reader knows, reads the same.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use super::*;

/// The flow of the Nile from 1871 (Cobb 1978).
const FLOW: [u32; 20] = [
    1120, 1160, 963, 1210, 1160, 1160, 813, 1230, 1370, 1140, 995, 935, 1110, 994, 1020, 960, 1180,
    799, 958, 1140,
];

fn lines(line: impl Fn(u32, u32) -> String) -> Vec<String> {
    (1871..)
        .zip(FLOW)
        .map(|(year, flow)| line(year, flow))
        .collect()
}

fn table(top: &str, line: impl Fn(u32, u32) -> String, bottom: &str) -> String {
    format!("{top}{}\n{bottom}", lines(line).join("\n"))
}

fn csv(top: &str, bottom: &str) -> String {
    table(top, |year, flow| format!("{year},{flow}"), bottom)
}

fn grouped(flow: u32, mark: &str) -> String {
    if flow < 1000 {
        flow.to_string()
    } else {
        format!("{}{mark}{:03}", flow / 1000, flow % 1000)
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[track_caller]
fn assert_same<T: AsRef<[u8]>>(inputs: impl IntoIterator<Item = T>) {
    let expected = lines(|year, flow| format!("{year}={flow}")).join(" ");
    let outcome = |input: &T| {
        with(input, |_| {}).map(|table| {
            (
                show(&table),
                warnings(&table),
                names(&table).concat().to_lowercase(),
            )
        })
    };
    let is_right = |input: &T| {
        outcome(input).is_ok_and(|(shown, warnings, name)| {
            shown == expected && warnings.is_empty() && name.contains("volume")
        })
    };
    let wrong = inputs.into_iter().filter(|input| !is_right(input));
    let wrong: Vec<_> = wrong
        .map(|input| {
            format!(
                "{:.90?}\n{:.60?}",
                String::from_utf8_lossy(&input.as_ref()[..90]),
                outcome(&input)
            )
        })
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn delimiters() {
    assert_same([",", "\t", ";", "|", " ", ", ", " | ", "   "].map(|mark| {
        table(
            &format!("year{mark}volume\n"),
            |y, f| format!("{y}{mark}{f}"),
            "",
        )
    }));
    assert_same([
        table(
            "year  annual volume\n----  -------------\n",
            |y, f| format!("{y}  {f:13}"),
            "",
        ),
        table(
            "| year | volume |\n|---|---|\n",
            |y, f| format!("| {y} | {f} |"),
            "",
        ),
        table("sep=^\nyear^volume\n", |y, f| format!("{y}^{f}"), ""),
        table(
            "\"year\",\"volume\"\n",
            |y, f| format!("\"{y}\", \"{f}\" "),
            "",
        ),
    ]);
}

#[test]
fn bare_numbers() {
    assert_eq!(
        show(&read(&csv("", ""))),
        show(&read(&csv("year,volume\n", "")))
    );
    for text in [table("", |_, f| f.to_string(), ""), format!("{FLOW:?}")] {
        assert_eq!(read(&text).series[0].values().unwrap(), FLOW.map(f64::from));
    }
}

#[test]
fn encodings_and_line_ends() {
    let text = csv("année,volume m³\n", "");
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect::<Vec<_>>()
    };
    let inputs = [
        format!("\u{feff}{text}").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        text.chars().map(|latin| latin as u8).collect(),
        gzip(text.as_bytes()),
        [gzip(&text.as_bytes()[..50]), gzip(&text.as_bytes()[50..])].concat(),
    ];
    assert_same(&inputs);
    for input in inputs {
        assert_eq!(names(&with(input, |_| {}).unwrap()), ["volume m³"]);
    }
    assert_same(["\r\n", "\r", "\r\r\n"].map(|end| text.replace('\n', end)));
    let russian = with(b"t,\xf6\xe5\xed\xe0\n1,5\n2,6\n", |options| {
        options.encoding = Some("windows-1251".into())
    });
    assert_eq!(names(&russian.unwrap()), ["цена"]);
}

#[test]
fn layouts() {
    assert_same([
        csv(
            "The Nile, at Aswan\n\"Source: Cobb\nRows: 20\n\nYEAR,Volume\n",
            "",
        ),
        csv(
            "Nile,\nStation,1234\nLatitude,24.09\n\nyear,volume\n",
            ",\n,\n",
        ),
        csv("# a comment, with 1 comma\n# year,volume\n", "# end\n"),
        csv(
            "year,volume\n-,10^8 m3\n",
            "\nSource: Cobb (1978), table 1\n",
        ),
        csv("year,volume\n4d,8n\n", ""),
        csv("year,volume\n,-\n", ""),
        table("year,volume\n\n", |y, f| format!("{y},{f}\n"), ""),
        table(" year , volume ,\n", |y, f| format!(" {y} , {f} ,"), ""),
        table(",year,volume\n", |y, f| format!("{},{y},{f}", y - 1871), ""),
        table(
            "\"\",\"year\",\"volume\"\n",
            |y, f| format!("\"{}\",{y},{f}", y - 1870),
            "",
        ),
        table(
            "\"year\" \"volume\"\n",
            |y, f| format!("\"{}\" {y} {f}", y - 1870),
            "",
        ),
        table(
            "    year  volume\n",
            |y, f| format!("{:<2}  {y}  {f:6}", y - 1871),
            "",
        ),
        table(
            "      volume\nyear        \n",
            |y, f| format!("{y}  {f:6}"),
            "",
        ),
        table(",volume\n", |y, f| format!("{y},{f}"), ""),
        table(
            "volume,river,year\n",
            |y, f| format!("{f},\"Nile,\nEgypt\",{y}"),
            "",
        ),
        format!(
            "year,volume\n{}",
            lines(|y, f| format!("{y},{f}\n"))
                .into_iter()
                .rev()
                .collect::<String>()
        ),
    ]);
}

#[test]
fn number_styles() {
    assert_same([
        table("year;volume\n", |y, f| format!("{y};{f},0"), ""),
        table("year volume\n", |y, f| format!("{y} {f},00"), ""),
        table(
            "year,volume\n",
            |y, f| format!("{y},\"{}\"", grouped(f, ",")),
            "",
        ),
        table(
            "year\tvolume\n",
            |y, f| format!("{y}\t{}", grouped(f, ",")),
            "",
        ),
        table(
            "year;volume\n",
            |y, f| format!("{y};{}", grouped(f, ".")),
            "",
        ),
        table(
            "year;volume\n",
            |y, f| format!("{y};{},00 €", grouped(f, "\u{202f}")),
            "",
        ),
        table(
            "year  volume\n",
            |y, f| format!("{y}  {:>6}", grouped(f, " ")),
            "",
        ),
        table("year,volume\n", |y, f| format!("{y}.0,${f}"), ""),
        table(
            "year,volume\n",
            |y, f| format!("{:e},{:e}", f64::from(y), f64::from(f)),
            "",
        ),
    ]);
}

#[test]
fn json_shapes() {
    let join = |item: &dyn Fn(u32, u32) -> String| lines(item).join(",");
    let records = lines(|y, f| format!(r#"{{"year": {y}, "volume": {f}}}"#));
    let (years, flows) = (join(&|y, _| y.to_string()), join(&|_, f| f.to_string()));
    assert_same([
        format!("[{}]", records.join(",\n")),
        records.join("\n"),
        format!("```jsonl\n// flow\n{}\n```\n", records.join("\n")),
        format!(
            r#"{{"units": ["a"], "result": {{"count": 20, "rows": [{}]}}}}"#,
            records.join(",")
        ),
        format!(
            r#"[{}]"#,
            join(&|y, f| format!(r#"{{"year": "{y}", "flow": {{"volume": "{f}"}}}}"#))
        ),
        format!(r#"{{"year": [{years}], "volume": [{flows}]}}"#),
        format!(
            r#"[["year", "volume"], {}]"#,
            join(&|y, f| format!("[{y}, {f}]"))
        ),
        format!(
            r#"{{"columns": ["volume"], "index": [{years}], "data": [{}]}}"#,
            join(&|_, f| format!("[{f}]"))
        ),
        format!(
            r#"{{"volume": {{{}}}}}"#,
            join(&|y, f| format!(r#""{y}": {f}"#))
        ),
        format!(
            "{{{}}}",
            join(&|y, f| format!(r#""{y}": {{"volume": {f}}}"#))
        ),
    ]);
    check(&[
        ("[1.234, null, NaN, 2]", "0=1.234 1=NaN 2=NaN 3=2"),
        (r#"[{"x": 1.5}, {}, {"x": 2}]"#, "0=1.5 1=NaN 2=2"),
        (
            r#"[{"x": 1}, {"x": -Infinity}]"#,
            r#"record 2: "-Infinity" in column "x" is infinite"#,
        ),
        (
            r#"[{"x": 1}, {"x": 2}, {"x": "no"}]"#,
            r#"record 3: "no" in column "x" is not a number"#,
        ),
    ]);
    assert!(matches!(refusal("[1, 2,"), Error::Damaged { .. }));
}

fn workbook(sheets: &[&str]) -> Vec<u8> {
    let mut book = Workbook::new();
    book.add_worksheet()
        .set_name("About")
        .unwrap()
        .write(0, 0, "Flow of the Nile")
        .unwrap();
    for name in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        sheet
            .write(0, 0, "Nile at Aswan")
            .unwrap()
            .write_row(2, 1, ["year", "volume"])
            .unwrap();
        sheet
            .write_column(3, 1, 1871..1891)
            .unwrap()
            .write_column(3, 2, FLOW)
            .unwrap();
        sheet
            .write(7, 5, "checked")
            .unwrap()
            .write(1_000_000, 16_000, "a stray cell")
            .unwrap();
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn workbooks() {
    assert_same([workbook(&["Flow"])]);
    let two = workbook(&["Flow", "Copy"]);
    let sheet = |name: &str| with(&two, |options| options.sheet = Some(name.into()));
    assert!(
        matches!(with(&two, |_| {}), Err(Error::SeveralSheets(sheets)) if sheets == ["Flow", "Copy"])
    );
    assert_eq!(sheet("copy").unwrap().summary.sheet.unwrap(), "Copy");
    assert_eq!(sheet("2").unwrap().summary.sheet.unwrap(), "Flow");
    assert!(matches!(sheet("Rain"), Err(Error::UnknownSheet { .. })));
    assert!(matches!(
        with(&two[..two.len() / 2], |_| {}),
        Err(Error::Damaged { .. })
    ));
}

#[test]
fn dates_in_a_workbook() {
    let cases = [
        (
            ["2014-02-25", "2014-02-26"],
            "2014-02-25=1.234 2014-02-26=2",
        ),
        (
            ["2014-02-25 00:00", "2014-02-25 07:15"],
            "2014-02-25 00:00:00=1.234 2014-02-25 07:15:00=2",
        ),
    ];
    for (dates, expected) in cases {
        let mut book = Workbook::new();
        let sheet = book
            .add_worksheet()
            .write_row(0, 0, ["when", "level"])
            .unwrap()
            .write_column(1, 1, [1.234, 2.0])
            .unwrap();
        for (row, date) in (1..).zip(dates) {
            let format = Format::new().set_num_format("dd/mm/yy");
            sheet
                .write_with_format(
                    row,
                    0,
                    ExcelDateTime::parse_from_str(date).unwrap(),
                    &format,
                )
                .unwrap();
        }
        assert_eq!(
            show(&with(book.save_to_buffer().unwrap(), |_| {}).unwrap()),
            expected
        );
    }
}
