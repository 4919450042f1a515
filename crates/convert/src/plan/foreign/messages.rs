//! What the maintainer is asked and told about a tool's sections.

use toxfmt_ini_reader::Ini;
use toxfmt_tools::moving::{Group, Standing};

use super::COMMENT_OUT;
use crate::plan::names::{PYPROJECT, TOX_INI};
use crate::plan::warning::warning;
use crate::{Error, ErrorKind, Note, NoteLevel, Question, QuestionKind};

/// `None` if there is nothing to choose.
pub(super) fn question(group: &Group, ini: &Ini, standing: Standing, homes: &[&str]) -> Option<Question> {
    if homes.is_empty() {
        return None;
    }
    let (tool, headers, first) = (group.tool.name, group.headers(ini), group.first(ini));
    let (why, effect) = match standing {
        Standing::Live => (format!("{tool} reads {headers} from this file, which has to go."), ""),
        Standing::GivenDespite(file) => (format!("A command gives {tool} {headers}; otherwise it reads {file}."), ""),
        Standing::Unknown => (format!("toxfmt knows no tool that reads {headers}."), ", which many tools read too"),
        _ => (format!("{tool} does not read {headers} here, unless told to."), ", which switches it on"),
    };
    let span = first.header.start..first.entries.last().map_or(first.header.end, |entry| entry.span.end);
    let mut question = Question::new(QuestionKind::ForeignSection, group.subject(ini), why).at(&span);
    for file in homes {
        question = question.choice(*file, format!("move it to {file}{effect}"));
    }
    if standing.is_in_use() {
        return Some(question.choice(COMMENT_OUT, format!("keep it as comments, where {tool} does not see it")));
    }
    question = question.choice(COMMENT_OUT, "keep it as comments in the TOML");
    question.choices.rotate_right(1);
    Some(question)
}

/// What is surprising about a move to `file`.
pub(super) fn on_move(group: &Group, ini: &Ini, standing: Standing, file: &str, print_only: bool) -> Vec<Note> {
    let (tool, headers, mut notes) = (group.tool.name, group.headers(ini), Vec::new());
    if print_only {
        let message = format!("the output leaves out {headers}; a migration of the file moves that to {file}");
        let remedy = "move it yourself, or pass --answer foreign-section=comment-out to keep it as comments";
        return vec![warning("section-left-out", message, remedy).at(&group.header_span(ini))];
    }
    if standing == Standing::Unread {
        let message = format!("{tool} did not find {headers} here by itself, and finds it in {file}");
        let remedy = format!("check that {tool} passes, or pass --answer foreign-section:{tool}={COMMENT_OUT}");
        notes.push(warning("section-switched-on", message, remedy));
    }
    let support = if file == PYPROJECT { group.tool.toml_support() } else { &[] };
    if let [usual, ..] = support
        && !support.iter().any(|requirement| ini.text.contains(requirement))
        && names_python_without_toml(ini.text)
    {
        let message = format!("before Python 3.11, {tool} reads {PYPROJECT} only if a TOML reader is installed");
        notes.push(warning("needs-toml-reader", message, format!("depend on {usual} wherever {tool} runs")));
    }
    notes.into_iter().map(|note| note.at(&group.header_span(ini))).collect()
}

fn names_python_without_toml(text: &str) -> bool {
    let mut numbers = text.split(|character: char| !character.is_ascii_digit() && character != '.');
    numbers.any(|number| matches!(number, "37" | "38" | "39" | "310" | "3.7" | "3.8" | "3.9" | "3.10"))
        || ["py3{7", "py3{8", "py3{9", "py3{10"].iter().any(|start| text.contains(start))
}

pub(super) fn not_in_pyproject(group: &Group, ini: &Ini, reason: &str) -> Note {
    let message = format!("the settings of {} do not go to {PYPROJECT}: {reason}", group.tool.name);
    warning("section-stays-ini", message, "move them by hand if you want them there").at(&group.header_span(ini))
}

pub(super) fn many_files(count: usize, tools: &[&str]) -> Note {
    let message = format!("this makes {count} files, and {PYPROJECT} could take the settings of {}", tools.join(", "));
    let remedy = format!("for fewer files, pass --answer foreign-section={PYPROJECT}");
    Note::new(NoteLevel::Info, "many-files", message).with_remedy(remedy)
}

pub(super) fn no_home(group: &Group, ini: &Ini) -> Error {
    let (tool, (reason, remedy)) = (group.tool.name, why_no_home(group));
    let message = format!("{tool} would lose the settings in {}: {reason}", group.headers(ini));
    let remedy = format!("{remedy}, and pass --answer foreign-section:{tool}={COMMENT_OUT}");
    Error::new(ErrorKind::Unsupported, message, remedy).at(&group.header_span(ini))
}

fn why_no_home(group: &Group) -> (String, String) {
    let tool = group.tool.name;
    match group.tool.homes {
        [] => (format!("{tool} reads only {TOX_INI}"), format!("make sure that {tool} passes without these settings")),
        homes => (
            format!("no other file gives {tool} the same settings"),
            format!("merge them into {} by hand", homes.join(" or ")),
        ),
    }
}

pub(super) fn kept_as_comments(group: &Group, ini: &Ini, standing: Standing, answered: bool) -> Note {
    let (tool, span) = (group.tool.name, group.header_span(ini));
    let kept = format!("{} kept as comments", group.headers(ini));
    let if_unused = "delete the comments if nothing needs them";
    let (reason, remedy) = match standing {
        _ if answered => return Note::new(NoteLevel::Info, "section-kept", kept).at(&span),
        Standing::Live | Standing::GivenDespite(_) => why_no_home(group),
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
