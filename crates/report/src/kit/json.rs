//! JSON with the number of its schema.

use std::io::{self, Write};

use serde::Serialize;

/// It rises only when a field goes or changes its meaning.
const SCHEMA: u32 = 1;

#[derive(Serialize)]
struct Envelope<'a, T> {
    schema: u32,
    #[serde(flatten)]
    body: &'a T,
}

/// Writes `{"schema": 1, ...}` with the fields of `body`. A number that is not finite is `null`.
pub fn write(out: &mut dyn Write, body: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(
        NoControlCodes(out),
        &Envelope {
            schema: SCHEMA,
            body,
        },
    )?;
    writeln!(out)
}

/// The same on one line.
pub fn write_line(out: &mut dyn Write, body: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(
        NoControlCodes(out),
        &Envelope {
            schema: SCHEMA,
            body,
        },
    )?;
    writeln!(out)
}

/// Escapes the control codes above U+007E, which JSON permits in a string and a terminal obeys.
struct NoControlCodes<'a>(&'a mut dyn Write);

impl Write for NoControlCodes<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match str::from_utf8(bytes) {
            Ok(text) if bytes.iter().any(|&byte| byte > b'~') => {
                text.chars().try_for_each(|c| {
                    if c.is_control() {
                        write!(self.0, "\\u{:04x}", u32::from(c))
                    } else {
                        write!(self.0, "{c}")
                    }
                })?
            }
            _ => self.0.write_all(bytes)?,
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
