//! The `toxfmt` binary: the only crate that touches files, the terminal or the environment.

mod args;
mod completion;
mod config;
mod diff;
mod failure;
mod format;
mod lsp;
mod migrate;
mod report;
mod settings;
mod source;
mod verify;
mod visualise;
mod walk;
mod write;

use std::process::ExitCode;

use clap::Parser;

use crate::args::{Cli, Command};
use crate::failure::{Exit, Failure};
use crate::report::Reporter;

fn main() -> ExitCode {
    let cli = Cli::parse_from(settings::join_switch_values(std::env::args_os()));
    let reporter = Reporter::new(&cli.global);
    run(&cli, &reporter).unwrap_or_else(|failure| reporter.failure(&failure)).into()
}

fn run(cli: &Cli, reporter: &Reporter) -> Result<Exit, Failure> {
    match &cli.command {
        Command::Migrate(args) => migrate::run(args, &cli.global, reporter),
        Command::Format(args) => format::run(args, &cli.global, reporter),
        Command::Verify(args) => verify::run(args, reporter),
        Command::Config(args) => config::run(args, &cli.global, reporter),
        Command::Visualise(args) => visualise::run(args, reporter),
        Command::Lsp(args) => lsp::run(args, &cli.global),
        Command::Completion(args) => completion::run(args, reporter),
        Command::Man => completion::man_page(reporter),
    }
}
