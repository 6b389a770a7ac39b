//! The jumps that stand far out of a series, whatever its noise.
//!
//! At each of a few widths, the mean after a place less the mean before it is compared with the same
//! contrast at all other places. So persistent noise and trends give no jumps.

use charn_model::engine::summary;

pub(crate) const NARROWEST: usize = 2;
/// Below this spread of the contrasts, in standard units, there is no noise.
const LEAST_SPREAD: f64 = 1e-3;

/// A jump must last for so many of its widths. A large shock of an autoregression has faded by then.
const LASTING: usize = 6;

pub(crate) struct Jump {
    pub at: usize,
    size: f64,
    width: usize,
    /// Its size in standard deviations of the contrast.
    clarity: f64,
}

/// The jumps of this `clarity` that are at least half as clear as the clearest, at widths up to `widest`.
/// The others may be only its echoes in a profile.
pub(crate) fn clearest(values: &[f64], clarity: f64, widest: usize) -> Vec<Jump> {
    let mut sums = Vec::with_capacity(values.len() + 1);
    sums.push(0.0);
    sums.extend(values.iter().scan(0.0, |sum, x| {
        *sum += x;
        Some(*sum)
    }));
    let widths = std::iter::successors(Some(NARROWEST), |width| Some(4 * width));
    let widths = widths.take_while(|&width| width <= widest.min(values.len() / 8));
    let mut all: Vec<Jump> = widths
        .flat_map(|width| at_width(&sums, width, clarity))
        .collect();
    all.sort_by(|a, b| b.clarity.total_cmp(&a.clarity));

    let least = all.first().map_or(0.0, |first| 0.5 * first.clarity);
    let (mut jumps, mut taken) = (
        Vec::new(),
        vec![false; values.len() * usize::from(least > 0.0)],
    );
    for jump in all.into_iter().take_while(|jump| jump.clarity >= least) {
        let around = &mut taken[jump.at - jump.width..jump.at + jump.width];
        if !around.contains(&true) {
            around.fill(true);
            jumps.push(jump);
        }
    }
    jumps
}

/// The places where the contrast of this `width` stands out, from the running `sums` of the values.
fn at_width(sums: &[f64], width: usize, clarity: f64) -> Vec<Jump> {
    let n = sums.len() - 1;
    let contrast = |at: usize, width: usize| {
        (sums[at + width] - 2.0 * sums[at] + sums[at - width]) / width as f64
    };
    let mut some = summary::thinned(n + 1 - 2 * width, |i| contrast(i + width, width));
    let drift = summary::median(&mut some);
    some.iter_mut().for_each(|x| *x = (*x - drift).abs());
    let spread = (summary::MAD_TO_SD * summary::median(&mut some)).max(LEAST_SPREAD);

    let (size, stride) = (|at: usize| contrast(at, width) - drift, width.div_ceil(4));
    let jump = |near: usize| {
        let places = (near + 1 - stride).max(width)..(near + stride).min(n + 1 - width);
        let at = places.max_by(|&a, &b| size(a).abs().total_cmp(&size(b).abs()))?;
        let wider = (LASTING * width).min(at).min(n - at);
        let lasting = contrast(at, wider) - drift * wider as f64 / width as f64;
        (wider >= 3 * width && lasting / size(at) > 0.5).then(|| Jump {
            at,
            size: size(at),
            width,
            clarity: size(at).abs() / spread,
        })
    };
    let places = (width..=n - width).step_by(stride);
    places
        .filter(|&at| size(at).abs() > clarity * spread)
        .filter_map(jump)
        .collect()
}

pub(crate) fn subtract(values: &mut [f64], mut jumps: Vec<Jump>) {
    jumps.sort_by_key(|jump| jump.at);
    let mut level = 0.0;
    for (j, jump) in jumps.iter().enumerate() {
        level += jump.size;
        let end = jumps.get(j + 1).map_or(values.len(), |next| next.at);
        values[jump.at..end].iter_mut().for_each(|x| *x -= level);
    }
}

#[cfg(test)]
mod tests {
    use charn_model::Random;

    use super::*;

    /// The places are those planted. The second jump is under half the first, and the spike does not last.
    #[test]
    fn the_largest_jump_comes_first_and_a_spike_never() {
        let mut random = Random::new(1);
        let planted = |t: usize| {
            90.0 * f64::from(t >= 300) + 20.0 * f64::from(t >= 700) + 99.0 * f64::from(t == 50)
        };
        let mut values: Vec<f64> = (0..1000).map(|t| planted(t) + random.normal()).collect();
        for expected in [300, 700] {
            let jumps = clearest(&values, 6.0, NARROWEST);
            assert_eq!(Vec::from_iter(jumps.iter().map(|jump| jump.at)), [expected]);
            subtract(&mut values, jumps);
        }
        assert!(clearest(&values, 6.0, NARROWEST).is_empty());
    }
}
