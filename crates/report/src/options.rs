//! What to look for, and how.

use charn_baselines::Method;
use charn_changepoint::{Kind, Period, Strategy, Transform, Trend};
use charn_model::Specification;

use crate::filter::{Direction, ShiftSize};

const ALPHA: f64 = 0.05;

/// How the evidence becomes a decision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rule {
    /// A series with no change gives a report with probability `alpha`.
    #[default]
    Calibrated,
    /// The paper's literal rule. It controls no false-alarm rate.
    Paper,
}

/// What a study keeps beyond its numbers. That is costly, so it is kept only for the series with
/// the strongest evidence of a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// Enough for JSON, CSV and text.
    Numbers,
    /// Also the plots of [`Study::svg`](crate::Study::svg).
    Plot,
    /// Also the plots and residual checks of [`Study::html`](crate::Study::html).
    Report,
}

impl Detail {
    /// The most series that are drawn.
    pub const fn most_drawn(self) -> usize {
        match self {
            Self::Numbers => 0,
            // A taller picture is of no use.
            Self::Plot => 20,
            // This keeps a page to a few megabytes.
            Self::Report => 100,
        }
    }
}

/// The settings of an [`Analysis`](crate::Analysis), named as the flags of `charn detect` are.
/// Places are given as labels.
///
/// A method that takes an `Option` takes a plain value too, and `None` leaves the default.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) alpha: Option<f64>,
    pub(crate) look_for: Vec<Kind>,
    pub(crate) min_shift: Option<ShiftSize>,
    pub(crate) direction: Option<Direction>,
    pub(crate) firm: bool,
    pub(crate) all_changes: bool,
    pub(crate) near: Vec<String>,
    pub(crate) radius: Option<usize>,
    pub(crate) known: Vec<String>,
    pub(crate) history: Option<usize>,
    pub(crate) min_gap: Option<usize>,
    pub(crate) max_changes: Option<usize>,
    pub(crate) changes: Option<usize>,
    pub(crate) model: Option<Specification>,
    pub(crate) trend: Option<Trend>,
    pub(crate) period: Option<Period>,
    pub(crate) transform: Option<Transform>,
    pub(crate) method: Option<Method>,
    pub(crate) strategy: Option<Strategy>,
    pub(crate) rule: Option<Rule>,
    pub(crate) zeta: Option<f64>,
    pub(crate) circular: bool,
    pub(crate) explain: bool,
    pub(crate) seed: u64,
}

impl Options {
    /// The chance of reporting a shift in level, or any kind that is named, in a series that has none,
    /// from 1e-100 to 0.5. Default 0.05.
    pub fn alpha(mut self, alpha: impl Into<Option<f64>>) -> Self {
        self.alpha = alpha.into();
        self
    }

    /// Looks only for these kinds of change, which share `alpha`. By default the level has all of it, and
    /// each other kind is listed at a tenth of it.
    pub fn look_for(mut self, kinds: &[Kind]) -> Self {
        self.look_for = kinds.to_vec();
        self
    }

    /// Lists only shifts in level of at least this size, alone or together with the small ones beside them that
    /// go the same way. No other kind is listed unless it is named in [`look_for`](Self::look_for). What is
    /// left out is still allowed for.
    pub fn min_shift(mut self, size: impl Into<Option<ShiftSize>>) -> Self {
        self.min_shift = size.into();
        self
    }

    /// Lists only rises or only falls: of the level, or of the kinds named in [`look_for`](Self::look_for).
    pub fn direction(mut self, direction: impl Into<Option<Direction>>) -> Self {
        self.direction = direction.into();
        self
    }

    /// Lists only the shifts in level that the series' own slow movement would not explain as well, and no other
    /// kind unless it is named in [`look_for`](Self::look_for).
    pub fn firm(self, firm: bool) -> Self {
        Self { firm, ..self }
    }

    /// Puts every change in the text. By default it has the largest ten, and counts the rest.
    pub fn all_changes(self, all_changes: bool) -> Self {
        Self {
            all_changes,
            ..self
        }
    }

    /// Adds an area where one change is suspected: around a label, or `FROM..TO`. If there are any,
    /// only they are searched.
    pub fn near(mut self, label: impl Into<String>) -> Self {
        self.near.push(label.into());
        self
    }

    /// The rows to search on each side of a label given to [`near`](Self::near). Default 2% of the
    /// rows, and at least 5.
    pub fn radius(mut self, radius: impl Into<Option<usize>>) -> Self {
        self.radius = radius.into();
        self
    }

    /// Adds a change that is already known, by its first label at the new level. It is allowed for,
    /// and not reported.
    pub fn known(mut self, label: impl Into<String>) -> Self {
        self.known.push(label.into());
        self
    }

    /// The rows at the start that are known to hold no change. Default 0.
    pub fn history(mut self, history: impl Into<Option<usize>>) -> Self {
        self.history = history.into();
        self
    }

    /// The fewest values between two changes, or between a change and an end. Default 5.
    pub fn min_gap(mut self, min_gap: impl Into<Option<usize>>) -> Self {
        self.min_gap = min_gap.into();
        self
    }

    /// Reports at most this many changes, the strongest.
    pub fn max_changes(mut self, max_changes: impl Into<Option<usize>>) -> Self {
        self.max_changes = max_changes.into();
        self
    }

    /// Reports exactly this many changes, significant or not.
    pub fn changes(mut self, changes: impl Into<Option<usize>>) -> Self {
        self.changes = changes.into();
        self
    }

    /// The families of the mean, the scale and the noise. By default they are chosen by BIC.
    pub fn model(mut self, model: impl Into<Option<Specification>>) -> Self {
        self.model = model.into();
        self
    }

    /// The trend to allow for. Default [`Trend::Auto`].
    pub fn trend(mut self, trend: impl Into<Option<Trend>>) -> Self {
        self.trend = trend.into();
        self
    }

    /// The cycle to allow for. Default [`Period::Auto`], which heeds the calendar of the labels.
    pub fn period(mut self, period: impl Into<Option<Period>>) -> Self {
        self.period = period.into();
        self
    }

    /// The scale on which a series is modelled. Default [`Transform::Auto`].
    pub fn transform(mut self, transform: impl Into<Option<Transform>>) -> Self {
        self.transform = transform.into();
        self
    }

    /// A method to compare with, in place of charn's own. It takes only the seed and, if it is a
    /// test, `alpha`.
    pub fn method(mut self, method: impl Into<Option<Method>>) -> Self {
        self.method = method.into();
        self
    }

    /// How candidate changes are searched. Default [`Strategy::Auto`].
    pub fn strategy(mut self, strategy: impl Into<Option<Strategy>>) -> Self {
        self.strategy = strategy.into();
        self
    }

    /// How the evidence becomes a decision. Default [`Rule::Calibrated`].
    pub fn rule(mut self, rule: impl Into<Option<Rule>>) -> Self {
        self.rule = rule.into();
        self
    }

    /// The tolerance of [`Rule::Paper`] on the estimated power. Default 0.01.
    pub fn zeta(mut self, zeta: impl Into<Option<f64>>) -> Self {
        self.zeta = zeta.into();
        self
    }

    /// Also tries changes closer to the end than the gap.
    pub fn circular(self, circular: bool) -> Self {
        Self { circular, ..self }
    }

    /// Adds to the text, JSON and HTML the readings that were compared, and the tests that decided.
    pub fn explain(self, explain: bool) -> Self {
        Self { explain, ..self }
    }

    /// The seed of all random numbers. Default 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The false-alarm rate in force, if the method is a test.
    pub(crate) fn false_alarm_rate(&self) -> Option<f64> {
        let is_test = matches!(self.method, None | Some(Method::Scusum | Method::Rcusum));
        is_test.then_some(self.alpha.unwrap_or(ALPHA))
    }
}
