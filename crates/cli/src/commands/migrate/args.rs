//! The arguments of `toxfmt migrate`.

use std::path::PathBuf;

use super::answers::{self, Answer, TargetTox};
use crate::comparison::ToxArgs;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Files, folders to search, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// The file that gets the TOML [default: tox.toml]
    #[arg(long, value_name = "TARGET")]
    pub(super) to: Option<To>,
    /// Write nothing; print the TOML
    #[arg(short, long, conflicts_with = "dry_run")]
    pub(super) stdout: bool,
    /// Write nothing; print the changes to every file
    #[arg(long)]
    pub(super) dry_run: bool,
    /// Replace what is in the way, with a backup, and migrate what would be refused, with a review mark
    #[arg(long)]
    pub(super) force: bool,
    /// Exit with 1 if anything is left to review
    #[arg(long)]
    pub(super) strict: bool,
    /// Ask about each decision, and show the changes before writing them
    #[arg(short, long)]
    pub(super) interactive: bool,
    /// Answer every question of a kind, or with KIND:SUBJECT=CHOICE one of them
    #[arg(long = "answer", value_name = "KIND=CHOICE", long_help = answers::help())]
    pub(super) answers: Vec<Answer>,
    /// Write only what this release of tox reads correctly [default: the setting, or latest]
    #[arg(long, value_name = "VERSION")]
    pub(super) target_tox: Option<TargetTox>,
    /// Ask tox first, and change nothing if it sees a difference that has no review mark
    #[arg(long)]
    pub(super) verify: bool,
    #[command(flatten)]
    pub(super) tox: ToxArgs,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
pub(super) enum To {
    #[value(name = "tox.toml")]
    ToxToml,
    #[value(alias = "pyproject.toml")]
    Pyproject,
}
