//! Which harmonics of a period a series shows, and how far to trust each.
//!
//! A *ratio* is the power at a harmonic over that of the noise there, so it is about 1 by chance.

use std::ops::Range;

use crate::constants::{
    FALSE_LINE, FEW_HARMONICS, HARMONIC_RATIO, MANY_CYCLES, OVERTONE, SLOW_RATIO,
};

pub(super) struct Evidence {
    /// Whether there is a cycle at all.
    pub is_any: bool,
    /// Whether it shows in the harmonics that repeat too often for a step or a curve to make them.
    pub is_fine: bool,
    /// The share of each harmonic that is taken as real. The first is that of the mean, and is 1.
    pub trust: Vec<f64>,
    /// The first harmonic that repeats often.
    pub first_fine: usize,
}

impl Evidence {
    /// From the `ratios` of the harmonics, whose noise has this much `freedom`. The first ratio is not used.
    pub fn new(ratios: &[f64], freedom: f64, repeats: f64) -> Self {
        let first_fine = ((MANY_CYCLES / repeats).ceil() as usize).clamp(1, ratios.len());
        // Minus the log of the chance that noise gives `count` harmonics this mean ratio. Neighbours
        // that are closer than the noise is resolved share its estimate.
        let surprise = |count: f64, ratio: f64| {
            let freedom = freedom.max(count * repeats / 2.0);
            let pooled = (count * ratio.max(1.0) + freedom) / (count + freedom);
            (count + freedom) * pooled.ln() - count * ratio.max(1.0).ln()
        };
        let alone = |h: usize| freedom * (ratios[h] / freedom).ln_1p();
        let mean =
            |band: &[usize]| band.iter().map(|&h| ratios[h]).sum::<f64>() / band.len() as f64;
        let stands_out = |harmonics: Range<usize>| {
            let needed = (2.0 / FALSE_LINE).ln();
            let together = |band: Range<usize>| {
                surprise(band.len() as f64, mean(&Vec::from_iter(band))) > needed
            };
            harmonics
                .clone()
                .any(|h| alone(h) > needed + 2.0 * (h as f64).ln())
                || octaves(harmonics).any(together)
        };

        let wiener = |ratio: f64| (1.0 - ratio.recip()).max(0.0);
        let mut trust = vec![1.0; ratios.len()];
        // A step can cancel a slow harmonic, and no strong cycle is a pure sine.
        (2..first_fine).for_each(|h| {
            trust[h] = f64::from(ratios[h].max(OVERTONE * ratios[h - 1]) > SLOW_RATIO)
        });
        for band in octaves(first_fine..ratios.len()) {
            let is_clear = |h: &usize| {
                ratios.len() <= FEW_HARMONICS + 1
                    || *h == 1
                    || alone(*h) > HARMONIC_RATIO + (*h as f64).ln()
            };
            let (clear, faint): (Vec<usize>, Vec<usize>) = band.partition(is_clear);
            clear.iter().for_each(|&h| trust[h] = wiener(ratios[h]));
            // A sharp edge spreads over many harmonics, which are faint alone and clear together.
            let shared = Some(mean(&faint))
                .filter(|&ratio| surprise(faint.len() as f64, ratio) > HARMONIC_RATIO);
            faint
                .iter()
                .for_each(|&h| trust[h] = shared.map_or(0.0, wiener));
        }
        let is_fine = stands_out(first_fine..ratios.len());
        Self {
            is_any: is_fine || stands_out(1..first_fine),
            is_fine,
            trust,
            first_fine,
        }
    }
}

/// `harmonics`, cut where they have doubled.
fn octaves(harmonics: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let starts = std::iter::successors(Some(harmonics.start), |start| Some(2 * start));
    starts
        .take_while(move |&start| start < harmonics.end)
        .map(move |start| start..harmonics.end.min(2 * start))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Wiener's factor for a ratio of 2 is a half.
    #[test]
    fn faint_harmonics_count_together_and_not_alone() {
        let mut ratios = vec![1.0; 128];
        ratios[40] = 2.0;
        let alone = Evidence::new(&ratios, 24.0, 10.0);
        assert!(!alone.is_any && alone.trust[40] == 0.0);
        ratios[64..].fill(2.0);
        let together = Evidence::new(&ratios, 24.0, 10.0);
        assert!(together.is_fine && together.trust[100] == 0.5);
    }
}
