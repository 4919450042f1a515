//! Other tools' sections: each goes where its tool finds it with the same effect, or becomes comments.

mod relocate;
mod tools;

use std::collections::BTreeSet;

use toxfmt_ini_reader::{Ini, Section, Span};

use self::tools::{TOOLS, Tool, UNKNOWN};
use super::changes::Draft;
use super::search::{SETUP_CFG, TOX_INI};
use super::source::{Container, Extracted};
use super::{Move, Options, mentions, warning};
use crate::translate::Role;
use crate::{Error, Note, NoteLevel, Question, QuestionKind};

const COMMENT_OUT: &str = "comment-out";

/// Every file that a known tool reads.
pub(super) fn files() -> impl Iterator<Item = &'static str> {
    TOOLS.iter().flat_map(|tool| tool.places).map(|place| place.file)
}

/// Whether something besides tox reads a section of this name, in tox.ini or in setup.cfg.
pub(crate) fn is_other_tools_section(name: &str) -> bool {
    const SETUPTOOLS: [&str; 8] =
        ["aliases", "bdist_wheel", "build_ext", "build_sphinx", "egg_info", "metadata", "options", "sdist"];
    let stem = name.split('.').next().unwrap_or(name);
    SETUPTOOLS.contains(&stem) || name.starts_with("tool:") || TOOLS.iter().any(|tool| tool.owns(name))
}

/// Every choice that a `foreign-section` question can have.
pub(super) fn choices() -> Vec<&'static str> {
    let homes: BTreeSet<_> = TOOLS.iter().flat_map(|tool| tool.homes).copied().collect();
    homes.into_iter().chain([COMMENT_OUT]).collect()
}

#[derive(Default)]
pub(super) struct Placement {
    /// Indexes of the sections to keep as comments in the TOML.
    pub(super) as_comments: Vec<usize>,
    pub(super) moved: Vec<Move>,
    pub(super) questions: Vec<Question>,
    pub(super) notes: Vec<Note>,
}

pub(super) fn tool_in(command: &str) -> Option<&'static str> {
    tools::named_in(command).map(|tool| tool.name)
}

/// Decides where each section that is not tox's goes, and adds the edits to `draft`.
pub(super) fn place(
    source: &Extracted,
    ini: &Ini,
    roles: &[Role],
    options: &Options,
    draft: &mut Draft,
) -> Result<Placement, Error> {
    let mut placement = Placement::default();
    if matches!(source.container, Container::SetupCfg) {
        return Ok(placement);
    }
    for group in groups(source, ini, roles) {
        let standing = group.standing(source, draft);
        let homes = group.homes(standing, draft);
        let question = group.question(standing, &homes).map(|question| options.answers.apply(question)).transpose()?;
        let chosen = question.as_ref().map_or(COMMENT_OUT, Question::chosen);
        let note = match homes.into_iter().find(|(file, _)| *file == chosen) {
            Some((file, text)) => {
                draft.edit(file, text, group.headers());
                let sections: Vec<_> = group.sections().iter().map(|section| section.name.to_owned()).collect();
                let tool = if group.tool.name.is_empty() { sections[0].clone() } else { group.tool.name.to_owned() };
                let (is_new, is_found) = (!draft.folder.has(file), group.tool.rank(file).is_some());
                placement.moved.push(Move { tool, sections, file: file.to_owned(), is_new, is_found });
                options.print_only.then(|| group.left_out(file))
            }
            None if matches!(standing, Standing::CopiedTo(_)) => None,
            None => {
                placement.as_comments.extend(&group.indexes);
                let answered = question.as_ref().is_some_and(|question| question.answer.is_some());
                Some(group.kept_as_comments(standing, answered))
            }
        };
        placement.notes.extend(note);
        placement.questions.extend(question);
    }
    placement.as_comments.sort_unstable();
    Ok(placement)
}

/// The sections of one tool, which move together: most tools read only one file.
struct Group<'a> {
    tool: &'static Tool,
    ini: &'a Ini<'a>,
    indexes: Vec<usize>,
    /// Whether a command in the configuration gives the source to this tool.
    is_given_source: bool,
}

/// What a group's sections do today.
#[derive(Clone, Copy)]
enum Standing {
    Live,
    /// The tool takes this file instead.
    HiddenBy(&'static str),
    /// This file has the same sections, from an earlier or interrupted migration.
    CopiedTo(&'static str),
    /// The tool does not read the source.
    Unread,
    /// No known tool has such a section.
    Unknown,
}

fn groups<'a>(source: &Extracted, ini: &'a Ini, roles: &[Role]) -> Vec<Group<'a>> {
    let mut groups: Vec<Group> = Vec::new();
    let mut others = ini.sections.iter().zip(roles).enumerate().filter(|(_, (_, role))| **role != Role::Tox).peekable();
    if others.peek().is_none() {
        return groups;
    }
    let name = source.file.original_name().to_ascii_lowercase();
    let given: Vec<_> = mentions::occurrences(ini.text, &name).filter_map(|(_, line)| tools::named_in(line)).collect();
    let is_given =
        |tool: &Tool| matches!(source.container, Container::Ini) && given.iter().any(|it| it.name == tool.name);

    for (index, (section, role)) in others {
        let reads =
            |tool: &&Tool| tool.owns(section.name) || tool.bare_sections.contains(&section.name) && is_given(tool);
        let tool = TOOLS.iter().find(reads);
        if let Some(group) = tool.and_then(|tool| groups.iter_mut().find(|group| group.tool.name == tool.name)) {
            group.indexes.push(index);
        } else if tool.is_some() || *role == Role::Foreign {
            let tool = tool.unwrap_or(&UNKNOWN);
            groups.push(Group { tool, ini, indexes: vec![index], is_given_source: is_given(tool) });
        }
    }
    groups
}

impl Group<'_> {
    fn sections(&self) -> Vec<&Section<'_>> {
        self.indexes.iter().map(|&index| &self.ini.sections[index]).collect()
    }

    fn headers(&self) -> String {
        self.sections().iter().map(|section| format!("[{}]", section.name)).collect::<Vec<_>>().join(", ")
    }

    fn header_span(&self) -> Span {
        self.sections().first().map(|section| section.header.clone()).unwrap_or_default()
    }

    /// The other files that have settings for the tool, strongest first.
    fn rivals(&self, draft: &Draft) -> Vec<&'static str> {
        let others = self.tool.places.iter().filter(|place| place.file != TOX_INI);
        let in_use = others
            .filter(|place| draft.folder.text(place.file).is_some_and(|text| self.tool.is_configured_by(place, text)));
        in_use.map(|place| place.file).collect()
    }

    fn standing(&self, source: &Extracted, draft: &Draft) -> Standing {
        let (tool, rivals) = (self.tool, self.rivals(draft));
        if tool.name.is_empty() {
            return Standing::Unknown;
        }
        if let Some(file) = rivals.first().filter(|file| self.is_copied_to(file, draft)) {
            return Standing::CopiedTo(file);
        }
        let has_settings = self.sections().iter().any(|section| tool.owns(section.name) && tool.heeds(section));
        let rank = tool.rank(TOX_INI).filter(|_| source.file.stands_for(TOX_INI) && has_settings);
        let comes_first = |rival: &&&str| rank.is_none() || source.file.is_backup() || tool.rank(rival) < rank;
        match rivals.first().filter(comes_first) {
            Some(rival) if !tool.merges => Standing::HiddenBy(rival),
            _ if rank.is_some() || self.is_given_source => Standing::Live,
            _ => Standing::Unread,
        }
    }

    fn is_copied_to(&self, file: &str, draft: &Draft) -> bool {
        let Some(Ok(text)) = draft.folder.text(file) else { return false };
        let blank = relocate::relocate(self.tool, self.ini, &self.sections(), file, "");
        blank.is_some_and(|copy| text.trim_end().ends_with(copy.trim_end()) || text.contains(&(copy + "\n[")))
    }

    /// The files where the tool would find these sections and no others, each with its new text.
    fn homes(&self, standing: Standing, draft: &Draft) -> Vec<(&'static str, String)> {
        if matches!(standing, Standing::HiddenBy(_) | Standing::CopiedTo(_)) {
            return Vec::new();
        }
        let (tool, sections, rivals) = (self.tool, self.sections(), self.rivals(draft));
        let needs_own_file = sections.iter().any(|section| tool.bare_sections.contains(&section.name));
        let suits = |file: &&'static str| match rivals.first() {
            _ if needs_own_file && *file == SETUP_CFG => false,
            None => true,
            // setup.cfg is next to tox.ini in each such order, so only there does every key keep its rank.
            Some(_) if tool.merges => *file == SETUP_CFG,
            Some(rival) => tool.rank(file) < tool.rank(rival),
        };
        let with_text = |file| {
            let existing = draft.text(file).map_or(Some(""), Result::ok)?;
            Some((file, relocate::relocate(tool, self.ini, &sections, file, existing)?))
        };
        let mut homes: Vec<_> = tool.homes.iter().copied().filter(suits).filter_map(with_text).collect();
        homes.sort_by_key(|(file, _)| draft.folder.would_ignore(file));
        homes
    }

    fn question(&self, standing: Standing, homes: &[(&str, String)]) -> Option<Question> {
        let sections = self.sections();
        let first = sections.first().filter(|_| !homes.is_empty())?;
        let (tool, headers) = (self.tool.name, self.headers());
        let (subject, why, effect) = match standing {
            Standing::Live => (tool, format!("{tool} reads {headers} from this file, which has to go."), ""),
            Standing::Unknown => {
                (first.name, format!("toxfmt knows no tool that reads {headers}."), ", which many tools read too")
            }
            _ => (tool, format!("{tool} does not read {headers} here, unless told to."), ", which switches it on"),
        };
        let span = first.header.start..first.entries.last().map_or(first.header.end, |entry| entry.span.end);
        let mut question = Question::new(QuestionKind::ForeignSection, subject, why).at(&span);
        for (file, _) in homes {
            question = question.choice(*file, format!("move it to {file}{effect}"));
        }
        if matches!(standing, Standing::Live) {
            return Some(question.choice(COMMENT_OUT, format!("keep it as comments, where {tool} does not see it")));
        }
        question = question.choice(COMMENT_OUT, "keep it as comments in the TOML");
        question.choices.rotate_right(1);
        Some(question)
    }

    fn left_out(&self, file: &str) -> Note {
        let message = format!("the output leaves out {}; a migration of the file moves that to {file}", self.headers());
        let remedy = "move it yourself, or pass --answer foreign-section=comment-out to keep it as comments";
        warning("section-left-out", message, remedy).at(&self.header_span())
    }

    fn kept_as_comments(&self, standing: Standing, answered: bool) -> Note {
        let tool = self.tool.name;
        let kept = format!("{} kept as comments", self.headers());
        let if_unused = "delete the comments if nothing needs them";
        let (reason, remedy) = match standing {
            _ if answered => return Note::new(NoteLevel::Info, "section-kept", kept).at(&self.header_span()),
            Standing::Live if self.tool.homes.is_empty() => {
                (format!("{tool} reads only {TOX_INI}"), format!("make sure that {tool} passes without these settings"))
            }
            Standing::Live => (
                format!("no other file gives {tool} the same settings"),
                format!("merge them into {} by hand", self.tool.homes.join(" or ")),
            ),
            Standing::HiddenBy(file) | Standing::CopiedTo(file) => {
                (format!("{tool} takes its settings from {file}"), if_unused.to_owned())
            }
            Standing::Unread => (format!("{tool} does not read it here"), if_unused.to_owned()),
            Standing::Unknown => (
                "no tool that toxfmt knows reads it".to_owned(),
                "if one does, move it to that tool's own file".to_owned(),
            ),
        };
        warning("section-kept", format!("{kept}: {reason}"), remedy).at(&self.header_span())
    }
}
