//! From bytes to delimited text. Sheets and JSON are rewritten with tabs, so that one parser reads all.

mod grid;
mod json;
mod origin;
mod quoting;
mod sheet;

use std::io::Read;

use crate::bytes::{self, ZIP, begins_as_json};
use crate::{Error, Options, encoding};
pub(crate) use origin::Origin;

pub(crate) struct Source {
    pub text: String,
    pub origin: Origin,
    pub sheet: Option<String>,
    pub encoding: Option<&'static str>,
}

impl Source {
    pub(crate) fn load(input: impl Read, options: &Options) -> Result<Self, Error> {
        let encoding = options
            .encoding
            .as_deref()
            .map(encoding::named)
            .transpose()?;
        let bytes = bytes::load(input)?;
        if bytes.starts_with(ZIP) {
            let (name, text) = sheet::to_text(&bytes, options.sheet.as_deref())?;
            return Ok(Self {
                text,
                origin: Origin::Sheet,
                sheet: Some(name),
                encoding: None,
            });
        }
        if options.sheet.is_some() {
            return Err(Error::NotAWorkbook);
        }
        let (mut text, encoding) = encoding::decode(bytes, encoding)?;
        let mut origin = Origin::Text;
        if is_markup(&text) {
            return Err(Error::Unsupported("a web page or an XML document"));
        } else if options.delimiter.is_none() && begins_as_json(json::unwrapped(&text).as_bytes()) {
            (text, origin) = json::to_text(json::unwrapped(&text))?;
        }
        Ok(Self {
            text,
            origin,
            sheet: None,
            encoding,
        })
    }
}

fn is_markup(text: &str) -> bool {
    let start = text.trim_start().as_bytes();
    let begins = |tag: &&str| {
        start
            .get(..tag.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(tag.as_bytes()))
    };
    ["<!doctype", "<html", "<?xml", "<table"].iter().any(begins)
}
