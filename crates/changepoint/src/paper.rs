//! The strategies S1, S2 and S3 under the paper's own decision rule.
//!
//! **This rule controls no false-alarm rate.** With `zeta = 0.01` it reports a change in nearly
//! every series, whether there is one or not. It is here to reproduce and study the paper.
//!
//! Each shift is estimated by the difference of adjacent sample means, so that a set of changes has
//!
//! ```text
//! varpi^2 = sum over the changes of W_after * (mean_after - mean_before)^2
//! ```
//!
//! where `W` sums the weights `w[t] = I / V[t]^2` over a segment. The estimated power is
//! [`lan_test::local_power`] of `varpi`, and a change is accepted when it moves that power by more
//! than `zeta`. Locations maximize `varpi`, because the power rounds to 1 and would tie.
//!
//! A location is the number of observations before the change.
//!
//! ```
//! use charn_changepoint::paper::Rule;
//!
//! let series = [[0.0; 40], [0.3; 40], [-0.1; 40]].concat();
//! let weights = vec![1.0; series.len()]; // Gaussian noise of variance 1
//! let rule = Rule::new().areas([30..=50, 70..=90]);
//! assert_eq!(rule.s2(&series, &weights)?.changes(), [40, 80]);
//! # Ok::<(), charn_changepoint::paper::Error>(())
//! ```

mod criterion;
mod error;
mod joint;
mod outcome;
mod propose;
mod rule;
mod search;

pub use error::Error;
pub use outcome::{Outcome, Point};
pub use rule::Rule;
