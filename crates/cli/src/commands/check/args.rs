//! The arguments of `toxfmt check`.

use std::path::PathBuf;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Files, folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// Mend the mistakes that have one right answer, and report the rest
    #[arg(long)]
    pub(super) fix: bool,
    /// Write nothing; print the changes that --fix would make
    #[arg(long)]
    pub(super) diff: bool,
    /// Run only these rules, whatever the settings say
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub(super) select: Vec<String>,
    /// Do not run these rules
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub(super) ignore: Vec<String>,
    /// The file that standard input stands for, which decides its kind and its settings [default: tox.toml]
    #[arg(long, value_name = "NAME")]
    pub(super) stdin_filename: Option<PathBuf>,
    /// Obey `exclude` for files that are named here too
    #[arg(long)]
    pub(super) force_exclude: bool,
}
