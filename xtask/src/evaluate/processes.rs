//! The kinds of noise that the detector is tried on. None has a change in its mean.

use anyhow::Result;
use charn_benches::draws::{cumulative, exponential, poisson};
use charn_model::{
    Model, Noise, Scale,
    mean::{Ar, ExpAr},
    noise::{Gaussian, Laplace, Student},
    scale::{Garch, Piecewise, Tarch},
};
use charn_simulate::{Random, Simulation};

type Draw = fn(usize, &mut Random) -> Result<Vec<f64>>;

#[derive(Clone, Copy)]
pub struct Process {
    pub name: &'static str,
    /// The unit of a shift: about the standard deviation of a long sum, per root of its length.
    pub long_run_sd: f64,
    pub draw: Draw,
}

const fn process(name: &'static str, long_run_sd: f64, draw: Draw) -> Process {
    Process {
        name,
        long_run_sd,
        draw,
    }
}

pub const GAUSSIAN: Process = process("Gaussian", 1.0, |n, r| ar(&[], n, r));
pub const AR5: Process = process("AR 0.5", 2.0, |n, r| ar(&[0.5], n, r));

/// Ten kinds of noise, of which only the first is independent and Gaussian.
pub const CORE: [Process; 10] = [
    GAUSSIAN,
    AR5,
    process("AR 0.8", 5.0, |n, r| ar(&[0.8], n, r)),
    process("MA 0.5", 1.5, |n, r| arma(&[], 0.5, n, r)),
    process("Student 3", 1.0, |n, r| {
        path(&[], Garch::constant(1.0)?, Student::new(3.0)?, n, r)
    }),
    process("gamma 3", 1.0, |n, r| {
        each(n, || {
            (exponential(r) + exponential(r) + exponential(r) - 3.0) / 3.0_f64.sqrt()
        })
    }),
    process("2% outliers", 1.0, |n, r| {
        each(n, || {
            r.normal() * if r.uniform() < 0.02 { 10.0 } else { 1.0 }
        })
    }),
    process("ARCH 0.7", 1.0, |n, r| {
        path(&[], Garch::arch(0.3, &[0.7])?, Gaussian, n, r)
    }),
    process("GARCH, Student 6", 1.0, |n, r| {
        path(
            &[],
            Garch::new(0.05, &[0.1], 0.85)?,
            Student::new(6.0)?,
            n,
            r,
        )
    }),
    process("AR 0.5, ARCH, Student 5", 2.0, |n, r| {
        path(&[0.5], Garch::arch(0.5, &[0.5])?, Student::new(5.0)?, n, r)
    }),
];

/// Random walks with Gaussian shocks and with volatile ones.
pub const WALKS: [Process; 2] = [
    process("random walk", 10.0, |n, r| Ok(cumulative(ar(&[], n, r)?))),
    process("random walk, GARCH", 10.0, |n, r| {
        Ok(cumulative((CORE[8].draw)(n, r)?))
    }),
];

/// Processes that the detector's families describe badly, or that are hard to estimate.
pub const MISFIT: [Process; 31] = [
    process("AR 0.2", 1.25, |n, r| ar(&[0.2], n, r)),
    process("AR 0.95", 20.0, |n, r| ar(&[0.95], n, r)),
    WALKS[0],
    WALKS[1],
    process("random walk, Student 3", 10.0, |n, r| {
        Ok(cumulative((CORE[4].draw)(n, r)?))
    }),
    process("AR -0.6", 0.63, |n, r| ar(&[-0.6], n, r)),
    process("AR 0.5, 0.3", 5.0, |n, r| ar(&[0.5, 0.3], n, r)),
    process("AR 1.2, -0.6", 2.5, |n, r| ar(&[1.2, -0.6], n, r)),
    process("AR 0.2, 0.1, 0.1, 0.25", 2.86, |n, r| {
        ar(&[0.2, 0.1, 0.1, 0.25], n, r)
    }),
    process("AR 0.5 at lag 12", 2.0, |n, r| {
        ar(&[[0.0; 11].as_slice(), &[0.5]].concat(), n, r)
    }),
    process("ARMA 0.6, 0.4", 3.5, |n, r| arma(&[0.6], 0.4, n, r)),
    process("ARMA 0.8, -0.4", 3.0, |n, r| arma(&[0.8], -0.4, n, r)),
    process("ARMA 0.9, -0.7", 3.0, |n, r| arma(&[0.9], -0.7, n, r)),
    process("MA -0.6", 0.4, |n, r| arma(&[], -0.6, n, r)),
    process("EXPAR", 2.0, |n, r| {
        sample(
            Model::new(
                ExpAr::new(&[0.3], &[0.6], 0.5)?,
                Garch::constant(1.0)?,
                Gaussian,
            ),
            n,
            r,
        )
    }),
    process("threshold AR", 2.2, |n, r| {
        recursion(n, |x| x * if x > 0.0 { 0.7 } else { -0.3 } + r.normal())
    }),
    process("TARCH", 1.0, |n, r| {
        path(&[], Tarch::new(0.5, &[0.1], &[0.8])?, Gaussian, n, r)
    }),
    process("AR 0.7 with outliers", 3.3, |n, r| {
        Ok(ar(&[0.7], n, r)?
            .iter()
            .map(|x| {
                x + if r.uniform() < 0.03 {
                    8.0 * r.normal()
                } else {
                    0.0
                }
            })
            .collect())
    }),
    process("AR 0.7, 20% missing", 3.3, |n, r| {
        Ok(ar(&[0.7], n, r)?
            .iter()
            .map(|&x| if r.uniform() < 0.2 { f64::NAN } else { x })
            .collect())
    }),
    process("Poisson 0.3", 0.55, |n, r| each(n, || poisson(0.3, r))),
    process("Poisson 4", 2.0, |n, r| each(n, || poisson(4.0, r))),
    process("rare bursts", 1.0, bursts),
    process("AR 0.5, rounded", 2.0, |n, r| {
        Ok(ar(&[0.5], n, r)?.iter().map(|x| x.round()).collect())
    }),
    process("uniform", 0.29, |n, r| each(n, || r.uniform())),
    process("exponential", 1.0, |n, r| each(n, || exponential(r))),
    process("lognormal", 2.16, |n, r| each(n, || r.normal().exp())),
    process("exp of AR 0.6", 2.5, |n, r| {
        Ok(ar(&[0.6], n, r)?.iter().map(|x| (0.7 * x).exp()).collect())
    }),
    process("Cauchy", 1.5, |n, r| each(n, || r.normal() / r.normal())),
    process("sd triples", 2.0, |n, r| {
        path(&[], Piecewise::new(&[n / 2], &[1.0, 9.0])?, Gaussian, n, r)
    }),
    process("sd triples late, Laplace", 1.2, |n, r| {
        path(
            &[0.3],
            Piecewise::new(&[n * 9 / 10], &[1.0, 9.0])?,
            Laplace,
            n,
            r,
        )
    }),
    process("sd triples, gamma 3", 2.0, |n, r| {
        Ok((CORE[5].draw)(n, r)?
            .iter()
            .enumerate()
            .map(|(t, x)| if 2 * t < n { *x } else { 3.0 * x })
            .collect())
    }),
];

fn sample(model: Model, n: usize, random: &mut Random) -> Result<Vec<f64>> {
    Ok(Simulation::new(model, n)?.sample(random)?.into_values())
}

fn path(
    rho: &[f64],
    scale: impl Scale + 'static,
    noise: impl Noise + 'static,
    n: usize,
    random: &mut Random,
) -> Result<Vec<f64>> {
    sample(Model::new(Ar::new(rho)?, scale, noise), n, random)
}

fn ar(rho: &[f64], n: usize, random: &mut Random) -> Result<Vec<f64>> {
    path(rho, Garch::constant(1.0)?, Gaussian, n, random)
}

/// The two filters commute, so the moving average may come last.
fn arma(rho: &[f64], theta: f64, n: usize, random: &mut Random) -> Result<Vec<f64>> {
    Ok(ar(rho, n + 1, random)?
        .windows(2)
        .map(|pair| pair[1] + theta * pair[0])
        .collect())
}

fn each(n: usize, draw: impl FnMut() -> f64) -> Result<Vec<f64>> {
    Ok(std::iter::repeat_with(draw).take(n).collect())
}

fn recursion(n: usize, mut next: impl FnMut(f64) -> f64) -> Result<Vec<f64>> {
    Ok(std::iter::successors(Some(0.0), |&x| Some(next(x)))
        .skip(200)
        .take(n)
        .collect())
}

/// Zeros, with a burst starting at 2% of them and going on with probability 1/2.
fn bursts(n: usize, random: &mut Random) -> Result<Vec<f64>> {
    recursion(n, |x| {
        if random.uniform() < if x > 0.0 { 0.5 } else { 0.02 } {
            1.0 + poisson(5.0, random)
        } else {
            0.0
        }
    })
}
