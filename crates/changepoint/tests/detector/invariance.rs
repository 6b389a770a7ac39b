//! Properties that hold for every series.

use charn_changepoint::{Period, Rule, Strategy as Search, Transform, Trend};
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

/// The steps between times, which repeat; none for a series without times.
fn any_steps() -> impl Strategy<Value = Vec<f64>> {
    let step = prop::sample::select(vec![
        0.0, 1e-9, 1.0, 600.0, 3600.0, 3600.0, 3600.0, -3600.0, 86_400.0, 2.6e6, 1e300,
    ]);
    prop_oneof![Just(Vec::new()), prop::collection::vec(step, 1..9)]
}

fn any_options() -> impl Strategy<Value = Options> {
    let settings: [fn(Options, usize) -> Options; 18] = [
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
        |options, _| options.transform(Transform::Log),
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
    fn on_its_own_scale_the_unit_and_the_origin_do_not_matter(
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
        let detect = |series: &[f64]| detect_with(Options::default().transform(Transform::None), series);
        let (plain, moved) = (detect(&series), detect(&series.iter().map(|x| (x + origin) * factor).collect::<Vec<_>>()));
        prop_assert_eq!(indices(&moved), indices(&plain));
        for (moved, plain) in moved.changes().iter().zip(plain.changes()) {
            prop_assert!((moved.shift() / factor / plain.shift() - 1.0).abs() < 0.01);
        }
    }

    #[test]
    fn on_any_scale_the_unit_does_not_matter(seed: u64, shift in 0.0..1.5, counts: bool, factor in 1e-6..1e6) {
        let logs = noisy(&[0.3], 150, &mut Random::new(seed), |t| 1.0 + step(t, 60, shift));
        let series = Vec::from_iter(logs.iter().map(|x| if counts { x.exp().round() } else { x.exp() }));
        let (plain, moved) = (detect(&series), detect(&series.iter().map(|x| x * factor).collect::<Vec<_>>()));
        prop_assert_eq!((indices(&moved), moved.transformed()), (indices(&plain), plain.transformed()));
        prop_assert!(near(moved.level(0) / factor / plain.level(0), 1.0, 0.01));
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn any_input_gives_an_error_or_a_sound_result(series in awkward(), options in any_options(), steps in any_steps(), positive: bool) {
        let series = Vec::from_iter(series.iter().map(|x| if positive { x.abs() + 1e-3 } else { *x }));
        let times = steps.iter().cycle().take(series.len()).scan(0.0, |time, step| {
            *time += step;
            Some(*time)
        });
        let run = |detector: Detector| if steps.is_empty() { detector.detect(&series) } else { detector.detect_at(&series, times) };
        let Ok(detection) = Detector::new(options).and_then(run) else { return Ok(()) };
        prop_assert!((0..series.len() + 3).all(|row| !detection.fitted(row).is_nan()));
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
