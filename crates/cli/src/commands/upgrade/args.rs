//! The arguments of `toxfmt upgrade`.

use crate::comparison::ToxArgs;
use crate::rewriting::Files;
use crate::targets::{TargetTox, To};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    pub(super) files: Files,
    /// Use what this release of tox reads [default: the setting, or the newest that every call of tox can run]
    #[arg(long, value_name = "VERSION")]
    pub(super) target_tox: Option<TargetTox>,
    /// Move the configuration to this file too, and update what names the old one
    #[arg(long, value_name = "TARGET", conflicts_with = "stdout")]
    pub(super) to: Option<To>,
    /// Drop the upper bound on tox that a migration added for `install_command`, with its backslashes
    #[arg(long)]
    pub(super) lift_bound: bool,
    /// Ask tox first, and change nothing if it sees a difference
    #[arg(long)]
    pub(super) verify: bool,
    #[command(flatten)]
    pub(super) tox: ToxArgs,
}
