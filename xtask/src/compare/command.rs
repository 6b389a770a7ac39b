//! The `charn` command, as users run it.

use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

pub struct Charn(PathBuf);

/// What `command` printed, or the last line of its complaint as an error.
pub fn output(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command
        .output()
        .with_context(|| format!("{name} could not be started"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(
        output.status.success(),
        "{}",
        complaint
            .lines()
            .last()
            .unwrap_or("it failed without a message")
    );
    Ok(String::from_utf8(output.stdout)?)
}

impl Charn {
    pub fn build() -> Result<Self> {
        let arguments = [
            "build",
            "--release",
            "--package",
            "charn-cli",
            "--message-format",
            "json",
        ];
        let messages = output(
            Command::new(env!("CARGO"))
                .args(arguments)
                .stderr(Stdio::inherit()),
        )?;
        let executable = |line: &str| {
            Some(PathBuf::from(
                serde_json::from_str::<Value>(line).ok()?["executable"].as_str()?,
            ))
        };
        messages
            .lines()
            .rev()
            .find_map(executable)
            .map(Self)
            .context("cargo built no charn command")
    }

    pub fn monitor(&self, file: &Path) -> Command {
        let mut command = Command::new(&self.0);
        command.arg("monitor").arg(file);
        command
    }

    pub fn command(&self, file: &Path, threads: usize) -> Command {
        let mut command = Command::new(&self.0);
        command.arg("detect").arg(file).args([
            "--all-columns",
            "--format",
            "json",
            "--threads",
            &threads.to_string(),
        ]);
        command
    }

    /// The changes of the file's first series.
    pub fn detect(&self, file: &Path, threads: usize) -> Result<Vec<usize>> {
        let report: Value = serde_json::from_str(&output(&mut self.command(file, threads))?)?;
        let changes = report["series"][0]["changes"]
            .as_array()
            .context("the report has no changes")?;
        Ok(changes
            .iter()
            .filter_map(|change| change["index"].as_u64())
            .map(|index| index as usize)
            .collect())
    }
}

/// The peak resident memory in bytes, where Linux's `/proc` tells it.
pub fn peak_memory(mut command: Command) -> Result<Option<u64>> {
    let (mut child, mut peak) = (command.stdout(Stdio::null()).spawn()?, None);
    loop {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let field = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?
                .split_whitespace()
                .next()?
                .parse::<u64>()
                .ok()
        });
        peak = peak.max(field.map(|kibibytes| kibibytes * 1024));
        if let Some(status) = child.try_wait()? {
            ensure!(status.success(), "{command:?} failed");
            return Ok(peak);
        }
        std::thread::sleep(Duration::from_millis(2));
    }
}
