//! The input in pieces. A thread waits for them, so that neither a silent pipe nor a full one keeps a signal waiting.

use std::cell::Cell;
use std::io::{ErrorKind, Read};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Context;
use charn_table::live::Piece;

const PIECE: usize = 1 << 16;
const IDLE: Duration = Duration::from_millis(50);
const BUSY: Duration = Duration::from_millis(200);

/// Set by SIGINT, SIGTERM and SIGHUP.
static SIGNALLED: AtomicBool = AtomicBool::new(false);

pub struct Pipe {
    pieces: Receiver<Piece>,
    has_ended: Cell<bool>,
    /// When to be idle even if the bytes never pause, so that the first lines do not wait for more.
    next_pause: Cell<Instant>,
}

impl Pipe {
    pub fn new(mut input: Box<dyn Read + Send>) -> anyhow::Result<Self> {
        // A second signal ends a run that cannot go on, as when nobody reads its output.
        let on_signal = || {
            if SIGNALLED.swap(true, Relaxed) {
                std::process::exit(130)
            }
        };
        ctrlc::set_handler(on_signal).context("cannot catch signals")?;
        let (sender, pieces) = mpsc::sync_channel(1);
        let mut bytes = vec![0; PIECE];
        let read = move || loop {
            let piece = match input.read(&mut bytes) {
                Ok(0) => return,
                Ok(count) => Piece::Bytes(bytes[..count].into()),
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => Piece::Failed(error),
            };
            if sender.send(piece).is_err() {
                return;
            }
        };
        thread::Builder::new()
            .spawn(read)
            .context("cannot start a thread")?;
        Ok(Self {
            pieces,
            has_ended: Cell::new(false),
            next_pause: Cell::new(Instant::now() + BUSY),
        })
    }

    pub fn is_stopped(&self) -> bool {
        SIGNALLED.load(Relaxed)
    }

    /// Whether a signal has come after the input was read to its end, so that no piece can tell of it.
    pub fn is_stopped_for_good(&self) -> bool {
        self.has_ended.get() && self.is_stopped()
    }
}

impl Iterator for &Pipe {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        if self.is_stopped() {
            return Some(Piece::Stop);
        }
        if Instant::now() > self.next_pause.get() {
            self.next_pause.set(Instant::now() + BUSY);
            return Some(Piece::Idle);
        }
        match self.pieces.recv_timeout(IDLE) {
            Ok(piece) => Some(piece),
            Err(RecvTimeoutError::Timeout) => Some(Piece::Idle),
            // Ctrl-C ends the writer of a pipe too, perhaps in the middle of a line.
            Err(RecvTimeoutError::Disconnected) if self.is_stopped() => Some(Piece::Stop),
            Err(RecvTimeoutError::Disconnected) => {
                self.has_ended.set(true);
                None
            }
        }
    }
}
