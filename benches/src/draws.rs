//! Series with no change of level, at given times in seconds from a Monday's midnight.

use std::f64::consts::TAU;

use charn_simulate::Random;

/// In seconds.
pub const HOUR: f64 = 3600.0;
/// In seconds.
pub const DAY: f64 = 24.0 * HOUR;
const YEAR: f64 = 365.25 * DAY;

fn between(low: f64, high: f64, random: &mut Random) -> f64 {
    low + (high - low) * random.uniform()
}

/// `shape(time, noise)` at each time, for stationary AR(1) noise with shocks of variance 1.
fn with_noise(
    times: &[f64],
    rho: f64,
    random: &mut Random,
    shape: impl Fn(f64, f64) -> f64,
) -> Vec<f64> {
    let mut noise = random.normal() / (1.0 - rho * rho).sqrt();
    let next = |&time: &f64| {
        noise = rho * noise + random.normal();
        shape(time, noise)
    };
    times.iter().map(next).collect()
}

fn weekday(time: f64) -> usize {
    (time / DAY) as usize % 7
}

/// Whether it is a Saturday or a Sunday.
pub fn is_weekend(time: f64) -> bool {
    weekday(time) > 4
}

/// Independent standard Gaussian values.
pub fn plain(times: &[f64], random: &mut Random) -> Vec<f64> {
    with_noise(times, 0.0, random, |_, noise| noise)
}

/// The weekday, a season with two peaks, growth and noise all multiply.
pub fn sales(times: &[f64], random: &mut Random) -> Vec<f64> {
    let days = [0.1, 0.1, 0.1, 0.1, 0.15, 0.4, 0.4].map(|spread| spread * random.normal());
    let (swing, phase) = (between(0.05, 0.3, random), between(0.0, TAU, random));
    let (growth, rho) = (between(-0.15, 0.3, random), between(0.0, 0.5, random));
    with_noise(times, rho, random, |time, noise| {
        let angle = TAU * time / YEAR + phase;
        let season = swing * (angle.sin() + 0.2 * (2.0 * angle).cos());
        250.0 * (days[weekday(time)] + season + growth * time / YEAR + 0.04 * noise).exp()
    })
}

/// High on weekdays, from the morning to the evening, with a dip at noon.
pub fn office(times: &[f64], random: &mut Random) -> Vec<f64> {
    let (hours, busy) = (
        between(6.5, 9.5, random)..between(16.0, 20.0, random),
        between(2.0, 6.0, random),
    );
    with_noise(times, between(0.1, 0.6, random), random, |time, noise| {
        let hour = time % DAY / HOUR;
        let level = match hour {
            _ if is_weekend(time) || !hours.contains(&hour) => 1.0,
            12.0..13.0 => 0.7 * busy,
            _ => busy,
        };
        20.0 * level * (0.08 * noise).exp()
    })
}

/// A hump on every day, lower at weekends.
pub fn load(times: &[f64], random: &mut Random) -> Vec<f64> {
    let (hump, weekend, peak) = (
        between(0.3, 0.9, random),
        between(0.4, 0.8, random),
        between(0.4, 0.8, random),
    );
    with_noise(times, between(0.3, 0.7, random), random, |time, noise| {
        let day = hump * (TAU * (time / DAY - peak)).cos();
        50.0 * (day + 0.05 * noise).exp() * if is_weekend(time) { weekend } else { 1.0 }
    })
}

/// A yearly wave in AR(1) noise.
pub fn yearly(times: &[f64], random: &mut Random) -> Vec<f64> {
    let (swing, phase) = (between(1.5, 7.0, random), between(0.0, TAU, random));
    with_noise(times, 0.3, random, |time, noise| {
        swing * (TAU * time / YEAR + phase).sin() + noise
    })
}

/// On for a part of every 15 to 90 rows.
pub fn square(times: &[f64], random: &mut Random) -> Vec<f64> {
    let (period, on) = (
        between(15.0, 90.0, random).round(),
        between(0.2, 0.6, random),
    );
    let height = between(3.0, 10.0, random);
    with_noise(times, 0.3, random, |row, noise| {
        height * f64::from(row % period < on * period) + noise
    })
}

/// A pattern of seven rows with little noise.
pub fn weekly(times: &[f64], random: &mut Random) -> Vec<f64> {
    let days = [(); 7].map(|()| between(0.9, 1.1, random));
    with_noise(times, 0.0, random, |row, noise| {
        days[row as usize % 7] + 0.015 * noise
    })
}

/// A line that bends three times.
pub fn bent(times: &[f64], random: &mut Random) -> Vec<f64> {
    let bends = [0.25, 0.5, 0.75].map(|share| {
        let at = (share + between(-0.09, 0.09, random)) * times.len() as f64;
        (at, random.normal().signum() * between(0.015, 0.12, random))
    });
    with_noise(times, 0.0, random, |row, noise| {
        bends
            .iter()
            .map(|(at, slope)| slope * (row - at).max(0.0))
            .sum::<f64>()
            + noise
    })
}

/// One rise of 10 to 40 in about 100 rows, which fades within 10 to 50.
pub fn storms(times: &[f64], random: &mut Random) -> Vec<f64> {
    let (keeps, mut height) = (1.0 - between(10.0, 50.0, random).recip(), 0.0);
    let mut values = with_noise(times, 0.4, random, |_, noise| noise);
    for value in &mut values {
        height = keeps * height + f64::from(random.uniform() < 0.01) * between(10.0, 40.0, random);
        *value += height;
    }
    values
}

/// A server that idles, and about every 50 rows is busy for up to 15, at any load.
pub fn bursts(times: &[f64], random: &mut Random) -> Vec<f64> {
    let mut values = with_noise(times, 0.0, random, |_, noise| (0.2 * noise).exp());
    let (mut left, mut load) = (0.0, 0.0);
    for value in &mut values {
        if random.uniform() < 0.02 {
            (left, load) = (between(1.0, 15.0, random), between(5.0, 900.0, random));
        }
        *value += f64::from(left > 0.0) * load * between(0.5, 1.0, random);
        left -= 1.0;
    }
    values
}

/// Counts with a daily hump, and flurries whose sizes have a Pareto tail.
pub fn mentions(times: &[f64], random: &mut Random) -> Vec<f64> {
    let usual = with_noise(times, 0.9, random, |time, noise| {
        3.0 * (0.7 * (TAU * time / DAY).cos() + 0.15 * noise).exp()
    });
    let mut flurry = 0.0;
    let count = |mean: f64| {
        let size = (exponential(random) / 1.5).exp();
        flurry = 0.7 * flurry + f64::from(random.uniform() < 0.01) * 10.0 * size;
        poisson(mean + flurry, random)
    };
    usual.into_iter().map(count).collect()
}

/// A Gaussian random walk.
pub fn walk(times: &[f64], random: &mut Random) -> Vec<f64> {
    cumulative(plain(times, random))
}

/// A random walk whose moves are 5% to 20% of the noise on top.
pub fn drift(times: &[f64], random: &mut Random) -> Vec<f64> {
    let (pace, walk) = (between(0.05, 0.2, random), walk(times, random));
    with_noise(times, 0.0, random, |row, noise| {
        pace * walk[row as usize] + noise
    })
}

/// A sum of autoregressions, which has memory on every scale.
pub fn long_memory(times: &[f64], random: &mut Random) -> Vec<f64> {
    let parts = [(0.6, 0.45), (0.93, 0.15)]
        .map(|(rho, size)| with_noise(times, rho, random, |_, noise| size * noise));
    with_noise(times, 0.0, random, |row, noise| {
        parts[0][row as usize] + parts[1][row as usize] + noise
    })
}

/// It all but keeps its value, and about every seventh row takes a fresh one.
pub fn sticky(times: &[f64], random: &mut Random) -> Vec<f64> {
    let next = |last: &f64| {
        let (kept, fresh) = if random.uniform() < 0.15 {
            (0.0, 1.0)
        } else {
            (1.0, 0.02)
        };
        Some(kept * last + fresh * random.normal())
    };
    std::iter::successors(Some(0.0), next)
        .take(times.len())
        .collect()
}

/// Poisson counts.
pub fn counts(times: &[f64], random: &mut Random) -> Vec<f64> {
    let mean = between(3.0, 8.0, random);
    times.iter().map(|_| poisson(mean, random)).collect()
}

/// The modes are 1 apart, and 7 to 50 of their widths.
pub fn two_modes(times: &[f64], random: &mut Random) -> Vec<f64> {
    let (slow, width) = (between(0.1, 0.5, random), between(0.02, 0.14, random));
    times
        .iter()
        .map(|_| f64::from(random.uniform() < slow) + width * random.normal())
        .collect()
}

/// The running sums.
pub fn cumulative(mut values: Vec<f64>) -> Vec<f64> {
    (1..values.len()).for_each(|t| values[t] += values[t - 1]);
    values
}

/// One exponential draw of mean 1.
pub fn exponential(random: &mut Random) -> f64 {
    -(-random.uniform()).ln_1p()
}

/// The arrivals of a unit-rate process before `mean`.
pub fn poisson(mean: f64, random: &mut Random) -> f64 {
    std::iter::successors(Some(exponential(random)), |time| {
        Some(time + exponential(random))
    })
    .take_while(|&time| time < mean)
    .count() as f64
}
