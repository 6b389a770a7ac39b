//! From options and series to a study.

mod comparison;
mod detector;
mod draw;
mod places;
mod settings;

use charn_changepoint::vocabulary::Vocabulary;
use charn_table::Series;

use crate::adjust::{benjamini_hochberg, holm};
use crate::error::{Error, ErrorKind};
use crate::filter::filtered;
use crate::finding::{Finding, strongest};
use crate::host::{Progress, Quiet, Runner, Wording};
use crate::input::Input;
use crate::options::{Detail, Options};
use crate::place::own_label;
use crate::study::Study;
use crate::warning::Warning;

/// Options that agree with each other, ready for any number of inputs. The default needs no tuning.
#[derive(Clone, Debug)]
pub struct Analysis {
    options: Options,
    /// The detector's options, all but those that depend on a series' labels.
    detector: charn_changepoint::Options,
    wording: Wording,
}

impl Default for Analysis {
    fn default() -> Self {
        Self {
            options: Options::default(),
            detector: charn_changepoint::Options::default(),
            wording: Wording::RUST,
        }
    }
}

impl Analysis {
    /// The analysis with these options.
    ///
    /// # Errors
    ///
    /// No series could satisfy the options: one is outside its range, contradicts another, or is of
    /// no use to the method.
    pub fn new(options: Options) -> Result<Self, Error> {
        Self::worded(options, Wording::RUST)
    }

    /// As [`new`](Self::new), with messages in a host's own words.
    #[doc(hidden)]
    pub fn worded(options: Options, wording: Wording) -> Result<Self, Error> {
        Ok(Self {
            detector: settings::for_detector(&options, &Vocabulary::new(wording.spelling))?,
            options,
            wording,
        })
    }

    /// Analyses every series, on rayon's current thread pool. The result does not depend on the pool.
    ///
    /// # Errors
    ///
    /// The input has one series, and it cannot be analysed; or the options suit none of its series.
    /// Otherwise a series that fails has a [`Finding::error`], and stops nothing.
    pub fn run(&self, input: &Input, detail: Detail) -> Result<Study, Error> {
        self.run_on(&Quiet, input, detail)
    }

    /// As [`run`](Self::run), on a host's own runner.
    #[doc(hidden)]
    pub fn run_on(
        &self,
        runner: &(impl Runner + Sync),
        input: &Input,
        detail: Detail,
    ) -> Result<Study, Error> {
        let mut findings = self.findings(runner, input.series(), detail)?;
        let warnings = self.table_warnings(input.warnings());
        for (finding, series) in findings.iter_mut().zip(input.series()) {
            finding
                .warnings
                .splice(..0, self.table_warnings(series.warnings()));
            finding.warnings.extend_from_slice(&warnings);
        }
        allow_for_their_number(&mut findings);
        let options = &self.options;
        Ok(Study {
            method: options.method,
            rule: options
                .method
                .is_none()
                .then_some(options.rule.unwrap_or_default()),
            alpha: options.false_alarm_rate(),
            forced: options.changes.is_some(),
            names_kinds: !options.look_for.is_empty(),
            shows_all: options.all_changes,
            source: input.source.clone(),
            summary: input.summary().into(),
            warnings,
            findings,
        })
    }

    /// The names of the columns of its CSV.
    #[doc(hidden)]
    pub fn columns(&self) -> Vec<&'static str> {
        crate::show::csv::columns(!self.options.look_for.is_empty())
    }

    fn findings(
        &self,
        runner: &(impl Runner + Sync),
        all: &[Series],
        detail: Detail,
    ) -> Result<Vec<Finding>, Error> {
        let first = if all.len() <= detail.most_drawn() {
            detail
        } else {
            Detail::Numbers
        };
        let results = runner.each(all, |series| self.analyse(series, first, runner.progress()));
        let is_misfit = |result: &Result<_, Error>| {
            result
                .as_ref()
                .is_err_and(|error| error.kind() == ErrorKind::Options)
        };
        if let Some(Err(error)) = results.first()
            && (all.len() == 1 || results.iter().all(is_misfit))
        {
            return Err(error.clone());
        }
        let failed = |series, error| Finding {
            error: Some(error),
            ..Finding::new(series)
        };
        let pairs = results.into_iter().zip(all);
        let mut findings: Vec<_> = pairs
            .map(|(result, series)| result.unwrap_or_else(|error| failed(series, error)))
            .collect();
        if first != detail {
            // Which series to draw is known only now. A second run of a few costs less than pictures of all.
            let chosen = strongest(&findings, detail.most_drawn());
            let again = runner.each(&chosen, |&at| {
                self.analyse(&all[at], detail, runner.progress())
            });
            for (at, finding) in chosen.into_iter().zip(again) {
                findings[at] = finding?;
            }
        }
        Ok(findings)
    }

    fn analyse(
        &self,
        series: &Series,
        detail: Detail,
        progress: Progress,
    ) -> Result<Finding, Error> {
        if progress.is_stopped() {
            return Err(Error::data(charn_changepoint::Error::Stopped.to_string()));
        }
        let values = series
            .values()
            .map_err(|error| Error::data((self.wording.table_error)(error)))?;
        let label = |row| own_label(series.labels(), row);
        let words = Vocabulary::labelled(self.wording.spelling, &label);
        let mut finding = match self.options.method {
            None => detector::analyse(
                &self.options,
                self.detector.clone().progress(progress),
                series,
                values,
                detail,
                &words,
            ),
            Some(method) => comparison::analyse(method, &self.options, series, values, detail),
        }?;
        finding.missing = Some(values.iter().filter(|value| value.is_nan()).count());
        Ok(filtered(finding, &self.options))
    }

    fn table_warnings(&self, warnings: &[charn_table::Warning]) -> Vec<Warning> {
        let message = self.wording.table_warning;
        warnings
            .iter()
            .map(|warning| Warning::new(warning.kind(), message(warning)))
            .collect()
    }
}

/// Fills in the adjusted p-values of the findings that have a p-value.
fn allow_for_their_number(findings: &mut [Finding]) {
    let p_values = Vec::from_iter(findings.iter().filter_map(Finding::p_value));
    let adjusted = holm(&p_values)
        .into_iter()
        .zip(benjamini_hochberg(&p_values));
    let tested = findings
        .iter_mut()
        .filter(|finding| finding.p_value.is_some());
    for (finding, (holm, bh)) in tested.zip(adjusted) {
        (finding.p_holm, finding.p_bh) = (Some(holm), Some(bh));
    }
}
