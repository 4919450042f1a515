//! The new files that git would leave out of the commit.

use super::followed::FileEdit;
use super::search::name;
use crate::message::{Level, Message, Place, Span};
use crate::source::Source;
use crate::survey::Location;

/// `new` is a file of the project's folder. One of `edits` may let it in.
pub(crate) fn ignored_file(location: &Location, new: &str, edits: &[FileEdit]) -> Option<Message> {
    let is_let_in = |name: &str| {
        let lets_in = |line: &str| line.starts_with('!') && line.ends_with(name);
        edits.iter().any(|edit| edit.file.ends_with(".gitignore") && edit.new.lines().any(lets_in))
    };
    let rule = location.ignoring_rule(new).filter(|_| !is_let_in(new))?;
    let file = name(location, &location.file(new));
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
            .with_remedy(format!("add the line `!{new}` to .gitignore"))
            .at(place.unwrap_or_else(|| Place::file(file))),
    )
}
