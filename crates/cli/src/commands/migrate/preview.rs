//! A plan's changes, for people.

use anstyle::Style;
use toxfmt_convert::{Action, Change};

use super::draft::{Draft, Step};
use super::project::Project;
use crate::diff;
use crate::report::{escape, paint};

/// A diff for each file that gets new text, and a line for each that is copied, renamed or deleted.
pub(super) fn changes(project: &Project, draft: &Draft, color: bool) -> String {
    let show = |change: &Change| {
        let name = project.name(&change.file);
        match &change.action {
            Action::Create(text) => diff::unified("/dev/null", "", &name, text, color),
            Action::Replace(text) => diff::unified(&name, old_text(project, change), &name, text, color),
            Action::CopyOf(_) | Action::RenameTo(_) | Action::Delete => {
                paint(&escape(&sentence(project, change)), Style::new().bold(), color) + "\n"
            }
        }
    };
    let step = |step| match step {
        Step::Planned(change) => show(change),
        Step::Edit(edit) => diff::unified(&edit.name, &edit.old, &edit.name, &edit.new, color),
        Step::Link(link) => {
            paint(&escape(&format!("make {} {}", link.name, link.description())), Style::new().bold(), color) + "\n"
        }
    };
    draft.steps(project).into_iter().map(step).collect()
}

fn old_text<'a>(project: &'a Project, change: &Change) -> &'a str {
    project.original(&change.file).map_or("", |source| source.text())
}

pub(super) fn sentence(project: &Project, change: &Change) -> String {
    let name = project.name(&change.file);
    match &change.action {
        Action::Create(_) => format!("create {name}"),
        Action::Replace(_) => format!("change {name}"),
        Action::CopyOf(original) => format!("copy {} to {name}", project.name(original)),
        Action::RenameTo(backup) => format!("rename {name} to {}", project.name(backup)),
        Action::Delete => format!("delete {name}"),
    }
}
