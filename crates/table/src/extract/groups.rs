//! The groups of a long table, and which of them are wanted.

use indexmap::IndexSet;

use crate::{Error, Limit};

pub(super) struct Groups<'a> {
    /// All are wanted if there are none.
    only: &'a [String],
    pub kept: IndexSet<String>,
    passed_over: IndexSet<String>,
    latest: Option<usize>,
}

/// A name also chooses those that go on after a colon, as `Chad` does `Chad: GDP`.
pub(crate) fn chooses(wanted: &str, name: &str) -> bool {
    let (wanted, name) = (wanted.to_lowercase(), name.to_lowercase());
    name.strip_prefix(&wanted)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(": "))
}

impl<'a> Groups<'a> {
    pub(super) fn new(only: &'a [String]) -> Self {
        Self {
            only,
            kept: IndexSet::new(),
            passed_over: IndexSet::new(),
            latest: None,
        }
    }

    /// The number of the group, unless it is not wanted. Each group makes so many `series`.
    pub(super) fn number(&mut self, name: &str, series: usize) -> Result<Option<u32>, Error> {
        let known = self
            .latest
            .filter(|&group| self.kept[group] == name)
            .or_else(|| self.kept.get_index_of(name));
        self.latest = match known {
            Some(group) => Some(group),
            None if self.passed_over.contains(name) => None,
            None if self.only.is_empty()
                || self.only.iter().any(|wanted| chooses(wanted, name)) =>
            {
                Limit::Series.check((self.kept.len() + 1) * series)?;
                Some(self.kept.insert_full(name.into()).0)
            }
            None => {
                if self.passed_over.len() < Limit::Series.max() {
                    self.passed_over.insert(name.into());
                }
                None
            }
        };
        Ok(self.latest.map(|group| group as u32))
    }

    /// The names of the groups that were kept, if every wanted one was found.
    pub(super) fn finish(self) -> Result<IndexSet<String>, Error> {
        match self
            .only
            .iter()
            .find(|wanted| !self.kept.iter().any(|name| chooses(wanted, name)))
        {
            Some(name) => Err(Error::UnknownGroup {
                name: name.clone(),
                groups: self.kept.into_iter().chain(self.passed_over).collect(),
            }),
            None => Ok(self.kept),
        }
    }
}
