//! `--state FILE`. Every later release must open what this one writes: `tests/monitor/state-1.json` holds it to that.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, anyhow, bail, ensure};
use charn_report::watch::{Settings, Watch};
use charn_report::{Direction, ShiftSize};
use charn_table::live::Layout;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::seen::Seen;
use crate::failure::usage;
use crate::output::file::OutputFile;

const FORMAT: &str = "charn monitor state";
const VERSION: u64 = 1;
const AFRESH: &str = "name another file to start afresh";

#[derive(Serialize, Deserialize)]
pub struct State {
    format: String,
    version: u64,
    pub options: Settings,
    /// The columns of values, and that of the groups.
    pub columns: Vec<String>,
    pub by: Option<String>,
    pub layout: Option<Layout>,
    pub series: IndexMap<String, Watched>,
}

#[derive(Serialize, Deserialize)]
pub struct Watched {
    pub seen: Seen,
    pub watch: Watch,
}

/// The fields that every version has.
#[derive(Deserialize)]
struct Envelope {
    format: Option<String>,
    version: Option<u64>,
}

impl State {
    pub fn new(options: Settings) -> Self {
        Self {
            format: FORMAT.into(),
            version: VERSION,
            options,
            columns: Vec::new(),
            by: None,
            layout: None,
            series: IndexMap::new(),
        }
    }

    /// The reader's `options`, with what the earlier runs have found.
    pub fn settle(&self, options: charn_table::Options) -> charn_table::Options {
        self.layout.iter().fold(options, |options, layout| {
            layout.settle(&self.columns, options)
        })
    }
}

/// A state file that no other run is using.
pub struct StateFile {
    pub name: String,
    file: OutputFile,
    /// Each save puts a new file in the state's place, so the lock is on one beside it. The system frees it
    /// however the run ends.
    _lock: File,
}

impl StateFile {
    pub fn lock(path: &Path, input: Option<&Path>) -> anyhow::Result<Self> {
        let (name, file) = (
            format!("--state {}", path.display()),
            OutputFile::check("--state", path, &[], input)?,
        );
        let beside = file.path().with_added_extension("lock");
        let lock = File::options()
            .create(true)
            .append(true)
            .open(&beside)
            .with_context(|| format!("cannot open {}", beside.display()))?;
        match lock.try_lock() {
            Ok(()) => Ok(Self {
                name,
                file,
                _lock: lock,
            }),
            Err(TryLockError::WouldBlock) => {
                bail!("{name} is in use by another run; wait for it to end, or name another file")
            }
            Err(TryLockError::Error(error)) => {
                bail!("{name} cannot be locked ({error}); keep it on a local disk")
            }
        }
    }

    /// The state, if there is one. It must have been saved with the same `settings`.
    pub fn load(&self, settings: &Settings) -> anyhow::Result<Option<State>> {
        let name = &self.name;
        let bytes = match fs::read(self.file.path()) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            other => other.with_context(|| format!("{name} could not be read"))?,
        };
        let damaged = |error: serde_json::Error| {
            anyhow!(
                "{name} is damaged, or is not a monitor's state ({error}); restore it, or {AFRESH}"
            )
        };
        let envelope: Envelope = serde_json::from_slice(&bytes).map_err(damaged)?;
        ensure!(
            envelope.format.as_deref() == Some(FORMAT),
            "{name} is not a monitor's state; {AFRESH}"
        );
        if let Some(version) = envelope.version.filter(|&version| version != VERSION) {
            let remedy = if version > VERSION {
                "a newer charn wrote it, so upgrade"
            } else {
                "restore it"
            };
            bail!(
                "{name} has version {version}, and this charn reads version {VERSION}; {remedy}, or {AFRESH}"
            );
        }
        ensure!(
            is_intact(bytes.trim_ascii_end()),
            "{name} is damaged, or was edited (its checksum is wrong); restore it, or {AFRESH}"
        );
        let state: State = serde_json::from_slice(&bytes).map_err(damaged)?;
        if state.options != *settings {
            return Err(usage(format!(
                "{name} was saved with other options; give {}, or {AFRESH}",
                flags(&state.options)
            )));
        }
        Ok(Some(state))
    }

    pub fn save(&self, state: &State) -> anyhow::Result<()> {
        let mut body = serde_json::to_vec(state)?;
        body.pop();
        self.file.write(|out| {
            out.write_all(&body)
                .and_then(|()| writeln!(out, "{}", ending(&body)))
        })
    }

    pub fn of_other_series(&self, reason: impl std::fmt::Display) -> anyhow::Error {
        anyhow!(
            "{} is of other series than the input: {reason}; give it the same series, or {AFRESH}",
            self.name
        )
    }
}

/// The last field, which is the CRC-32 of all bytes before it, and the closing brace.
fn ending(body: &[u8]) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(body);
    format!(r#","checksum":"{:08x}"}}"#, crc.sum())
}

fn is_intact(bytes: &[u8]) -> bool {
    let (body, last) = bytes.split_at(bytes.len().saturating_sub(ending(&[]).len()));
    last == ending(body).as_bytes()
}

fn flags(settings: &Settings) -> String {
    let Settings {
        alpha,
        history,
        horizon,
        ..
    } = settings;
    let size = match settings.min_shift {
        Some(ShiftSize::Units(size)) => format!(" --min-shift {size}"),
        Some(ShiftSize::Share(share)) => {
            format!(" --min-shift {}", charn_report::kit::number::percent(share))
        }
        _ => String::new(),
    };
    let direction = settings.direction.map_or("", |way| {
        if way == Direction::Up {
            " --direction up"
        } else {
            " --direction down"
        }
    });
    format!("exactly --alpha {alpha} --history {history} --horizon {horizon}{size}{direction}")
}
