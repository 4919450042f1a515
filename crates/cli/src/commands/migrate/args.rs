//! The arguments of `toxfmt migrate`.

use std::path::PathBuf;

use clap::ValueEnum;

use super::answers::{self, Answer, ToxChoice};
use crate::comparison::ToxArgs;
use crate::targets::To;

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
    /// Write only what this release of tox reads correctly; `latest`, or `auto` to suit the repository
    /// [default: the setting, or auto]
    #[arg(long, value_name = "VERSION")]
    pub(super) target_tox: Option<ToxChoice>,
    /// Ask tox first, and change nothing if it sees a difference that has no review mark
    #[arg(long)]
    pub(super) verify: bool,
    /// Take back the last migration of each PATH, if its files are still as it left them
    #[arg(long, conflicts_with_all = ["to", "stdout", "dry_run", "force", "interactive", "answers", "target_tox", "verify"])]
    pub(super) undo: bool,
    #[command(flatten)]
    pub(super) tox: ToxArgs,
}

impl Args {
    pub(super) fn writes(&self) -> bool {
        !self.stdout && !self.dry_run
    }

    pub(super) fn paths_or_here(&self) -> Vec<PathBuf> {
        if self.paths.is_empty() { vec![".".into()] } else { self.paths.clone() }
    }

    /// The flags that have a say in the result, as words.
    pub(super) fn shaping_flags(&self) -> Vec<String> {
        self.flags_with(self.target_tox)
    }

    /// The same, with another value for `--target-tox`.
    pub(super) fn flags_with(&self, target: Option<ToxChoice>) -> Vec<String> {
        let to = self.to.and_then(|to| to.to_possible_value()).map(|to| ("--to", to.get_name().to_owned()));
        let target = target.map(|target| ("--target-tox", target.to_string()));
        let answers = self.answers.iter().map(|answer| ("--answer", answer.to_string()));
        let options = to.into_iter().chain(target).chain(answers).flat_map(|(flag, value)| [flag.to_owned(), value]);
        options.chain(self.force.then(|| "--force".to_owned())).collect()
    }

    /// The flag that says how the result is shown, if there is one.
    pub(super) fn mode_flag(&self) -> Option<&'static str> {
        let modes = [(self.stdout, "--stdout"), (self.dry_run, "--dry-run"), (self.interactive, "-i")];
        modes.into_iter().find_map(|(is_set, flag)| is_set.then_some(flag))
    }
}
