//! The bytes of the input: read within the limits, decompressed, and known by how they begin.

use std::io::{ErrorKind, Read};

use flate2::bufread::GzDecoder;

use crate::room::Room;
use crate::{Error, Limit};

const GZIP: &[u8] = b"\x1f\x8b";
pub(crate) const ZIP: &[u8] = b"PK\x03\x04";
pub(crate) const XLS: &[u8] = b"\xd0\xcf\x11\xe0";
pub(crate) const PARQUET: &[u8] = b"PAR1\x15";

/// The first bytes of files that people take for tables.
const OTHER_FORMATS: [(&[u8], &str); 9] = [
    (b"ARROW1", "an Arrow or Feather file"),
    (b"%PDF-", "a PDF document"),
    (b"\x89HDF", "an HDF5 or NetCDF file"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"SQLite format", "an SQLite database"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (b"BZh91AY", "a bzip2 archive"),
    (GZIP, "a file compressed many times over"),
];

/// The whole input without its layers of gzip, unless it is of a format that is not read.
pub(crate) fn load(input: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = read_bounded(input, Limit::Bytes.max())?;
    // A browser that downloads a gzipped file sometimes leaves a second layer on it.
    for _ in 0..2 {
        if bytes.starts_with(GZIP) {
            bytes = read_bounded(Members(GzDecoder::new(&bytes[..])), Limit::Bytes.max()).map_err(
                |error| match error {
                    Error::Io(cause) => Error::damaged("gzip stream", cause),
                    other => other,
                },
            )?;
        }
    }
    if let Some((_, format)) = OTHER_FORMATS
        .iter()
        .find(|(magic, _)| bytes.starts_with(magic))
    {
        return Err(Error::Unsupported(format));
    }
    Ok(bytes)
}

/// The members of a gzip stream, one after another. Tapes and some servers pad them to whole blocks.
struct Members<'a>(GzDecoder<&'a [u8]>);

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            if count > 0 {
                return Ok(count);
            }
            let rest = *self.0.get_ref();
            match rest.iter().position(|byte| !b"\0\x1a\r\n ".contains(byte)) {
                Some(next) => self.0 = GzDecoder::new(&rest[next..]),
                None => return Ok(0),
            }
        }
    }
}

/// Reads to the end, but stops as soon as the input or one of its lines is too long.
fn read_bounded(mut input: impl Read, max_bytes: usize) -> Result<Vec<u8>, Error> {
    let mut chunk = vec![0; 1 << 16];
    let mut bytes = Vec::new();
    let (mut line_start, mut feeds, mut returns) = (0, 0, 0);
    loop {
        let fresh = match input.read(&mut chunk) {
            Ok(0) => {
                bytes.shrink_to_fit();
                return Ok(bytes);
            }
            Ok(count) => &chunk[..count],
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(error.into()),
        };
        if bytes.len() + fresh.len() > max_bytes {
            return Err(Error::TooLarge(Limit::Bytes));
        }
        let line_end = bytes.len() + memchr::memchr2(b'\n', b'\r', fresh).unwrap_or(fresh.len());
        if line_end - line_start > Limit::LineBytes.max() && has_lines(&bytes) {
            return Err(Error::TooLarge(Limit::LineBytes));
        }
        // Endless short lines would otherwise be refused only at the limit on bytes.
        feeds += memchr::memchr_iter(b'\n', fresh).count();
        returns += memchr::memchr_iter(b'\r', fresh).count();
        if feeds.max(returns) > Limit::Values.max() && has_lines(&bytes) {
            return Err(Error::TooLarge(Limit::Values));
        }
        if let Some(last) = memchr::memrchr2(b'\n', b'\r', fresh) {
            line_start = bytes.len() + last + 1;
        }
        bytes.make_room(fresh.len())?;
        bytes.extend_from_slice(fresh);
    }
}

pub(crate) fn has_lines(bytes: &[u8]) -> bool {
    ![GZIP, ZIP, XLS, PARQUET]
        .iter()
        .any(|magic| bytes.starts_with(magic))
        && !begins_as_json(bytes)
}

/// Whether the text begins as JSON does, and not as a header such as `[s],[m]`.
pub(crate) fn begins_as_json(bytes: &[u8]) -> bool {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let Some((first, rest)) = bytes.trim_ascii_start().split_first() else {
        return false;
    };
    let rest = rest.trim_ascii_start();
    match (first, rest.first()) {
        (b'{', Some(b'"' | b'}'))
        | (b'[', Some(b'{' | b'[' | b']' | b'"' | b'-' | b'0'..=b'9')) => true,
        (b'[', _) => rest.starts_with(b"null") || rest.starts_with(b"NaN"),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_input_is_refused_at_the_limit() {
        let lines = || std::io::repeat(b'\n');
        assert!(matches!(
            read_bounded(lines(), 100_000),
            Err(Error::TooLarge(Limit::Bytes))
        ));
        assert_eq!(
            read_bounded(lines().take(100_000), 100_000).unwrap().len(),
            100_000
        );
    }
}
