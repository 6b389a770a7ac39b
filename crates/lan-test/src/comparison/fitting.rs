//! The model behind a comparison.

use std::sync::Arc;

use charn_model::{
    Error, Model, Segments, Specification,
    engine::{Gaps, Selector},
    fit::{Estimator, Fit, Jump},
    mean::Ar,
    scale::Garch,
};
use ndarray::ArrayView1;

/// The level is taken to jump at once if that gains this much log-likelihood for each change over
/// a gradual move. With no change that happens less than once in a hundred series.
const ABRUPT: f64 = 3.5;
/// Below this share of values that follow an observed one, lags cannot be estimated by rows.
const CONNECTED: f64 = 0.6;

pub(super) fn fit(
    series: ArrayView1<'_, f64>,
    segments: &Segments,
    specification: &Specification,
) -> Result<Fit, Error> {
    let observed: Vec<f64> = series.iter().copied().filter(|x| !x.is_nan()).collect();
    let gaps = Gaps::new(series.iter().map(|x| !x.is_nan()));
    let indices: Vec<usize> = segments
        .changes()
        .iter()
        .map(|&row| gaps.index(row))
        .collect();
    let scattered = (gaps.iter().count() as f64) > (1.0 - CONNECTED) * observed.len() as f64;
    if scattered && Segments::new(observed.len(), &indices).is_ok() {
        return fit_rows(observed.as_slice().into(), &indices, specification);
    }
    fit_rows(series, segments.changes(), specification)
}

fn fit_rows(
    series: ArrayView1<'_, f64>,
    at: &[usize],
    specification: &Specification,
) -> Result<Fit, Error> {
    let estimator = Estimator::new(specification.clone())
        .changes(at)
        .jump(Jump::Level);
    let chosen = estimator.choose(series)?;
    let abrupt = if Selector::new(specification)?.has_mean() {
        estimator.fit_from(&chosen, series)?
    } else {
        with_spare_lag(&estimator, &chosen, series)?
    };
    let abrupt = without_idle_parts(&estimator, abrupt, series)?;
    let model = abrupt.model();
    if model.mean().order() == 0 || model.depends_on_origin() {
        return Ok(abrupt);
    }
    let needed = abrupt.log_likelihood() - ABRUPT * at.len() as f64;
    let gradual = estimator.jump(Jump::Intercept).fit_from(model, series).ok();
    Ok(gradual
        .filter(|fit| fit.levels().is_some() && fit.log_likelihood() > needed)
        .unwrap_or(abrupt))
}

/// The fit with one lag more than BIC chose, or with as many as the segments leave room for.
/// A lag too weak for BIC to keep still changes the variance of a mean, and so the test's level.
fn with_spare_lag(
    estimator: &Estimator,
    chosen: &Model,
    series: ArrayView1<'_, f64>,
) -> Result<Fit, Error> {
    let mut rho = chosen.mean().linear().unwrap_or(&[]).to_vec();
    rho.push(0.0);
    loop {
        let start = Model::from_shared(
            Arc::new(Ar::new(&rho)?),
            chosen.scale().clone(),
            chosen.noise().clone(),
        );
        match estimator.fit_from(&start, series) {
            Err(Error::TooShort { .. } | Error::EmptySegment { .. }) if rho.pop().is_some() => {}
            result => return result,
        }
    }
}

/// The fit with a linear mean or a constant scale in place of a part that depends on the origin,
/// where BIC prefers that. Such a part has undetermined parameters if the series lacks its shape,
/// and the shapes that they find in the noise would seem to pin the level down.
fn without_idle_parts(
    estimator: &Estimator,
    fit: Fit,
    series: ArrayView1<'_, f64>,
) -> Result<Fit, Error> {
    let better = |fit: Fit, start: Model| match estimator.fit_from(&start, series) {
        Ok(plain) if plain.bic() < fit.bic() => plain,
        _ => fit,
    };
    let linear = |model: &Model| {
        let mean = Arc::new(Ar::new(&vec![0.0; model.mean().order()])?);
        Ok::<_, Error>(Model::from_shared(
            mean,
            model.scale().clone(),
            model.noise().clone(),
        ))
    };
    let start = linear(fit.model())?;
    let scale_depends = start.depends_on_origin();
    let fit = if fit.model().mean().linear().is_none() {
        better(fit, start)
    } else {
        fit
    };
    if !scale_depends {
        return Ok(fit);
    }
    let (model, scales) = (fit.model(), fit.residuals().scales());
    let constant = Arc::new(Garch::constant(scales[scales.len() / 2].powi(2))?);
    let start = Model::from_shared(model.mean().clone(), constant, model.noise().clone());
    Ok(better(fit, start))
}
