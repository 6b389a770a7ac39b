//! What the monitor shares with the detector. This module may change in any release.

pub use crate::evidence::discreteness;
pub use crate::prepare::{CYCLES, Scale};

/// The scale on which `detection` modelled its series.
pub fn scale(detection: &crate::Detection) -> Scale {
    detection.baseline.scale
}
