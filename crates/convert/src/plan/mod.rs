//! A whole migration as data: which file holds the INI, where the TOML goes, and what else has to change.
//!
//! `folder` and `source` are the input, and `changes` collects the output. `search`, `foreign`, `mentions`,
//! `side_effects` and `target` are the steps, in that order.

mod changes;
mod embedded;
mod folder;
mod foreign;
mod mentions;
mod moves;
mod notes;
mod options;
mod search;
mod side_effects;
mod source;
mod target;
mod template;

use std::ops::RangeInclusive;

use toxfmt_format::Settings;
use toxfmt_ini_reader::Span;
use toxfmt_tools::{self as tools, names, text};
use toxfmt_tox::since;

use self::changes::EditedFolder;
pub use self::changes::{Action, Change};
pub use self::folder::Folder;
use self::foreign::Placement;
pub use self::mentions::Mention;
use self::mentions::{Retired, Rewrite};
pub use self::moves::Move;
use self::names::SourceName;
use self::notes::PlanNote;
pub use self::options::Options;
pub use self::search::Configuration;
use self::side_effects::BuildFiles;
pub use self::source::Source;
use self::source::{Container, Extracted, Sections};
pub use self::target::Target;
use crate::note::NoteKind;
use crate::translate::{self, Request, Translation};
use crate::{Error, ErrorKind, Note, Question, Release};

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The name of the file that gets the TOML.
    pub target: String,
    /// The whole new text of that file.
    pub toml: String,
    /// The lowest tox that reads it.
    pub min_tox: String,
    /// Releases whose search for a configuration fails before it gets to the target.
    pub unreadable_by: Option<RangeInclusive<Release>>,
    /// In an order that leaves a working configuration, and every original byte, after each of them.
    pub changes: Vec<Change>,
    pub questions: Vec<Question>,
    pub notes: Vec<Note>,
    /// Where other tools' sections went. Those that became comments, or stay in a setup.cfg, are not listed.
    pub moves: Vec<Move>,
    /// Whether a file of the source's name is still there afterwards, as a setup.cfg with other sections is.
    pub source_stays: bool,
    /// Set if the source is a Jinja template, as the new files then are. It is what rendering takes off their names,
    /// such as `.jinja`, and may be empty.
    pub template_suffix: Option<&'static str>,
    retired: Retired,
}

impl Plan {
    /// The places in the text of another file that name the source and will break once it is migrated.
    #[deprecated(note = "`toxfmt_repository::examine` knows where each command runs")]
    pub fn mentions(&self, text: &str) -> Vec<Mention> {
        self.retired.mentions(text)
    }

    /// The move of the tool that gets the next word of `command`, such as `coverage report --rcfile=`.
    pub fn move_for(&self, command: &str) -> Option<&Move> {
        let tool = Self::tool_in(command)?;
        self.moves.iter().find(|moved| moved.is_of(tool))
    }

    /// The known tool that gets the next word of `command`, whether or not it had sections.
    pub fn tool_in(command: &str) -> Option<&'static str> {
        match tools::reader_at(&format!("{command}_"), command.len()) {
            Some(tools::Reader::Tox) => None,
            Some(tools::Reader::Tool(tool)) => Some(tool.name),
            None => tools::named_in(command).map(|tool| tool.name),
        }
    }
}

/// Plans the migration of `source`, which lies in `folder`. Spans in the result are bytes of `source.text`.
///
/// `settings` are the formatter's, for the file that [`Options::target_file`] names.
pub fn plan(source: Source, folder: &Folder, options: &Options, settings: &Settings) -> Result<Plan, Error> {
    match template::suffix_of(source, folder) {
        Some(suffix) => template::plan(source, suffix, folder, options, settings),
        None => plan_file(source, folder, options, settings),
    }
}

/// As [`plan`], for a source that is no template.
fn plan_file(source: Source, folder: &Folder, options: &Options, settings: &Settings) -> Result<Plan, Error> {
    let extracted = source.extract()?;
    let to_file = |span| extracted.container.span_in_file(span);
    let mut plan = plan_extracted(source, &extracted, folder, options, settings)
        .map_err(|error| Error { span: error.span.clone().map(to_file), ..error })?;
    move_spans(&mut plan.notes, &mut plan.questions, to_file);
    Ok(plan)
}

/// For notes and questions that were made from another text than the caller has.
fn move_spans(notes: &mut [Note], questions: &mut [Question], moved: impl Fn(Span) -> Span) {
    let of_notes = notes.iter_mut().map(|note| &mut note.span);
    for span in of_notes.chain(questions.iter_mut().map(|question| &mut question.span)) {
        *span = span.take().map(&moved);
    }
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
    let sections = extracted.sections()?;
    let target = options.target(name, folder);
    let mut edited = EditedFolder::new(folder, name);
    let mut notes = make_room(source.text, &sections, target, options, &mut edited)?;

    let Others { placement, retired, rewrite } = settle_others(&sections, container, target, options, &edited)?;
    // Values that name the source are edited in the INI itself, so that moved sections and the TOML both get the edits.
    let new_text = rewrite.apply(sections.ini.text);
    let rewritten = new_text.as_deref().map(|text| Sections::read(text, container.dialect())).transpose()?;
    let Sections { ini, roles } = rewritten.as_ref().unwrap_or(&sections);
    placement.write(ini, &mut edited)?;
    let remainder = container.remainder(&sections);
    let build_files = BuildFiles::after(&edited, target, remainder.is_some());

    let request = Request {
        ini,
        dialect: container.dialect(),
        layout: target.layout(),
        answers: &options.answers,
        force: options.force,
        settings,
        as_comments: &placement.as_comments,
        roles,
        target_tox: options.target_tox,
        plugins: &options.plugins,
        packaging: build_files.packaging(ini, &edited),
        keep_listing_order: options.keep_listing_order,
        called_environments: &options.called_environments,
        called_labels: &options.called_labels,
        callers_variables: &options.callers_variables,
    };
    let translation = translate_rewritten(&rewrite, &request)?;
    let marked = rewrite.mark(&translation.toml, &retired);
    let tables = marked.as_deref().unwrap_or(&translation.toml);
    notes.extend(translation.notes.into_iter().chain(placement.notes).chain(rewrite.notes));
    notes.sort_by_cached_key(|note| note.span.as_ref().map_or(usize::MAX, |span| span.start));
    let questions = options.target_question(name, folder)?.into_iter().chain(translation.questions);

    let plan = Plan {
        toml: target::compose(extracted, target, tables, marked.is_some(), settings, &edited)?,
        min_tox: translation.min_tox,
        unreadable_by: build_files.unreadable_by(&target.file_name(name)),
        target: target.file_name(name),
        changes: Vec::new(),
        questions: questions.chain(placement.questions).collect(),
        notes,
        moves: placement.moves,
        source_stays: remainder.is_some(),
        template_suffix: None,
        retired,
    };
    if options.print_only { Ok(plan) } else { with_changes(plan, edited, container, remainder, build_files, options) }
}

/// Makes sure that the target can be written, and that tox will find it.
fn make_room(
    source_text: &str,
    sections: &Sections,
    target: Target,
    options: &Options,
    edited: &mut EditedFolder,
) -> Result<Vec<Note>, Error> {
    if options.print_only {
        return Ok(Vec::new());
    }
    let file = target.file_name(edited.source);
    if !sections.configure_tox() && edited.folder.has(&file) && target == Target::ToxToml {
        return Err(nothing_to_replace_it_with(edited.source.0, &file));
    }
    search::claim_target(target, options.force, edited)?;
    search::clear_the_way(source_text, &file, options.force, edited)
}

/// What becomes of all in the source that is not tox's alone.
struct Others {
    placement: Placement,
    retired: Retired,
    rewrite: Rewrite,
}

fn settle_others(
    sections: &Sections,
    container: &Container,
    target: Target,
    options: &Options,
    edited: &EditedFolder,
) -> Result<Others, Error> {
    let references = mentions::references(sections, &edited.source.original().to_ascii_lowercase());
    let placement = match container {
        Container::SetupCfg => Placement::default(),
        Container::Toml(_) => foreign::place(sections, &[], target, options, edited)?,
        Container::Ini => foreign::place(sections, &mentions::given_tools(&references), target, options, edited)?,
    };
    let retired = Retired::new(edited.source, container, &target.file_name(edited.source), &placement.moves);
    let rewrite = Rewrite::new(&references, sections, &placement.as_comments, &retired, options.updates_mentions());
    Ok(Others { placement, retired, rewrite })
}

/// Spans in the result are bytes of the INI as it was before `rewrite`.
fn translate_rewritten(rewrite: &Rewrite, request: &Request) -> Result<Translation, Error> {
    let original = |span| rewrite.original_span(span);
    let mut translation =
        translate::translate(request).map_err(|error| Error { span: error.span.clone().map(original), ..error })?;
    move_spans(&mut translation.notes, &mut translation.questions, original);
    Ok(translation)
}

/// Adds what only a migration that writes files needs. `remainder` is what stays in the source.
fn with_changes(
    mut plan: Plan,
    edited: EditedFolder,
    container: &Container,
    remainder: Option<String>,
    build_files: BuildFiles,
    options: &Options,
) -> Result<Plan, Error> {
    plan.notes.extend(build_files.notes(&plan.target, options, &edited)?);
    if !names::ORDER.contains(&plan.target.as_str()) {
        plan.notes
            .push(PlanNote::NamedConfiguration { source: edited.source.original(), target: &plan.target }.into_note());
        if plan.min_tox.parse().is_ok_and(|floor: Release| floor < since::ANY_FILE_NAME) {
            plan.min_tox = since::ANY_FILE_NAME.to_string();
        }
    }
    let original = options.original_question(edited.source, container)?;
    let keep_backup = original.as_ref().is_none_or(|question| question.chosen() == "backup");
    plan.questions.extend(original);
    plan.changes = edited.finish(&plan.target, plan.toml.clone(), remainder, keep_backup);
    Ok(plan)
}

/// Even with `--force`, real settings are not traded for none.
fn nothing_to_replace_it_with(source: &str, target: &str) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("{source} holds no tox settings, and {target} exists already"),
        format!("move the sections of {source} to their tools' own files and delete it, so that tox reads {target}"),
    )
}
