//! JSON values as slices of the input. Numbers keep their digits, and no tree or list is ever built.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::room::Room;
use crate::{Error, Limit};

/// One or more values that are known to be valid.
pub(super) struct Document<'a> {
    text: Cow<'a, str>,
    pub is_single: bool,
}

impl<'a> Document<'a> {
    pub(super) fn check(json: &'a str) -> Result<Self, Error> {
        let text = scan(json)?;
        let mut count = 0;
        for value in Deserializer::from_str(&text).into_iter::<IgnoredAny>() {
            value.map_err(|cause| Error::damaged("JSON", cause))?;
            count += 1;
            Limit::Values.check(count)?;
        }
        Ok(Self {
            text,
            is_single: count == 1,
        })
    }

    pub(super) fn values(&self) -> Values<'_> {
        Values(&self.text)
    }

    pub(super) fn whole(&self) -> Json<'_> {
        Json(self.text.trim_ascii())
    }
}

/// Counts the values, and quotes `NaN` and `Infinity`, which Python writes bare and JSON does not allow.
fn scan(json: &str) -> Result<Cow<'_, str>, Error> {
    let (mut fixed, mut copied, mut commas) = (String::new(), 0, 0);
    let (mut in_string, mut escaped) = (false, false);
    for (at, byte) in json.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b',' if !in_string => {
                commas += 1;
                Limit::Values.check(commas)?;
            }
            b'N' | b'I' | b'-' if !in_string && at >= copied => {
                if let Some(word) = ["NaN", "Infinity", "-Infinity"]
                    .into_iter()
                    .find(|word| json[at..].starts_with(word))
                {
                    fixed.make_room(json.len() - copied + 2)?;
                    fixed.extend([&json[copied..at], "\"", word, "\""]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    Ok(if copied == 0 {
        json.into()
    } else {
        (fixed + &json[copied..]).into()
    })
}

#[derive(Clone, Copy)]
pub(super) struct Json<'a>(&'a str);

/// The values in a stretch of valid JSON, in turn.
#[derive(Clone)]
pub(super) struct Values<'a>(&'a str);

impl<'a> Iterator for Values<'a> {
    type Item = Json<'a>;

    fn next(&mut self) -> Option<Json<'a>> {
        let start = self
            .0
            .bytes()
            .position(|byte| !matches!(byte, b',' | b':' | ..=b' '))?;
        let rest = &self.0[start..];
        let length = <&RawValue>::deserialize(&mut Deserializer::from_str(rest))
            .ok()?
            .get()
            .len();
        self.0 = &rest[length..];
        Some(Json(&rest[..length]))
    }
}

impl<'a> Json<'a> {
    pub(super) const NULL: Self = Self("null");

    /// In bytes.
    pub(super) fn size(self) -> usize {
        self.0.len()
    }

    pub(super) fn is_array(self) -> bool {
        self.0.starts_with('[')
    }

    pub(super) fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub(super) fn is_nested(self) -> bool {
        self.is_array() || self.is_object()
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self.0.as_bytes(), [b'-' | b'0'..=b'9', ..])
    }

    /// What a string holds; anything else as it is written.
    pub(super) fn text(self) -> Cow<'a, str> {
        match self
            .0
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            Some(inner) if inner.contains('\\') => {
                serde_json::from_str(self.0).map_or(inner.into(), Cow::Owned)
            }
            inner => inner.unwrap_or(self.0).into(),
        }
    }

    /// None unless it is an array.
    pub(super) fn items(self) -> Values<'a> {
        Values(if self.is_array() {
            &self.0[1..self.0.len() - 1]
        } else {
            ""
        })
    }

    /// None unless it is an object. A key that is repeated comes each time.
    pub(super) fn entries(self) -> impl Iterator<Item = (Cow<'a, str>, Json<'a>)> + Clone {
        let mut values = Values(if self.is_object() {
            &self.0[1..self.0.len() - 1]
        } else {
            ""
        });
        std::iter::from_fn(move || Some((values.next()?.text(), values.next()?)))
    }

    pub(super) fn get(self, key: &str) -> Option<Self> {
        self.entries()
            .find(|(own, _)| own == key)
            .map(|(_, value)| value)
    }
}

/// The entries of an object that is small enough to be a wrapper or a set of columns.
pub(super) struct Fields<'a>(pub Vec<(Cow<'a, str>, Json<'a>)>);

impl<'a> Fields<'a> {
    /// None if they are more than a table has columns.
    pub(super) fn of(object: Json<'a>) -> Option<Self> {
        let entries = Vec::from_iter(object.entries().take(Limit::Columns.max() + 1));
        (entries.len() <= Limit::Columns.max()).then_some(Self(entries))
    }

    pub(super) fn get(&self, key: &str) -> Option<Json<'a>> {
        self.0
            .iter()
            .find(|(own, _)| own == key)
            .map(|(_, value)| *value)
    }
}
