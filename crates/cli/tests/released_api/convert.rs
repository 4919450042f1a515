//! The released items of `toxfmt_convert`.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::RangeInclusive;

use toxfmt_convert::{
    Action, Answers, Change, Choice, Configuration, Error, ErrorKind, Folder, Mention, Move, Note, NoteLevel, Options,
    Plan, Question, QuestionKind, Release, Source, Target, plan,
};

const _: &[&str] = Configuration::FILES;
const _: &[QuestionKind] = QuestionKind::ALL;

fn fields_of_error(this: Error) {
    let Error { kind, message, remedy, span, .. } = this;
    let _: ErrorKind = kind;
    let _: String = message;
    let _: String = remedy;
    let _: Option<toxfmt_ini_reader::Span> = span;
}

fn traits_of_error(
    this: Error,
) -> impl Clone + Eq + From<toxfmt_ini_reader::Error> + From<toxfmt_tox::limits::Limit> + Send + Sync + std::error::Error
{
    this
}

fn variants_of_error_kind(this: ErrorKind) {
    match this {
        ErrorKind::BadAnswer
        | ErrorKind::TargetExists
        | ErrorKind::Invalid
        | ErrorKind::Limit
        | ErrorKind::Unsupported
        | ErrorKind::Bug => {}
    }
}

fn traits_of_error_kind(this: ErrorKind) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn fields_of_note(this: Note) {
    let Note { level, code, message, remedy, span, .. } = this;
    let _: NoteLevel = level;
    let _: &'static str = code;
    let _: String = message;
    let _: Option<String> = remedy;
    let _: Option<toxfmt_ini_reader::Span> = span;
}

fn traits_of_note(this: Note) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn variants_of_note_level(this: NoteLevel) {
    match this {
        NoteLevel::Info | NoteLevel::Warning | NoteLevel::Review => {}
    }
}

fn traits_of_note_level(this: NoteLevel) -> impl Copy + Debug + Ord + Send + Sync {
    this
}

fn variants_of_action(this: Action) {
    match this {
        Action::Delete => {}
        Action::Create(first) => {
            let _: String = first;
        }
        Action::Replace(first) => {
            let _: String = first;
        }
        Action::CopyOf(first) => {
            let _: String = first;
        }
        Action::RenameTo(first) => {
            let _: String = first;
        }
    }
}

fn traits_of_action(this: Action) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_change(this: Change) {
    let Change { file, action, purpose, .. } = this;
    let _: String = file;
    let _: Action = action;
    let _: String = purpose;
}

fn traits_of_change(this: Change) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn variants_of_configuration(this: Configuration) {
    match this {
        Configuration::Ini(first) => {
            let _: &'static str = first;
        }
        Configuration::Toml(first) => {
            let _: &'static str = first;
        }
        Configuration::Blank(first) => {
            let _: &'static str = first;
        }
    }
}

fn call_configuration_find(folder: &Folder) -> Option<Configuration> {
    Configuration::find(folder)
}

fn traits_of_configuration(this: Configuration) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn call_folder_new(
    names: impl IntoIterator<Item = impl AsRef<str>>,
    read: impl FnMut(&str) -> std::io::Result<String>,
) -> Folder {
    Folder::new(names, read)
}

fn call_folder_ignoring(this: Folder, is_ignored: impl FnMut(&str) -> bool) -> Folder {
    Folder::ignoring(this, is_ignored)
}

fn traits_of_folder(this: Folder) -> impl Clone + Debug + Default + Send + Sync {
    this
}

fn fields_of_mention(this: Mention) {
    let Mention { span, message, remedy, .. } = this;
    let _: toxfmt_ini_reader::Span = span;
    let _: String = message;
    let _: String = remedy;
}

fn traits_of_mention(this: Mention) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_move(this: Move) {
    let Move { tool, sections, file, is_new, is_found, .. } = this;
    let _: String = tool;
    let _: Vec<String> = sections;
    let _: String = file;
    let _: bool = is_new;
    let _: bool = is_found;
}

fn call_move_is_in_pyproject(this: &Move) -> bool {
    Move::is_in_pyproject(this)
}

fn traits_of_move(this: Move) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_options(this: Options) {
    let Options { target, force, print_only, answers, target_tox, plugins, keep_listing_order, .. } = this;
    let _: Option<Target> = target;
    let _: bool = force;
    let _: bool = print_only;
    let _: Answers = answers;
    let _: Option<toxfmt_tox::release::Release> = target_tox;
    let _: Vec<String> = plugins;
    let _: bool = keep_listing_order;
}

fn call_options_target_file(this: &Options, source: Source<'_>, folder: &Folder) -> String {
    Options::target_file(this, source, folder)
}

fn traits_of_options(this: Options) -> impl Clone + Debug + Default + Send + Sync {
    this
}

fn fields_of_plan(this: Plan) {
    let Plan { target, toml, min_tox, unreadable_by, changes, questions, notes, moves, source_stays, .. } = this;
    let _: String = target;
    let _: String = toml;
    let _: String = min_tox;
    let _: Option<RangeInclusive<toxfmt_tox::release::Release>> = unreadable_by;
    let _: Vec<Change> = changes;
    let _: Vec<Question> = questions;
    let _: Vec<Note> = notes;
    let _: Vec<Move> = moves;
    let _: bool = source_stays;
}

fn call_plan_mentions(this: &Plan, text: &str) -> Vec<Mention> {
    Plan::mentions(this, text)
}

fn call_plan_move_for<'s>(this: &'s Plan, command: &str) -> Option<&'s Move> {
    Plan::move_for(this, command)
}

fn call_plan_tool_in(command: &str) -> Option<&'static str> {
    Plan::tool_in(command)
}

fn traits_of_plan(this: Plan) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_source<'a>(this: Source<'a>) {
    let Source { name, text } = this;
    let _: &'a str = name;
    let _: &'a str = text;
}

fn call_source_unnamed<'a>(text: &'a str) -> Source<'a> {
    Source::unnamed(text)
}

fn traits_of_source<'a>(this: Source<'a>) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn variants_of_target(this: Target) {
    match this {
        Target::ToxToml | Target::Pyproject => {}
    }
}

fn traits_of_target(this: Target) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn call_plan(
    source: Source<'_>,
    folder: &Folder,
    options: &Options,
    settings: &toxfmt_format::Settings,
) -> Result<Plan, Error> {
    plan(source, folder, options, settings)
}

fn call_answers_set(this: &mut Answers, kind: QuestionKind, subject: Option<&str>, choice: &str) {
    Answers::set(this, kind, subject, choice)
}

fn traits_of_answers(this: Answers) -> impl Clone + Debug + Default + Eq + Send + Sync {
    this
}

fn fields_of_choice(this: Choice) {
    let Choice { name, description, .. } = this;
    let _: String = name;
    let _: String = description;
}

fn traits_of_choice(this: Choice) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_question(this: Question) {
    let Question { kind, subject, span, why, choices, takes_text, answer, .. } = this;
    let _: QuestionKind = kind;
    let _: String = subject;
    let _: Option<toxfmt_ini_reader::Span> = span;
    let _: String = why;
    let _: Vec<Choice> = choices;
    let _: bool = takes_text;
    let _: Option<String> = answer;
}

fn call_question_chosen(this: &Question) -> &str {
    Question::chosen(this)
}

fn traits_of_question(this: Question) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn variants_of_question_kind(this: QuestionKind) {
    match this {
        QuestionKind::Target
        | QuestionKind::EnvOrder
        | QuestionKind::WordSplitting
        | QuestionKind::PosargsInWord
        | QuestionKind::ConditionOnlyFactor
        | QuestionKind::ForeignSection
        | QuestionKind::UnknownKey
        | QuestionKind::Tox3Key
        | QuestionKind::Original
        | QuestionKind::Mentions
        | QuestionKind::TargetTox
        | QuestionKind::Description => {}
        _ => {}
    }
}

fn call_question_kind_choices(this: QuestionKind) -> Vec<&'static str> {
    QuestionKind::choices(this)
}

fn call_question_kind_name(this: QuestionKind) -> &'static str {
    QuestionKind::name(this)
}

fn traits_of_question_kind(this: QuestionKind) -> impl Copy + Debug + Hash + Ord + Send + Sync {
    this
}

fn alias_release(value: Release) -> toxfmt_tox::release::Release {
    value
}
