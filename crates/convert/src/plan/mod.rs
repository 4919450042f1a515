//! A whole migration as data: which file holds the INI, where the TOML goes, and what else has to change.
//!
//! `names`, `text` and `tools` are facts and helpers. `folder` and `source` are the input, and `changes` collects the
//! output. `search`, `foreign`, `mentions` and `target` are the steps, which [`plan`] calls in that order.

mod changes;
mod embedded;
mod folder;
mod foreign;
mod mentions;
mod moves;
mod names;
mod options;
mod search;
mod source;
mod target;
mod text;
mod tools;
mod warning;

use toxfmt_format::Settings;

use self::changes::Draft;
pub use self::changes::{Action, Change};
pub use self::folder::Folder;
use self::foreign::Placement;
pub use self::mentions::Mention;
use self::mentions::Retired;
pub use self::moves::Move;
use self::names::SourceName;
pub use self::options::Options;
pub use self::search::Configuration;
pub use self::source::Source;
use self::source::{Container, Extracted, Sections};
pub use self::target::Target;
use crate::translate::{self, Packaging, Request};
use crate::{Error, ErrorKind, Note, Question};

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The name of the file that gets the TOML.
    pub target: String,
    /// The whole new text of that file.
    pub toml: String,
    /// The lowest tox that reads it.
    pub min_tox: String,
    /// In an order that leaves a working configuration, and every original byte, after each of them.
    pub changes: Vec<Change>,
    pub questions: Vec<Question>,
    pub notes: Vec<Note>,
    /// Where other tools' sections went. Those that became comments, or stay in a setup.cfg, are not listed.
    pub moves: Vec<Move>,
    /// Whether a file of the source's name is still there afterwards, as a setup.cfg with other sections is.
    pub source_stays: bool,
    retired: Retired,
}

impl Plan {
    /// The places in the text of another file that name the source and will break once it is migrated.
    pub fn mentions(&self, text: &str) -> Vec<Mention> {
        self.retired.mentions(text)
    }

    /// The move of the tool that gets the next word of `command`, such as `coverage report --rcfile=`.
    pub fn move_for(&self, command: &str) -> Option<&Move> {
        let tool = Self::tool_in(command)?;
        self.moves.iter().find(|moved| moved.tool == tool)
    }

    /// The known tool that gets the next word of `command`, whether or not it had sections.
    pub fn tool_in(command: &str) -> Option<&'static str> {
        tools::named_in(command).map(|tool| tool.name)
    }
}

/// Plans the migration of `source`, which lies in `folder`. Spans in the result are bytes of `source.text`.
///
/// `settings` are the formatter's, for the file that [`Options::target_file`] names.
pub fn plan(source: Source, folder: &Folder, options: &Options, settings: &Settings) -> Result<Plan, Error> {
    let extracted = source.extract()?;
    let to_file = |span: Option<_>| span.map(|span| extracted.container.span_in_file(span));
    let mut plan = plan_extracted(source, &extracted, folder, options, settings)
        .map_err(|error| Error { span: to_file(error.span.clone()), ..error })?;
    plan.notes.iter_mut().for_each(|note| note.span = to_file(note.span.take()));
    plan.questions.iter_mut().for_each(|question| question.span = to_file(question.span.take()));
    Ok(plan)
}

/// Spans in the result are bytes of `extracted.ini_text`.
fn plan_extracted(
    source: Source,
    extracted: &Extracted,
    folder: &Folder,
    options: &Options,
    settings: &Settings,
) -> Result<Plan, Error> {
    let (name, container) = (SourceName(source.name), &extracted.container);
    let sections = Sections::read(&extracted.ini_text, container.dialect())?;
    container.check_holds_configuration(&sections.ini)?;
    let target = options.target(name, folder);
    let target_file = target.file_name(name);
    let mut draft = Draft::new(folder, name);
    let mut notes = make_room(source.text, &sections, target, options, &mut draft)?;

    let foreign = place_other_tools(&sections, container, options, &draft)?;
    foreign.write(&sections.ini, &mut draft);
    let translation = translate::translate(&Request {
        ini: &sections.ini,
        dialect: container.dialect(),
        layout: target.layout(),
        answers: &options.answers,
        force: options.force,
        settings,
        as_comments: &foreign.as_comments,
        roles: &sections.roles,
        target_tox: options.target_tox,
        plugins: &options.plugins,
        packaging: Packaging::default(),
    })?;
    let retired = Retired::new(name, container, &target_file, foreign.moves.clone());
    let (marked, mention_notes) = retired.review(&sections.ini, &sections.roles, &translation.toml);
    let toml = target::compose(extracted, target, &marked, marked != translation.toml, settings, &draft)?;
    notes.extend(translation.notes.into_iter().chain(foreign.notes).chain(mention_notes));
    notes.sort_by_key(|note| note.span.as_ref().map_or(usize::MAX, |span| span.start));

    let mut questions = Vec::from_iter(options.target_question(name, folder)?);
    questions.extend(translation.questions.into_iter().chain(foreign.questions));
    let remainder = container.remainder(&sections);
    let (source_stays, mut changes) = (remainder.is_some(), Vec::new());
    if !options.print_only {
        notes.extend(target::caveat(name, target, folder));
        let original = options.original_question(name, container)?;
        let keep_backup = original.as_ref().is_none_or(|question| question.chosen() == "backup");
        questions.extend(original);
        changes = draft.finish(&target_file, toml.clone(), remainder, keep_backup);
    }
    let (min_tox, moves) = (translation.min_tox, foreign.moves);
    Ok(Plan { target: target_file, toml, min_tox, changes, questions, notes, moves, source_stays, retired })
}

/// Makes sure that the target can be written, and that tox will find it.
fn make_room(
    source_text: &str,
    sections: &Sections,
    target: Target,
    options: &Options,
    draft: &mut Draft,
) -> Result<Vec<Note>, Error> {
    if options.print_only {
        return Ok(Vec::new());
    }
    let file = target.file_name(draft.source);
    if !sections.configure_tox() && draft.folder.has(&file) && target == Target::ToxToml {
        return Err(nothing_to_replace_it_with(draft.source.0, &file));
    }
    search::claim_target(target, options.force, draft)?;
    search::clear_the_way(source_text, &file, options.force, draft)
}

fn place_other_tools(
    sections: &Sections,
    container: &Container,
    options: &Options,
    draft: &Draft,
) -> Result<Placement, Error> {
    let name = draft.source.original().to_ascii_lowercase();
    let given: Vec<_> = match container {
        Container::SetupCfg => return Ok(Placement::default()),
        Container::Toml(_) => Vec::new(),
        Container::Ini => {
            mentions::occurrences(sections.ini.text, &name).filter_map(|(_, line)| tools::named_in(line)).collect()
        }
    };
    foreign::place(sections, &given, options, draft)
}

/// Even with `--force`, real settings are not traded for none.
fn nothing_to_replace_it_with(source: &str, target: &str) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("{source} holds no tox settings, and {target} exists already"),
        format!("move the sections of {source} to their tools' own files and delete it, so that tox reads {target}"),
    )
}
