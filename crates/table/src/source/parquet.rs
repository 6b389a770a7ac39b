//! Parquet files as a grid.

mod arrow;
mod column;

use std::panic::{AssertUnwindSafe, catch_unwind};

use parquet::file::metadata::{ColumnChunkMetaData, FileMetaData};
use parquet::file::reader::{FileReader, SerializedFileReader};
use serde_json::Value;

use super::{Lines, Origin, Source};
use crate::grid::Grid;
use crate::{Error, Limit};
use column::Meaning;

/// The cells that are decoded at a time, over all columns.
const BATCH: usize = 1 << 16;

fn damaged(cause: impl ToString) -> Error {
    Error::damaged("Parquet file", cause)
}

pub(super) fn read(bytes: Vec<u8>) -> Result<Source, Error> {
    // The decoders index by what the file says, and some do not check it.
    let text = catch_unwind(AssertUnwindSafe(|| to_grid(bytes)))
        .map_err(|_| damaged("its pages cannot be decoded"))??;
    Ok(Source::new(text, Origin::Parquet, Lines::Keyed))
}

fn to_grid(bytes: Vec<u8>) -> Result<String, Error> {
    let file = SerializedFileReader::new(bytes::Bytes::from(bytes)).map_err(damaged)?;
    let (about, groups) = (
        file.metadata().file_metadata(),
        file.metadata().row_groups(),
    );
    let size = |count: i64| usize::try_from(count).unwrap_or(usize::MAX);
    let chunks = groups.iter().flat_map(|group| group.columns());
    let is_misplaced = |chunk: &ColumnChunkMetaData| {
        chunk
            .compressed_size()
            .min(chunk.data_page_offset())
            .min(chunk.dictionary_page_offset().unwrap_or(0))
            < 0
    };
    if chunks.clone().any(is_misplaced) {
        return Err(damaged("a column lies outside the file"));
    }
    Limit::Bytes.check(
        chunks
            .map(|chunk| size(chunk.uncompressed_size()))
            .fold(0, usize::saturating_add),
    )?;
    let rows = groups
        .iter()
        .map(|group| size(group.num_rows()))
        .fold(0, usize::saturating_add);
    let pandas: Value = entry(about, "pandas")
        .and_then(|json| serde_json::from_str(json).ok())
        .unwrap_or_default();
    let (mut names, indices): (Vec<String>, Vec<usize>) =
        columns(about, &pandas["index_columns"]).into_iter().unzip();
    let mut counted = counted_index(&pandas["index_columns"][0]).map(|(name, labels)| {
        names.insert(0, name.into());
        labels
    });
    if indices.is_empty() {
        return Err(Error::Unsupported("a Parquet file that holds only lists"));
    }
    Limit::Columns.check(indices.len())?;
    let mut grid = Grid::with_room(rows.saturating_mul(indices.len()))?;
    let hints = entry(about, "ARROW:schema")
        .and_then(arrow::hints)
        .unwrap_or_default();
    let meaning = |&index: &usize| {
        let column = about.schema_descr().column(index);
        let name = column.path().string();
        let described = pandas["columns"]
            .as_array()
            .and_then(|all| all.iter().find(|own| own["field_name"] == *name));
        let periods = described.and_then(|own| Meaning::of_periods(own["numpy_type"].as_str()?));
        periods
            .unwrap_or_else(|| Meaning::of(&column, hints.get(&name)))
            .settled(&file, index)
    };
    let meanings = indices.iter().map(meaning).collect::<Result<Vec<_>, _>>()?;
    for (at, group) in groups.iter().enumerate() {
        let reader = file.get_row_group(at).map_err(damaged)?;
        let open =
            |(&index, meaning)| column::open(&*reader, index, meaning, 1 + BATCH / indices.len());
        let mut columns = indices
            .iter()
            .zip(&meanings)
            .map(open)
            .collect::<Result<Vec<_>, _>>()?;
        for _ in 0..group.num_rows() {
            counted
                .iter_mut()
                .flat_map(Iterator::next)
                .try_for_each(|label| grid.number(label))?;
            columns
                .iter_mut()
                .try_for_each(|write_next| write_next(&mut grid))?;
            grid.end_record()?;
        }
    }
    grid.finish(names)
}

fn entry<'a>(about: &'a FileMetaData, key: &str) -> Option<&'a str> {
    about
        .key_value_metadata()?
        .iter()
        .find(|entry| entry.key == key)?
        .value
        .as_deref()
}

/// The name and the index of each column that is not a list. pandas stores its index last, and it is put first again.
fn columns(about: &FileMetaData, index: &Value) -> Vec<(String, usize)> {
    let is_index = |name: &str| {
        index
            .as_array()
            .is_some_and(|names| names.iter().any(|own| own == name))
    };
    let flat = about
        .schema_descr()
        .columns()
        .iter()
        .zip(0..)
        .filter(|(column, _)| column.max_rep_level() == 0);
    let mut columns = Vec::from_iter(flat.map(|(column, index)| (column.path().string(), index)));
    columns.sort_by_cached_key(|(name, _)| !is_index(name));
    for (name, _) in columns
        .iter_mut()
        .filter(|(name, _)| name.starts_with("__index_level_"))
    {
        name.clear();
    }
    columns
}

/// The name and the labels of an index such as 1871, 1872, ..., of which pandas stores only the start and the step.
fn counted_index(index: &Value) -> Option<(&str, impl Iterator<Item = i128> + use<>)> {
    let (start, step) = (index["start"].as_i64()?, index["step"].as_i64()?);
    let labels = (0..).map(move |row| i128::from(start) + row * i128::from(step));
    ((start, step) != (0, 1)).then(|| (index["name"].as_str().unwrap_or_default(), labels))
}
