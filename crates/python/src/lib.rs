//! The module `charn._native`. `python/charn/_native.pyi` describes it, and the package around it is the interface.
//!
//! Options come as the command's flags, and arrays as the bytes of little-endian numbers.

#![cfg(feature = "python")]

mod commands;
mod detect;
mod many;
mod monitor;
mod series;
mod work;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::commands::{adjusted, answer, main, read, time_order};
    #[pymodule_export]
    use crate::detect::{Analysis, Study};
    #[pymodule_export]
    use crate::monitor::Watch;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
