//! A long series as the means of blocks. The last block also has the values that are left over.

use charn_model::engine::vector;

use crate::{constants::LEAP, reading::Move};

pub(super) fn means(values: &[f64], block: usize) -> Vec<f64> {
    let (whole, last) = values.split_at((values.len() / block - 1) * block);
    let parts = whole.chunks_exact(block).chain([last]);
    Vec::from_iter(parts.map(|part| vector::sum(part) / part.len() as f64))
}

/// Moves each leap of the `values`, whose usual move is 1, to the edge of a block. Within one, it would leave a mean
/// between its levels, which passes for wild noise.
pub(super) fn align_leaps(values: &mut [f64], block: usize) {
    let (len, mut taken) = (values.len() / block, 0);
    for number in 0..len {
        let start = number * block;
        let end = if number + 1 == len {
            values.len()
        } else {
            start + block
        };
        let part = &mut values[start..end];
        let moves = part.windows(2).map(|pair| pair[1] - pair[0]).zip(1..);
        let net = part[part.len() - 1] - part[0];
        let Some((leap, offset)) = (net.abs() > LEAP)
            .then(|| moves.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())))
            .flatten()
            .filter(|(leap, _)| (leap - net).abs() < 0.5 * leap.abs())
        else {
            continue;
        };
        // The two ends of a short excursion must not meet.
        taken = Move::step(start + offset)
            .in_blocks(block, len)
            .at
            .max(taken + 1);
        let (before, after) = part.split_at_mut(offset);
        if taken == number {
            before.iter_mut().for_each(|x| *x += leap);
        } else {
            after.iter_mut().for_each(|x| *x -= leap);
        }
    }
}

#[cfg(test)]
mod tests {
    /// By construction.
    #[test]
    fn a_leap_keeps_its_size_wherever_it_lies_in_a_block() {
        for (at, edge) in [(2, 1), (21, 2), (27, 3), (41, 3)] {
            let mut values = Vec::from_iter((0..43).map(|t| 50.0 * f64::from(t >= at)));
            super::align_leaps(&mut values, 10);
            let expected = Vec::from_iter((0..4).map(|block| 50.0 * f64::from(block >= edge)));
            assert_eq!(super::means(&values, 10), expected);
        }
    }
}
