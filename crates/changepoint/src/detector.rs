//! The entry point.

use charn_model::engine::{Selector, summary};
use ndarray::ArrayView1;

use crate::{
    Detection, Error, FittedTrend, Options, Period, Rule, Trend, Warning,
    decide::{decide, outside_areas, strategy},
    error::Need,
    measure::measure,
    prepare::{self, Problem, Screen, Series},
    report,
};

/// Fewer values cannot show a change and a model of the noise at once.
const MIN_VALUES: usize = 10;
/// The longest run of outlying values that is taken as a spike, whatever the gap.
const LONGEST_SPIKE: usize = 4;

/// Finds shifts in the level of a series. The default needs no tuning.
#[derive(Clone, Debug, Default)]
pub struct Detector {
    options: Options,
}

impl Detector {
    /// The detector with these options.
    ///
    /// # Errors
    /// If a setting is outside its range, areas overlap, two settings contradict each other, or the
    /// given noise has no score.
    pub fn new(options: Options) -> Result<Self, Error> {
        Ok(Self {
            options: options.checked()?,
        })
    }

    /// Analyses one series, in time order and evenly spaced. NaN marks a missing value.
    ///
    /// Parts of the work run on rayon's current thread pool; the result does not depend on it.
    ///
    /// # Errors
    /// If a value is infinite, too few are present for the options, or an area or a known change
    /// does not fit in the series.
    pub fn detect<'a>(&self, series: impl Into<ArrayView1<'a, f64>>) -> Result<Detection, Error> {
        let input = series.into();
        let Trend::MovingAverage(width) = self.options.trend else {
            return self.analyse(input, Vec::new());
        };
        summary::check_finite(input)?;
        let average = prepare::moving_average(input, width);
        let rest: Vec<f64> = input
            .iter()
            .zip(&average)
            .map(|(x, average)| x - average)
            .collect();
        let mut detection = self.analyse(ArrayView1::from(&rest), average)?;
        detection.missing = input.iter().filter(|x| x.is_nan()).count();
        detection.warnings.push(Warning::MovingAverage);
        // Where the window does not fit, the nearest average stands in.
        let average = &mut detection.baseline.average;
        let mut last = average.iter().copied().find(|x| !x.is_nan()).unwrap_or(0.0);
        for x in average.iter_mut() {
            last = if x.is_nan() { last } else { *x };
            *x = last;
        }
        let rise = last - average[0];
        for segment in &mut detection.segments {
            segment.level +=
                average[segment.rows()].iter().sum::<f64>() / segment.rows.len() as f64;
        }
        detection.trend = Some(FittedTrend {
            shape: self.options.trend,
            rise,
            bends: Vec::new(),
        });
        Ok(detection)
    }

    fn analyse(&self, input: ArrayView1<'_, f64>, average: Vec<f64>) -> Result<Detection, Error> {
        let (options, selector) = (&self.options, Selector::new(&self.options.model)?);
        let (needed, need) = self.needs(&selector);
        let longest = |gap: usize| (gap - 1).clamp(1, LONGEST_SPIKE);
        let absurd_only = selector.trusts_every_value();
        let screen = Screen {
            longest: longest(options.gap()),
            longest_at_end: longest(options.end_gap()),
            absurd_only,
            keep: needed,
        };
        let series = Series::new(input, screen)?;
        if series.len() < needed {
            return Err(Error::too_short(series.len(), needed, need));
        }
        let (mut problem, mut warnings) = (Problem::new(options, &series, selector)?, Vec::new());
        let known: Vec<usize> = problem
            .space
            .known
            .iter()
            .map(|&at| problem.series.row(at))
            .collect();
        let outside = outside_areas(&problem);
        warnings.extend(
            (!outside.is_empty()).then_some(Warning::ChangesOutsideAreas {
                count: outside.len(),
            }),
        );
        problem.space.known.extend(outside);
        problem.space.known.sort_unstable();

        warnings.extend((series.trailing > 1).then_some(Warning::ShiftAtEnd {
            count: series.trailing,
        }));
        if let Some(&index) = series.extreme.first() {
            warnings.push(Warning::ExtremeValues {
                index,
                value: input[index],
                count: series.extreme.len(),
            });
        }
        let mut detection = if series.is_constant() {
            report::constant(options, &series, average)
        } else {
            warnings.extend((options.rule != Rule::Calibrated).then_some(Warning::PaperRule));
            report::describe(measure(decide(&problem, options.alpha))?, average)
        };
        detection.warnings.extend(warnings);
        report::abridge(&mut detection, strategy::limit(options), &known);
        Ok(detection)
    }

    /// The fewest values that the options can work with, and which option asks for them.
    fn needs(&self, selector: &Selector) -> (usize, Need) {
        let options = &self.options;
        let (gap, changes) = (options.gap(), options.changes.unwrap_or(1));
        let room = gap
            .saturating_mul(changes - 1)
            .saturating_add(gap.max(options.history))
            .saturating_add(options.end_gap());
        let history = options.history;
        let cycles = if let Period::Rows(rows) = options.period {
            (2.0 * rows).ceil() as usize
        } else {
            0
        };
        let needs = [
            (
                room,
                Need::Room {
                    changes,
                    gap,
                    history,
                },
            ),
            (cycles, Need::Cycles),
            (
                MIN_VALUES + selector.extra_values(),
                if selector.extra_values() > 0 {
                    Need::Order
                } else {
                    Need::Least
                },
            ),
        ];
        needs
            .into_iter()
            .max_by_key(|need| need.0)
            .unwrap_or_default()
    }
}
