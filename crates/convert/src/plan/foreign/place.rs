//! Chooses a file for each tool's sections, and writes them there.

use std::collections::BTreeSet;

use toxfmt_ini_reader::Ini;
use toxfmt_tools::Tool;
use toxfmt_tools::moving::{self, Addition, Candidate, Files, Group, Homes, Origin, Standing, Surroundings};

use super::COMMENT_OUT;
use super::notes::{self, Event, ManyFiles, SectionNote};
use crate::error::bug;
use crate::note::NoteKind;
use crate::plan::changes::EditedFolder;
use crate::plan::folder::Folder;
use crate::plan::moves::Move;
use crate::plan::names::{PYPROJECT, SETUP_CFG};
use crate::plan::options::Options;
use crate::plan::source::Sections;
use crate::plan::target::Target;
use crate::plan::text;
use crate::translate::Role;
use crate::{Error, ErrorKind, Note, Question, QuestionKind, Release};

#[derive(Default)]
pub(in crate::plan) struct Placement {
    /// Indexes of the sections to keep as comments in the TOML, in order.
    pub(in crate::plan) as_comments: Vec<usize>,
    pub(in crate::plan) moves: Vec<Move>,
    pub(in crate::plan) questions: Vec<Question>,
    pub(in crate::plan) notes: Vec<Note>,
    moving: Vec<(Group, &'static str)>,
    /// The tools that get a new file only because nobody has asked for pyproject.toml.
    could_share: Vec<&'static str>,
}

/// Decides where each section that is not tox's goes. `given` are the tools that a command gives the source to.
pub(in crate::plan) fn place(
    sections: &Sections,
    given: &[&Tool],
    target: Target,
    options: &Options,
    edited: &EditedFolder,
) -> Result<Placement, Error> {
    let (ini, mut placement) = (&sections.ini, Placement::default());
    let others = sections.roles.iter().enumerate().filter(|(_, role)| **role != Role::Tox);
    let candidates = others.map(|(index, role)| Candidate { index, is_shared: *role == Role::Shared });
    let groups = moving::groups(ini, candidates, given);
    if groups.is_empty() {
        return Ok(placement);
    }
    let avoids_setup_cfg = options.is_stopped_by_setup_cfg() && !edited.folder.has(SETUP_CFG);
    let lacks_a_file = |group: &Group| avoids_setup_cfg && group.tool.homes == [SETUP_CFG];
    let asks_for_pyproject = |group: &Group| {
        group.tool.reads_pyproject() && (lacks_a_file(group) || is_answer(PYPROJECT, group, ini, options))
    };
    // No pyproject.toml is made unasked, since it changes how pip builds the project.
    let has_pyproject =
        edited.folder.has(PYPROJECT) || target == Target::Pyproject || groups.iter().any(asks_for_pyproject);
    let around = Surroundings {
        origin: Origin::new(ini),
        files: Files::new(|file| edited.text(file)),
        source: edited.source,
        has_pyproject: has_pyproject && !edited.source.is(PYPROJECT),
    };
    let count = groups.iter().map(|group| group.indexes.len()).sum();
    if let Some(span) = around.origin.oversized_default(count) {
        let message = format!("[DEFAULT] reaches {count} sections of other tools, and its copies exceed 16 MiB");
        return Err(Error::new(ErrorKind::Limit, message, "move its keys to the sections that use them").at(&span));
    }
    for mut group in groups {
        // Some of a tool's sections may be without effect, while the rest count.
        if let Some(file) = moving::resetting_file(group.tool, &around.files)
            && let Some(dormant) = group.take_unmerged(ini)
        {
            placement.settle(dormant, &Homes::none(Standing::HiddenBy(file)), ini, edited.folder, options)?;
        }
        if !group.indexes.is_empty() {
            let mut homes = around.homes(&group);
            // A file that the tool has to be given is the last resort, but it leaves tox working.
            if avoids_setup_cfg && homes.standing == Standing::Live && homes.files == [SETUP_CFG] {
                homes.files.extend(group.tool.spare.filter(|file| !edited.folder.has(file)));
            }
            homes.files.sort_by_cached_key(|file| drawbacks(file, edited.folder, options));
            placement.settle(group, &homes, ini, edited.folder, options)?;
        }
    }
    placement.as_comments.sort_unstable();
    placement.suggest_pyproject(target, edited);
    Ok(placement)
}

/// The worst first. A new setup.cfg can make tox package the project, and stops some releases of it.
fn drawbacks(file: &str, folder: &Folder, options: &Options) -> [bool; 3] {
    let is_new_setup_cfg = file == SETUP_CFG && !folder.has(file);
    let stops_tox = is_new_setup_cfg && options.target_tox.is_some_and(Release::stops_at_setup_cfg);
    [stops_tox, folder.would_ignore(file), is_new_setup_cfg]
}

/// Whether `choice` is the answer for `group`, be it on offer or not.
fn is_answer(choice: &str, group: &Group, ini: &Ini, options: &Options) -> bool {
    options.answers.given(QuestionKind::ForeignSection, group.subject(ini)) == Some(choice)
}

impl Placement {
    fn settle(
        &mut self,
        group: Group,
        homes: &Homes,
        ini: &Ini,
        folder: &Folder,
        options: &Options,
    ) -> Result<(), Error> {
        let standing = homes.standing;
        // pyproject.toml was asked for, but cannot take these sections.
        let declined = homes.not_pyproject.as_deref().filter(|_| is_answer(PYPROJECT, &group, ini, options));
        let question = notes::question(&group, ini, standing, &homes.files).map(|question| {
            options.answers.apply(question).map_err(|error| match declined {
                Some(reason) if error.kind == ErrorKind::BadAnswer => {
                    Error { message: format!("{}: {reason}", error.message), ..error }
                }
                _ => error,
            })
        });
        let question = question.transpose()?;
        let chosen = question.as_ref().map_or(COMMENT_OUT, Question::chosen);
        let is_answered = question.as_ref().is_some_and(|question| question.answer.is_some());
        let (tool, span, headers) = (group.tool, group.header_span(ini), group.headers(ini));
        let note = |event| SectionNote { tool, headers: headers.clone(), event }.at(&span);
        self.notes.extend(declined.map(|reason| note(Event::NotInPyproject { reason })));

        match (homes.files.iter().copied().find(|file| *file == chosen), standing) {
            (Some(file), _) => {
                self.notes.extend(surprises(tool, ini, standing, file, options).into_iter().map(note));
                if !is_answered && !folder.has(file) && file != PYPROJECT && homes.files.contains(&PYPROJECT) {
                    self.could_share.push(group.tool.name);
                }
                self.moves.push(describe(&group, file, standing, ini, folder));
                self.moving.push((group, file));
            }
            // The file has the sections already, but what named the source still has to follow them.
            (None, Standing::CopiedTo(file)) => self.moves.push(describe(&group, file, standing, ini, folder)),
            (None, _) => {
                let is_wanted = is_answer(COMMENT_OUT, &group, ini, options);
                if standing.is_in_use() && !is_wanted && !options.force && !options.print_only {
                    return Err(notes::no_home(&group, ini));
                }
                self.notes.push(note(if is_wanted {
                    Event::CommentedOutOnRequest
                } else {
                    Event::CommentedOut(standing)
                }));
                self.as_comments.extend(group.indexes);
            }
        }
        self.questions.extend(question);
        Ok(())
    }

    fn suggest_pyproject(&mut self, target: Target, edited: &EditedFolder) {
        const MANY: usize = 3;
        let new_files: BTreeSet<_> = self.moves.iter().filter(|moved| moved.is_new).map(|moved| &moved.file).collect();
        let count = new_files.len() + usize::from(!edited.folder.has(&target.file_name(edited.source)));
        if count >= MANY && !self.could_share.is_empty() && edited.folder.has(PYPROJECT) {
            self.notes.push(ManyFiles { count, tools: &self.could_share }.into_note());
        }
    }

    /// Adds the sections of `ini` to the files that were chosen for them.
    pub(in crate::plan) fn write(&self, ini: &Ini, edited: &mut EditedFolder) -> Result<(), Error> {
        if self.moving.is_empty() {
            return Ok(());
        }
        let (origin, files) = (Origin::new(ini), Files::new(|file| edited.text(file)));
        let mut gains: Vec<(&str, Addition, Vec<String>)> = Vec::new();
        for (group, file) in &self.moving {
            let earlier = gains.iter().position(|(name, ..)| name == file).map(|at| gains.remove(at));
            let (_, mut addition, mut headers) = earlier.unwrap_or_default();
            addition.extend(
                moving::addition(group, &origin, file, &files)
                    .map_err(|reason| bug(&format!("{} cannot be written to {file}: {reason}", group.headers(ini))))?,
            );
            headers.push(group.headers(ini));
            gains.push((file, addition, headers));
        }
        for (file, addition, headers) in gains {
            let existing = edited.text(file).and_then(Result::ok).unwrap_or_default();
            let new_text = addition.applied_to(existing, text::line_end(ini.text));
            // Two sections of tox.ini can have one name in another file, as `[pytest]` and `[tool:pytest]` do.
            if let Some(Err(error)) = (file != PYPROJECT).then(|| toxfmt_ini_reader::parse(&new_text)) {
                let message = format!("{file} cannot take {} together: {error}", headers.join(", "));
                return Err(Error::new(ErrorKind::Unsupported, message, "choose another file for one of them"));
            }
            edited.edit(file, new_text, headers.join(", "));
        }
        Ok(())
    }
}

/// What is surprising about a move to `file`.
fn surprises<'a>(tool: &Tool, ini: &Ini, standing: Standing, file: &'a str, options: &Options) -> Vec<Event<'a>> {
    if options.print_only {
        return vec![Event::LeftOut { file }];
    }
    let mut events = Vec::from_iter((standing == Standing::Unread).then_some(Event::SwitchedOn { file }));
    if let [option, ..] = tool.options
        && standing == Standing::Live
        && tool.rank(file).is_none()
    {
        events.push(Event::MustBeNamed { file, option });
    }
    let support = tool.toml_support();
    if let [requirement, ..] = support
        && file == PYPROJECT
        && !support.iter().any(|requirement| ini.text.contains(requirement))
        && names_python_without_toml(ini.text)
    {
        events.push(Event::NeedsTomlReader { requirement });
    }
    events
}

/// A guess from the text, such as `py39` or `py3{10,11}`, which is enough for a warning.
fn names_python_without_toml(text: &str) -> bool {
    let mut numbers = text.split(|character: char| !character.is_ascii_digit() && character != '.');
    numbers.any(|number| matches!(number, "37" | "38" | "39" | "310" | "3.7" | "3.8" | "3.9" | "3.10"))
        || ["py3{7", "py3{8", "py3{9", "py3{10"].iter().any(|start| text.contains(start))
}

fn describe(group: &Group, file: &str, standing: Standing, ini: &Ini, folder: &Folder) -> Move {
    Move {
        tool: group.subject(ini).to_owned(),
        sections: group.sections(ini).map(|section| section.name.to_owned()).collect(),
        file: file.to_owned(),
        is_new: !folder.has(file),
        is_found: group.tool.rank(file).is_some() && !matches!(standing, Standing::GivenDespite(_)),
        is_of_known_tool: group.tool.is_known(),
    }
}
