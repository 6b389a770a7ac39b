//! Zip archives and gzip streams.

use std::io::{Cursor, Write};

use flate2::{Compression, write::GzEncoder};

use super::*;

pub(super) fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn the_only_table_of_an_archive_is_read() {
    let prose = "Words. ".repeat(50);
    let bytes = zipped(&[
        ("README.txt", &prose),
        ("__MACOSX/._flow.csv", &prose),
        ("data/flow.csv", "year,x\n1871,5\n1872,6\n"),
    ]);
    let table = with(bytes, |_| {}).unwrap();
    assert_eq!(
        (show(&table).as_str(), warnings(&table).len()),
        ("1871=5 1872=6", 0)
    );
    assert_eq!(table.summary.table.as_deref(), Some("data/flow.csv"));
}

#[test]
fn of_several_tables_the_largest_is_read_with_a_warning() {
    let bytes = zipped(&[
        ("a/small.csv", "x\n1\n2\n"),
        ("large.csv", "x\n3\n4\n5\n"),
        ("Metadata.csv", "name,notes\nChad,none at all\n"),
    ]);
    let table = with(&bytes, |_| {}).unwrap();
    assert_eq!(
        (show(&table).as_str(), warnings(&table)),
        ("0=3 1=4 2=5", vec!["several_tables"])
    );
    let named = |name: &str| with(&bytes, |options| options.table = Some(name.into()));
    assert_eq!(show(&named("small").unwrap()), "0=1 1=2");
    assert!(matches!(named("other"), Err(Error::UnknownTable { .. })));
    assert!(matches!(
        with("x\n1\n", |options| options.table = Some("x".into())),
        Err(Error::OneTable)
    ));
}

#[test]
fn gzip_may_be_padded_but_not_followed_by_other_bytes() {
    let member = |text: &str| {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
        gzip.write_all(text.as_bytes()).unwrap();
        gzip.finish().unwrap()
    };
    let padded = [member("x\n1\n"), vec![0; 500], member("2\n"), vec![0; 500]].concat();
    assert_eq!(show(&with(&padded, |_| {}).unwrap()), "0=1 1=2");
    assert!(matches!(
        with([&padded[..], b"3\n4\n5\n6\n7\n8\n"].concat(), |_| {}),
        Err(Error::Damaged { .. })
    ));
}
