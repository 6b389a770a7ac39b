//! `--plot` and `--report`.

use std::path::Path;

use super::{plot, report};
use crate::commands::detect::analysis::Wanted;
use crate::commands::detect::finding::{Study, strongest};
use crate::input::Input;
use crate::output::{self, file::OutputFile};

/// A taller picture than this many plots is of no use.
const MOST_PLOTS: usize = 20;
/// This many plots keep a report to a few megabytes.
const MOST_SECTIONS: usize = 100;

#[derive(Debug)]
pub struct Files {
    plot: Option<OutputFile>,
    report: Option<OutputFile>,
}

impl Files {
    pub fn check(
        plot: Option<&Path>,
        report: Option<&Path>,
        input: &Input,
    ) -> anyhow::Result<Self> {
        let check = |flag, path: Option<&Path>, extensions| {
            path.map(|path| OutputFile::check(flag, path, extensions, input.path.as_deref()))
                .transpose()
        };
        Ok(Self {
            plot: check("--plot", plot, &["svg"])?,
            report: check("--report", report, &["html", "htm"])?,
        })
    }

    pub fn wanted(&self) -> Wanted {
        let pictures = match (&self.report, &self.plot) {
            (Some(_), _) => MOST_SECTIONS,
            (None, Some(_)) => MOST_PLOTS,
            (None, None) => 0,
        };
        Wanted {
            pictures,
            checks: self.report.is_some(),
        }
    }

    pub fn write(&self, study: &Study<'_>) -> anyhow::Result<()> {
        if let Some(file) = &self.plot {
            let chosen = Vec::from_iter(
                strongest(&study.findings, MOST_PLOTS)
                    .into_iter()
                    .map(|at| &study.findings[at]),
            );
            anyhow::ensure!(
                !chosen.is_empty(),
                "--plot has nothing to draw, as no series could be analysed"
            );
            if study
                .findings
                .iter()
                .filter(|finding| !finding.failed())
                .count()
                > MOST_PLOTS
            {
                output::warn(&format!(
                    "--plot draws only the {MOST_PLOTS} series with the strongest evidence; --report draws {MOST_SECTIONS}"
                ));
            }
            file.write(|out| out.write_all(plot::svg(study, &chosen, true).as_bytes()))?;
        }
        self.report
            .as_ref()
            .map_or(Ok(()), |file| file.write(|out| report::write(out, study)))
    }
}
