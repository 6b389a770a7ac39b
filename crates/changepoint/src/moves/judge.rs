//! What a move is charged, and what it shows against noise that was learned without it.

use std::f64::consts::SQRT_2;

use statrs::function::erf::{erfc, erfc_inv};

use super::{Account, Search, lens::Lens};
use crate::{
    constants::{
        CALM_DOUBT, CALMEST, EASED_CHARGE, FADING_CHARGE, FAR_GAIN, FREEDOM, MOVE_CHARGE, NEAR,
        RAMP_CHARGE, SHARP_FREEDOM, SHARP_KURTOSIS, STEP_REBATE, STORM_CLOSE, STORM_FAR,
        STORM_NEAR, STORM_REACHES, TAMED_STORM, WIDTH_CHARGE,
    },
    evidence::discreteness,
    reading::{Move, Shape},
};

/// The evidence for one move, beside all others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    /// Twice a log-likelihood ratio, as it would be in steady Gaussian noise.
    pub gain: f64,
    pub charge: f64,
    /// The variance of its size.
    pub variance: f64,
    /// Whether it is a plain step in a level series, whose charge has the rebate.
    pub is_favoured: bool,
}

impl Mark {
    pub fn excess(self) -> f64 {
        self.gain - self.charge
    }

    /// Its charge without any rebate.
    pub fn full_charge(self) -> f64 {
        self.charge + STEP_REBATE * f64::from(self.is_favoured)
    }

    /// The chances that noise had to show such a move, up or down. The charge counts them.
    fn chances(self) -> f64 {
        2.0 * (0.5 * (self.full_charge() - MOVE_CHARGE)).exp()
    }

    pub fn p_value(self) -> f64 {
        (self.chances() * erfc(self.gain.max(0.0).sqrt() / SQRT_2)).clamp(f64::MIN_POSITIVE, 1.0)
    }

    /// The gain at which its p-value would be `level`.
    pub fn needs(self, level: f64) -> f64 {
        2.0 * erfc_inv((level / self.chances()).min(1.0)).powi(2)
    }
}

/// How the noise around one move departs from the steady Gaussian noise that was fitted.
#[derive(Clone, Copy)]
pub(super) struct Surroundings {
    /// Its variance over that.
    storm: f64,
    /// Of the series' other moves of this kind.
    kurtosis: f64,
    /// One over the number of values that its size rests on.
    sharp: f64,
    /// The variance of what the level may have done unseen, in a gap.
    unseen: f64,
}

impl Surroundings {
    /// The mark of a move with this `size`, `variance` and `charge`. `ratio` is its likelihood ratio with the noise
    /// fitted again, which tells how far the slow movement could take its place.
    pub fn mark(self, size: f64, variance: f64, ratio: f64, charge: f64) -> Mark {
        let tame = size * size / (variance * self.storm.min(TAMED_STORM) + self.unseen);
        let variance = variance * self.storm + self.unseen;
        let square = size * size / variance;
        // Student's t with this kurtosis, turned into a normal deviate (Wallace 1959).
        let freedom = FREEDOM.0 - SHARP_FREEDOM * self.sharp.min(0.5)
            + FREEDOM.1 / (self.kurtosis + SHARP_KURTOSIS * self.sharp).max(1e-6);
        let normal = (freedom - 0.5) * (tame / (freedom - 2.0)).ln_1p();
        Mark {
            gain: normal
                .max(FAR_GAIN * tame.sqrt())
                .min(square)
                .min(ratio / self.storm.max(1.0)),
            charge,
            variance,
            is_favoured: false,
        }
    }
}

/// The variance of the noise around a move, over what the fit says. It is read at three distances, and the worst
/// counts. So many values are `bearing` on the move's size.
fn storm(lens: &Lens, one: Move, bearing: f64) -> f64 {
    let ([close, near, far], bears) = (STORM_REACHES, bearing.min(lens.len as f64) as usize);
    let views = [
        STORM_CLOSE * lens.storminess(one, close) / (1.0 + bearing / 10.0),
        STORM_NEAR * lens.storminess(one, near + bears),
        STORM_FAR * lens.worst_storminess(one, far + bears),
    ];
    let calm = (CALM_DOUBT * lens.storminess(one, far + bears)).clamp(CALMEST, 1.0);
    views.into_iter().fold(calm, f64::max)
}

impl Search<'_> {
    /// What a move pays for its shape. Among surges, it is the move that lasts which needs explaining.
    pub(super) fn shape_charge(&self, lens: &Lens, one: Move, in_surges: bool) -> f64 {
        let of_ramp = RAMP_CHARGE + WIDTH_CHARGE * one.width as f64 / lens.len as f64;
        let is_unusual = one.lifetime().is_some() != in_surges;
        EASED_CHARGE * f64::from(one.shape == Shape::Eased)
            - STEP_REBATE * f64::from(self.is_favoured(lens, one))
            + of_ramp * f64::from(one.is_ramp())
            + FADING_CHARGE * f64::from(is_unusual)
    }

    /// Twice the log of the chances that noise has to show a move like this. A move that the data place sharply had
    /// one at each place. A vague one had as many as its score has peaks, by Siegmund's rate for a jump and Rice's
    /// for a smooth shape.
    pub(super) fn charge(
        &self,
        lens: &Lens,
        one: Move,
        size: f64,
        variance: f64,
        in_surges: bool,
    ) -> f64 {
        let square = if one.is_bend() {
            9.0 * variance
        } else {
            size * size
        };
        let sharpness = (square * lens.sharpness(one)).sqrt().min(1e3);
        let rate = if one.is_bend() {
            (0.4 * sharpness).min(sharpness * sharpness)
        } else if one.is_ramp() {
            0.4 * sharpness
        } else {
            0.5 * sharpness * sharpness * discreteness(sharpness)
        };
        let places = if one.is_bend() {
            self.space.len
        } else {
            self.space.places()
        };
        MOVE_CHARGE
            + 2.0
                * (places as f64 * rate.min(1.0))
                    .max(10f64.min(places as f64 / 10.0))
                    .ln_1p()
            + self.shape_charge(lens, one, in_surges)
    }

    /// Those of move `j` of `account`.
    pub(super) fn surroundings(&self, account: &Account, j: usize) -> Surroundings {
        let (moves, estimate, lens) = (&account.moves, &account.estimate, &account.scan.lens);
        let one = moves[j];
        // The values that bear on its size.
        let bearing = match one.shape {
            Shape::Bend => (12.0 / (estimate.errors[j] * lens.of_one)).cbrt(),
            _ => 2.0 / (estimate.errors[j] * lens.of_one),
        };

        let undoing = [j.wrapping_sub(1), j + 1].into_iter().filter(|&i| {
            moves.get(i).is_some_and(|other| {
                !other.is_bend() && !one.is_bend() && estimate.sizes[i] * estimate.sizes[j] < 0.0
            })
        });
        let outage = undoing
            .map(|i| moves[i].middle().abs_diff(one.middle()))
            .min();
        let outage = outage.filter(|&rows| 8 * rows <= lens.len);
        let alike = [
            self.template_like(one, None),
            self.template_like(
                Move {
                    shape: if one.is_bend() {
                        Shape::Bend
                    } else {
                        Shape::Straight
                    },
                    ..one
                },
                None,
            ),
            outage.and_then(|rows| self.template_like(one, Some(rows))),
        ];
        let kurtoses = alike
            .into_iter()
            .flatten()
            .map(|number| account.scan.sweep(self, moves, number).kurtosis);

        let unseen = if one.is_bend() {
            0.0
        } else {
            self.unseen_blocks(one)
        };
        Surroundings {
            storm: storm(lens, one, bearing).max(self.least_noise(one)) * self.overfit,
            kurtosis: kurtoses.fold(0.0, f64::max),
            sharp: (bearing + one.width as f64).recip(),
            unseen: if unseen >= 1.0 {
                self.habitat.slow_reach(estimate, unseen)
            } else {
                0.0
            },
        }
    }

    /// The least storm around `one`, since flat stretches have no noise.
    pub(super) fn least_noise(&self, one: Move) -> f64 {
        let block = self.habitat.ordinary.block;
        self.problem
            .flats
            .least_noise((one.at - 1) * block..(one.end() + 1) * block)
    }

    /// The best place in each window for a further step, and its gain while the noise stays as it is.
    pub(super) fn further_steps(&self, account: &Account) -> Vec<(usize, f64)> {
        let sweep = account.scan.sweep(self, &account.moves, 0);
        let each = sweep
            .points
            .iter()
            .filter(|point| self.space.holds(point.0, point.0))
            .map(|&(at, gain)| {
                let storm =
                    account.scan.lens.storminess(Move::step(at), NEAR).max(1.0) * self.overfit;
                let around = Surroundings {
                    storm,
                    kurtosis: sweep.kurtosis,
                    sharp: 0.0,
                    unseen: 0.0,
                };
                (at, around.mark(gain.sqrt(), 1.0, gain, 0.0).gain)
            });
        each.collect()
    }

    /// The number of the template that is most like `one`, or like an outage of so many values.
    pub(super) fn template_like(&self, one: Move, undone: Option<usize>) -> Option<usize> {
        let distance = |a: usize, b: usize| (a as f64 / b as f64).ln().abs();
        let each = self
            .templates
            .iter()
            .enumerate()
            .filter_map(|(number, template)| match (template.undone, undone) {
                (Some(own), Some(rows)) => Some((number, distance(own, rows))),
                (None, None)
                    if template.first.is_bend() == one.is_bend()
                        && template.first.lifetime().is_some() == one.lifetime().is_some() =>
                {
                    Some((number, distance(template.first.width, one.width)))
                }
                _ => None,
            });
        each.min_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
    }

    /// A bend within a gap shows as a bend and a step beside it. That step is a part of the trend.
    pub fn absorb_gaps(&self, account: &mut Account) {
        let moves = account.sized();
        for (one, &(_, size)) in account
            .moves
            .iter_mut()
            .zip(&moves)
            .filter(|pair| !pair.0.is_bend())
        {
            let unseen = self.unseen_blocks(*one);
            let explains = |&(bend, slope): &(Move, f64)| {
                bend.is_bend()
                    && (bend.at.abs_diff(one.at) as f64) < unseen
                    && size.abs() < slope.abs() * unseen
            };
            one.known |= moves.iter().any(explains);
        }
    }

    /// The time within `one` in which nothing was observed.
    pub(super) fn unseen_blocks(&self, one: Move) -> f64 {
        let (series, block) = (self.problem.series, self.habitat.ordinary.block);
        let tick = |place: usize| {
            series
                .clock
                .tick(series.row((place * block).min(series.len() - 1)))
        };
        (tick(one.end()) - tick(one.at - 1)) / block as f64 - one.width as f64
    }
}
