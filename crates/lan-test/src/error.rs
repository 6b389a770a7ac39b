/// Why a test or a plan could not be computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is impossible, or the model could not be evaluated or estimated.
    #[error(transparent)]
    Model(#[from] charn_model::Error),
    /// The alternative is the same as the null hypothesis.
    #[error("there is no change to test: {reason}")]
    #[non_exhaustive]
    NoDirection {
        /// Why not, and what would work.
        reason: &'static str,
    },
    /// Every segment is constant.
    #[error(
        "the series is constant within each segment, so there is no noise to judge a shift by; use a series that varies"
    )]
    NoNoise,
    /// The data do not determine the shifts.
    #[error(
        "the shifts cannot be told from the model's other parameters, as when the series has no noise; use fewer changes or a simpler model"
    )]
    Undetermined,
    /// The model alone does not give the weight of an observation.
    #[error("planning for this model needs a typical series, such as a long simulated path")]
    NeedsSeries,
    /// No series is long enough.
    #[error("no series of up to 10^15 observations reaches that power; plan for a larger shift")]
    Unreachable,
}

impl Error {
    /// `allowed` completes "it must be ...".
    pub(crate) fn require(holds: bool, name: &str, value: f64, allowed: &str) -> Result<(), Self> {
        if holds {
            Ok(())
        } else {
            Err(charn_model::Error::parameter(name, value, allowed).into())
        }
    }

    pub(crate) fn check_alpha(alpha: f64) -> Result<(), Self> {
        Self::require(
            alpha > 0.0 && alpha < 1.0,
            "alpha",
            alpha,
            "strictly between 0 and 1",
        )
    }
}
