//! What Parquet cannot say of a column, and pandas and polars keep in a copy of their Arrow schema.
//!
//! The schema is a FlatBuffer. Arrow's own crates would double the build for these few fields.

use std::collections::HashMap;

use base64::Engine;

pub(super) enum Hint {
    /// Instants, to be shown in this time zone.
    Zone(String),
    /// Elapsed times, in units of so many nanoseconds.
    Duration(i128),
}

/// The hints by the name of their column. The numbers are those of the fields and types in Arrow's `Schema.fbs`.
pub(super) fn hints(encoded: &str) -> Option<HashMap<String, Hint>> {
    const TIMESTAMP: u8 = 10;
    const DURATION: u8 = 18;
    let bytes = base64::engine::general_purpose::STANDARD
        .decode(encoded)
        .ok()?;
    // A length comes first, in newer files after a mark.
    let bytes = bytes.strip_prefix(&[0xff; 4]).unwrap_or(&bytes).get(4..)?;
    let fields = At { bytes, at: 0 }.follow()?.child(2)?.child(1)?;
    let hint = |field: At<'_>| {
        let (name, details) = (field.child(0)?.text()?, field.child(3)?);
        let hint = match field.field(2)?.read()? {
            [TIMESTAMP] => Hint::Zone(details.child(1)?.text()?),
            [DURATION] => {
                let [unit] = details.field(0).and_then(At::read).unwrap_or([1]);
                Hint::Duration(*[1_000_000_000, 1_000_000, 1000, 1].get(usize::from(unit))?)
            }
            _ => return None,
        };
        Some((name, hint))
    };
    let each = (1..=fields.number()?).map_while(|index| fields.ahead(4 * index).follow());
    Some(each.filter_map(hint).collect())
}

/// A place in a FlatBuffer.
#[derive(Clone, Copy)]
struct At<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl At<'_> {
    fn ahead(self, bytes: usize) -> Self {
        Self {
            at: self.at.saturating_add(bytes),
            ..self
        }
    }

    fn read<const N: usize>(self) -> Option<[u8; N]> {
        self.bytes.get(self.at..)?.first_chunk().copied()
    }

    fn number(self) -> Option<usize> {
        Some(u32::from_le_bytes(self.read()?) as usize)
    }

    /// What the offset here points to.
    fn follow(self) -> Option<Self> {
        Some(self.ahead(self.number()?))
    }

    /// A field of the table here, unless it has its default.
    fn field(self, index: usize) -> Option<Self> {
        let back = isize::try_from(i32::from_le_bytes(self.read()?)).ok()?;
        let list = Self {
            at: self.at.checked_add_signed(back.checked_neg()?)?,
            ..self
        };
        let short = |at: usize| Some(usize::from(u16::from_le_bytes(list.ahead(at).read()?)));
        let slot = 4 + 2 * index;
        (slot < short(0)?).then_some(())?;
        short(slot)
            .filter(|&offset| offset > 0)
            .map(|offset| self.ahead(offset))
    }

    fn child(self, index: usize) -> Option<Self> {
        self.field(index)?.follow()
    }

    fn text(self) -> Option<String> {
        let length = self.number().filter(|&length| length <= 1000)?;
        String::from_utf8(self.bytes.get(self.at + 4..)?.get(..length)?.to_vec()).ok()
    }
}
