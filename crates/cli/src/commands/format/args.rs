//! The arguments of `toxfmt format`.

use crate::rewriting::Files;
use crate::settings::Flags;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    pub(super) files: Files,
    /// Print no diff, even with --diff
    #[arg(short, long)]
    pub(super) no_print_diff: bool,
    /// Format what parses, and leave the broken part byte for byte
    #[arg(long)]
    pub(super) tolerate_parsing_errors: bool,
    /// Do not format the result again to check that it is stable
    #[arg(long)]
    pub(super) skip_idempotence: bool,
    #[command(flatten)]
    pub(super) flags: Flags,
}
