//! What a search of the repository leaves for a person, as messages.

use std::collections::BTreeMap;

use toxfmt_convert::{Action, Change, Plan};
use toxfmt_repository::{Edit, Findings};

use super::edits::FileEdit;
use crate::commands::migrate::project::Project;
use crate::message::{Level, Message, Place, Span, display_path};
use crate::report::count;
use crate::source::Source;
use crate::survey::{Checkout, Location};

/// Files that a message lists by name.
const MOST_LISTED: usize = 5;

/// What messages call a file of the repository.
pub(super) fn name(location: &Location, file: &str) -> String {
    display_path(&location.path(file))
}

/// The edits of `findings` are those that will not be made.
pub(super) fn about_repository(
    project: &Project,
    location: &Location,
    checkout: &Checkout,
    findings: &Findings,
) -> Vec<Message> {
    let mut sources = BTreeMap::from([(location.file(project.input().name), project.source.clone())]);
    let mut place = |file: &str, span: &Span| {
        let read =
            || Source::new(name(location, file), checkout.repository.text(file).unwrap_or(project.source.text()));
        sources.entry(file.to_owned()).or_insert_with(read).place(Some(span))
    };
    let mut messages = Vec::new();
    for (file, edits) in &findings.edits {
        messages.extend(edits.iter().map(|edit| not_made(edit).at(place(file, &edit.span))));
    }
    for report in &findings.reports {
        let level = if report.level == toxfmt_repository::Level::Review { Level::Review } else { Level::Warning };
        let message = Message::new(level, report.code, &report.message).with_remedy(&report.remedy);
        messages.push(message.at(place(&report.file, &report.span)));
    }
    if !findings.left_alone.is_empty() {
        let mut names: Vec<_> = findings.left_alone.iter().take(MOST_LISTED).map(|file| name(location, file)).collect();
        let more = findings.left_alone.len() - names.len();
        names.extend((more > 0).then(|| format!("and {}", count(more, "more file"))));
        let text =
            format!("{} is left as it is where it may mean any project's: {}", project.input().name, names.join(", "));
        messages.push(Message::new(Level::Info, "general-mention", text));
    }
    messages
}

fn not_made(edit: &Edit) -> Message {
    let remedy = match edit.text.split_whitespace().collect::<Vec<_>>().join(" ") {
        text if text.is_empty() => "remove it".to_owned(),
        text if edit.span.is_empty() => format!("add `{text}`"),
        text => format!("write `{text}` instead"),
    };
    Message::new(if edit.is_prose { Level::Warning } else { Level::Review }, "mention", &edit.problem)
        .with_remedy(remedy)
}

/// New files that a commit would leave out.
pub(super) fn ignored_files(location: &Location, plan: &Plan, edits: &[FileEdit]) -> Vec<Message> {
    let is_let_in = |name: &str| {
        let lets_in = |line: &str| line.starts_with('!') && line.ends_with(name);
        edits.iter().any(|edit| edit.file.ends_with(".gitignore") && edit.new.lines().any(lets_in))
    };
    let report = |change: &Change| {
        let rule = location.ignoring_rule(&change.file).filter(|_| !is_let_in(&change.file))?;
        let file = name(location, &location.file(&change.file));
        let place = rule.from().and_then(|path| {
            let list = Source::read(&location.path(path)).ok()?;
            let mut places = list.text().match_indices(rule.original()).map(|(at, _)| at..at + rule.original().len());
            let is_whole_line = |span: &Span| {
                list.position(span.start).column == 1
                    && list.text()[span.end..].lines().next().is_none_or(|rest| rest.trim().is_empty())
            };
            Some(list.place(places.find(is_whole_line).as_ref()))
        });
        let message = Message::new(
            Level::Review,
            "ignored-file",
            format!("git ignores the new {file}, so a commit would leave it out"),
        );
        Some(
            message
                .with_remedy(format!("add the line `!{}` to .gitignore", change.file))
                .at(place.unwrap_or_else(|| Place::file(file))),
        )
    };
    plan.changes.iter().filter(|change| matches!(change.action, Action::Create(_))).filter_map(report).collect()
}
