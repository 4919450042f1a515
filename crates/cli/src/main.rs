//! The `toxfmt` binary: the only crate that touches files, the terminal or the environment.

mod advice;
mod checking;
mod commands;
mod comparison;
mod diff;
mod failure;
mod global;
mod inputs;
mod mentions;
mod message;
mod neighbours;
mod parallel;
mod paths;
mod quoting;
mod report;
mod rewriting;
mod settings;
mod source;
mod survey;
mod targets;
mod templates;
mod transaction;
mod version_control;
mod walk;
mod write;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Cli;
use crate::report::Reporter;

/// Large files are mostly small allocations, which the system's allocator scatters.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    // Windows' shells leave wildcards to the program. Elsewhere these are the arguments as they came.
    let cli = Cli::parse_from(settings::join_switch_values(wild::args_os()));
    let reporter = Reporter::new(&cli.global);
    commands::run(&cli, &reporter).unwrap_or_else(|failure| reporter.failure(&failure)).into()
}
