//! Growing a large buffer without aborting if memory runs out.

use crate::Error;

pub(crate) trait Room {
    /// Makes room for `more` items.
    fn make_room(&mut self, more: usize) -> Result<(), Error>;
}

/// A large buffer grows by a quarter: doubling would ask for memory that is never used.
fn growth(len: usize, more: usize) -> usize {
    more.max(if len < 1 << 24 { len } else { len / 4 })
}

impl<T> Room for Vec<T> {
    #[inline]
    fn make_room(&mut self, more: usize) -> Result<(), Error> {
        if self.capacity() - self.len() < more {
            self.try_reserve_exact(growth(self.len(), more))
                .map_err(|_| Error::OutOfMemory)?;
        }
        Ok(())
    }
}

impl Room for String {
    #[inline]
    fn make_room(&mut self, more: usize) -> Result<(), Error> {
        if self.capacity() - self.len() < more {
            self.try_reserve_exact(growth(self.len(), more))
                .map_err(|_| Error::OutOfMemory)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn more_than_any_machine_has_is_an_error() {
        assert!(matches!(
            vec![0_u8].make_room(1 << 60),
            Err(Error::OutOfMemory)
        ));
    }
}
