//! The command line. Each subcommand keeps its own arguments in its own module.

use std::path::PathBuf;

use clap::{ArgAction, ColorChoice, Parser, Subcommand, ValueEnum};

/// Moves Python projects from tox.ini to tox.toml, and keeps tox.toml in one canonical form
#[derive(Debug, Parser)]
#[command(name = "toxfmt", version, max_term_width = 100)]
// tox-toml-fmt's users type `toxfmt format -V`.
#[command(propagate_version = true)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) global: Global,
}

#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Turn tox.ini, setup.cfg or legacy_tox_ini into TOML that tox reads the same way
    Migrate(crate::migrate::Args),
    /// Format tox.toml, [tool.tox] in pyproject.toml, or any other TOML
    #[command(visible_alias = "fmt")]
    Format(crate::format::Args),
    /// Ask your tox whether two configurations mean the same
    Verify(crate::verify::Args),
    /// Print the settings for a file, and where each came from
    Config(crate::config::Args),
    /// Print the syntax tree of a TOML or INI file
    #[command(alias = "visualize")]
    Visualise(crate::visualise::Args),
    /// Run the language server on standard input and output
    Lsp(crate::lsp::Args),
    /// Print a completion script for a shell
    Completion(crate::completion::Args),
    /// Print the man page
    Man,
}

/// The flags that every subcommand takes.
#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Global options", next_display_order = 100, about = None, long_about = None)]
pub(crate) struct Global {
    /// Read settings from this file too [env: TOXFMT_CONFIG]
    #[arg(short = 'C', long, global = true, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,
    /// How the layers of settings combine
    #[arg(long, global = true, value_name = "MODE", default_value = "revise")]
    pub(crate) collation: Collation,
    /// Say which files were used; twice, which settings and rules too
    #[arg(short, long, global = true, action = ArgAction::Count)]
    pub(crate) verbose: u8,
    /// Print no messages but errors
    #[arg(short, long, global = true)]
    pub(crate) quiet: bool,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub(crate) color: ColorChoice,
    /// The form of results and messages
    #[arg(long, global = true, value_name = "FORMAT", default_value = "text")]
    pub(crate) output_format: OutputFormat,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Collation {
    /// A stronger value replaces a weaker one
    Revise,
    /// As revise, but lists are joined
    Merge,
    /// Only the strongest file counts
    Override,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum OutputFormat {
    Text,
    Json,
}
