//! The cost of each stage around the search.

use charn_benches::{Built, csv, rich_model, steps};
use charn_changepoint::{Detector, Options};
use charn_model::{
    Model, Random, Specification,
    fit::Estimator,
    mean::Ar,
    noise::{Bandwidth, Gaussian, Kernel},
    scale::Garch,
};
use charn_simulate::Simulation;
use criterion::Criterion;
use lan_test::Scores;

fn main() -> Built<()> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let model = rich_model()?;
    let (short, long) = (
        steps(model.clone(), 500, 0, 0.0)?,
        steps(model.clone(), 100_000, 0, 0.0)?,
    );

    let file = csv(&long);
    criterion.bench_function("read/100000", |b| {
        b.iter(|| charn_table::read(file.as_bytes(), &Default::default()).unwrap())
    });
    let simulation = Simulation::new(model.clone(), long.len())?;
    criterion.bench_function("simulate/100000", |b| {
        b.iter(|| simulation.sample(&mut Random::new(1)).unwrap())
    });
    criterion.bench_function("scores/100000", |b| {
        b.iter(|| Scores::new(&model, &model.residuals(&long, |_| 0.0).unwrap()).unwrap())
    });
    criterion.bench_function("kernel/100000", |b| {
        b.iter(|| Kernel::new(&long, Bandwidth::Automatic).unwrap())
    });
    for series in [&short, &long] {
        let n = series.len();
        criterion.bench_function(&format!("select/{n}"), |b| {
            b.iter(|| Specification::default().select(series).unwrap())
        });
        criterion.bench_function(&format!("detect/{n}"), |b| {
            b.iter(|| Detector::default().detect(series).unwrap())
        });
    }
    let estimator = Estimator::new(Specification::default());
    criterion.bench_function("fit/500", |b| b.iter(|| estimator.fit(&short).unwrap()));

    // At its own p-value a decision never becomes clear, so the bootstrap runs to its end.
    let persistent = steps(
        Model::new(Ar::new(&[0.7])?, Garch::constant(1.0)?, Gaussian),
        200,
        1,
        1.2,
    )?;
    let p_value = Detector::default().detect(&persistent)?.p_value();
    let borderline = Detector::new(Options::default().alpha(p_value.clamp(0.001, 0.2)))?;
    criterion.bench_function("calibrate/200", |b| {
        b.iter(|| borderline.detect(&persistent).unwrap())
    });
    criterion.final_summary();
    Ok(())
}
