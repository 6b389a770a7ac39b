//! Pulls in single wild values, which would swell the noise of a least-squares fit. Edges and steep peaks stay.

use charn_model::engine::summary;

use crate::constants::{LEAST_NOISE, WILD};

/// The quantile 0.8 of the distance between two independent standard normal values.
const FOUR_FIFTHS: f64 = 1.81;

/// Each of the `values`, brought to within [`WILD`] standard deviations of what its neighbours suggest.
pub(super) fn calmed(values: &[f64]) -> Vec<f64> {
    let last = values.len() - 1;
    let mut moves = summary::thinned(last, |t| (values[t + 1] - values[t]).abs());
    let rank = moves.len() * 4 / 5;
    let usual = *moves.select_nth_unstable_by(rank, f64::total_cmp).1;
    let limit = WILD / FOUR_FIFTHS * usual.max(LEAST_NOISE);
    let calmed = |t: usize| {
        // The series is mirrored at its ends.
        let before = [1, 2, 3].map(|by| values[t.abs_diff(by)]);
        let after = [1, 2, 3].map(|by| values[last - last.abs_diff(t + by)]);
        let ends_a_climb = |[a, b, c]: [f64; 3]| {
            let way = (values[t] - a).signum();
            way * (b - c) > 0.5 * limit && 2.0 * way * (a - b) > limit.max(way * (values[t] - a))
        };
        if ends_a_climb(before) || ends_a_climb(after) {
            return values[t];
        }
        let (left, right) = (median(before), median(after));
        let is_edge = (right - left).abs() > limit;
        let centre = if is_edge {
            median([before[0], values[t], after[0]])
        } else {
            left.midpoint(right)
        };
        values[t].clamp(centre - limit, centre + limit)
    };
    // A value that is near most of its neighbours on each side, and near one of the two next to it, stays as it is.
    let mut all = values.to_vec();
    let ends = (0..3).chain(last - 2..=last);
    let far = values.array_windows::<7>().zip(3..).filter(|(near, _)| {
        let [a, b, c, x, d, e, f] = **near;
        let apart = |other: f64| u8::from((x - other).abs() > limit);
        apart(a) + apart(b) + apart(c) > 1
            || apart(d) + apart(e) + apart(f) > 1
            || apart(c) + apart(d) > 1
    });
    for t in ends.chain(far.map(|pair| pair.1)) {
        all[t] = calmed(t);
    }
    all
}

fn median([a, b, c]: [f64; 3]) -> f64 {
    a.max(b).min(a.min(b).max(c))
}

#[cfg(test)]
mod tests {
    /// By construction: the noise alternates by 0.2, so no value strays more than 0.3 from its side of the step.
    #[test]
    fn a_wild_value_is_pulled_in_and_a_step_stays_sharp() {
        let plain =
            Vec::from_iter((0..60).map(|t| f64::from(t % 2) * 0.2 + f64::from(t >= 40) * 9.0));
        let mut values = plain.clone();
        values[20] = 50.0;
        let calmed = super::calmed(&values);
        assert!(calmed[20] < 0.6, "{}", calmed[20]);
        assert_eq!(calmed[30..], plain[30..]);
    }
}
