//! Runs the peers, each on one thread and timed from within its own process.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, anyhow};
use serde::{Deserialize, de::DeserializeOwned};

use super::command::output;

const PACKAGES: [&str; 7] = [
    "changepoint-online==1.2.1",
    "river==0.27.0",
    "Rbeast==0.1.25",
    "ruptures==1.1.10",
    "skchange==0.18.0",
    "fastcpd==1.3.1",
    "numba",
];
const THREAD_LIMITS: [&str; 3] = [
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "NUMBA_NUM_THREADS",
];

#[derive(Clone, Deserialize)]
pub struct Timing {
    pub seconds: f64,
    pub changes: Vec<usize>,
}

pub struct Peers {
    /// The environment's interpreter, or why there is none.
    python: Result<PathBuf, String>,
    data: PathBuf,
}

impl Peers {
    pub fn install(scratch: &Path) -> Self {
        Self::with_packages(scratch, &PACKAGES)
    }

    /// An environment that has these `packages`.
    pub fn with_packages(scratch: &Path, packages: &[&str]) -> Self {
        eprintln!("Installing Python packages in {}", scratch.display());
        let environment = scratch.join("python");
        let python = environment.join(if cfg!(windows) {
            "Scripts/python.exe"
        } else {
            "bin/python"
        });
        let created = output(
            Command::new("python3")
                .args(["-m", "venv"])
                .arg(&environment),
        );
        // One package that will not install must not stop the others.
        for package in packages.iter().filter(|_| created.is_ok()) {
            if let Err(error) =
                output(Command::new(&python).args(["-m", "pip", "install", "--quiet", package]))
            {
                eprintln!("{package} could not be installed: {error}");
            }
        }
        Self {
            python: created.map(|_| python).map_err(|error| error.to_string()),
            data: scratch.join("series.f64"),
        }
    }

    fn run(&self, command: &mut Command, values: &[f64]) -> Result<String> {
        std::fs::write(
            &self.data,
            values
                .iter()
                .flat_map(|value| value.to_le_bytes())
                .collect::<Vec<u8>>(),
        )?;
        output(
            command
                .envs(THREAD_LIMITS.map(|name| (name, "1")))
                .arg(&self.data),
        )
    }

    /// Builds the Python package from this checkout, and installs it with these extras.
    pub fn install_charn(&self, extras: &str) -> Result<()> {
        let package = format!("{}/..[{extras}]", env!("CARGO_MANIFEST_DIR"));
        output(
            self.interpreter()?
                .args(["-m", "pip", "install", "--quiet", &package]),
        )
        .map(drop)
    }

    fn interpreter(&self) -> Result<Command> {
        self.python
            .as_ref()
            .map(Command::new)
            .map_err(|reason| anyhow!("no Python environment: {reason}"))
    }

    /// What a `script` prints as JSON, given these `arguments` and then a file of the `values`.
    pub fn script<T: DeserializeOwned>(
        &self,
        script: &str,
        arguments: &[&str],
        values: &[f64],
    ) -> Result<T> {
        Ok(serde_json::from_str(&self.run(
            self.interpreter()?.args(["-c", script]).args(arguments),
            values,
        )?)?)
    }

    /// The best time of a peer that `peers.py` knows.
    pub fn python(&self, peer: &str, values: &[f64]) -> Result<Timing> {
        self.script(include_str!("peers.py"), &[peer], values)
    }

    /// The mean time of strucchange's OLS-CUSUM test with HAC errors, for series of length `n`.
    pub fn strucchange(&self, series: &[Vec<f64>]) -> Result<Timing> {
        let script = self.data.with_file_name("strucchange.R");
        std::fs::write(&script, include_str!("strucchange.R"))?;
        let mut command = Command::new("Rscript");
        let printed = self.run(
            command.arg(script).arg(series[0].len().to_string()),
            &series.concat(),
        );
        let seconds = printed
            .context("install Debian's r-cran-strucchange and r-cran-sandwich")?
            .trim()
            .parse()?;
        Ok(Timing {
            seconds,
            changes: Vec::new(),
        })
    }
}
