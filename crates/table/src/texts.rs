//! Many short strings in one buffer.

use crate::room::Room;
use crate::{Error, Limit};

#[derive(Debug, Default)]
pub(crate) struct Texts {
    text: String,
    /// The limit on bytes lets these be 32 bits wide.
    ends: Vec<u32>,
}

impl Texts {
    pub(crate) fn push(&mut self, text: &str) -> Result<(), Error> {
        Limit::Bytes.check(self.text.len() + text.len())?;
        self.text.make_room(text.len())?;
        self.ends.make_room(1)?;
        self.append(text);
        Ok(())
    }

    fn append(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)?;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.text.get(start as usize..end as usize)
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.get(index).unwrap_or_default())
    }

    /// The strings at these distinct indices.
    pub(crate) fn pick(&self, indices: &[u32]) -> Self {
        let mut picked = Self::default();
        indices
            .iter()
            .filter_map(|&index| self.get(index as usize))
            .for_each(|text| picked.append(text));
        picked
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.text.shrink_to_fit();
        self.ends.shrink_to_fit();
    }
}
