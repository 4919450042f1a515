//! The command line's side of `toxfmt-verify`: its flag, the files to compare, and the wording of reports and errors.

mod findings;
mod markdown;
pub(crate) mod pair;
mod text;

use std::collections::BTreeSet;
use std::path::Path;

use toxfmt_convert::{Plan, Question, QuestionKind};
use toxfmt_repository::{Repository, Sieve};
pub(crate) use toxfmt_verify::Report;
use toxfmt_verify::{Change, Config, Error, Kind, Options, Revision, Surroundings};

pub(crate) use self::markdown::markdown;
use self::pair::Pair;
pub(crate) use self::text::text;
use crate::failure::{Failure, FailureKind};
use crate::report::Progress;
use crate::survey::{Location, Surveys};

#[derive(Debug, Clone, clap::Args)]
pub(crate) struct ToxArgs {
    /// The tox to ask, such as "python -m tox" or "uvx --with tox-uv tox"
    #[arg(long = "tox", value_name = "COMMAND", default_value = "tox")]
    command: String,
    #[arg(skip)]
    shows_progress: bool,
}

impl ToxArgs {
    /// With a line on standard error, if that is a terminal, that says which call is being made.
    pub(crate) fn with_progress(&self, shows_progress: bool) -> Self {
        Self { command: self.command.clone(), shows_progress }
    }
}

/// What a migration is about to do to the rest of the repository.
pub(crate) struct Edits<'a> {
    pub(crate) location: &'a Location,
    pub(crate) surveys: &'a Surveys,
    /// The new text of each file, by its path in the repository.
    pub(crate) texts: Vec<(String, String)>,
    /// The files in which it leaves something to a person.
    pub(crate) left_for_review: BTreeSet<String>,
}

/// Compares two configurations that exist, and replays the calls of tox in the repository around them.
pub(crate) fn check_pair(pair: &Pair, change: Change, surveys: &Surveys, tox: &ToxArgs) -> Result<Report, Failure> {
    let sides = [&pair.old, &pair.new];
    if !is_one_project(sides) {
        return compare(sides, change, None, tox);
    }
    let location = Location::of(&pair.new.root, None)?;
    let after = &surveys.of(&location).repository;
    let before = pair.revision.as_ref().and_then(|revision| as_it_was(after, &revision.seen_from(&location.root)));
    let surroundings =
        Surroundings { root: &location.root, before: before.as_ref(), after, left_for_review: &BTreeSet::new() };
    compare(sides, change, Some(surroundings), tox)
}

/// Whether the repository's calls can lead to both sides. None leads to a copy such as `old.toml`.
fn is_one_project(sides: [&Config; 2]) -> bool {
    let is_standard =
        |side: &Config| Kind::ALL.iter().any(|kind| kind.file_name().eq_ignore_ascii_case(&side.file_name));
    let [old_stem, new_stem] = sides.map(|side| Path::new(&side.file_name).file_stem());
    sides[0].root == sides[1].root && (sides.into_iter().all(is_standard) || old_stem == new_stem)
}

/// Only the files that differ are taken from git, so this costs little in a repository of any size.
fn as_it_was(repository: &Repository, revision: &Revision) -> Option<Repository> {
    let mut files = revision.changed_files()?;
    files.retain(|file| Sieve::most_bytes(file).is_some());
    let texts = revision.texts(&files)?;
    let sieve = Sieve::new([]);
    let kept = |(file, text): (String, Option<String>)| {
        let is_small = |text: &String| Some(text.len() as u64) <= Sieve::most_bytes(&file);
        let text = text
            .filter(|text| is_small(text) && (repository.text(&file).is_some() || sieve.keeps(&file, text.as_bytes())));
        (file, text)
    };
    Some(repository.with_changes(files.into_iter().zip(texts).map(kept)))
}

/// Compares the file at `old`, and its folder, with what `plan` makes of them. Changes nothing.
pub(crate) fn check_migration(old: &Path, plan: &Plan, edits: Option<Edits>, tox: &ToxArgs) -> Result<Report, Failure> {
    let old = pair::read(old)?;
    let simplifies = |question: &Question| question.kind == QuestionKind::Description && question.answer.is_some();
    let change = Change::Migration { simplifies_descriptions: plan.questions.iter().any(simplifies) };
    let new = old.after(plan);
    let Some(Edits { location, surveys, texts, left_for_review }) = edits.filter(|_| is_one_project([&old, &new]))
    else {
        return compare([&old, &new], change, None, tox);
    };
    let before = &surveys.of(location).repository;
    let in_folder = new.files.iter().map(|(name, text)| (location.file(name), text.clone()));
    let after = before.with_changes(in_folder.chain(texts.into_iter().map(|(file, text)| (file, Some(text)))));
    let surroundings =
        Surroundings { root: &location.root, before: Some(before), after: &after, left_for_review: &left_for_review };
    compare([&old, &new], change, Some(surroundings), tox)
}

/// Compares the TOML file at `path` with `toml`, which `toxfmt upgrade` would write to the file `name` beside it.
/// Only the declared environments and their order count. Changes nothing.
pub(crate) fn check_upgrade(path: &Path, name: &str, toml: &str, tox: &ToxArgs) -> Result<Report, Failure> {
    let old = pair::read(path)?;
    compare([&old, &Config::new(name, toml, old.root.clone())], Change::Upgrade, None, tox)
}

fn compare(
    sides: [&Config; 2],
    change: Change,
    surroundings: Option<Surroundings>,
    tox: &ToxArgs,
) -> Result<Report, Failure> {
    let progress = Progress::new(tox.shows_progress);
    let options = Options { tox: &tox.command, change, surroundings, progress: &|text| progress.show(text) };
    toxfmt_verify::compare(sides, &options).map_err(failure)
}

fn failure(error: Error) -> Failure {
    let usage = |remedy: &str| Failure::new(FailureKind::Usage, error.to_string(), remedy);
    match &error {
        Error::NoCommand { .. }
        | Error::ToxNotFound { .. }
        | Error::ToxDoesNotStart { .. }
        | Error::NoAnswer { .. }
        | Error::ToxBeforeToml { .. } => {
            usage("install tox 4.21 or later (`pip install -U tox`), or give its command with --tox")
        }
        Error::ToxOlderThanRequired { requirement, .. } => usage(&format!(
            "install it (`{}`), or give its command with --tox",
            crate::quoting::command(["pip", "install", requirement])
        )),
        Error::NoRevision { .. } => usage("run this in a git checkout, and name a commit, branch or tag that it has"),
        Error::NothingCompared { remedy, .. } => usage(remedy),
        Error::Unreadable { .. } => {
            Failure::new(FailureKind::Invalid, error.to_string(), "correct it until `tox config -e ALL` can show it")
        }
        Error::Write { path, cause } => Failure::io("write", path, cause),
        Error::Bug(text) => Failure::bug(*text),
    }
}
