//! What is settled before any change is looked for: the scale, the cycles and the spikes.

use charn_model::engine::Selector;
use ndarray::ArrayView1;

use crate::{
    Error, Options, Rule, Transform, Trend, ValueKind,
    constants::{MIN_CYCLES, NARROW_RANGE, ROOT_STEPS},
    fit::estimate,
    moves::clearest,
    prepare::{self, Clock, Input, Problem, Scale, Series, Spikes, Values},
    reading::{Reading, Term, Wave, with_room},
    season::find_waves,
};

pub(crate) struct Frame {
    pub series: Series,
    /// The cycles worth trying.
    pub waves: Vec<Wave>,
}

impl Frame {
    /// On the scale that the options give, or else on the one with the best likelihood.
    pub fn new(data: ArrayView1<'_, f64>, clock: Clock, options: &Options) -> Result<Self, Error> {
        let values = Values::of(data);
        let (default, rivals) = scales(data, &values, options)?;
        let on = |scale: Scale| {
            let clock = clock.clone();
            Self::on_scale(
                &Input {
                    data,
                    clock,
                    values,
                    scale,
                },
                options,
            )
        };
        let mut best = on(default)?;
        if rivals.is_empty() || best.series.is_constant() {
            return Ok(best.without_habit(options));
        }
        // Another scale is one more parameter.
        let mut least = best.misfit(data, options)? - (best.series.len() as f64).ln();
        for scale in rivals {
            let rival = on(scale)?;
            let misfit = rival.misfit(data, options).unwrap_or(f64::INFINITY);
            if misfit < least && !rival.series.is_constant() {
                (best, least) = (rival, misfit);
            }
        }
        Ok(best.without_habit(options))
    }

    /// Given families and places speak of every value.
    fn without_habit(self, options: &Options) -> Self {
        let is_free = options.rule == Rule::Calibrated
            && options.changes.is_none()
            && Selector::new(&options.model)
                .is_ok_and(|given| !given.has_mean() && !given.has_spread());
        if !is_free {
            return self;
        }
        let mut rest = self.series.values.clone();
        // What comes like clockwork is a cycle, even if it has yet to pay its charge.
        let cycles = self
            .waves
            .iter()
            .filter(|wave| wave.certain || (wave.square && !wave.is_like_steps()));
        cycles.for_each(|wave| wave.subtract_from(&mut rest, &self.series));
        let calm = self.series.without_habit(rest);
        match calm.filter(|series| Problem::new(options, series).is_ok()) {
            Some(series) => Self {
                waves: find_waves(&series, options),
                series,
            },
            None => self,
        }
    }

    /// A peak that comes every night is no spike, and a spike can hide within the swing of a cycle.
    fn on_scale(input: &Input<'_>, options: &Options) -> Result<Self, Error> {
        let with_waves = |series: Series| Self {
            waves: find_waves(&series, options),
            series,
        };
        let plain = prepare::series(input, options, Spikes::Plain)?;
        let may_recur = plain.outliers.len() as f64 >= MIN_CYCLES;
        let whole = may_recur
            .then(|| prepare::series(input, options, Spikes::None))
            .transpose()?;
        let first = whole
            .map(with_waves)
            .filter(|whole| !whole.waves.is_empty())
            .unwrap_or_else(|| with_waves(plain));
        if first.waves.iter().all(Wave::is_like_steps) || !first.series.average.is_empty() {
            return Ok(first);
        }

        let less_cycles = |values: &mut [f64], series: &Series| {
            first
                .waves
                .iter()
                .for_each(|wave| wave.subtract_from(values, series))
        };
        let series = prepare::series(input, options, Spikes::Beside(&less_cycles))?;
        if series.outliers == first.series.outliers {
            return Ok(Self { series, ..first });
        }
        Ok(with_waves(series))
    }

    /// The BIC of the `data` in their own units, with every cycle, a line and the clearest moves. A rich noise model
    /// takes the others in its stride on any scale.
    fn misfit(&self, data: ArrayView1<'_, f64>, options: &Options) -> Result<f64, Error> {
        let (series, problem) = (&self.series, Problem::new(options, &self.series)?);
        let mut blank = Reading::blank(&problem, &self.waves);
        blank.trend.add(Term::Power(1), 0.0);
        let mut rest = series.values.clone();
        let sure = self.waves.iter().filter(|wave| wave.certain);
        sure.for_each(|wave| wave.subtract_from(&mut rest, series));
        let moves = clearest(series, &rest, &self.waves)
            .into_iter()
            .map(|pair| pair.0);
        let lasting = moves.filter(|one| one.lifetime().is_none());
        blank.steps = with_room(&problem.space, blank.steps, lasting);
        blank.levels = vec![0.0; blank.steps.len() + 1];
        let cost = estimate::afresh(&problem, blank).cost();
        let stretch =
            |x: &f64| series.unit.ln() + series.scale.log_stretch(series.centre + series.unit * x);
        // A spike could have been in any row, and anywhere within its distance from the centre.
        let (centre, odds) = (
            series.scale.undo(series.centre),
            series.rows as f64 / series.outliers.len() as f64,
        );
        let spike =
            |&row: &usize| odds.ln() + 1.0 + (data[row] - centre).abs().ln().max(stretch(&0.0));
        let jacobian: f64 = series.values.iter().map(stretch).sum();
        Ok(cost + 2.0 * (jacobian + series.outliers.iter().map(spike).sum::<f64>()))
    }
}

/// The scale to use unless another fits clearly better, and those others.
fn scales(
    data: ArrayView1<'_, f64>,
    values: &Values,
    options: &Options,
) -> Result<(Scale, Vec<Scale>), Error> {
    // Given families and the paper's recipes speak of the values as they are.
    let is_free = options.rule == Rule::Calibrated
        && !matches!(options.trend, Trend::MovingAverage(_))
        && !Selector::new(&options.model)?.has_spread()
        && values.kind != ValueKind::TwoValued
        && !values.are_exact;
    let may_multiply = values.are_positive() && values.highest > NARROW_RANGE * values.lowest;
    let log = may_multiply.then_some(Scale::Log);
    match options.transform {
        Transform::Log => match data.iter().position(|&x| x <= 0.0) {
            Some(index) => Err(Error::NotPositive {
                index,
                value: data[index],
            }),
            None => Ok((Scale::Log, Vec::new())),
        },
        Transform::Auto if is_free && values.are_counts => Ok((
            Scale::Root(values.resolution),
            log.into_iter().chain([Scale::Own]).collect(),
        )),
        // Amounts that are often none vary the more the larger they are, as counts do.
        Transform::Auto
            if is_free && values.kind == ValueKind::OftenZero && values.lowest == 0.0 =>
        {
            Ok((Scale::Root(values.highest / ROOT_STEPS), Vec::new()))
        }
        Transform::Auto if is_free => Ok((Scale::Own, Vec::from_iter(log))),
        _ => Ok((Scale::Own, Vec::new())),
    }
}
