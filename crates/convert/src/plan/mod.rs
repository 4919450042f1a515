//! A whole migration as data: which file holds the INI, where the TOML goes, and what else has to change.

mod changes;
mod choices;
mod embedded;
mod folder;
mod foreign;
mod mentions;
mod moves;
mod search;
mod source;
mod target;
mod text;

use toxfmt_format::Settings;

use self::changes::Draft;
pub use self::changes::{Action, Change};
pub use self::folder::Folder;
pub use self::mentions::Mention;
use self::mentions::Retired;
pub use self::moves::Move;
pub use self::search::Configuration;
pub use self::source::Source;
use self::source::{Container, Extracted};
pub use self::target::Target;
use crate::translate::{self, Request, Role};
use crate::{Answers, Error, ErrorKind, Note, NoteLevel, Question, QuestionKind, Release};

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// `None` leaves it to the `target` question.
    pub target: Option<Target>,
    /// Replace what is in the way, keeping a backup, and migrate what would be refused, with a review mark.
    pub force: bool,
    /// Only [`Plan::toml`] is wanted: no change is planned, so no file is in the way.
    pub print_only: bool,
    pub answers: Answers,
    /// Write only what this release reads correctly. `None` is the latest.
    pub target_tox: Option<Release>,
    /// Requirements for plugins that the project installs beside tox, which provisioning would otherwise lose.
    pub plugins: Vec<String>,
}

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
        foreign::tool_in(command)
    }
}

/// Plans the migration of `source`, which lies in `folder`. Spans in the result are bytes of `source.text`.
///
/// `settings` are the formatter's, for the file that [`Options::target_file`] names.
pub fn plan(source: Source, folder: &Folder, options: &Options, settings: &Settings) -> Result<Plan, Error> {
    let extracted = source.extract()?;
    let to_file = |span: Option<_>| span.map(|span| extracted.span_in_file(span));
    let mut plan = plan_extracted(&extracted, folder, options, settings)
        .map_err(|error| Error { span: to_file(error.span.clone()), ..error })?;
    plan.notes.iter_mut().for_each(|note| note.span = to_file(note.span.take()));
    plan.questions.iter_mut().for_each(|question| question.span = to_file(question.span.take()));
    Ok(plan)
}

/// Spans in the result are bytes of `source.ini_text`.
fn plan_extracted(source: &Extracted, folder: &Folder, options: &Options, settings: &Settings) -> Result<Plan, Error> {
    let ini = toxfmt_ini_reader::parse(&source.ini_text)?;
    source.check_holds_configuration(&ini)?;
    let roles = translate::section_roles(&ini, source.dialect(), foreign::is_other_tools_section);
    let target = options.target(source.file, folder);
    let target_file = target.file_name(source.file);
    let mut draft = Draft::new(folder, source.file);
    let mut notes = Vec::new();

    if !options.print_only {
        if !roles.contains(&Role::Tox) && folder.has(&target_file) && target == Target::ToxToml {
            return Err(nothing_to_replace_it_with(source.file.name, &target_file));
        }
        search::claim_target(source.file, target, options.force, &mut draft)?;
        notes = search::clear_the_way(source.file, &target_file, options.force, &mut draft)?;
    }
    let foreign = foreign::place(source, &ini, &roles, options, &mut draft)?;
    let translation = translate::translate(&Request {
        ini: &ini,
        dialect: source.dialect(),
        layout: target.layout(),
        answers: &options.answers,
        force: options.force,
        settings,
        as_comments: &foreign.as_comments,
        roles: &roles,
        target_tox: options.target_tox,
        plugins: &options.plugins,
        packaging: translate::Packaging::default(),
    })?;

    let retired = Retired::new(source, &target_file, foreign.moved.clone());
    let (marked, mention_notes) = retired.review(&ini, &roles, &translation.toml);
    let toml = target::compose(source, target, &marked, marked != translation.toml, settings, &draft)?;
    notes.extend(translation.notes.into_iter().chain(foreign.notes).chain(mention_notes));
    notes.sort_by_key(|note| note.span.as_ref().map_or(usize::MAX, |span| span.start));

    let mut questions = Vec::from_iter(options.target_question(source.file, folder)?);
    questions.extend(translation.questions.into_iter().chain(foreign.questions));
    let mut changes = Vec::new();
    let remainder = source.remainder(&ini, &roles);
    let source_stays = remainder.is_some();
    if !options.print_only {
        notes.extend(target::caveat(source.file, target, folder));
        let original = original_question(source, &options.answers)?;
        let keep_backup = original.as_ref().is_none_or(|question| question.chosen() == "backup");
        questions.extend(original);
        changes = draft.finish(&target_file, toml.clone(), remainder, keep_backup);
    }
    Ok(Plan {
        target: target_file,
        toml,
        min_tox: translation.min_tox,
        changes,
        questions,
        notes,
        moves: foreign.moved,
        source_stays,
        retired,
    })
}

fn original_question(source: &Extracted, answers: &Answers) -> Result<Option<Question>, Error> {
    if source.file.is_backup() {
        return Ok(None);
    }
    let name = source.file.name;
    let why = match source.container {
        Container::Ini => format!("{name} has to go, or tox could go on reading it."),
        Container::SetupCfg | Container::Toml(_) => format!("tox's INI is taken out of {name}."),
    };
    let question = Question::new(QuestionKind::Original, "", why)
        .choice("backup", "keep the original as a .bak file")
        .choice("delete", "keep no copy; version control has one");
    answers.apply(question).map(Some)
}

/// Even with `--force`, real settings are not traded for none.
fn nothing_to_replace_it_with(source: &str, target: &str) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("{source} holds no tox settings, and {target} exists already"),
        format!("move the sections of {source} to their tools' own files and delete it, so that tox reads {target}"),
    )
}

fn warning(code: &'static str, message: impl Into<String>, remedy: impl Into<String>) -> Note {
    Note::new(NoteLevel::Warning, code, message).with_remedy(remedy)
}
