//! The arguments of `toxfmt upgrade`.

use std::path::PathBuf;

use crate::comparison::ToxArgs;
use crate::rewriting::Mode;
use crate::targets::{TargetTox, To};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Files, folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// Use what this release of tox reads [default: the setting, or the newest that every call of tox can run]
    #[arg(long, value_name = "VERSION")]
    pub(super) target_tox: Option<TargetTox>,
    /// Move the configuration to this file too, and update what names the old one
    #[arg(long, value_name = "TARGET", conflicts_with = "stdout")]
    pub(super) to: Option<To>,
    /// Drop the upper bound on tox that a migration added for `install_command`, with its backslashes
    #[arg(long)]
    pub(super) lift_bound: bool,
    /// Write nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    pub(super) check: bool,
    /// As --check, but print the changes
    #[arg(long)]
    pub(super) diff: bool,
    /// Write nothing; print the upgraded text
    #[arg(short, long, conflicts_with_all = ["check", "diff"])]
    pub(super) stdout: bool,
    /// The file that standard input stands for, which decides its kind and its settings [default: tox.toml]
    #[arg(long, value_name = "NAME")]
    pub(super) stdin_filename: Option<PathBuf>,
    /// Obey `exclude` for files that are named here too
    #[arg(long)]
    pub(super) force_exclude: bool,
    /// Ask tox first, and change nothing if it sees a difference
    #[arg(long)]
    pub(super) verify: bool,
    #[command(flatten)]
    pub(super) tox: ToxArgs,
}

impl Args {
    pub(super) fn mode(&self) -> Mode {
        Mode::of(self.check || self.diff, self.stdout || self.paths.is_empty() && self.stdin_filename.is_some())
    }
}
