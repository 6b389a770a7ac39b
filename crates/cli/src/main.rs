//! The `charn` command.

mod memory;

#[global_allocator]
static ALLOCATOR: memory::Checked = memory::Checked;

fn main() -> std::process::ExitCode {
    charn_cli::run(std::env::args_os()).into()
}
