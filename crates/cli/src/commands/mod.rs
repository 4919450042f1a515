//! The commands. Each keeps its own arguments, and none imports another.

mod check;
mod completion;
mod config;
mod format;
mod lsp;
mod migrate;
mod rule;
mod upgrade;
mod verify;
mod visualise;

use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::{Exit, Failure, FailureKind};
use crate::global::Global;
use crate::report::Reporter;

/// Moves Python projects from tox.ini to tox.toml, and keeps tox.toml in one canonical form
#[derive(Debug, Parser)]
#[command(name = "toxfmt", version, max_term_width = 100)]
// tox-toml-fmt's users type `toxfmt format -V`.
#[command(propagate_version = true)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    pub(crate) global: Global,
}

#[derive(Debug, Subcommand)]
#[command(defer = true)]
enum Command {
    /// Turn tox.ini, setup.cfg or legacy_tox_ini into TOML that tox reads the same way
    Migrate(migrate::Args),
    /// Format tox.toml, [tool.tox] in pyproject.toml, or any other TOML
    #[command(visible_alias = "fmt")]
    Format(format::Args),
    /// Find the mistakes in tox.toml, or in [tool.tox] of pyproject.toml
    Check(check::Args),
    /// Rewrite tox.toml, or [tool.tox], in the shorter spellings of a later tox
    Upgrade(upgrade::Args),
    /// Explain a rule of `check`
    Rule(rule::Args),
    /// Ask your tox whether two configurations mean the same
    Verify(verify::Args),
    /// Print the settings for a file, and where each came from
    Config(config::Args),
    /// Print the syntax tree of a TOML or INI file
    #[command(alias = "visualize")]
    Visualise(visualise::Args),
    /// Run the language server on standard input and output
    Lsp(lsp::Args),
    /// Print a completion script for a shell
    Completion(completion::Args),
    /// Print the man page
    Man,
}

pub(crate) fn run(cli: &Cli, reporter: &Reporter) -> Result<Exit, Failure> {
    if reporter.is_markdown() && !matches!(cli.command, Command::Migrate(_) | Command::Verify(_)) {
        let text = "only `migrate` and `verify` write Markdown";
        return Err(Failure::new(FailureKind::Usage, text, "choose another --output-format"));
    }
    match &cli.command {
        Command::Migrate(args) => migrate::run(args, &cli.global, reporter),
        Command::Format(args) => format::run(args, &cli.global, reporter),
        Command::Check(args) => check::run(args, &cli.global, reporter),
        Command::Upgrade(args) => upgrade::run(args, &cli.global, reporter),
        Command::Rule(args) => rule::run(args, reporter),
        Command::Verify(args) => verify::run(args, &cli.global, reporter),
        Command::Config(args) => config::run(args, &cli.global, reporter),
        Command::Visualise(args) => visualise::run(args, reporter),
        Command::Lsp(args) => lsp::run(args, &cli.global),
        Command::Completion(args) => completion::run(args, Cli::command(), reporter),
        Command::Man => completion::man_page(&Cli::command(), reporter),
    }
}
