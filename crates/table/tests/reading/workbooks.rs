//! Typed cells, formulas and merged cells of xlsx, xls and ods.

use charn_table::Limit;

use super::archives::zipped;
use super::*;

/// A workbook with these `settings`, whose rows hold these cells. Styles 1 to 3 are a date, a time of day and a duration.
fn xlsx(settings: &str, rows: &[&str], after: &str) -> Vec<u8> {
    let rows = String::from_iter(rows.iter().map(|cells| format!("<row>{cells}</row>")));
    zipped(&[
        ("[Content_Types].xml", "<Types/>"),
        (
            "_rels/.rels",
            r#"<Relationships><Relationship Id="a" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#,
        ),
        (
            "xl/workbook.xml",
            &format!(
                r#"<workbook>{settings}<sheets><sheet name="s" sheetId="1" r:id="a"/></sheets></workbook>"#
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            r#"<Relationships><Relationship Id="a" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/s.xml"/></Relationships>"#,
        ),
        (
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="21"/><xf numFmtId="46"/></cellXfs></styleSheet>"#,
        ),
        (
            "xl/worksheets/s.xml",
            &format!("<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>"),
        ),
    ])
}

fn number(value: f64) -> String {
    format!("<c><v>{value}</v></c>")
}

fn word(text: &str) -> String {
    format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#)
}

/// The serial numbers are those that openpyxl's `to_excel` gives.
#[test]
fn times_keep_their_type() {
    let later = r#"<workbookPr date1904="1"/>"#;
    for (settings, style, [first, second], expected) in [
        ("", 1, [-10_590.0, 1.0], "1871-01-01=5 1900-01-01=6"),
        (later, 1, [42_369.0, 42_370.0], "2020-01-01=5 2020-01-02=6"),
        (later, 0, [42_369.0, 42_370.0], "2020-01-01=5 2020-01-02=6"),
        (
            "",
            2,
            [0.5, 0.5 + 0.1 / 86_400.0],
            "12:00:00=5 12:00:00.100=6",
        ),
        ("", 2, [0.75, 1.25], "18:00:00=5 30:00:00=6"),
        ("", 3, [4.0, 4.25], "96:00:00=5 102:00:00=6"),
    ] {
        let row =
            |time: f64, value| format!(r#"<c s="{style}"><v>{time}</v></c>{}"#, number(value));
        let bytes = xlsx(
            settings,
            &[
                &(word("date") + &word("x")),
                &row(first, 5.0),
                &row(second, 6.0),
            ],
            "",
        );
        assert_eq!(show(&with(bytes, |_| {}).unwrap()), expected);
    }
}

#[test]
fn a_number_keeps_its_point_and_an_error_its_row() {
    let bytes = xlsx(
        "",
        &[
            &word("x"),
            &word("1,0011"),
            &number(1.049),
            r#"<c t="e"><v>#SPILL!</v></c>"#,
            &word("1,002"),
        ],
        "",
    );
    let table = with(bytes, |_| {}).unwrap();
    assert_eq!(
        (show(&table).as_str(), warnings(&table)),
        ("0=1.0011 1=1.049 2=NaN 3=1.002", vec!["spreadsheet_errors"])
    );
}

#[test]
fn a_formula_without_a_result_is_refused() {
    let sheet = |settings: &str, result: &str| {
        with(
            xlsx(
                settings,
                &[
                    &word("x"),
                    &number(5.0),
                    &format!("<c><f>A2-5</f>{result}</c>"),
                    &number(6.0),
                ],
                "",
            ),
            |_| {},
        )
    };
    assert!(matches!(sheet("", "<v/>"), Err(Error::Uncalculated { .. })));
    assert!(matches!(
        sheet(r#"<calcPr fullCalcOnLoad="1"/>"#, "<v>0</v>"),
        Err(Error::Uncalculated { .. })
    ));
    assert_eq!(show(&sheet("", "<v>0</v>").unwrap()), "0=5 1=0 2=6");
}

fn by_site(options: &mut Options) {
    options.by = Some("site".into());
}

#[test]
fn a_merged_cell_fills_its_rows() {
    let below = "<c/>".to_owned() + &number(6.5);
    let rows = [
        &*(word("site") + &word("x")),
        &(word("a") + &number(5.5)),
        &below,
        &(word("b") + &number(7.5)),
        &below,
    ];
    let merged = r#"<mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="A4:A5"/></mergeCells>"#;
    let table = with(xlsx("", &rows, merged), by_site).unwrap();
    assert_eq!(
        (names(&table), show(&table).as_str()),
        (vec!["a", "b"], "0=5.5 1=6.5")
    );
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content><table:table table:name="s">{rows}</table:table></office:document-content>"#
    );
    zipped(&[
        ("META-INF/manifest.xml", "<manifest/>"),
        ("content.xml", &content),
    ])
}

#[test]
fn an_open_document_has_types_repeats_and_merged_cells() {
    let bytes = ods(r#"
<table:table-row><table:table-cell><text:p>site</text:p></table:table-cell><table:table-cell><text:p>date</text:p></table:table-cell><table:table-cell><office:annotation><text:p>checked</text:p></office:annotation><text:p>x</text:p></table:table-cell></table:table-row>
<table:table-row><table:table-cell table:number-rows-spanned="2"><text:p>a &amp; b</text:p></table:table-cell><table:table-cell office:value-type="date" office:date-value="1871-01-01"/><table:table-cell office:value-type="float" office:value="1.049"><text:p>1,05</text:p></table:table-cell></table:table-row>
<table:table-row><table:covered-table-cell/><table:table-cell office:value-type="date" office:date-value="1872-01-01T00:00:00"/><table:table-cell table:formula="of:=1/0" office:value-type="float" office:value="0"><text:p>#DIV/0!</text:p></table:table-cell></table:table-row>
<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>"#);
    let table = with(bytes, by_site).unwrap();
    assert_eq!(
        (names(&table), show(&table).as_str()),
        (vec!["a & b"], "1871-01-01=1.049 1872-01-01=NaN")
    );
    assert_eq!(table.summary.columns, ["x"]);
}

#[test]
fn repeats_are_counted_before_they_are_made() {
    let bytes = ods(
        r#"<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/></table:table-row>"#,
    );
    assert!(matches!(
        with(bytes, |_| {}),
        Err(Error::TooLarge(Limit::Values))
    ));
}

/// `tests/files/make.py` writes the file.
#[test]
fn an_old_workbook_has_types_formulas_and_merged_cells() {
    let bytes = include_bytes!("../files/xlwt.xls");
    let of = |name: &'static str| {
        with(bytes, |options| {
            by_site(options);
            column(name)(options)
        })
        .unwrap()
    };
    assert_eq!(show(&of("flow")), "2020-01-01=1.049 2020-01-02=963");
    assert!(matches!(
        of("double").series[0].values(),
        Err(Error::Uncalculated { .. })
    ));
}
