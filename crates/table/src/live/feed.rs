//! The bytes that have arrived and are not yet read.

use std::io::{self, Read};

use crate::Limit;

/// What a host has got from its input. The input ends where the pieces do.
pub enum Piece {
    /// The next bytes.
    Bytes(Vec<u8>),
    /// Nothing has come for a while.
    Idle,
    /// The input is to be left, perhaps in the middle of a line.
    Stop,
    /// The input has failed.
    Failed(io::Error),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrival {
    Bytes,
    Idle,
    End,
}

pub(super) struct Feed<P> {
    pieces: P,
    bytes: Vec<u8>,
    /// How many of them [`Read`] has given.
    given: usize,
    has_ended: bool,
    was_stopped: bool,
    /// Whether a last line without its end may be half written.
    may_grow: bool,
}

impl<P: Iterator<Item = Piece>> Feed<P> {
    pub(super) fn new(pieces: P, may_grow: bool) -> Self {
        Self {
            pieces,
            bytes: Vec::new(),
            given: 0,
            has_ended: false,
            was_stopped: false,
            may_grow,
        }
    }

    /// Waits for the next piece.
    pub(super) fn gather(&mut self) -> io::Result<Arrival> {
        match (!self.has_ended).then(|| self.pieces.next()).flatten() {
            Some(Piece::Bytes(bytes)) => self.bytes.extend(bytes),
            Some(Piece::Idle) => return Ok(Arrival::Idle),
            Some(Piece::Failed(error)) => return Err(error),
            Some(Piece::Stop) => (self.has_ended, self.was_stopped) = (true, true),
            None => self.has_ended = true,
        }
        Ok(if self.has_ended {
            Arrival::End
        } else {
            Arrival::Bytes
        })
    }

    pub(super) fn has_ended(&self) -> bool {
        self.has_ended
    }

    pub(super) fn was_stopped(&self) -> bool {
        self.was_stopped
    }

    /// Whether it holds more than any line may.
    pub(super) fn is_full(&self) -> bool {
        self.bytes.len() > Limit::LineBytes.max()
    }

    pub(super) fn lines(&self) -> usize {
        memchr::memchr_iter(b'\n', &self.bytes).count()
    }

    /// The lines that are complete.
    pub(super) fn complete(&self) -> &[u8] {
        match self.has_ended && !self.was_stopped && !self.may_grow {
            true => &self.bytes,
            false => &self.bytes[..memchr::memrchr(b'\n', &self.bytes).map_or(0, |last| last + 1)],
        }
    }

    pub(super) fn ends_within_a_line(&self) -> bool {
        !self.was_stopped && !self.bytes[self.complete().len()..].trim_ascii().is_empty()
    }

    /// Drops the complete lines. Returns whether what is left is too long for one, and so has been dropped too.
    pub(super) fn advance(&mut self) -> bool {
        self.bytes.drain(..self.complete().len());
        let is_endless = self.is_full();
        if is_endless {
            self.bytes.clear();
        }
        is_endless
    }
}

impl<P: Iterator<Item = Piece>> Read for Feed<P> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.given == self.bytes.len() && !self.has_ended {
            (self.bytes, self.given) = (Vec::new(), 0);
            self.gather()?;
        }
        let count = (&self.bytes[self.given..]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}
