//! The discrete Fourier transform of real values, with its plans kept.

use std::cell::RefCell;

use realfft::RealFftPlanner;
pub(crate) use realfft::num_complex::Complex64;

/// Plans for longer transforms are large, and are not kept.
const LONGEST_KEPT: usize = 1 << 17;

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

fn planned<T>(length: usize, plan: impl FnOnce(&mut RealFftPlanner<f64>) -> T) -> T {
    if length <= LONGEST_KEPT {
        PLANNER.with_borrow_mut(plan)
    } else {
        plan(&mut RealFftPlanner::new())
    }
}

/// `sum(values[t] * exp(-2 pi i h t / n))` for `h` from 0 to `n / 2`. It uses up the values.
pub(crate) fn forward(values: &mut [f64]) -> Vec<Complex64> {
    let transform = planned(values.len(), |planner| {
        planner.plan_fft_forward(values.len())
    });
    let mut sums = transform.make_output_vec();
    // The lengths are those of the plan.
    transform.process(values, &mut sums).unwrap_or_default();
    sums
}

/// The `length` values whose first harmonics have these `amplitudes`, and the others none.
pub(crate) fn inverse(amplitudes: &[Complex64], length: usize) -> Vec<f64> {
    let transform = planned(length, |planner| planner.plan_fft_inverse(length));
    let (mut all, mut values) = (transform.make_input_vec(), transform.make_output_vec());
    all[..amplitudes.len()].copy_from_slice(amplitudes);
    // It only objects to imaginary parts that it then ignores.
    transform.process(&mut all, &mut values).unwrap_or_default();
    values
}
