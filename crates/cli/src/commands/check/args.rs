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
    /// As --fix, but also with the fixes that could break an environment which works
    #[arg(long)]
    pub(super) unsafe_fixes: bool,
    /// Write nothing; print the changes that --fix would make
    #[arg(long)]
    pub(super) diff: bool,
    /// Run only these rules, whatever the settings say; ALL is every rule
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub(super) select: Vec<String>,
    /// Run these rules too
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub(super) extend_select: Vec<String>,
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

impl Args {
    pub(super) fn writes_fixes(&self) -> bool {
        (self.fix || self.unsafe_fixes) && !self.diff
    }
}
