//! What a search of the repository leaves for a person, as messages.

use std::collections::BTreeMap;

use serde::Serialize;
use toxfmt_repository::{Edit, Migration, Notice, Remedy, Report, edited};

use super::search::name;
use crate::message::{Level, Message, Position, Span, Suggestion};
use crate::quoting;
use crate::report::count;
use crate::source::Source;
use crate::survey::{Checkout, Location};

/// Files that the note on general mentions lists, and lines for each of them.
const MOST_LISTED: usize = 10;

/// A mention that speaks of such files in general, as the JSON output has it.
#[derive(Serialize)]
pub(crate) struct LeftAlone {
    file: String,
    start: Position,
    end: Position,
}

/// The files that messages point into. Each has its lines counted once.
pub(crate) struct Texts<'a> {
    location: &'a Location,
    checkout: &'a Checkout,
    migration: &'a Migration<'a>,
    sources: BTreeMap<String, Source>,
}

impl<'a> Texts<'a> {
    pub(crate) fn new(location: &'a Location, checkout: &'a Checkout, migration: &'a Migration<'a>) -> Self {
        Self { location, checkout, migration, sources: BTreeMap::new() }
    }

    fn source(&mut self, file: &str) -> &Source {
        self.sources.entry(file.to_owned()).or_insert_with(|| {
            // The source may be a link or a backup, whose text the checkout does not have.
            let text = self.checkout.repository.text(file).filter(|_| file != self.migration.source);
            Source::new(name(self.location, file), text.unwrap_or(self.migration.source_text))
        })
    }

    pub(crate) fn report(&mut self, report: &Report) -> Message {
        let level = if report.level == toxfmt_repository::Level::Review { Level::Review } else { Level::Warning };
        let message = Message::new(level, report.code, &report.message).with_remedy(&report.remedy);
        message.at(self.source(&report.file).place(Some(&report.span)))
    }

    pub(super) fn notice(&mut self, notice: &Notice) -> Message {
        let mut message = self.report(&notice.report(self.migration));
        let source = self.source(&notice.file);
        if notice.problem.remedy() == Remedy::MigrateToo {
            let command = quoting::command(["toxfmt", "migrate", &source.name]);
            message.remedy = message.remedy.map(|remedy| format!("{remedy}, with `{command}`"));
        }
        let message = message.at(source.place(notice.span.as_ref()));
        Message { suggestion: suggestion(source, &notice.suggestion), ..message }
    }

    /// For an edit that is certain, and yet is not made.
    pub(super) fn not_made(&mut self, file: &str, edit: &Edit) -> Message {
        let remedy = match edit.text.split_whitespace().collect::<Vec<_>>().join(" ") {
            text if text.is_empty() => "remove it".to_owned(),
            text if edit.span.is_empty() => format!("add `{text}`"),
            text => format!("write `{text}` instead"),
        };
        let (source, level) = (self.source(file), if edit.is_prose { Level::Warning } else { Level::Review });
        let message =
            Message::new(level, "mention", &edit.problem).with_remedy(remedy).at(source.place(Some(&edit.span)));
        Message { suggestion: suggestion(source, std::slice::from_ref(edit)), ..message }
    }

    pub(super) fn left_alone(&mut self, notice: &Notice) -> LeftAlone {
        let (source, span) = (self.source(&notice.file), notice.span.clone().unwrap_or_default());
        LeftAlone { file: source.name.clone(), start: source.position(span.start), end: source.position(span.end) }
    }
}

/// The whole lines that `edits` touch, before and after.
fn suggestion(source: &Source, edits: &[Edit]) -> Option<Box<Suggestion>> {
    let (text, lines) = (source.text(), source.lines());
    let (first, last) = (lines.index_of(edits.first()?.span.start), lines.index_of(edits.last()?.span.end));
    let whole: Span = lines.span(text, first).start..lines.span(text, last).end.max(edits.last()?.span.end);
    let shifted =
        |edit: &Edit| Edit { span: edit.span.start - whole.start..edit.span.end - whole.start, ..edit.clone() };
    let before = text[whole.clone()].to_owned();
    let after = edited(&before, &edits.iter().map(shifted).collect::<Vec<_>>());
    Some(Box::new(Suggestion { line: first + 1, before, after }))
}

/// One note for all of them, and the whole list for `-v` if that had to be cut short.
pub(super) fn about_left_alone(source: &str, places: &[LeftAlone]) -> Vec<Message> {
    let files: Vec<_> = places.chunk_by(|a, b| a.file == b.file).collect();
    let list = |most: usize| {
        let rest = |total: usize, noun| (total > most).then(|| format!("and {}", count(total - most, noun)));
        let of_file = |places: &&[LeftAlone]| {
            let lines = places.iter().take(most).map(|place| place.start.line.to_string());
            format!(
                "{}:{}",
                places[0].file,
                lines.chain(rest(places.len(), "more line")).collect::<Vec<_>>().join(", ")
            )
        };
        files.iter().take(most).map(of_file).chain(rest(files.len(), "more file")).collect::<Vec<_>>().join("; ")
    };
    let note = |level, list: &str| {
        let text = format!("{source} is left as it is where it may mean any project's, or tells of the past: {list}");
        Message::new(level, "general-mention", text)
    };
    match (list(MOST_LISTED), list(usize::MAX)) {
        _ if places.is_empty() => Vec::new(),
        (short, whole) if short == whole => vec![note(Level::Info, &whole)],
        (short, whole) => {
            vec![note(Level::Info, &short).with_remedy("pass -v to see them all"), note(Level::Verbose, &whole)]
        }
    }
}
