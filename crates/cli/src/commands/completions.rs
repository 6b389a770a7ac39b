//! `charn completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Cli, output};

/// Print a script that completes charn's commands and flags in a shell
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  charn completions bash > ~/.local/share/bash-completion/completions/charn"
)]
pub struct Args {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Args {
    pub fn run(self) -> anyhow::Result<()> {
        // The generator panics if a write fails, so it must not write to a pipe itself.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "charn", &mut script);
        output::print(|out| out.write_all(&script))
    }
}
