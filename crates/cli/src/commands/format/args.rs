//! The arguments of `toxfmt format`.

use std::path::PathBuf;

use crate::rewriting::Mode;
use crate::settings::Flags;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Files, folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// Write nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    pub(super) check: bool,
    /// As --check, but print the changes
    #[arg(long)]
    pub(super) diff: bool,
    /// Write nothing; print the formatted text
    #[arg(short, long, conflicts_with_all = ["check", "diff"])]
    pub(super) stdout: bool,
    /// Print no diff, even with --diff
    #[arg(short, long)]
    pub(super) no_print_diff: bool,
    /// The file that standard input stands for, which decides its kind and its settings [default: tox.toml]
    #[arg(long, value_name = "NAME")]
    pub(super) stdin_filename: Option<PathBuf>,
    /// Obey `exclude` for files that are named here too
    #[arg(long)]
    pub(super) force_exclude: bool,
    /// Format what parses, and leave the broken part byte for byte
    #[arg(long)]
    pub(super) tolerate_parsing_errors: bool,
    /// Do not format the result again to check that it is stable
    #[arg(long)]
    pub(super) skip_idempotence: bool,
    #[command(flatten)]
    pub(super) flags: Flags,
}

impl Args {
    pub(super) fn mode(&self) -> Mode {
        Mode::of(self.only_checks(), self.stdout || self.paths.is_empty() && self.stdin_filename.is_some())
    }

    pub(super) fn only_checks(&self) -> bool {
        self.check || self.diff
    }
}
