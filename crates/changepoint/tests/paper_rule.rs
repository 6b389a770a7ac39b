//! The paper's rule against its definition, enumeration and worked examples.

use std::ops::RangeInclusive;

use charn_changepoint::paper::{Error, Rule};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use statrs::distribution::{ContinuousCDF, Normal};

const N: usize = 48;

/// A problem, solved from the definitions with no partial sums.
#[derive(Debug)]
struct Case {
    series: Vec<f64>,
    weights: Vec<f64>,
    areas: Vec<RangeInclusive<usize>>,
    known: Option<usize>,
    gap: usize,
    circular: bool,
}

impl Case {
    fn rule(&self) -> Rule {
        let rule = Rule::new()
            .history(3)
            .min_gap(self.gap)
            .circular(self.circular);
        rule.known(self.known).areas(self.areas.clone())
    }

    fn varpi(&self, changes: &[usize]) -> f64 {
        let mut bounds = [&[0, N], changes, self.known.as_slice()].concat();
        bounds.sort_unstable();
        let mean =
            |part: &[usize]| part.iter().map(|&t| self.series[t]).sum::<f64>() / part.len() as f64;
        let mut total = 0.0;
        for &[start, index, end] in bounds
            .array_windows()
            .filter(|[_, t, _]| changes.contains(t))
        {
            let (mut before, mut after) =
                (Vec::from_iter(start..index), Vec::from_iter(index..end));
            while self.circular
                && end == N
                && after.len() < self.gap
                && 2 * (before.len() - 1) >= index - start
            {
                after.push(before.remove(0));
            }
            let weight: f64 = after.iter().map(|&t| self.weights[t]).sum();
            total += weight * (mean(&after) - mean(&before)).powi(2);
        }
        total.sqrt()
    }

    /// The best tuple of each size from 0, as far as any fits.
    fn enumerate(&self) -> Vec<Vec<usize>> {
        let mut tuples = vec![Vec::new()];
        for index_range in &self.areas {
            for tuple in tuples.clone() {
                let fits = |&t: &usize| {
                    (3..=N - if self.circular { 1 } else { self.gap }).contains(&t)
                        && tuple
                            .iter()
                            .chain(&self.known)
                            .all(|&other| t.abs_diff(other) >= self.gap)
                };
                tuples.extend(
                    index_range
                        .clone()
                        .filter(fits)
                        .map(|t| [&tuple[..], &[t]].concat()),
                );
            }
        }
        let best = |size| {
            let sized = tuples.iter().filter(|tuple| tuple.len() == size);
            sized
                .max_by(|a, b| self.varpi(a).total_cmp(&self.varpi(b)))
                .cloned()
        };
        (0..).map_while(best).collect()
    }
}

prop_compose! {
    fn cases()(
        series in prop::collection::vec(-1.0..1.0, N),
        weights in prop::collection::vec(0.2..3.0, N),
        ends in prop::collection::vec((0..4usize, 0..4usize), 1..=5),
        known in prop::option::of(1..N),
        gap in 1..9usize,
        circular: bool,
    ) -> Case {
        let area = |(j, &(high, low)): (usize, &(usize, usize))| 40 - 8 * j + low..=47 - 8 * j - high;
        let areas = ends.iter().enumerate().map(area).rev().collect();
        Case { series, weights, areas, known, gap, circular }
    }
}

fn power(varpi: f64) -> f64 {
    Normal::standard().cdf(varpi - 1.644_853_626_951_472_2)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(200)
    })]

    #[test]
    fn s2_equals_enumeration(case in cases()) {
        let run = |rule: Rule| rule.s2(&case.series, &case.weights);
        let open = run(case.rule());
        prop_assume!(!matches!(open, Err(Error::EmptyArea(_))));
        let best = case.enumerate();
        for (count, changes) in best.iter().enumerate() {
            let found = run(case.rule().changes(count))?;
            prop_assert_eq!(found.changes(), changes);
            prop_assert!((found.varpi() - case.varpi(changes)).abs() < 1e-9);
        }
        prop_assert_eq!(run(case.rule().changes(best.len())), Err(Error::NoRoom(best.len())));

        let powers: Vec<f64> = best.iter().map(|changes| power(case.varpi(changes))).collect();
        let count = powers.windows(2).take_while(|pair| (pair[1] - pair[0]).abs() > 0.01).count();
        prop_assert_eq!(open?.changes().to_vec(), best[count].clone());
    }
}

fn steps(segments: &[(usize, f64)]) -> (Vec<f64>, Vec<f64>) {
    let series: Vec<f64> = segments
        .iter()
        .flat_map(|&(length, level)| vec![level; length])
        .collect();
    let weights = vec![1.0; series.len()];
    (series, weights)
}

/// At the step `varpi = sqrt(100) * 0.2`, and `scipy.stats.norm.sf(norm.isf(0.05) - 2)` is 0.63876.
#[test]
fn the_curve_peaks_at_a_step_with_the_power_of_the_formula() {
    let (series, weights) = steps(&[(100, 1e9), (100, 1e9 + 0.2)]);
    let curve = Rule::new().curve(&series, &weights).unwrap();
    assert!(curve.iter().map(|point| point.index).eq(20..=180));
    assert!((curve[80].varpi - 2.0).abs() < 1e-5 && (curve[80].power - 0.63876).abs() < 1e-5);
    let found = Rule::new().s1(&series, &weights).unwrap();
    assert_eq!(
        (found.changes(), found.power()),
        (&[100][..], curve[80].power)
    );
    assert_eq!(Rule::new().at(&series, &weights, &[100]).unwrap(), found);
}

/// The power passes 0.06 at `varpi = 0.0901`: a step of 0.00901 before 100 observations.
#[test]
fn s1_decides_by_zeta() {
    for (step, expected) in [(0.0, &[][..]), (0.0089, &[]), (0.0091, &[100])] {
        let (series, weights) = steps(&[(100, 0.0), (100, step)]);
        assert_eq!(
            Rule::new().s1(&series, &weights).unwrap().changes(),
            expected
        );
    }
}

#[test]
fn a_saturated_power_still_locates_but_blinds_s2() {
    let (series, weights) = steps(&[(70, 0.0), (70, 50.0), (60, 48.0)]);
    let rule = Rule::new().areas([60..=80, 130..=150]);
    assert_eq!(rule.s2(&series, &weights).unwrap().changes(), [70]);
    assert_eq!(rule.s3(&series, &weights).unwrap().changes(), [70, 140]);
}

#[test]
fn s3_passes_over_an_area_with_no_change_and_stops_at_the_maximum() {
    let (series, weights) = steps(&[(90, 0.0), (60, 1.0), (50, 0.0)]);
    let rule = Rule::new().areas([30..=50, 80..=100, 140..=160]);
    assert_eq!(rule.s3(&series, &weights).unwrap().changes(), [90, 150]);
    assert_eq!(
        rule.max_changes(1).s3(&series, &weights).unwrap().changes(),
        [90]
    );
}

#[test]
fn a_known_change_is_part_of_the_null() {
    let (series, weights) = steps(&[(60, 0.0), (80, 6.0), (60, 6.2)]);
    let rule = Rule::new().known([60]);
    for found in [
        rule.s1(&series, &weights),
        rule.s2(&series, &weights),
        rule.s3(&series, &weights),
    ] {
        assert_eq!(found.unwrap().changes(), [140]);
    }
}

#[test]
fn splicing_reaches_the_end_and_invents_no_change_there() {
    let rule = Rule::new().circular(true);
    let (series, weights) = steps(&[(195, 0.0), (5, 2.0)]);
    let peak = *rule
        .curve(&series, &weights)
        .unwrap()
        .iter()
        .find(|p| p.index == 195)
        .unwrap();
    // Five raised observations among the twenty of the spliced segment.
    assert!((peak.varpi - 20f64.sqrt() * 0.5).abs() < 1e-12);
    let (series, weights) = steps(&[(100, 0.0), (100, 6.0)]);
    assert_eq!(
        rule.known([100]).s1(&series, &weights).unwrap().changes(),
        []
    );
}

#[test]
fn proposed_areas_cover_every_change_of_a_long_series() {
    let (series, weights) = steps(&[(200, 0.0), (200, 2.0)].repeat(250));
    let truth: Vec<usize> = (1..500).map(|j| 200 * j).collect();
    assert_eq!(Rule::new().s3(&series, &weights).unwrap().changes(), truth);
    assert_eq!(
        Rule::new()
            .changes(499)
            .s3(&series, &weights)
            .unwrap()
            .changes(),
        truth
    );
    assert_eq!(
        Rule::new()
            .max_changes(7)
            .s2(&series, &weights)
            .unwrap()
            .areas()
            .len(),
        7
    );
}

#[test]
fn s2_on_its_own_areas_copes_with_many_changes_and_a_wide_gap() {
    let (series, weights) = steps(&[(200, 0.0), (200, 2.0)].repeat(250));
    for gap in [20, 3000] {
        let found = Rule::new().min_gap(gap).s2(&series, &weights).unwrap();
        assert!(found.areas().len() <= 20 && !found.changes().is_empty());
    }
}

#[test]
fn s2_places_ten_changes_in_areas_of_fifty() {
    let (series, weights) = steps(&[(100, 0.0), (100, 0.03)].repeat(6)[..11]);
    let rule = Rule::new()
        .zeta(0.0)
        .areas((1..=10).map(|j| 100 * j - 25..=100 * j + 24));
    let truth: Vec<usize> = (1..=10).map(|j| 100 * j).collect();
    assert_eq!(rule.s2(&series, &weights).unwrap().changes(), truth);
}

#[test]
fn bad_input_is_refused() {
    let (series, weights) = steps(&[(100, 0.0)]);
    let error = |rule: Rule| rule.s2(&series, &weights).unwrap_err();
    assert_eq!(
        error(Rule::new().areas([40..=60, 20..=40])),
        Error::Overlap(20..=40, 40..=60)
    );
    assert_eq!(
        error(Rule::new().areas([95..=usize::MAX])),
        Error::EmptyArea(95..=usize::MAX)
    );
    assert_eq!(
        error(Rule::new().known([100])),
        Error::Location {
            index: 100,
            length: 100
        }
    );
    assert_eq!(error(Rule::new().min_gap(usize::MAX)), Error::NoRoom(1));
    assert_eq!(error(Rule::new().changes(30)), Error::NoRoom(30));
    assert!(matches!(
        error(Rule::new().zeta(f64::NAN)),
        Error::Option { name: "zeta", .. }
    ));
    assert_eq!(
        Rule::new().s1(&[0.0, f64::NAN], &[1.0; 2]),
        Err(Error::Value(1))
    );
    assert_eq!(Rule::new().s1(&[], &[]), Err(Error::NoRoom(1)));
    assert_eq!(
        Rule::new().s1(&series, &[1.0]),
        Err(Error::Lengths {
            series: 100,
            weights: 1
        })
    );

    let (series, weights) = steps(&[(30_000, 0.0)]);
    let wide = Rule::new().changes(2).areas([0..=14_999, 15_000..=30_000]);
    assert_eq!(wide.s2(&series, &weights), Err(Error::TooLarge));
}
