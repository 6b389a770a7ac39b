//! Sums over slices, with vector instructions chosen at run time.
//!
//! Each sum keeps [`LANES`] partial sums in a fixed order and never fuses operations, so that every
//! instruction set gives the same bits.

use multiversion::multiversion;

/// The number of partial sums.
pub const LANES: usize = 8;

/// `sum(term(a[i], b[i], c[i]))` over the common length.
#[inline(always)]
fn reduce(a: &[f64], b: &[f64], c: &[f64], term: impl Fn(f64, f64, f64) -> f64) -> f64 {
    let n = a.len().min(b.len()).min(c.len());
    let (a, a_rest) = a[..n].as_chunks::<LANES>();
    let (b, b_rest) = b[..n].as_chunks::<LANES>();
    let (c, c_rest) = c[..n].as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for ((a, b), c) in a.iter().zip(b).zip(c) {
        for lane in 0..LANES {
            sums[lane] += term(a[lane], b[lane], c[lane]);
        }
    }
    let mut rest = 0.0;
    for ((&a, &b), &c) in a_rest.iter().zip(b_rest).zip(c_rest) {
        rest += term(a, b, c);
    }
    // Otherwise the compiler suits the width of the loop's vectors to this last step, which halves it.
    let sums = std::hint::black_box(sums);
    let half = |lane: usize| sums[lane] + sums[lane + 4];
    (half(0) + half(2)) + (half(1) + half(3)) + rest
}

/// Shorter sums are not worth choosing an instruction set for.
const SHORT: usize = 2 * LANES;

/// `sum(a[i])`.
#[inline]
pub fn sum(a: &[f64]) -> f64 {
    if a.len() < SHORT {
        a.iter().fold(0.0, |sum, a| sum + a)
    } else {
        long_sum(a)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn long_sum(a: &[f64]) -> f64 {
    reduce(a, a, a, |a, _, _| a)
}

/// `sum(a[i] * b[i])`.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    if a.len() < SHORT {
        a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + a * b)
    } else {
        long_dot(a, b)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn long_dot(a: &[f64], b: &[f64]) -> f64 {
    reduce(a, b, b, |a, b, _| a * b)
}

/// `sum(a[i] * b[i] * c[i])`.
#[multiversion(targets("x86_64+avx2"))]
pub fn dot3(a: &[f64], b: &[f64], c: &[f64]) -> f64 {
    reduce(a, b, c, |a, b, c| a * b * c)
}

/// `sum(a[i] - centre)`, with each term cut off at `limit` in size.
#[multiversion(targets("x86_64+avx2"))]
pub fn clipped_sum(a: &[f64], centre: f64, limit: f64) -> f64 {
    reduce(a, a, a, |a, _, _| (a - centre).min(limit).max(-limit))
}

/// The lowest and the highest value that is not NaN.
#[multiversion(targets("x86_64+avx2"))]
pub fn extremes(a: &[f64]) -> (f64, f64) {
    let (mut low, mut high) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
    let mut widen = |lane: usize, x: f64| {
        low[lane] = if x < low[lane] { x } else { low[lane] };
        high[lane] = if x > high[lane] { x } else { high[lane] };
    };
    let (chunks, rest) = a.as_chunks::<LANES>();
    chunks
        .iter()
        .for_each(|chunk| (0..LANES).for_each(|lane| widen(lane, chunk[lane])));
    rest.iter().for_each(|&x| widen(0, x));
    (
        low.into_iter().fold(f64::INFINITY, f64::min),
        high.into_iter().fold(f64::NEG_INFINITY, f64::max),
    )
}

/// `out[i] += factor * a[i]`.
#[multiversion(targets("x86_64+avx2"))]
pub fn add_scaled(out: &mut [f64], factor: f64, a: &[f64]) {
    for (out, a) in out.iter_mut().zip(a) {
        *out += factor * a;
    }
}

/// `out[i] += factors[0] * a[i] + factors[1] * b[i]`.
#[multiversion(targets("x86_64+avx2"))]
pub fn add_two_scaled(out: &mut [f64], factors: [f64; 2], a: &[f64], b: &[f64]) {
    for ((out, a), b) in out.iter_mut().zip(a).zip(b) {
        *out += factors[0] * a + factors[1] * b;
    }
}

/// `out[i] *= a[i]`.
#[multiversion(targets("x86_64+avx2"))]
pub fn multiply(out: &mut [f64], a: &[f64]) {
    for (out, a) in out.iter_mut().zip(a) {
        *out *= a;
    }
}

/// `values[i] = 1 / sqrt(max(values[i], floor))`.
#[multiversion(targets("x86_64+avx2"))]
pub fn inverse_roots(values: &mut [f64], floor: f64) {
    for x in values {
        *x = 1.0 / (if *x > floor { *x } else { floor }).sqrt();
    }
}

/// `sum(ln(term(a[i])))` for positive terms, with one logarithm for many products.
#[multiversion(targets("x86_64+avx2"))]
pub fn sum_of_logs<F: Fn(f64) -> f64>(a: &[f64], term: F) -> f64 {
    let mut total = 0.0;
    for block in a.chunks(16 * LANES) {
        let mut products = [1.0; LANES];
        let (chunks, rest) = block.as_chunks::<LANES>();
        for chunk in chunks {
            for lane in 0..LANES {
                products[lane] *= term(chunk[lane]);
            }
        }
        for (product, &x) in products.iter_mut().zip(rest) {
            *product *= term(x);
        }
        let whole: f64 = products.iter().product();
        total += if products
            .iter()
            .all(|product| (1e-35..1e35).contains(product))
        {
            whole.ln()
        } else if products.iter().all(|product| product.is_normal()) {
            products.iter().map(|product| product.ln()).sum()
        } else {
            block.iter().map(|&x| term(x).ln()).sum::<f64>()
        };
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    /// The expected values are the plain scalar sums.
    #[test]
    fn vector_sums_equal_scalar_sums() {
        let mut random = Random::new(1);
        for (n, size) in [(0, 1.0), (7, 1.0), (8, 1e-30), (129, 1e4), (1000, 1e200)] {
            let [a, b, c] =
                [(); 3].map(|()| (0..n).map(|_| 0.5 + random.uniform()).collect::<Vec<_>>());
            let close =
                |x: f64, y: f64| assert!((x - y).abs() <= 1e-12 * (1.0 + y.abs()), "{x} {y}");
            close(sum(&a), a.iter().sum());
            close(
                clipped_sum(&a, 1.0, 0.2),
                a.iter().map(|x| (x - 1.0).clamp(-0.2, 0.2)).sum(),
            );
            close(dot(&a, &b), (0..n).map(|i| a[i] * b[i]).sum());
            close(dot3(&a, &b, &c), (0..n).map(|i| a[i] * b[i] * c[i]).sum());
            close(
                sum_of_logs(&a, |x| x * size),
                a.iter().map(|x| (x * size).ln()).sum(),
            );
        }
    }
}
