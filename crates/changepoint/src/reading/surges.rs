//! Jumps that fade again, as a river's do after a storm. They leave the level as it was.

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Surges {
    /// The index and the size of each, in order.
    pub jumps: Vec<(usize, f64)>,
    /// The share of its height that each keeps from one value to the next.
    pub keeps: f64,
}

impl Surges {
    pub fn is_empty(&self) -> bool {
        self.jumps.is_empty()
    }

    /// Their height at `index`.
    pub fn at(&self, index: usize) -> f64 {
        let begun = &self.jumps[..self.jumps.partition_point(|jump| jump.0 <= index)];
        let shares = begun
            .iter()
            .rev()
            .map(|&(at, size)| (size, self.keeps.powf((index - at) as f64)));
        shares
            .take_while(|pair| pair.1 > 1e-9)
            .map(|(size, share)| size * share)
            .sum()
    }

    /// Subtracts them from a whole series.
    pub fn subtract(&self, values: &mut [f64]) {
        let mut height = 0.0;
        for (j, &(at, size)) in self.jumps.iter().enumerate() {
            let end = self.jumps.get(j + 1).map_or(values.len(), |next| next.0);
            height += size;
            for x in &mut values[at..end] {
                *x -= height;
                // Arithmetic on vanishing numbers is slow.
                height *= if height.abs() > 1e-12 {
                    self.keeps
                } else {
                    0.0
                };
            }
        }
    }

    /// The values in which one falls to 37% of its size.
    pub fn lifetime(&self) -> f64 {
        -self.keeps.ln().recip()
    }

    /// A place and a size for each, and their rate.
    pub fn parameters(&self) -> f64 {
        (2 * self.jumps.len() + usize::from(!self.is_empty())) as f64
    }
}
