//! The paper's recipe for a trend: subtract a moving average.

use charn_model::engine::vector;
use ndarray::ArrayView1;

use super::{Input, Scale, Series};
use crate::{Error, Warning};

/// `input` less its centred moving average of `width` rows. The spikes are those of `screened`: the
/// average would smear them over their neighbours, and it turns a step into a blip that is no spike.
pub(super) fn less_average(
    input: &Input<'_>,
    screened: Series,
    width: usize,
) -> Result<Series, Error> {
    let mut values = Vec::from_iter(input.data.iter().map(|&x| input.scale.apply(x)));
    screened
        .outliers
        .iter()
        .for_each(|&row| values[row] = f64::NAN);
    let mut average = vec![f64::NAN; values.len()];
    for (start, window) in values.windows(width).enumerate() {
        average[start + width / 2] = vector::sum(window) / width as f64;
    }
    vector::add_scaled(&mut values, -1.0, &average);
    // Where the window does not fit, the nearest average stands in.
    let mut last = average.iter().copied().find(|x| !x.is_nan()).unwrap_or(0.0);
    for x in &mut average {
        last = if x.is_nan() { last } else { *x };
        *x = last;
    }
    let rest = Input {
        data: ArrayView1::from(&values),
        clock: input.clock.clone(),
        values: input.values,
        scale: Scale::Own,
    };
    Ok(Series {
        scale: input.scale,
        missing: screened.missing,
        outliers: screened.outliers,
        warnings: [screened.warnings, vec![Warning::MovingAverage]].concat(),
        average,
        ..Series::new(&rest)?
    })
}
