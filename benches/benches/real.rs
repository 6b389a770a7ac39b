//! The default detector on series that take its slow paths.

use charn_benches::real::{Kind, LONG, PLAIN, SCENES};
use charn_changepoint::Detector;
use charn_model::Random;
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("real");
    group.sampling_mode(SamplingMode::Flat);
    let sizes = |kind: Kind| {
        [(100_000, 0), (100_000, 10), (1_000_000, 0), (1_000_000, 10)]
            .map(|(n, steps)| (kind, n, steps))
    };
    for (kind, n, steps) in SCENES
        .into_iter()
        .chain([PLAIN].into_iter().chain(LONG).flat_map(sizes))
    {
        let (series, times) = (kind.series(n, steps, &mut Random::new(1)), kind.times(n));
        let detect = || match kind.step {
            Some(_) => Detector::default().detect_at(&series, times.iter().copied()),
            None => Detector::default().detect(&series),
        };
        group.throughput(Throughput::Elements(n as u64));
        group.bench_function(
            BenchmarkId::new(kind.name, format!("n={n},steps={steps}")),
            |b| b.iter(|| detect().unwrap()),
        );
    }
    group.finish();
    criterion.final_summary();
}
