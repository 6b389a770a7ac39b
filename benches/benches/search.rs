//! The search for the largest estimated power: S1, S2, S3 and the open search.

use std::{hint::black_box, ops::RangeInclusive};

use charn_benches::{Built, plain_options, steps};
use charn_changepoint::{Detector, Options, Strategy, paper::Rule};
use charn_model::Model;
use criterion::{BenchmarkId, Criterion, Throughput};

/// The length of each segment, where there are areas.
const SEGMENT: usize = 200;

fn areas(count: usize, width: usize) -> Vec<RangeInclusive<usize>> {
    (1..=count)
        .map(|j| j * SEGMENT - width / 2)
        .map(|start| start..=start + width - 1)
        .collect()
}

fn detector(strategy: Strategy, areas: &[RangeInclusive<usize>]) -> Built<Detector> {
    Ok(Detector::new(
        areas
            .iter()
            .cloned()
            .fold(plain_options()?.strategy(strategy), Options::near),
    )?)
}

fn s1(criterion: &mut Criterion) -> Built<()> {
    let mut group = criterion.benchmark_group("s1");
    for n in [1000, 100_000] {
        let (series, weights) = (steps(Model::default(), n, 1, 0.5)?, vec![1.0; n]);
        let (rule, detector) = (Rule::new(), detector(Strategy::S1, &[])?);
        group.throughput(Throughput::Elements(n as u64));
        group.bench_function(BenchmarkId::new("paper", n), |b| {
            b.iter(|| rule.s1(&series, &weights).unwrap())
        });
        group.bench_function(BenchmarkId::new("calibrated", n), |b| {
            b.iter(|| detector.detect(&series).unwrap())
        });
    }
    Ok(())
}

/// The largest `varpi` over every choice of one location in each of `areas`, after `chosen`.
fn enumerate(
    series: &[f64],
    weights: &[f64],
    areas: &[RangeInclusive<usize>],
    chosen: &mut Vec<usize>,
) -> f64 {
    let Some((area, later)) = areas.split_first() else {
        return Rule::new().at(series, weights, chosen).unwrap().varpi();
    };
    let each = area.clone().map(|at| {
        chosen.push(at);
        let best = enumerate(series, weights, later, chosen);
        chosen.pop();
        best
    });
    each.fold(0.0, f64::max)
}

fn s2_and_s3(criterion: &mut Criterion) -> Built<()> {
    let mut group = criterion.benchmark_group("areas");
    for (count, width) in [(2, 10), (2, 50), (3, 10), (4, 10), (10, 10), (10, 50)] {
        let (n, areas) = ((count + 1) * SEGMENT, areas(count, width));
        let (series, weights) = (steps(Model::default(), n, count, 0.5)?, vec![1.0; n]);
        let id = |name: &str| BenchmarkId::new(name, format!("{count}x{width}"));
        let rule = Rule::new().areas(areas.clone());
        let joint = rule.clone().changes(count);
        group.bench_function(id("s2-paper"), |b| {
            b.iter(|| joint.s2(&series, &weights).unwrap())
        });
        group.bench_function(id("s3-paper"), |b| {
            b.iter(|| rule.s3(&series, &weights).unwrap())
        });
        for (name, strategy) in [
            ("s2-calibrated", Strategy::S2),
            ("s3-calibrated", Strategy::S3),
        ] {
            let detector = detector(strategy, &areas)?;
            group.bench_function(id(name), |b| b.iter(|| detector.detect(&series).unwrap()));
        }
        if (width as f64).powi(count as i32) <= 1e4 {
            group.bench_function(id("s2-enumeration"), |b| {
                b.iter(|| enumerate(&series, &weights, black_box(&areas), &mut Vec::new()))
            });
        }
    }
    Ok(())
}

fn open(criterion: &mut Criterion) -> Built<()> {
    let mut group = criterion.benchmark_group("open");
    let detectors = [
        ("plain", Detector::new(plain_options()?)?),
        ("default", Detector::default()),
    ];
    for n in [1000, 100_000, 1_000_000] {
        group.throughput(Throughput::Elements(n as u64));
        for changes in [0, 10, n / 200] {
            let series = steps(Model::default(), n, changes, 1.5)?;
            for (name, detector) in &detectors {
                let id = BenchmarkId::new(*name, format!("n={n},changes={changes}"));
                group.bench_function(id, |b| b.iter(|| detector.detect(&series).unwrap()));
            }
        }
    }
    Ok(())
}

fn main() -> Built<()> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    s1(&mut criterion)?;
    s2_and_s3(&mut criterion)?;
    open(&mut criterion)?;
    criterion.final_summary();
    Ok(())
}
