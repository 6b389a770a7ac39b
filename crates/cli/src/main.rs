//! The `charn` command.

fn main() {}
