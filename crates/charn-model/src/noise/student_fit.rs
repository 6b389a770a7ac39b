//! Maximum likelihood for the two-piece t, by Fisher scoring.
//!
//! The information matrix has two blocks, (mode, skew) and (log width, df), each in closed form.

use multiversion::multiversion;
use statrs::function::gamma::digamma;

use super::student::{DF_RANGE, MAX_SKEW, TwoPiece};
use crate::engine::vector::{self, LANES};

const MAX_STEPS: usize = 40;
/// A gain in log-likelihood too small to affect a choice by BIC.
const TOLERANCE: f64 = 0.02;
/// Tied residuals would shrink the width without end.
const MIN_WIDTH: f64 = 1e-4;

pub(super) fn fit(start: TwoPiece, skewed: bool, values: &[f64]) -> Option<TwoPiece> {
    let evaluate = |shape: TwoPiece| {
        let logs = vector::sum_of_logs(values, shape.base());
        (shape, logs, shape.log_likelihood(values.len(), logs))
    };
    let (mut shape, mut logs, mut best) = evaluate(start);
    for _ in 0..MAX_STEPS {
        let direction = direction(&shape, skewed, logs, values);
        let mut trials = [1.0, 0.4, 0.1, 0.02]
            .into_iter()
            .map(|length| evaluate(moved(&shape, direction, length)));
        let Some(next) = trials.find(|trial| trial.2 > best - TOLERANCE / 10.0) else {
            break;
        };
        let gain = next.2 - best;
        (shape, logs, best) = next;
        if gain < TOLERANCE {
            break;
        }
    }
    (best.is_finite() && !values.is_empty()).then_some(shape)
}

fn moved(shape: &TwoPiece, [mode, skew, log_width, inverse_df]: [f64; 4], length: f64) -> TwoPiece {
    TwoPiece::new(
        shape.mode + length * mode,
        (shape.width * (length * log_width).clamp(-1.5, 1.5).exp()).max(MIN_WIDTH),
        (shape.skew + length * skew).clamp(-MAX_SKEW, MAX_SKEW),
        (1.0 / (1.0 / shape.df + length * inverse_df)).clamp(DF_RANGE.0, DF_RANGE.1),
    )
}

/// The scoring step in the mode, the skew, the log width and `1 / df`.
fn direction(shape: &TwoPiece, skewed: bool, logs: f64, values: &[f64]) -> [f64; 4] {
    let (n, df) = (values.len() as f64, shape.df);
    let [for_mode, for_skew, squares] = score_sums(shape, values).map(|sum| sum / n);

    let mode_mode = shape.information();
    let mode_skew = 4.0 * shape.log_peak.exp() * mode_mode * shape.width;
    let skew_skew = 3.0 * mode_mode * shape.width * shape.width;
    let room = if skewed {
        (-MAX_SKEW - shape.skew, MAX_SKEW - shape.skew)
    } else {
        (0.0, 0.0)
    };
    let (mode, skew) = solve(
        [mode_mode, mode_skew, skew_skew],
        [for_mode, for_skew],
        room,
    );

    let gap = |df: f64| digamma(0.5 * (df + 1.0)) - digamma(0.5 * df);
    let for_df = 0.5 * (gap(df) - logs / n + (squares - 1.0) / df);
    let curvature = (gap(df * 0.9999) - gap(df * 1.0001)) / (4e-4 * df);
    let df_df = curvature - (df + 5.0) / (2.0 * df * (df + 1.0) * (df + 3.0));
    let chain = -df * df;
    let matrix = [
        2.0 * df / (df + 3.0),
        -2.0 * chain / ((df + 1.0) * (df + 3.0)),
        df_df * chain * chain,
    ];
    let room = (1.0 / DF_RANGE.1 - 1.0 / df, 1.0 / DF_RANGE.0 - 1.0 / df);
    let (log_width, inverse_df) = solve(matrix, [squares - 1.0, for_df * chain], room);
    [mode, skew, log_width, inverse_df]
}

/// Solves a symmetric 2 by 2 system whose second unknown must stay within `room`.
fn solve([aa, ab, bb]: [f64; 3], [a, b]: [f64; 2], room: (f64, f64)) -> (f64, f64) {
    let second = ((aa * b - ab * a) / (aa * bb - ab * ab))
        .max(room.0)
        .min(room.1);
    ((a - ab * second) / aa, second)
}

/// The summed scores for the mode and the skew, and the summed weighted squares.
#[multiversion(targets("x86_64+avx2"))]
fn score_sums(shape: &TwoPiece, values: &[f64]) -> [f64; 3] {
    let (
        TwoPiece {
            mode, df, width, ..
        },
        (left, right),
    ) = (*shape, shape.inverse_widths());
    let mut sums = [[0.0; LANES]; 3];
    let mut add = |lane: usize, x: f64| {
        let signed = if x < mode { -left } else { right };
        let r = (x - mode) * signed;
        let pull = (df + 1.0) * r / (df + r * r);
        sums[0][lane] += pull * signed;
        sums[1][lane] += pull * r * signed;
        sums[2][lane] += pull * r;
    };
    let (chunks, rest) = values.as_chunks::<LANES>();
    for chunk in chunks {
        for (lane, &x) in chunk.iter().enumerate() {
            add(lane, x);
        }
    }
    rest.iter().for_each(|&x| add(0, x));
    let [for_mode, for_skew, squares] = sums.map(|lanes| lanes.iter().sum::<f64>());
    [for_mode, for_skew * width, squares]
}
