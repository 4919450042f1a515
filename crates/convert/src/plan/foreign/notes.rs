//! What the maintainer is asked and told about a tool's sections.

use toxfmt_ini_reader::Ini;
use toxfmt_tools::Tool;
use toxfmt_tools::moving::{Group, Standing};
use toxfmt_tools::names::{PYPROJECT, TOX_INI};

use super::COMMENT_OUT;
use crate::note::{NoteKind, Wording};
use crate::{Control, Error, ErrorKind, NoteLevel, Question, QuestionKind, Remedy};

/// A note about the sections of one tool.
pub(super) struct SectionNote<'a> {
    pub(super) tool: &'static Tool,
    pub(super) headers: String,
    pub(super) event: Event<'a>,
}

pub(super) enum Event<'a> {
    /// Only the TOML is printed, so nothing moves them to `file`.
    LeftOut {
        file: &'a str,
    },
    /// The tool did not read them in the source, and does in `file`.
    SwitchedOn {
        file: &'a str,
    },
    /// The tool found them by itself, and does not look for `file`.
    MustBeNamed {
        file: &'a str,
        option: &'a str,
    },
    NeedsTomlReader {
        requirement: &'a str,
    },
    NotInPyproject {
        reason: &'a str,
    },
    CommentedOutOnRequest,
    CommentedOut(Standing),
}

/// The migration makes `count` files, and pyproject.toml could take the settings of `tools`.
pub(super) struct ManyFiles<'a> {
    pub(super) count: usize,
    pub(super) tools: &'a [&'a str],
}

impl NoteKind for SectionNote<'_> {
    fn wording(self) -> Wording {
        let (tool, headers) = (self.tool.name, &self.headers);
        match self.event {
            Event::LeftOut { file } => Wording::warning(
                "section-left-out",
                format!("the output leaves out {headers}; a migration of the file moves that to {file}"),
                Remedy::with_control("move it yourself, or ", answer(None, COMMENT_OUT), " to keep it as comments"),
            ),
            Event::SwitchedOn { file } => Wording::warning(
                "section-switched-on",
                format!("{tool} did not find {headers} here by itself, and finds it in {file}"),
                Remedy::with_control(format!("check that {tool} passes, or "), answer(Some(tool), COMMENT_OUT), ""),
            ),
            Event::MustBeNamed { file, option } => Wording::new(
                NoteLevel::Review,
                "section-not-found",
                format!("{tool} does not look for {file}, which has {headers} because a setup.cfg would stop this tox"),
            )
            .with_remedy(format!("add `{option}={file}` to each call of {tool}")),
            Event::NeedsTomlReader { requirement } => Wording::warning(
                "needs-toml-reader",
                format!("before Python 3.11, {tool} reads {PYPROJECT} only if a TOML reader is installed"),
                format!("depend on {requirement} wherever {tool} runs"),
            ),
            Event::NotInPyproject { reason } => Wording::warning(
                "section-stays-ini",
                format!("the settings of {tool} do not go to {PYPROJECT}: {reason}"),
                "move them by hand if you want them there",
            ),
            Event::CommentedOutOnRequest => Wording::info("section-kept", format!("{headers} kept as comments")),
            Event::CommentedOut(standing) => {
                let (reason, remedy) = why_comments(self.tool, standing);
                Wording::warning("section-kept", format!("{headers} kept as comments: {reason}"), remedy)
            }
        }
    }
}

impl NoteKind for ManyFiles<'_> {
    fn wording(self) -> Wording {
        let (count, tools) = (self.count, self.tools.join(", "));
        Wording::info(
            "many-files",
            format!("this makes {count} files, and {PYPROJECT} could take the settings of {tools}"),
        )
        .with_remedy(Remedy::with_control("for fewer files, ", answer(None, PYPROJECT), ""))
    }
}

fn answer(tool: Option<&str>, choice: &str) -> Control {
    Control::Answer { kind: QuestionKind::ForeignSection, subject: tool.map(str::to_owned), choice: choice.to_owned() }
}

/// The reason, and what to do.
fn why_comments(tool: &Tool, standing: Standing) -> (String, String) {
    let (name, if_unused) = (tool.name, "delete the comments if nothing needs them".to_owned());
    match standing {
        Standing::Live | Standing::GivenDespite(_) if tool.homes.is_empty() => {
            (format!("{name} reads only {TOX_INI}"), format!("make sure that {name} passes without these settings"))
        }
        Standing::Live | Standing::GivenDespite(_) => (
            format!("no other file gives {name} the same settings"),
            format!("merge them into {} by hand", tool.homes.join(" or ")),
        ),
        Standing::HiddenBy(file) | Standing::CopiedTo(file) => {
            (format!("{name} takes its settings from {file}"), if_unused)
        }
        Standing::Unread => (format!("{name} does not read it here"), if_unused),
        Standing::Unknown => {
            ("no tool that toxfmt knows reads it".to_owned(), "if one does, move it to that tool's own file".to_owned())
        }
    }
}

pub(super) fn no_home(group: &Group, ini: &Ini) -> Error {
    let (tool, (reason, remedy)) = (group.tool.name, why_comments(group.tool, Standing::Live));
    let message = format!("{tool} would lose the settings in {}: {reason}", group.headers(ini));
    let remedy = Remedy::with_control(format!("{remedy}, and "), answer(Some(tool), COMMENT_OUT), "");
    Error::new(ErrorKind::Unsupported, message, remedy).at(&group.header_span(ini))
}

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
