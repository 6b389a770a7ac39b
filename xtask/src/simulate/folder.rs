//! The output folder.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use super::{Experiment, findings::Record, plot, report};

const REPORT: &str = "report.md";

pub struct Folder(PathBuf);

impl Folder {
    /// Checks that the folder can be written, and that `experiments` would replace nothing there
    /// but their own earlier results.
    pub fn open(path: &Path, experiments: &[Experiment]) -> Result<Self> {
        let advice = || {
            format!(
                "cannot write to {}; choose another folder with --out",
                path.display()
            )
        };
        fs::create_dir_all(path).with_context(advice)?;
        tempfile::tempfile_in(path).with_context(advice)?;
        let folder = Self(path.to_owned());
        let vacant = |file: PathBuf, ours: bool| {
            ensure!(
                ours || !file.exists(),
                "{} is not a result of this command; move it, or choose another folder with --out",
                file.display()
            );
            Ok(())
        };
        let report = fs::read_to_string(folder.report());
        vacant(
            folder.report(),
            report.is_ok_and(|text| text.starts_with(report::HEADING)),
        )?;
        for &experiment in experiments {
            let ours = folder.read(experiment).is_some();
            vacant(path.join(format!("{experiment}.json")), ours)?;
            for entry in fs::read_dir(path).with_context(advice)? {
                let name = entry?.file_name().to_string_lossy().into_owned();
                if name.starts_with(&experiment.to_string()) && name.ends_with(".svg") {
                    vacant(path.join(name), ours)?;
                }
            }
        }
        Ok(folder)
    }

    pub fn report(&self) -> PathBuf {
        self.0.join(REPORT)
    }

    /// Writes an experiment's files, then a report on every experiment that the folder holds.
    pub fn save(&self, record: &Record) -> Result<()> {
        self.write(
            &format!("{}.json", record.experiment),
            &(serde_json::to_string(record)? + "\n"),
        )?;
        for figure in &record.findings.figures {
            self.write(&format!("{}.svg", figure.name), &plot::svg(figure))?;
        }
        let all = Experiment::value_variants().iter();
        let records: Vec<Record> = all
            .filter_map(|&experiment| self.read(experiment))
            .collect();
        self.write(REPORT, &report::markdown(&records))
    }

    fn read(&self, experiment: Experiment) -> Option<Record> {
        serde_json::from_slice(&fs::read(self.0.join(format!("{experiment}.json"))).ok()?).ok()
    }

    /// Replaces a file in one step, so that an interruption leaves no half of one.
    fn write(&self, name: &str, text: &str) -> Result<()> {
        let (partial, path) = (self.0.join(format!(".{name}.partial")), self.0.join(name));
        let written = fs::write(&partial, text).and_then(|()| fs::rename(&partial, &path));
        written.with_context(|| format!("cannot write {}", path.display()))
    }
}
