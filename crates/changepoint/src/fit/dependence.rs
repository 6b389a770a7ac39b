//! Checks the noise model against the autocorrelation that is left in its own scores.

use charn_model::engine::{linear::Nested, vector};

use super::{Fit, Working, lag_coefficients};
use crate::{
    constants::{
        LAG_CHARGE, LAG_GROWTH, MOST_FADING_LAGS, MOST_LAGS, SURE_LOADING, VALUES_PER_LAG,
    },
    regression::Regression,
};

/// The rates at which a slow memory is tried.
const FADING: [f64; 5] = [0.3, 0.5, 0.65, 0.8, 0.9];

/// What the scores' own autocorrelation says about the model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dependence {
    /// The lags that the scores call for; at least the model's.
    pub order: usize,
    /// How much the model understates the variance of a sum of scores; at least 1.
    pub inflation: f64,
    /// The squared relative error of `1 - sum(rho)`.
    pub uncertainty: f64,
}

impl Dependence {
    const NONE: Self = Self {
        order: 0,
        inflation: 1.0,
        uncertainty: 0.0,
    };

    pub(super) fn of(fit: &Fit<'_>) -> Self {
        let overfit = fit.reading().overfit();
        if fit.problem().is_plain() {
            return Self {
                inflation: overfit,
                ..Self::NONE
            };
        }
        let working = Working::new(fit);
        let (own, n) = (fit.rows().filter.order(), fit.problem().len());
        let least = if fit.problem().selector.has_mean() {
            own
        } else {
            own.max(1)
        };
        let most = if fit.problem().selector.has_mean() {
            own
        } else {
            (n / VALUES_PER_LAG)
                .min((LAG_GROWTH * (n as f64).cbrt()) as usize)
                .min(MOST_LAGS)
                .max(least)
        };
        let (
            layout,
            Regression {
                mut system,
                squares,
                freedom,
                ..
            },
        ) = working.regress(most, None);
        if squares <= working.noiseless() {
            return Self {
                order: own,
                ..Self::NONE
            };
        }
        let gain = |order: usize| {
            system.rotated()[layout.terms..layout.terms + order]
                .iter()
                .map(|x| x * x)
                .sum::<f64>()
        };
        let net = |order: &usize| gain(*order) * freedom / squares - LAG_CHARGE * *order as f64;
        let chosen = (least..=most)
            .max_by(|a, b| net(a).total_cmp(&net(b)))
            .unwrap_or(least);
        let fading = FADING
            .map(|decay| fading_gain(&system, layout.terms, most, decay))
            .into_iter()
            .fold(0.0, f64::max);
        let ratio =
            n as f64 * ((squares + gain(most) - gain(own)) / (squares + gain(most) - fading)).ln();
        // Whether a slowly fading memory, as of an ARMA(1,1), has a better BIC than the lags.
        let fades = most > 2
            && !fit.problem().selector.has_mean()
            && ratio > (2.0 - own as f64) * (n as f64).ln();
        // Coefficients that go on past the first usually go on past the last that shows, and small
        // positive ones add up.
        let goes_on = chosen > 1 && system.rotated()[layout.terms + chosen - 1] > 0.0;
        let order = if fades {
            most
        } else if goes_on {
            (2 * chosen + 1).min(most)
        } else {
            chosen
        };
        let variance = (squares + gain(most) - gain(order)) / (freedom + (most - order) as f64);
        system.truncate(layout.terms + order);
        let loading = (1.0 - lag_coefficients(&system, &layout).iter().sum::<f64>()).max(1e-9);
        let uncertainty =
            variance * system.variance(|k| f64::from(k >= layout.terms)) / (loading * loading);
        // Near a unit root both loadings are near 0, and their ratio is noise.
        let ratio = if uncertainty < SURE_LOADING {
            fit.loading() / loading
        } else {
            1.0
        };
        Self {
            order: if fades {
                (2 * most)
                    .min(n / VALUES_PER_LAG)
                    .min(MOST_FADING_LAGS)
                    .max(most)
            } else {
                order
            },
            inflation: (variance / working.variance * ratio * ratio).max(1.0) * overfit,
            uncertainty,
        }
    }
}

/// What one regressor gains that sums `lags` lags with weights that fall by `decay`.
fn fading_gain(system: &Nested, first: usize, lags: usize, decay: f64) -> f64 {
    let mut direction = vec![0.0; lags];
    for lag in 0..lags {
        let ((row, inverse), weight) = (system.row(first + lag), decay.powi(lag as i32));
        vector::add_scaled(&mut direction, weight, &row[first..]);
        direction[lag] += if inverse > 0.0 { weight / inverse } else { 0.0 };
    }
    vector::dot(&direction, &system.rotated()[first..]).powi(2)
        / vector::dot(&direction, &direction)
}
