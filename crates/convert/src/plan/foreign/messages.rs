//! What the maintainer is asked and told about a tool's sections.

use toxfmt_ini_reader::Ini;

use super::group::Group;
use super::standing::Standing;
use crate::plan::names::TOX_INI;
use crate::plan::tools::COMMENT_OUT;
use crate::plan::warning::warning;
use crate::{Note, NoteLevel, Question, QuestionKind};

/// `None` if there is nothing to choose.
pub(super) fn question(group: &Group, ini: &Ini, standing: Standing, homes: &[&str]) -> Option<Question> {
    if homes.is_empty() {
        return None;
    }
    let (tool, headers, first) = (group.tool.name, group.headers(ini), group.first(ini));
    let (why, effect) = match standing {
        Standing::Live => (format!("{tool} reads {headers} from this file, which has to go."), ""),
        Standing::Unknown => (format!("toxfmt knows no tool that reads {headers}."), ", which many tools read too"),
        _ => (format!("{tool} does not read {headers} here, unless told to."), ", which switches it on"),
    };
    let span = first.header.start..first.entries.last().map_or(first.header.end, |entry| entry.span.end);
    let mut question = Question::new(QuestionKind::ForeignSection, group.subject(ini), why).at(&span);
    for file in homes {
        question = question.choice(*file, format!("move it to {file}{effect}"));
    }
    if standing == Standing::Live {
        return Some(question.choice(COMMENT_OUT, format!("keep it as comments, where {tool} does not see it")));
    }
    question = question.choice(COMMENT_OUT, "keep it as comments in the TOML");
    question.choices.rotate_right(1);
    Some(question)
}

pub(super) fn left_out(group: &Group, ini: &Ini, file: &str) -> Note {
    let message = format!("the output leaves out {}; a migration of the file moves that to {file}", group.headers(ini));
    let remedy = "move it yourself, or pass --answer foreign-section=comment-out to keep it as comments";
    warning("section-left-out", message, remedy).at(&group.header_span(ini))
}

pub(super) fn kept_as_comments(group: &Group, ini: &Ini, standing: Standing, answered: bool) -> Note {
    let (tool, span) = (group.tool.name, group.header_span(ini));
    let kept = format!("{} kept as comments", group.headers(ini));
    let if_unused = "delete the comments if nothing needs them";
    let (reason, remedy) = match standing {
        _ if answered => return Note::new(NoteLevel::Info, "section-kept", kept).at(&span),
        Standing::Live if group.tool.homes.is_empty() => {
            (format!("{tool} reads only {TOX_INI}"), format!("make sure that {tool} passes without these settings"))
        }
        Standing::Live => (
            format!("no other file gives {tool} the same settings"),
            format!("merge them into {} by hand", group.tool.homes.join(" or ")),
        ),
        Standing::HiddenBy(file) | Standing::CopiedTo(file) => {
            (format!("{tool} takes its settings from {file}"), if_unused.to_owned())
        }
        Standing::Unread => (format!("{tool} does not read it here"), if_unused.to_owned()),
        Standing::Unknown => {
            ("no tool that toxfmt knows reads it".to_owned(), "if one does, move it to that tool's own file".to_owned())
        }
    };
    warning("section-kept", format!("{kept}: {reason}"), remedy).at(&span)
}
