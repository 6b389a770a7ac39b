//! The experiments of the paper, the evaluation and the checks of the project.

fn main() {}
