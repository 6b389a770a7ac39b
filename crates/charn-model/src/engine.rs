//! The fast estimators and kernels that the other charn crates share.
//!
//! This module is not part of the public interface: it may change in any release, and it trusts
//! its callers to pass consistent lengths. It works on the observed values alone, and
//! [`Gaps`] says where values are missing between them.

pub mod autoregression;
mod draft;
mod filter;
mod gaps;
pub mod linear;
mod mean_fit;
pub mod memory;
mod sample;
mod scale_fit;
mod scoring;
mod selector;
mod shape_fit;
pub mod summary;
mod variance_breaks;
pub mod vector;

pub use crate::noise::two_modes::TWO_MODES;
pub use filter::Filter;
pub use gaps::Gaps;
pub use sample::{Sample, VARIANCE_FLOOR, scores_and_weights};
pub use selector::Selector;
