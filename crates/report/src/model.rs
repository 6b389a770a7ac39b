//! What the detector took the series to be, apart from its changes.

use charn_changepoint::{Detection, FittedTrend, Transformed, Trend, ValueKind};
use charn_model::Parameter;
use charn_table::Labels;
use serde::{Serialize, Serializer};

use crate::place::Place;

/// The default is that of a method with no model.
#[derive(Clone, Debug, Default, Serialize)]
pub struct ModelSummary {
    pub mean: Option<Family>,
    pub scale: Option<Family>,
    pub noise: Option<Family>,
    pub scale_breaks: Vec<Place>,
    pub level: LevelKind,
    pub trend: Option<TrendSummary>,
    pub cycles: Vec<Cycle>,
    pub outliers: Vec<Outlier>,
    pub transform: Scale,
    pub values: Values,
    pub slow_component: Option<SlowComponent>,
    pub surges: Vec<Place>,
    pub habit: Option<Habit>,
    /// How far the level goes, if a trend or a drift moves it.
    #[serde(skip)]
    pub course: Option<Course>,
}

impl ModelSummary {
    pub fn new(detection: &Detection, labels: &Labels, values: &[f64]) -> Self {
        let model = detection.model();
        let family = |name, parameters| Family { name, parameters };
        let cycles = detection.cycles().iter();
        let outliers = Place::all(detection.outliers(), labels).into_iter();
        Self {
            mean: model.map(|model| family(model.mean().name(), model.mean().parameters())),
            scale: model.map(|model| family(model.scale().name(), model.scale().parameters())),
            noise: model.map(|model| family(model.noise().name(), model.noise().parameters())),
            scale_breaks: model
                .map_or_else(Vec::new, |model| Place::all(model.scale().breaks(), labels)),
            level: if detection.level_is_mean() {
                LevelKind::Mean
            } else {
                LevelKind::RobustCentre
            },
            trend: detection
                .trend()
                .map(|trend| TrendSummary::new(trend, labels)),
            cycles: cycles
                .map(|cycle| Cycle {
                    period: cycle.period(),
                    swing: cycle.swing(),
                    seconds: cycle.seconds(),
                })
                .collect(),
            outliers: outliers
                .map(|place| Outlier {
                    value: values[place.index],
                    place,
                })
                .collect(),
            transform: match detection.transformed() {
                Transformed::Log => Scale::Log,
                Transformed::Root => Scale::Root,
                _ => Scale::None,
            },
            values: match detection.value_kind() {
                ValueKind::Counts => Values::Counts,
                ValueKind::TwoValued => Values::TwoValued,
                ValueKind::OftenZero => Values::OftenZero,
                _ => Values::Continuous,
            },
            slow_component: detection.slow_swing().map(|swing| SlowComponent { swing }),
            surges: Place::all(detection.surges(), labels),
            habit: detection.habit().map(|habit| Habit {
                usual: habit.usual(),
                other: habit.other(),
                count: habit.count(),
                rows: habit.rows(),
                span: [*habit.span().start(), *habit.span().end()],
            }),
            course: (detection.trend().is_some() || detection.slow_swing().is_some())
                .then(|| Course::new(detection)),
        }
    }
}

/// One of the model's three parts.
#[derive(Clone, Debug, Serialize)]
pub struct Family {
    pub name: String,
    #[serde(serialize_with = "by_name")]
    pub parameters: Vec<Parameter>,
}

impl Family {
    pub fn parameter(&self, name: &str) -> Option<f64> {
        self.parameters
            .iter()
            .find(|parameter| parameter.name() == name)
            .map(Parameter::value)
    }
}

fn by_name<S: Serializer>(parameters: &[Parameter], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(
        parameters
            .iter()
            .map(|parameter| (parameter.name(), parameter.value())),
    )
}

/// What a level estimates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum LevelKind {
    #[default]
    Mean,
    RobustCentre,
}

#[derive(Clone, Debug, Serialize)]
pub struct TrendSummary {
    pub shape: TrendShape,
    pub rise: f64,
    pub bends: Vec<Place>,
}

impl TrendSummary {
    fn new(trend: &FittedTrend, labels: &Labels) -> Self {
        Self {
            shape: TrendShape::of(trend.shape()),
            rise: trend.rise(),
            bends: Place::all(trend.bends(), labels),
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TrendShape {
    Linear,
    Curved,
    Bent,
    MovingAverage,
}

impl TrendShape {
    pub fn of(shape: Trend) -> Self {
        match shape {
            Trend::Linear => Self::Linear,
            Trend::Bent => Self::Bent,
            Trend::MovingAverage(_) => Self::MovingAverage,
            _ => Self::Curved,
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Cycle {
    pub period: f64,
    pub swing: f64,
    pub seconds: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct SlowComponent {
    pub swing: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct Habit {
    pub usual: f64,
    pub other: f64,
    pub count: usize,
    pub rows: usize,
    pub span: [usize; 2],
}

/// Two rows in order, each with its level.
#[derive(Clone, Debug)]
pub struct Course(pub [(usize, f64); 2]);

impl Course {
    /// A level is smooth, so this many rows show its extremes.
    const SAMPLES: usize = 2000;

    /// From the first row to the last, unless the level has gone half as far again between two others.
    fn new(detection: &Detection) -> Self {
        let (last, at) = (detection.rows() - 1, |row: usize| {
            (row, detection.level(row))
        });
        let (ends, rows) = (
            [at(0), at(last)],
            (0..last).step_by(last.div_ceil(Self::SAMPLES)),
        );
        let mut extremes = rows
            .chain([last])
            .map(at)
            .fold([ends[0]; 2], |[low, high], next| {
                [
                    if next.1 < low.1 { next } else { low },
                    if next.1 > high.1 { next } else { high },
                ]
            });
        let is_further = extremes[1].1 - extremes[0].1 > 1.5 * (ends[1].1 - ends[0].1).abs();
        extremes.sort_by_key(|extreme| extreme.0);
        Self(if is_further { extremes } else { ends })
    }
}

/// The scale on which the families describe the series.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Scale {
    #[default]
    None,
    Log,
    Root,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Values {
    #[default]
    Continuous,
    Counts,
    TwoValued,
    OftenZero,
}

#[derive(Clone, Debug, Serialize)]
pub struct Outlier {
    #[serde(flatten)]
    pub place: Place,
    pub value: f64,
}
