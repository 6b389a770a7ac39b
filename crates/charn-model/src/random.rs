use rand::{Rng, RngExt, SeedableRng};
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// A seeded stream of random numbers (xoshiro256++).
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The stream for `seed`.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Stream number `index` of `seed`. Giving each replication its own stream makes results
    /// independent of the number of threads.
    pub fn stream(seed: u64, index: u64) -> Self {
        let base = SplitMix64::seed_from_u64(seed).next_u64();
        Self::new(SplitMix64::seed_from_u64(base ^ index).next_u64())
    }

    /// 64 random bits.
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform draw from `[0, 1)`.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// A standard Gaussian draw.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        self.draw(StandardNormal)
    }

    #[inline]
    pub(crate) fn draw(&mut self, distribution: impl Distribution<f64>) -> f64 {
        distribution.sample(&mut self.0)
    }
}
