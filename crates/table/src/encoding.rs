//! From bytes to Unicode.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::room::Room;
use crate::{Error, Limit, Place};

pub(crate) fn named(name: &str) -> Result<&'static Encoding, Error> {
    let label = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
    label(name)
        .or_else(|| label(&name.replace(['-', '_'], "")))
        .ok_or_else(|| Error::UnknownEncoding(name.into()))
}

/// The text, and its encoding unless that is UTF-8. Unmarked bytes that are not Unicode are taken as
/// Windows-1252: digits and separators are the same in other code pages, so only names can suffer.
pub(crate) fn decode(
    mut bytes: Vec<u8>,
    given: Option<&'static Encoding>,
) -> Result<(String, Option<&'static str>), Error> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, mark)| {
        bytes.drain(..mark);
        encoding
    });
    let known = marked.or(given).or_else(|| unmarked_utf16(&bytes));
    let (mut text, encoding) = match known {
        Some(encoding) if encoding != UTF_8 => (convert(&bytes, encoding)?, encoding),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, UTF_8),
            Err(_) if known.is_some() => return Err(Error::WrongEncoding(UTF_8.name())),
            Err(invalid) => (convert(invalid.as_bytes(), WINDOWS_1252)?, WINDOWS_1252),
        },
    };
    // DOS ends a file with Ctrl-Z, and data loggers pad it with zeros.
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    if let Some(zero) = memchr::memchr(0, text.as_bytes()) {
        let line = text[..zero].matches('\n').count() + 1;
        return Err(Error::Binary(Place::Line(line)));
    }

    Ok((text, (encoding != UTF_8).then(|| encoding.name())))
}

fn convert(bytes: &[u8], encoding: &'static Encoding) -> Result<String, Error> {
    const PIECE: usize = 1 << 16;
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut rest) = (String::new(), bytes);
    let mut piece = String::with_capacity(PIECE);
    loop {
        piece.clear();
        let (state, read) = decoder.decode_to_string_without_replacement(rest, &mut piece, true);
        rest = &rest[read..];
        Limit::Bytes.check(text.len() + piece.len())?;
        text.make_room(piece.len())?;
        text.push_str(&piece);
        match state {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => return Err(Error::WrongEncoding(encoding.name())),
        }
    }
}

/// In UTF-16, every other byte of a table of numbers is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(500);
    let mostly = |zero: usize| {
        2 * pairs()
            .filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0)
            .count()
            > pairs().count()
    };
    [UTF_16BE, UTF_16LE]
        .into_iter()
        .enumerate()
        .find_map(|(zero, encoding)| mostly(zero).then_some(encoding))
}
