//! The tests of slope, spread and memory at given places. Expected values are those planted.

use charn_model::{Model, mean::Ar, noise::Student, scale::Garch};
use charn_simulate::{Simulation, replicate};
use lan_test::{Contrast, Direction};

fn quiet() -> Simulation {
    let model = Model::new(
        Ar::new(&[0.2]).unwrap(),
        Garch::constant(1.0).unwrap(),
        Student::new(8.0).unwrap(),
    );
    Simulation::new(model, 600).unwrap()
}

fn contrasts(plan: &Simulation, direction: Direction, count: usize) -> Vec<Contrast> {
    replicate(3, count, |random| {
        Contrast::new(plan.sample(random).unwrap().values(), &[250], direction).unwrap()
    })
}

fn alarms(contrasts: &[Contrast]) -> f64 {
    contrasts
        .iter()
        .filter(|contrast| contrast.outcome().p_value() <= 0.05)
        .count() as f64
        / contrasts.len() as f64
}

/// An AR(1) of 0.2 with unit shocks has the standard deviation `1 / sqrt(0.96)`.
#[test]
fn each_direction_finds_its_own_change_and_no_other() {
    let plans = [
        (
            Direction::Slope,
            quiet().slopes(&[250], &[0.02]),
            [0.0, 0.02],
            0.001,
        ),
        (
            Direction::Spread,
            quiet().spreads(&[250], &[2.0]),
            [1.021, 2.041],
            0.04,
        ),
        (
            Direction::Memory,
            quiet().memories(&[250], &[0.5]),
            [0.2, 0.7],
            0.04,
        ),
    ];
    for (direction, plan, expected, tolerance) in plans {
        let plan = plan.unwrap();
        let found = contrasts(&plan, direction, 40);
        assert!(alarms(&found) >= 0.95, "{direction:?}");
        for (j, expected) in expected.into_iter().enumerate() {
            let mean = found
                .iter()
                .map(|contrast| contrast.estimates()[j])
                .sum::<f64>()
                / 40.0;
            assert!((mean - expected).abs() < tolerance, "{direction:?}: {mean}");
        }
        let false_alarms = alarms(&contrasts(&quiet(), direction, 300));
        assert!(
            (0.01..0.09).contains(&false_alarms),
            "{direction:?}: {false_alarms}"
        );
        let other = match direction {
            Direction::Spread => Direction::Memory,
            Direction::Memory => Direction::Spread,
            _ => continue,
        };
        assert!(
            alarms(&contrasts(&plan, other, 100)) < 0.13,
            "{direction:?}"
        );
    }
}

#[test]
fn missing_rows_keep_the_slope_per_row_and_bad_input_is_refused() {
    let bent = |row: usize| {
        if row % 7 == 3 {
            f64::NAN
        } else {
            2.0 * row as f64 - 3.0 * row.saturating_sub(40) as f64
        }
    };
    let series = Vec::from_iter((0..100).map(bent));
    let found = Contrast::new(&series, &[40], Direction::Slope).unwrap();
    assert!((found.estimates()[0] - 2.0).abs() < 1e-6 && (found.estimates()[1] + 1.0).abs() < 1e-6);
    for (values, at) in [
        (&series[..], &[][..]),
        (&series, &[10]),
        (&series, &[100]),
        (&[1.0; 100], &[50]),
        (&[], &[1]),
    ] {
        assert!(Contrast::new(values, at, Direction::Memory).is_err());
    }
}
