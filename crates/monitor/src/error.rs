/// Why a monitor could not be built, or refused a row. A refused row leaves the monitor as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting lies outside its range.
    #[error("{option} is {value}, but it must be {allowed}")]
    #[non_exhaustive]
    Option {
        /// The name of the method of [`Options`](crate::Options).
        option: &'static str,
        /// The value given.
        value: f64,
        /// The values that would work.
        allowed: &'static str,
    },
    /// A value is infinite, or too large to square.
    #[error("the value {0:e} is too large; rescale the series, or give it as missing")]
    Value(f64),
    /// A time is not a finite number of seconds.
    #[error("the time {0:e} is out of range; give it in seconds")]
    Time(f64),
    /// Some rows came with a time, and some without.
    #[error("some rows have a time and some have none; give one for every row, or for none")]
    MixedTimes,
}
