//! Zip archives: those that hold tables, and those that are workbooks.

use std::cmp::Reverse;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::choose;
use crate::{Error, Limit, Warning, bytes};

const TABLE_ENDINGS: [&str; 14] = [
    "csv", "tsv", "txt", "dat", "tab", "rdb", "json", "jsonl", "ndjson", "xlsx", "xls", "ods",
    "parquet", "gz",
];

pub(super) struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

/// The table that was taken out of an archive.
pub(super) struct Member {
    pub name: String,
    pub bytes: Vec<u8>,
    /// Whether the name that was asked for is its own, and not that of a table inside it.
    pub was_named: bool,
    pub warning: Option<Warning>,
}

fn damaged(cause: impl ToString) -> Error {
    Error::damaged("zip archive or workbook", cause)
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        ZipArchive::new(Cursor::new(bytes))
            .map(Self)
            .map_err(damaged)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.0.index_for_name(name).is_some()
    }

    pub(super) fn is_xlsx(&self) -> bool {
        self.has("[Content_Types].xml")
    }

    pub(super) fn is_ods(&self) -> bool {
        self.has("content.xml") && self.has("META-INF/manifest.xml")
    }

    pub(super) fn part(&mut self, name: &str) -> Result<impl Read, Error> {
        self.0.by_name(name).map_err(damaged)
    }

    /// Holds the archive to the limit: by the sizes that it declares, which is quick, and then by its true sizes.
    pub(super) fn check_size(&mut self) -> Result<(), Error> {
        Limit::Bytes.check(
            usize::try_from(self.0.decompressed_size().unwrap_or(0)).unwrap_or(usize::MAX),
        )?;
        let mut room = Limit::Bytes.max() as u64;
        for index in 0..self.0.len() {
            let part = self.0.by_index(index).map_err(damaged)?;
            let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
            room = room
                .checked_sub(size)
                .ok_or(Error::TooLarge(Limit::Bytes))?;
        }
        Ok(())
    }

    /// The table that is `wanted`, or else the largest. None if the archive is a workbook.
    pub(super) fn member(mut self, wanted: Option<&str>) -> Result<Option<Member>, Error> {
        if self.is_xlsx() || self.is_ods() {
            return Ok(None);
        }
        let (indices, names): (Vec<usize>, Vec<String>) = self.tables()?.into_iter().unzip();
        let (at, warning, was_named) = match choose(&names, '/', wanted) {
            Err(Error::UnknownTable { .. }) if names.len() == 1 => (0, None, false),
            chosen => chosen.map(|(at, warning)| (at, warning, true))?,
        };
        let file = self.0.by_index(indices[at]).map_err(damaged)?;
        let bytes = bytes::load(file).map_err(|error| match error {
            Error::Io(cause) => damaged(cause),
            other => other,
        })?;
        Ok(Some(Member {
            name: names[at].clone(),
            bytes,
            was_named,
            warning,
        }))
    }

    /// The files that may be tables, with the likeliest first: data before what describes them, and then by size.
    fn tables(&mut self) -> Result<Vec<(usize, String)>, Error> {
        let mut files = Vec::new();
        for index in 0..self.0.len() {
            let file = self.0.by_index_raw(index).map_err(damaged)?;
            let name = file.name().map_err(damaged)?.into_owned();
            let last = name.rsplit('/').next().unwrap_or_default().to_lowercase();
            let is_table = TABLE_ENDINGS.contains(&last.rsplit('.').next().unwrap_or_default());
            let is_prose = ["readme", "license", "licence"]
                .iter()
                .any(|word| last.starts_with(word));
            if !last.is_empty() && !last.starts_with('.') {
                files.push((
                    !is_table || is_prose,
                    last.contains("metadata"),
                    Reverse(file.size()),
                    index,
                    name,
                ));
            }
        }
        files.sort();
        let has_tables = files.first().is_some_and(|file| !file.0);
        files.retain(|file| !(has_tables && file.0));
        Ok(files
            .into_iter()
            .map(|(.., index, name)| (index, name))
            .collect())
    }
}
