//! Migrates a cookiecutter or copier template, whose INI holds Jinja's tags.
//!
//! The template is rendered once for each way in which its conditions can come out, with a stand-in for each
//! expression. Each rendering is migrated like any other file, and the results are merged under those conditions.

mod guesses;
mod merge;
mod neighbours;
mod pieces;
mod refusal;
mod rendering;
mod stand_ins;
mod tokens;

use std::mem::discriminant;

use toxfmt_format::Settings;
use toxfmt_ini_reader::Span;

use self::merge::{Block, Style, merge};
use self::neighbours::Neighbours;
use self::pieces::{Condition, Piece};
use self::refusal::{Refusal, TemplateNote};
use self::rendering::{Rendering, Stop};
use self::stand_ins::StandIns;
use super::folder::TEMPLATE_SUFFIXES;
use super::{Action, Change, Folder, Options, Plan, Source};
use crate::limits::{MOST_BYTES, MOST_NESTING};
use crate::note::NoteKind;
use crate::{Error, ErrorKind, Release, Remedy};

/// As many as nine conditions give, if none of them lies inside another.
const MOST_RENDERINGS: usize = 512;

/// The end of the source's name that rendering takes off, which may be empty; `None` if the source is no template.
pub(super) fn suffix_of(source: Source, folder: &Folder) -> Option<&'static str> {
    if let Some(suffix) = TEMPLATE_SUFFIXES.into_iter().find(|suffix| source.name.ends_with(suffix)) {
        return Some(suffix);
    }
    // Beside a template's own settings lies the file for testing it, which may well name the template's folder.
    let is_outside = ["cookiecutter.json", "copier.yml", "copier.yaml"].into_iter().any(|name| folder.has(name));
    let shows_it = |line: &str| {
        let reads_an_answer = |rest: &str| rest.trim_start_matches(['-', ' ']).starts_with("cookiecutter.");
        line.trim_start().starts_with("{%") || line.split("{{").skip(1).any(reads_an_answer)
    };
    tokens::find_tag(source.text)?;
    (folder.is_template() || (!is_outside && source.text.lines().any(shows_it))).then_some("")
}

pub(super) fn plan(
    source: Source,
    suffix: &'static str,
    folder: &Folder,
    options: &Options,
    settings: &Settings,
) -> Result<Plan, Error> {
    if let Some(at) = ["[[ ", "[% "].into_iter().find_map(|opening| source.text.find(opening))
        && tokens::find_tag(source.text).is_none()
    {
        return Err(Refusal::OtherBrackets.at(&(at..at + 2)));
    }
    let pieces = pieces::parse(source.text)?;
    let mut migration = Migration {
        name: source.name.strip_suffix(suffix).unwrap_or(source.name),
        pieces: &pieces,
        neighbours: Neighbours::new(folder, suffix),
        options,
        settings,
        stand_ins: StandIns::new(source.text),
        renderings_left: MOST_RENDERINGS.min(MOST_BYTES / source.text.len().max(1)).max(1),
    };
    let merged = migration.all_renderings(&mut Vec::new(), None)?;
    Ok(Plan { template_suffix: Some(suffix), ..migration.finish(merged, source) })
}

struct Migration<'a> {
    /// The source's name once it is rendered.
    name: &'a str,
    pieces: &'a [Piece<'a>],
    neighbours: Neighbours<'a>,
    options: &'a Options,
    settings: &'a Settings,
    stand_ins: StandIns,
    renderings_left: usize,
}

/// The migrations of some renderings. The plan is that of the first, with the notes and questions of all.
struct Merged {
    plan: Plan,
    /// The target, and then the file of each change.
    files: Vec<Vec<Block>>,
}

impl<'a> Migration<'a> {
    /// Migrates each rendering that agrees with what is `decided`, of which `last` came last.
    fn all_renderings(
        &mut self,
        decided: &mut Vec<(&'a str, bool)>,
        last: Option<&Condition>,
    ) -> Result<Merged, Error> {
        let too_many = || Refusal::TooManyChoices.at(&last.map(|last| last.span.clone()).unwrap_or_default());
        let condition = match Rendering::of(self.pieces, decided, &mut self.stand_ins) {
            Ok(rendering) => {
                self.renderings_left = self.renderings_left.checked_sub(1).ok_or_else(too_many)?;
                return self.one_rendering(&rendering);
            }
            Err(Stop::Foreign(error)) => return Err(error.clone()),
            Err(Stop::Undecided(_)) if decided.len() >= MOST_NESTING => return Err(too_many()),
            Err(Stop::Undecided(condition)) => condition,
        };
        let mut side = |holds| {
            decided.push((&condition.code, holds));
            let merged = self.all_renderings(decided, Some(condition));
            decided.pop();
            merged
        };
        let (then, otherwise) = (side(true)?, side(false)?);
        then.or(otherwise, condition)
    }

    fn one_rendering(&self, rendering: &Rendering) -> Result<Merged, Error> {
        let (source, folder) = (Source { name: self.name, text: &rendering.text }, &self.neighbours.rendered);
        let in_source = |span: &Option<Span>| span.as_ref().map(|span| rendering.source_of(span));
        let mut plan = super::plan_file(source, folder, self.options, self.settings).map_err(|error| {
            let (message, span) = (self.stand_ins.spelt(&error.message), in_source(&error.span));
            match (error.kind, &span) {
                // The advice for broken INI would mislead, since the template is not meant to be INI.
                (ErrorKind::Invalid, Some(span)) => Refusal::Rendering(&message).at(span),
                _ => Error { message, span, ..error },
            }
        })?;
        if let Some((refusal, span)) = guesses::unsafe_guess(&rendering.text, &plan, &self.stand_ins) {
            return Err(refusal.at(&rendering.source_of(&span)));
        }
        for note in &mut plan.notes {
            (note.span, note.message) = (in_source(&note.span), self.stand_ins.spelt(&note.message));
            note.remedy = note.remedy.as_deref().map(|remedy| self.stand_ins.spelt(remedy));
            if let Some(Remedy::ByHand(words)) = &mut note.advice {
                *words = self.stand_ins.spelt(words);
            }
        }
        for question in &mut plan.questions {
            (question.span, question.why) = (in_source(&question.span), self.stand_ins.spelt(&question.why));
        }
        let first_tag = rendering.first_expression.clone().unwrap_or_default();
        let texts = plan.changes.iter().map(|change| (&change.file, new_text(change).unwrap_or_default()));
        let texts = std::iter::once((&plan.target, plan.toml.as_str())).chain(texts);
        let files = texts.map(|(file, text)| self.lines(file, text, &first_tag)).collect::<Result<_, _>>()?;
        Ok(Merged { plan, files })
    }

    /// The new text of a file as the lines of a template. An error is placed at `place`.
    fn lines(&self, file: &str, text: &str, place: &Span) -> Result<Vec<Block>, Error> {
        let split =
            if file == self.name || text.is_empty() { Some(("", text)) } else { self.neighbours.split(file, text) };
        let (own, written) = split.ok_or_else(|| Refusal::Neighbour(file).at(place))?;
        let written = self.stand_ins.restored(written).ok_or_else(|| Refusal::NotInAString.at(place))?;
        // What is added starts with the line end of the file's own last line.
        let lines = own.lines().map(str::to_owned).chain(written.into_iter().skip(usize::from(!own.is_empty())));
        Ok(lines.map(Block::Line).collect())
    }

    /// Gives the plan the texts and the names that the files have in the template.
    fn finish(&self, Merged { mut plan, files }: Merged, source: Source) -> Plan {
        let style = Style::of(source.text);
        let mut texts = files.iter().map(|blocks| {
            let mut text = String::new();
            style.write(blocks, &mut text);
            text
        });
        let real_name =
            |file: &str| if file == self.name { source.name.to_owned() } else { self.neighbours.real_name(file) };
        (plan.toml, plan.target) = (texts.next().unwrap_or_default(), real_name(&plan.target));
        for (change, text) in plan.changes.iter_mut().zip(texts) {
            change.file = real_name(&change.file);
            match &mut change.action {
                Action::Create(new) | Action::Replace(new) => *new = text,
                Action::RenameTo(backup) => *backup = self.neighbours.backup_name(&change.file),
                Action::CopyOf(original) => {
                    *original = real_name(original);
                    change.file = self.neighbours.backup_name(original);
                }
                Action::Delete => {}
            }
        }
        plan.notes.sort_by_cached_key(|note| note.span.as_ref().map_or(usize::MAX, |span| span.start));
        plan.notes.extend(self.stand_ins.has_expressions().then(|| TemplateNote::ExpressionsCarried.into_note()));
        if self.name != source.name && !plan.source_stays && !self.options.print_only {
            plan.notes.push(TemplateNote::RenderedNameGoes { name: self.name }.into_note());
        }
        plan
    }
}

impl Merged {
    /// `self` where the condition holds, and `other` where it does not.
    fn or(mut self, other: Self, condition: &Condition) -> Result<Self, Error> {
        let outline = |plan: &Plan| -> Vec<_> {
            plan.changes.iter().map(|change| (change.file.clone(), discriminant(&change.action))).collect()
        };
        if outline(&self.plan) != outline(&other.plan) {
            return Err(Refusal::OtherFiles.at(&condition.span));
        }
        for (ours, theirs) in self.files.iter_mut().zip(&other.files) {
            *ours = merge(&condition.code, ours, theirs);
        }
        let (plan, release) = (&mut self.plan, |text: &str| text.parse::<Release>().ok());
        if release(&other.plan.min_tox) > release(&plan.min_tox) {
            plan.min_tox = other.plan.min_tox;
        }
        for note in other.plan.notes {
            let is_new = plan.notes.iter().all(|known| known.message != note.message || known.code != note.code);
            plan.notes.extend(is_new.then_some(note));
        }
        for question in other.plan.questions {
            let is_new =
                plan.questions.iter().all(|known| known.kind != question.kind || known.subject != question.subject);
            plan.questions.extend(is_new.then_some(question));
        }
        Ok(self)
    }
}

fn new_text(change: &Change) -> Option<&str> {
    if let Action::Create(text) | Action::Replace(text) = &change.action { Some(text) } else { None }
}
