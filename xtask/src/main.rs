//! The experiments of the paper, the evaluation, the calibration and the comparison of speed.

mod calibrate;
mod compare;
mod evaluate;
mod simulate;

use clap::Parser;

/// The project's own tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Simulate(simulate::Args),
    Evaluate(evaluate::Args),
    Calibrate(calibrate::Args),
    Compare(compare::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Simulate(args) => simulate::run(&args),
        Task::Evaluate(args) => evaluate::run(&args),
        Task::Calibrate(args) => calibrate::run(&args),
        Task::Compare(args) => compare::run(&args),
    }
}
