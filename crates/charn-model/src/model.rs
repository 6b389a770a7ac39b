use std::sync::Arc;

use ndarray::ArrayView1;

use crate::{
    Error, Mean, Noise, Parameter, Past, Scale, engine::summary, mean::Ar, noise::Gaussian,
    scale::Garch,
};

/// A CHARN model `X[t] = T(past) + gamma[t] + V(past) * eps[t]`, without its intercepts `gamma`.
///
/// The default is independent standard Gaussian noise.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) mean: Arc<dyn Mean>,
    pub(crate) scale: Arc<dyn Scale>,
    pub(crate) noise: Arc<dyn Noise>,
}

impl Default for Model {
    fn default() -> Self {
        Self::new(Ar::constant(), Garch::unit(), Gaussian)
    }
}

impl Model {
    /// The model with these three parts.
    pub fn new(
        mean: impl Mean + 'static,
        scale: impl Scale + 'static,
        noise: impl Noise + 'static,
    ) -> Self {
        Self::from_shared(Arc::new(mean), Arc::new(scale), Arc::new(noise))
    }

    /// As [`new`](Self::new), for parts that are chosen at run time.
    pub fn from_shared(mean: Arc<dyn Mean>, scale: Arc<dyn Scale>, noise: Arc<dyn Noise>) -> Self {
        Self { mean, scale, noise }
    }

    /// The conditional mean `T`.
    pub fn mean(&self) -> &Arc<dyn Mean> {
        &self.mean
    }

    /// The conditional scale `V`.
    pub fn scale(&self) -> &Arc<dyn Scale> {
        &self.scale
    }

    /// The noise density `f`.
    pub fn noise(&self) -> &Arc<dyn Noise> {
        &self.noise
    }

    /// The parameters of the mean, the scale and the noise, in this order.
    pub fn parameters(&self) -> Vec<Parameter> {
        [
            self.mean.parameters(),
            self.scale.parameters(),
            self.noise.parameters(),
        ]
        .concat()
    }

    /// The same families with other parameters, in the order of [`parameters`](Self::parameters).
    ///
    /// # Errors
    /// If the values are too few or too many, or a family refuses its own.
    pub fn with_parameters(&self, values: &[f64]) -> Result<Self, Error> {
        Error::check_length("model parameters", self.parameters().len(), values.len())?;
        let (mean, rest) = values.split_at(self.mean.parameters().len());
        let (scale, noise) = rest.split_at(self.scale.parameters().len());
        Ok(Self {
            mean: self.mean.with_parameters(mean)?,
            scale: self.scale.with_parameters(scale)?,
            noise: self.noise.with_parameters(noise)?,
        })
    }

    /// The model of the series multiplied by a positive `factor`.
    ///
    /// # Errors
    /// If a parameter would overflow or vanish.
    pub fn rescaled(&self, factor: f64) -> Result<Self, Error> {
        let parameters = self.parameters();
        let values = parameters
            .iter()
            .map(|p| p.value() * factor.powi(p.unit_power()));
        self.with_parameters(&values.collect::<Vec<_>>())
    }

    /// `false` if the mean or the scale is known not to be stationary.
    pub fn is_stationary(&self) -> bool {
        self.mean.is_stationary() != Some(false) && self.scale.is_stationary() != Some(false)
    }

    /// Whether adding a constant to a series does more than move its intercept, as it does under
    /// a nonlinear mean or a scale that reads past values.
    pub fn depends_on_origin(&self) -> bool {
        let lags = self.scale.order();
        let shocks = vec![0.0; lags];
        let variance = |value: f64| {
            let values = vec![value; lags];
            self.scale
                .variance(&Past::new(&values).with_shocks(&shocks, 0.0))
        };
        let unit = variance(0.0).sqrt();
        self.mean.linear().is_none()
            || [-10.0, -1.0, 0.1, 1.0, 10.0]
                .iter()
                .any(|size| variance(size * unit) != variance(0.0))
    }

    /// The shocks and scales of `series`, where `intercept(t)` is the paper's `gamma` at index `t`.
    ///
    /// NaN marks a missing value. A row has no residual if its own value is missing, or a value
    /// that the mean needs; so the first `order` rows have none. The scale sees a shock of typical size there.
    ///
    /// # Errors
    /// If a value is infinite.
    pub fn residuals<'a>(
        &self,
        series: impl Into<ArrayView1<'a, f64>>,
        intercept: impl Fn(usize) -> f64,
    ) -> Result<Residuals, Error> {
        let series = series.into();
        summary::check_finite(series)?;
        let values: Vec<f64> = series
            .iter()
            .map(|&x| if x.is_nan() { 0.0 } else { x })
            .collect();
        let (order, mut run) = (self.mean.order(), 0);
        let shock = |(t, x): (usize, &f64)| {
            run = if x.is_nan() { 0 } else { run + 1 };
            if run > order {
                x - self.mean.predict(&Past::new(&values[..t])) - intercept(t)
            } else {
                f64::NAN
            }
        };
        let shocks: Vec<f64> = series.iter().enumerate().map(shock).collect();
        let scales = self.scales(&values, &shocks);
        Ok(Residuals { shocks, scales })
    }

    /// `V` for each row, with a shock of typical size in place of each missing one.
    fn scales(&self, values: &[f64], shocks: &[f64]) -> Vec<f64> {
        let mut filled = shocks.to_vec();
        if self.scale.order() > 0 && shocks.iter().any(|shock| shock.is_nan()) {
            let mut sizes: Vec<f64> = shocks
                .iter()
                .filter(|x| !x.is_nan())
                .map(|x| x.abs())
                .collect();
            let typical = summary::MAD_TO_SD * summary::median(&mut sizes);
            filled
                .iter_mut()
                .filter(|x| x.is_nan())
                .for_each(|x| *x = typical);
        }
        let mut scales = vec![0.0; shocks.len()];
        self.scale.variances(values, &filled, &mut scales);
        scales.iter_mut().for_each(|v| *v = v.sqrt());
        scales
    }
}

/// What a [`Model`] leaves of a series, row by row. A row without a residual has a NaN shock.
#[derive(Clone, Debug, PartialEq)]
pub struct Residuals {
    shocks: Vec<f64>,
    scales: Vec<f64>,
}

impl Residuals {
    /// `X[t] - T(past) - gamma[t]`.
    pub fn shocks(&self) -> &[f64] {
        &self.shocks
    }

    /// `V(past)`.
    pub fn scales(&self) -> &[f64] {
        &self.scales
    }

    /// `eps[t]`: each shock divided by its scale.
    pub fn standardized(&self) -> Vec<f64> {
        self.shocks
            .iter()
            .zip(&self.scales)
            .map(|(shock, scale)| shock / scale)
            .collect()
    }
}
