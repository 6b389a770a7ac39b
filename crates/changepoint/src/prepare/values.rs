//! What kind of numbers a series holds.

use charn_model::engine::{summary, vector};
use ndarray::ArrayView1;

use crate::{
    ValueKind,
    constants::{MANY_ZEROS, SMALL_COUNT},
};

/// A sample with no more distinct values than this is checked against the whole series.
const FEW_DISTINCT: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Values {
    pub kind: ValueKind,
    /// The step of the grid that all values lie on, or 0 if there is none.
    pub resolution: f64,
    /// Whether they are counts in units of the resolution.
    pub are_counts: bool,
    /// Whether they follow lines or parabolas exactly, as made-up numbers do. Any other scale would spoil that.
    pub are_exact: bool,
    pub lowest: f64,
    pub highest: f64,
}

impl Values {
    pub fn of(input: ArrayView1<'_, f64>) -> Self {
        let (lowest, highest) = match input.as_slice() {
            Some(all) => vector::extremes(all),
            None => vector::extremes(&input.to_vec()),
        };
        let mut some = summary::thinned(input.len(), |row| input[row]);
        some.retain(|x| !x.is_nan());
        let zeros = some.iter().filter(|&&x| x == 0.0).count() as f64 / some.len() as f64;
        some.extend([lowest, highest]);
        some.sort_unstable_by(f64::total_cmp);
        some.dedup();
        // A sample of a long series can miss its rare values.
        if some.len() <= FEW_DISTINCT {
            let others = Vec::from_iter(input.iter().filter(|x| !x.is_nan() && !some.contains(x)));
            some.extend(others);
            some.sort_unstable_by(f64::total_cmp);
            some.dedup();
        }

        let least = some
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .fold(f64::INFINITY, f64::min);
        let is_whole = |x: f64| (x / least - (x / least).round()).abs() < 1e-3;
        let on_grid = least.is_normal() && some.windows(2).all(|pair| is_whole(pair[1] - pair[0]));
        let are_exact = are_exact(input, highest - lowest);
        let are_counts = on_grid
            && !are_exact
            && some.len() > 2
            && is_whole(lowest)
            && (0.0..=SMALL_COUNT * least).contains(&lowest);
        let kind = match some.len() {
            ..=1 => ValueKind::Continuous,
            2 => ValueKind::TwoValued,
            _ if are_counts && least == 1.0 => ValueKind::Counts,
            _ if zeros >= MANY_ZEROS => ValueKind::OftenZero,
            _ => ValueKind::Continuous,
        };
        Self {
            kind,
            resolution: if on_grid { least } else { 0.0 },
            are_counts,
            are_exact,
            lowest,
            highest,
        }
    }

    pub fn are_positive(&self) -> bool {
        self.lowest > 0.0
    }
}

/// Whether nine third differences in ten vanish, and not because the series stands still.
fn are_exact(input: ArrayView1<'_, f64>, range: f64) -> bool {
    if input.len() < 4 {
        return false;
    }
    let share_moving = |weights: [f64; 4]| {
        let some = summary::thinned(input.len() - 3, |t| {
            (0..4).map(|i| weights[i] * input[t + i]).sum()
        });
        let present = some.iter().filter(|x| !x.is_nan());
        present.clone().filter(|x| x.abs() > 1e-12 * range).count() as f64 / present.count() as f64
    };
    let (first, third) = (
        share_moving([-1.0, 1.0, 0.0, 0.0]),
        share_moving([-1.0, 3.0, -3.0, 1.0]),
    );
    third < 0.1 && first > 2.0 * third
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By inspection.
    #[test]
    fn kinds_and_resolutions() {
        for (values, kind, resolution) in [
            (&[3.0, 0.0, f64::NAN, 1.0, 7.0][..], ValueKind::Counts, 1.0),
            (&[2.5, 4.0, 2.5], ValueKind::TwoValued, 1.5),
            (&[0.0, 0.0, 0.37, 1.9123], ValueKind::OftenZero, 0.0),
            (&[800.0, 801.0, 950.0], ValueKind::Continuous, 1.0),
            (&[-1.0, 0.25, 0.5], ValueKind::Continuous, 0.25),
        ] {
            let found = Values::of(values.into());
            assert_eq!(
                (found.kind, found.resolution),
                (kind, resolution),
                "{values:?}"
            );
        }
    }

    #[test]
    fn rare_values_of_a_long_series_count() {
        let mut values = vec![0.0; 50_000];
        (values[7], values[20_011], values[40_003]) = (1.0, 4.0, 12.0);
        let found = Values::of(values[..].into());
        assert_eq!((found.kind, found.resolution), (ValueKind::Counts, 1.0));
    }
}
