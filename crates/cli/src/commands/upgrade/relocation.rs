//! `--to`: moves the configuration to tox's other TOML file, with whatever in the repository has to follow.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use toxfmt_convert::Plan;
use toxfmt_format::Settings;
use toxfmt_repository::Migration;
use toxfmt_upgrade::{FileKind, Relocated, Surroundings, Unmovable};

use super::job::{Job, Outcome};
use crate::failure::{Failure, FailureKind};
use crate::mentions::{self, Decisions, Followed, Search};
use crate::message::{Level, Message, Place, display_path};
use crate::report::{count, escape};
use crate::rewriting::{Mode, Status};
use crate::source::Source;
use crate::survey::Location;
use crate::transaction::{self, Content, Disk, Step};
use crate::{diff, quoting};

const TOX_TOML: &str = "tox.toml";
const PYPROJECT: &str = "pyproject.toml";

/// The file that the configuration leaves.
pub(super) struct Origin<'a> {
    pub(super) path: &'a Path,
    pub(super) source: &'a Source,
    pub(super) kind: FileKind,
}

/// The file that it goes to.
struct Destination {
    name: &'static str,
    path: PathBuf,
    old: Option<Source>,
    text: String,
}

impl Job<'_> {
    /// `upgraded` is the text to move. It is the source's own if no rewrite applied.
    pub(super) fn relocate(
        &self,
        from: &Origin,
        upgraded: &str,
        settings: &Settings,
        outcome: &mut Outcome,
    ) -> Result<Status, Failure> {
        let (mut to, mut remainder) = plan(from, upgraded, settings)?;
        if !self.is_confirmed(from.path, to.name, &to.text, outcome)? {
            return Ok(Status::Failed);
        }
        let folder = from.path.parent().unwrap_or(Path::new(""));
        let location = Location::of(folder, None)?;
        let source_file = location.file(&from.path.file_name().unwrap_or_default().to_string_lossy());
        let mut followed = self.follow(&location, &source_file, from, &to, remainder.as_deref());
        to.text = followed.replanned.remove(&location.file(to.name)).unwrap_or(to.text);
        remainder = followed.replanned.remove(&source_file).or(remainder);

        outcome.messages.extend(names_of_the_old_file(from).filter(|_| remainder.is_none()));
        outcome.messages.append(&mut followed.messages);
        outcome
            .messages
            .extend(mentions::ignored_file(&location, to.name, &followed.files).filter(|_| to.old.is_none()));
        describe(&to, &followed, outcome);
        if self.args.files.mode() == Mode::Write {
            let steps = steps(from, &to, remainder.as_deref(), &followed)?;
            transaction::commit(folder, &steps, &mut Disk).map_err(|aborted| aborted.failure)?;
        } else if self.args.files.diff {
            outcome.diff = Some(preview(from, &to, remainder.as_deref(), &followed, self.reporter.stdout_color()));
        }

        // The next project of the repository builds on these edits.
        let repository = &mut self.surveys.of(&location).repository;
        followed.files.iter().for_each(|edit| repository.set_text(&edit.file, edit.new.clone()));
        repository.set_text(&location.file(to.name), to.text);
        match remainder {
            Some(text) => repository.set_text(&source_file, text),
            None => repository.remove(&source_file),
        }
        outcome.details.mentions = followed.mentions;
        Ok(Status::Changed)
    }

    fn follow(
        &self,
        location: &Location,
        source: &str,
        from: &Origin,
        to: &Destination,
        remainder: Option<&str>,
    ) -> Followed {
        let migration = Migration {
            source,
            source_text: from.source.text(),
            source_stays: remainder.is_some(),
            target: to.name,
            target_text: &to.text,
            moved: Vec::new(),
            tool_in: Plan::tool_in,
        };
        let mut planned = BTreeMap::from([(location.file(to.name), to.text.clone())]);
        planned.extend(remainder.map(|text| (source.to_owned(), text.to_owned())));
        let checkout = self.surveys.of(location);
        Search::new(location, &checkout, &self.surveys, &migration).follow(&planned, Decisions::default())
    }
}

/// The destination, and what is left of the source if it stays.
fn plan(from: &Origin, upgraded: &str, settings: &Settings) -> Result<(Destination, Option<String>), Failure> {
    let name = if from.kind == FileKind::ToxToml { PYPROJECT } else { TOX_TOML };
    let path = from.path.with_file_name(name);
    let old = Source::read_if_exists(&path)?;
    let exists = |what: String, name: &str| {
        Failure::new(FailureKind::TargetExists, what, "keep one of the two, and delete the other").at(Place::file(name))
    };
    if let Some(old) = old.as_ref().filter(|_| name == TOX_TOML) {
        return Err(exists(format!("{} exists", old.name), &old.name));
    }
    let could_build = [PYPROJECT, "setup.py", "setup.cfg"].iter().any(|name| from.path.with_file_name(name).exists());
    let surroundings = Surroundings { pyproject: old.as_ref().map_or("", Source::text), could_build };
    let stuck = |text: &str, remedy: &str| Failure::new(FailureKind::Unsupported, text, remedy);
    // The source is tried first, so that an error points into a text that the user has.
    let moved = |text| toxfmt_upgrade::relocate(text, from.kind, &surroundings, settings);
    let Relocated { tox_toml, pyproject } =
        moved(from.source.text()).and_then(|_| moved(upgraded)).map_err(|why| match why {
            Unmovable::Source(error) => Failure::from_check(&error, from.source),
            Unmovable::Pyproject(error) => Failure::from_check(&error, old.as_ref().unwrap_or(from.source)),
            Unmovable::Taken(table) => {
                exists(format!("{} has [{table}] already", display_path(&path)), &display_path(&path))
            }
            Unmovable::Reference(span) => stuck(
                &format!("this reference would lead nowhere from {name}"),
                "write its value out, or leave the settings where they are",
            )
            .at(from.source.place(Some(&span))),
            Unmovable::Inline => {
                stuck("tox's settings are keys of another table", "put them under a [tool.tox] header")
                    .at(from.source.place(None))
            }
        })?;
    Ok(match tox_toml {
        Some(text) => (Destination { name, path, old, text }, Some(pyproject)),
        None => (Destination { name, path, old, text: pyproject }, None),
    })
}

/// The search of the repository passes over the source's own text, so what names it there is found here.
fn names_of_the_old_file<'a>(from: &'a Origin) -> impl Iterator<Item = Message> + 'a {
    let name = from.path.file_name().and_then(|name| name.to_str()).unwrap_or(TOX_TOML);
    [name, "{config_file_path}"].into_iter().flat_map(|word| from.source.text().match_indices(word)).map(
        |(at, word)| {
            let text = format!("`{word}` meant this file, whose settings go to {PYPROJECT}");
            let message =
                Message::new(Level::Review, "mention", text).at(from.source.place(Some(&(at..at + word.len()))));
            message.with_remedy(format!("check this line in {PYPROJECT}"))
        },
    )
}

fn describe(to: &Destination, followed: &Followed, outcome: &mut Outcome) {
    let name = display_path(&to.path);
    outcome.account.push(format!("  moved to {}", escape(&name)));
    let edited = followed
        .files
        .iter()
        .map(|edit| format!("  changed {} in {}", count(edit.places, "place"), escape(&edit.name)));
    outcome.account.extend(edited);
    outcome.account.extend(
        followed.links.iter().map(|link| format!("  made {} {}", escape(&link.name), escape(&link.description()))),
    );
    if !followed.files.is_empty() {
        let command = quoting::command(["toxfmt", "verify", "--against", "HEAD"]);
        outcome.account.push(format!("  `{command}` replays the repository's calls of tox"));
    }
    outcome.details.moved_to = Some(name);
}

/// The source goes last. Until then tox finds one of the two files, and they mean the same.
fn steps(from: &Origin, to: &Destination, remainder: Option<&str>, followed: &Followed) -> Result<Vec<Step>, Failure> {
    let rewrite = |path: &Path, old: &Source, new: &str| {
        Step::replace(path.to_owned(), old.encoding.encode(old.text()), old.encoding.encode(new))
    };
    let mut steps = vec![match &to.old {
        Some(old) => rewrite(&to.path, old, &to.text),
        None => Step::create(to.path.clone(), to.text.clone().into_bytes(), from.path.to_owned()),
    }];
    for edit in &followed.files {
        steps.push(edit.step()?);
    }
    for link in &followed.links {
        steps.push(Step::swap(link.path.clone(), link.new.clone())?);
    }
    steps.push(match remainder {
        Some(text) => rewrite(from.path, from.source, text),
        None => Step::swap(from.path.to_owned(), Content::Absent)?,
    });
    Ok(steps)
}

fn preview(from: &Origin, to: &Destination, remainder: Option<&str>, followed: &Followed, color: bool) -> String {
    const NO_FILE: &str = "/dev/null";
    let (source, old) = (from.source, to.old.as_ref());
    let first = diff::unified(
        old.map_or(NO_FILE, |it| &it.name),
        old.map_or("", Source::text),
        &display_path(&to.path),
        &to.text,
        color,
    );
    let edits = followed.files.iter().map(|edit| diff::unified(&edit.name, &edit.old, &edit.name, &edit.new, color));
    let last = diff::unified(
        &source.name,
        source.text(),
        remainder.map_or(NO_FILE, |_| &source.name),
        remainder.unwrap_or_default(),
        color,
    );
    [first].into_iter().chain(edits).chain([last]).collect()
}
