/// Why a path could not be simulated.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A path of no observations was asked for.
    #[error("a series needs at least 1 observation")]
    Empty,
    /// The changes or the model's parameters are impossible.
    #[error(transparent)]
    Model(#[from] charn_model::Error),
    /// The mean or the scale has no stationary regime.
    #[error("the {family} is not stationary, so its paths wander off or explode; {remedy}")]
    #[non_exhaustive]
    NotStationary {
        /// The family at fault, such as `AR(1) mean`.
        family: String,
        /// What would work.
        remedy: &'static str,
    },
    /// The path left the range of floating-point numbers.
    #[error("the path is not finite from index {index} on; use smaller parameters or shifts")]
    #[non_exhaustive]
    Diverged {
        /// The first such observation; 0 if it happened during the burn-in.
        index: usize,
    },
    /// The path does not fit in memory.
    #[error("{rows} observations do not fit in memory; ask for a shorter series or burn-in")]
    #[non_exhaustive]
    TooLong {
        /// The length with the burn-in.
        rows: usize,
    },
}
