//! Finds the cycles of a series: those that its calendar suggests, and the lines of its spectrum.

mod calendar;

mod harmonics;

mod line;
mod periodogram;
mod profile;

use std::borrow::Cow;

use charn_model::engine::vector;
use profile::Profile;

use crate::{
    Options, Period,
    constants::{
        COMMON_PERIODS, DEFAULT_GAP, FEWEST_REPEATS, GROWTH_EVIDENCE, LONG_PERIOD, MANY_CYCLES,
        MIN_CYCLES, MOST_LINES, MOST_ROUNDS, PLENTY, SHORT_PERIOD, SIDEBAND,
    },
    moves::{Moves, clearest},
    prepare::{HOUR, Series},
    reading::Wave,
};

/// In a longer series, a line stands out of whatever a jump adds to the spectrum.
const MASKED_UP_TO: usize = 20_000;

/// Why a period is tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Given,
    Calendar,
    Spectrum,
}

/// The cycles that the options give, or that the series shows.
///
/// A large step would hide a cycle, or leave its echo in every period of the profile. So the jumps that
/// stand out beside the cycles are taken out, the largest first, and the cycles are found again.
pub(crate) fn find_waves(series: &Series, options: &Options) -> Vec<Wave> {
    let (mut values, mut waves) = (Cow::from(&series.values), Vec::new());
    if options.period == Period::None || series.is_constant() {
        return waves;
    }
    for _ in 0..MOST_ROUNDS {
        let mut search = Search {
            series,
            rest: Cow::from(&*values),
            waves: Vec::new(),
        };
        search.run(options);
        search.let_grow();
        let lone = search.lone_edges();
        let jumps = match (search.waves.is_empty(), series.len()) {
            _ if !lone.is_empty() => lone,
            (false, _) if search.waves.iter().any(Wave::is_like_steps) => search.beside_plateaus(),
            (false, _) => clearest(series, &search.rest, &search.waves),
            (true, ..=MASKED_UP_TO) => clearest(series, &search.rest, &[]),
            (true, _) => Vec::new(),
        };
        waves = search.waves;
        if jumps.is_empty() {
            break;
        }
        jumps
            .iter()
            .for_each(|(one, size)| one.add_to(values.to_mut(), -size));
    }
    waves.sort_by(|a, b| a.dial.period.total_cmp(&b.dial.period));
    waves
}

/// The waves found so far, and what they leave of the values.
struct Search<'a> {
    series: &'a Series,
    rest: Cow<'a, [f64]>,
    waves: Vec<Wave>,
}

impl Search<'_> {
    /// A profile with few repeats can imitate any shorter cycle, so those are tried last.
    fn run(&mut self, options: &Options) {
        if let Period::Rows(rows) = options.period {
            self.add(rows, Source::Given);
            return;
        }
        let clock = &self.series.clock;
        let (often, mut pending): (Vec<f64>, Vec<f64>) =
            calendar::periods(clock, &options.likely_periods)
                .into_iter()
                .partition(|&period| clock.repeats(period) >= MANY_CYCLES);
        for &period in &often {
            // Every sharp edge of a day has harmonics of an hour. The day's profile takes those.
            let is_hour = clock.seconds.is_some_and(|tick| tick * period < 1.5 * HOUR);
            let is_line = || {
                line::strongest(&self.rest, self.series)
                    .is_some_and(|line| line.is_harmonic_of(period))
            };
            if !is_hour
                || Profile::new(&self.rest, self.series, period)
                    .evidence
                    .is_any
                    && is_line()
            {
                self.add(period, Source::Calendar);
            }
        }
        for _ in 0..MOST_LINES {
            let Some(line) = line::strongest(&self.rest, self.series) else {
                break;
            };
            let added = match pending
                .iter()
                .position(|&period| line.is_harmonic_of(period))
            {
                Some(at) => self.add(pending.remove(at), Source::Calendar),
                None => !self.is_sideband(line.period) && self.add(line.period, Source::Spectrum),
            };
            if !added {
                break;
            }
            // Without a calendar, any cycle may be a day.
            let week = self.waves.last().map_or(0.0, |day| 7.0 * day.dial.period);
            if clock.seconds.is_none()
                && week.fract() == 0.0
                && clock.repeats(week) >= FEWEST_REPEATS
            {
                self.add(week, Source::Calendar);
            }
        }
        for period in pending {
            self.add(period, Source::Calendar);
        }
    }

    /// Lets each wave grow along the series if it clearly does. Over a few repeats, a step or a curve
    /// would pass for that.
    fn let_grow(&mut self) {
        for wave in self
            .waves
            .iter_mut()
            .filter(|wave| wave.correction.is_none())
        {
            let mut swells = wave.heights(self.series);
            swells
                .iter_mut()
                .zip(self.series.each_row())
                .for_each(|(swell, row)| *swell *= row as f64 - wave.middle);
            let rest = profile::less_running_mean(&self.rest, &self.rest, &wave.dial);
            let (along, norm) = (vector::dot(&swells, &rest), vector::dot(&swells, &swells));
            if along * along
                > GROWTH_EVIDENCE * norm * vector::dot(&rest, &rest) / rest.len() as f64
            {
                wave.growth = (along / norm).clamp(-wave.middle.recip(), wave.middle.recip());
                vector::add_scaled(self.rest.to_mut(), -wave.growth, &swells);
            }
        }
    }

    /// The jumps that a wave of about two repeats has taken up, though the series shows their phase only
    /// once. One step in the middle is exactly a sawtooth on a slope, but nothing says that it recurs.
    fn lone_edges(&self) -> Moves {
        let (series, clock) = (self.series, &self.series.clock);
        let Some(wave) = self
            .waves
            .iter()
            .find(|wave| wave.dial.repeats() < MIN_CYCLES)
        else {
            return Vec::new();
        };
        let mut jumps = self.jumps_with([wave]);
        jumps.retain(|(jump, _)| {
            let tick = clock.tick(series.row(jump.at));
            tick.max(clock.span() - tick) < wave.dial.period + DEFAULT_GAP as f64
        });
        jumps
    }

    /// The jumps that a wave like steps stands for, if another wave repeats too seldom to average their echoes out.
    fn beside_plateaus(&self) -> Moves {
        if !self
            .waves
            .iter()
            .any(|wave| wave.certain && wave.dial.repeats() < PLENTY)
        {
            return Vec::new();
        }
        self.jumps_with(self.waves.iter().filter(|wave| wave.is_like_steps()))
    }

    /// The jumps that stand out once these `waves` are put back.
    fn jumps_with<'w>(&self, waves: impl IntoIterator<Item = &'w Wave>) -> Moves {
        let mut values = self.rest.to_vec();
        waves
            .into_iter()
            .for_each(|wave| vector::add_scaled(&mut values, 1.0, &wave.heights(self.series)));
        clearest(self.series, &values, &[])
    }

    /// A cycle whose strength drifts leaves lines beside its own. The noise model takes those.
    fn is_sideband(&self, period: f64) -> bool {
        self.waves.iter().any(|old| {
            let harmonic = old.dial.period / period;
            harmonic.round() >= 1.0
                && (harmonic - harmonic.round()).abs() * old.dial.repeats()
                    < SIDEBAND
                        .min(old.dial.repeats() / 4.0)
                        .max(SIDEBAND * f64::from(harmonic < 1.5))
        })
    }

    /// Adds the cycle of this `period`, if there is one.
    fn add(&mut self, period: f64, source: Source) -> bool {
        if self.waves.iter().any(|wave| wave.dial.period == period) {
            return false;
        }
        if source == Source::Spectrum {
            self.release_harmonics_of(period);
        }
        let mut profile = Profile::new(&self.rest, self.series, period);
        if source == Source::Calendar && !profile.evidence.is_any {
            return false;
        }
        // Long plateaus are read as steps first, which need no exact period.
        if source == Source::Spectrum
            && !is_usual(period)
            && !(period >= LONG_PERIOD && profile.is_square())
        {
            profile = profile.tuned(&self.rest);
        }
        let (period, repeats) = (profile.dial.period, profile.dial.repeats());
        let many = repeats >= MANY_CYCLES;
        let expected =
            source != Source::Spectrum || period <= SHORT_PERIOD || (many && is_usual(period));
        let is_sure = expected && (many || profile.evidence.is_fine);
        let square = !expected && profile.is_square();
        let has_plateaus = square && period >= LONG_PERIOD;
        let wave = Wave {
            square,
            certain: source == Source::Given || is_sure || (!has_plateaus && repeats >= PLENTY),
            ..profile.into_wave(!expected)
        };
        self.push(wave);
        true
    }

    fn push(&mut self, wave: Wave) {
        wave.subtract_from(self.rest.to_mut(), self.series);
        self.waves.push(wave);
    }

    /// Gives back the waves that were only a harmonic of `period`, such as half a day.
    fn release_harmonics_of(&mut self, period: f64) {
        let clock = &self.series.clock;
        let is_harmonic = |wave: &mut Wave| {
            let harmonic = period / wave.dial.period;
            (1.5..4.5).contains(&harmonic)
                && (harmonic - harmonic.round()).abs() * clock.repeats(period) < 0.2
        };
        for wave in self.waves.extract_if(.., is_harmonic) {
            vector::add_scaled(self.rest.to_mut(), 1.0, &wave.heights(self.series));
        }
    }
}

/// Whether `period` is a day, a week or a year at a common rate of sampling, or a few whole rows.
fn is_usual(period: f64) -> bool {
    COMMON_PERIODS.contains(&period) || (period <= SHORT_PERIOD && period.fract() == 0.0)
}
