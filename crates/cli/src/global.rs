//! The flags that every command takes.

use std::path::PathBuf;

use clap::{ArgAction, ColorChoice, ValueEnum};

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
    /// As text, but findings and messages are annotations for GitHub Actions
    Github,
    /// The description of a pull request, for migrate and verify
    Markdown,
}
