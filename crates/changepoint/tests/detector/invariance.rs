//! Properties that hold for every series.

use charn_changepoint::{Period, Rule, Strategy as Search, Trend};
use proptest::{prelude::*, test_runner::RngSeed};

use super::*;

pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Runs of awkward values, some with noise on top.
fn awkward() -> impl Strategy<Value = Vec<f64>> {
    let value = prop_oneof![
        8 => -3.0..3.0,
        3 => (0..3).prop_map(f64::from),
        1 => prop::sample::select(vec![f64::NAN, 1e14, -1e300, f64::MAX, 5e-324]),
    ];
    let run = (
        value,
        prop_oneof![Just(1_usize), 1_usize..30],
        prop::sample::select(vec![0.0, 1e-9, 1.0]),
    );
    (prop::collection::vec(run, 0..25), any::<u64>()).prop_map(|(runs, seed)| {
        let mut random = Random::new(seed);
        let rows = runs
            .into_iter()
            .flat_map(|(value, length, noise)| std::iter::repeat_n((value, noise), length));
        rows.map(|(value, noise)| value + noise * random.normal())
            .collect()
    })
}

fn any_options() -> impl Strategy<Value = Options> {
    let settings: [fn(Options, usize) -> Options; 17] = [
        |options, k| options.min_gap(1 + k % 12),
        |options, k| options.history(k / 3),
        |options, k| options.max_changes(1 + k % 3),
        |options, k| options.changes(1 + k % 4),
        |options, k| options.near(k..=k + k % 20),
        |options, k| options.near(k / 4..=k / 4),
        |options, k| options.known(k),
        |options, k| options.known(k / 10),
        |options, k| options.strategy([Search::S1, Search::S2, Search::S3][k % 3]),
        |options, _| options.rule(Rule::Paper(0.01)),
        |options, _| options.circular(true),
        |options, k| {
            options.trend(
                [
                    Trend::None,
                    Trend::Linear,
                    Trend::Curved,
                    Trend::Bent,
                    Trend::MovingAverage(5),
                ][k % 5],
            )
        },
        |options, k| options.period(Period::Rows(2.0 + k as f64 / 8.0)),
        |options, k| options.alpha([0.001, 0.5][k % 2]),
        |options, k| options.likely_periods(&[k as f64]),
        |options, k| options.model(super::options::families()[k % 8].clone()),
        |options, k| options.model(super::options::families()[k % 8].clone()),
    ];
    let picks = prop::collection::vec((0..settings.len(), 0_usize..120), 0..4);
    picks.prop_map(move |picks| {
        picks
            .into_iter()
            .fold(Options::default(), |options, (i, k)| {
                settings[i](options, k)
            })
    })
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn the_unit_and_the_origin_do_not_matter(
        seed: u64,
        rho in 0.0..0.8,
        shift in 0.0..3.0,
        exponent in -150..150,
        factor in prop_oneof![-9.0..-1.0_f64, 1.0..9.0_f64],
        origin in -1e4..1e4,
    ) {
        let mut series = path(&[rho], charn_model::noise::Student::skewed(5.0, 0.3).unwrap(), 250, &mut Random::new(seed));
        series[90..170].iter_mut().for_each(|x| *x += shift);
        let factor = factor * 10.0_f64.powi(exponent);
        let (plain, moved) = (detect(&series), detect(&series.iter().map(|x| (x + origin) * factor).collect::<Vec<_>>()));
        prop_assert_eq!(indices(&moved), indices(&plain));
        for (moved, plain) in moved.changes().iter().zip(plain.changes()) {
            prop_assert!((moved.shift() / factor / plain.shift() - 1.0).abs() < 0.01);
        }
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn any_input_gives_an_error_or_a_sound_result(series in awkward(), options in any_options()) {
        let Ok(detection) = Detector::new(options).and_then(|detector| detector.detect(&series)) else { return Ok(()) };
        prop_assert!((0.0..=1.0).contains(&detection.p_value()));
        prop_assert!(detection.detectable_shift() >= 0.0);
        prop_assert!(indices(&detection).is_sorted_by(|a, b| a < b));
        prop_assert!(detection.segments().iter().all(|segment| !segment.level().is_nan() && !segment.rows().is_empty()));
        for change in detection.changes() {
            prop_assert!(change.index_interval().contains(&change.index()) && change.index() < series.len());
            prop_assert!((0.0..=1.0).contains(&change.p_value()) && !change.shift().is_nan());
        }
    }
}

#[test]
fn the_number_of_threads_does_not_matter() {
    // The short series is bootstrapped, and the long one is split among threads.
    for n in [80, 150_000] {
        let series = noisy(&[0.6], n, &mut Random::new(4), |t| step(t, n / 2, 2.5));
        let [one, two] = [1, 2].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            format!("{:?}", pool.install(|| detect(&series)))
        });
        assert_eq!(one, two);
    }
}

#[test]
fn a_strided_view_gives_the_same_result() {
    let series = noisy(&[], 200, &mut Random::new(5), |t| step(t, 80, 2.0));
    let table =
        ndarray::Array2::from_shape_fn((200, 3), |(row, column)| series[row] * column as f64);
    assert_eq!(
        Detector::default()
            .detect(table.column(1))
            .unwrap()
            .changes(),
        detect(&series).changes()
    );
}
