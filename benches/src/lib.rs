//! Series shared by the benchmarks.
