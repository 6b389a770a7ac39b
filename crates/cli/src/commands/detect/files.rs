//! `--plot` and `--report`.

use std::path::Path;

use anyhow::Context;
use charn_report::{Detail, Study};

use crate::output::{self, file::OutputFile};

#[derive(Debug)]
pub struct Files {
    plot: Option<OutputFile>,
    report: Option<OutputFile>,
}

impl Files {
    pub fn check(
        plot: Option<&Path>,
        report: Option<&Path>,
        input: Option<&Path>,
    ) -> anyhow::Result<Self> {
        let check = |flag, path: Option<&Path>, extensions| {
            path.map(|path| OutputFile::check(flag, path, extensions, input))
                .transpose()
        };
        Ok(Self {
            plot: check("--plot", plot, &["svg"])?,
            report: check("--report", report, &["html", "htm"])?,
        })
    }

    /// What a study must keep for these files.
    pub fn detail(&self) -> Option<Detail> {
        match (&self.report, &self.plot) {
            (Some(_), _) => Some(Detail::Report),
            (None, Some(_)) => Some(Detail::Plot),
            (None, None) => None,
        }
    }

    pub fn write(&self, study: &Study) -> anyhow::Result<()> {
        if let Some(file) = &self.plot {
            let svg = study
                .svg()
                .context("--plot has nothing to draw, as no series could be analysed")?;
            let [plotted, reported] = [Detail::Plot, Detail::Report].map(Detail::most_drawn);
            if study.analysed() > plotted {
                output::warn(&format!(
                    "--plot draws only the {plotted} series with the strongest evidence; --report draws {reported}"
                ));
            }
            file.write(|out| out.write_all(svg.as_bytes()))?;
        }
        if let Some(file) = &self.report {
            file.write(|out| out.write_all(study.html().as_bytes()))?;
        }
        Ok(())
    }
}
