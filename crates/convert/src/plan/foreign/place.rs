//! Chooses a file for each tool's sections, and writes them there.

use toxfmt_ini_reader::Ini;

use super::files::Files;
use super::group::{self, Group};
use super::messages;
use super::relocate::{self, Addition, Origin};
use super::standing::{self, Standing};
use crate::plan::changes::Draft;
use crate::plan::folder::Folder;
use crate::plan::moves::Move;
use crate::plan::names::SourceName;
use crate::plan::options::Options;
use crate::plan::source::Sections;
use crate::plan::text;
use crate::plan::tools::{COMMENT_OUT, Tool};
use crate::{Error, Note, Question};

#[derive(Default)]
pub(in crate::plan) struct Placement {
    /// Indexes of the sections to keep as comments in the TOML.
    pub(in crate::plan) as_comments: Vec<usize>,
    pub(in crate::plan) moves: Vec<Move>,
    pub(in crate::plan) questions: Vec<Question>,
    pub(in crate::plan) notes: Vec<Note>,
    moving: Vec<(Group, &'static str)>,
}

/// Decides where each section that is not tox's goes. `given` are the tools that a command gives the source to.
pub(in crate::plan) fn place(
    sections: &Sections,
    given: &[&Tool],
    options: &Options,
    draft: &Draft,
) -> Result<Placement, Error> {
    let mut placement = Placement::default();
    let groups = group::groups(sections, given);
    if groups.is_empty() {
        return Ok(placement);
    }
    let (origin, files) = (Origin::new(&sections.ini), Files::of(draft));
    let chooser = Chooser { origin, files, source: draft.source, folder: draft.folder, options };
    for group in groups {
        chooser.place(group, &mut placement)?;
    }
    placement.as_comments.sort_unstable();
    Ok(placement)
}

struct Chooser<'a> {
    origin: Origin<'a>,
    files: Files<'a>,
    source: SourceName<'a>,
    folder: &'a Folder,
    options: &'a Options,
}

impl Chooser<'_> {
    fn place(&self, group: Group, placement: &mut Placement) -> Result<(), Error> {
        let (ini, rivals) = (self.origin.ini, standing::rivals(&group, &self.files));
        let copy = rivals.first().filter(|file| self.is_copied_to(&group, file));
        let standing =
            copy.map_or_else(|| standing::standing(&group, ini, self.source, &rivals), |file| Standing::CopiedTo(file));
        let homes = self.homes(&group, standing, &rivals);
        let question = messages::question(&group, ini, standing, &homes);
        let question = question.map(|question| self.options.answers.apply(question)).transpose()?;
        let chosen = question.as_ref().map_or(COMMENT_OUT, Question::chosen);
        match homes.into_iter().find(|file| *file == chosen) {
            Some(file) => {
                placement.notes.extend(self.options.print_only.then(|| messages::left_out(&group, ini, file)));
                placement.moves.push(self.describe(&group, file));
                placement.moving.push((group, file));
            }
            None if matches!(standing, Standing::CopiedTo(_)) => {}
            None => {
                let answered = question.as_ref().is_some_and(|question| question.answer.is_some());
                placement.notes.push(messages::kept_as_comments(&group, ini, standing, answered));
                placement.as_comments.extend(group.indexes);
            }
        }
        placement.questions.extend(question);
        Ok(())
    }

    /// The files that can take the group, best first.
    fn homes(&self, group: &Group, standing: Standing, rivals: &[&str]) -> Vec<&'static str> {
        if matches!(standing, Standing::HiddenBy(_) | Standing::CopiedTo(_)) {
            return Vec::new();
        }
        let mut homes = group.tool.homes.to_vec();
        homes.retain(|file| {
            standing::keeps_rank(group, self.origin.ini, file, rivals)
                && relocate::relocate(group, &self.origin, file, self.files.get(file)).is_some()
        });
        homes.sort_by_key(|file| self.folder.would_ignore(file));
        homes
    }

    fn is_copied_to(&self, group: &Group, file: &str) -> bool {
        let Some(text) = self.files.get(file).and_then(|file| file.text) else { return false };
        let addition = relocate::relocate(group, &self.origin, file, None);
        let copy = addition.map(|addition| addition.applied_to("", text::line_end(self.origin.ini.text)));
        copy.is_some_and(|copy| text.trim_end().ends_with(copy.trim_end()) || text.contains(&(copy + "\n[")))
    }

    fn describe(&self, group: &Group, file: &str) -> Move {
        Move {
            tool: group.subject(self.origin.ini).to_owned(),
            sections: group.sections(self.origin.ini).map(|section| section.name.to_owned()).collect(),
            file: file.to_owned(),
            is_new: !self.folder.has(file),
            is_found: group.tool.rank(file).is_some(),
        }
    }
}

impl Placement {
    /// Adds the sections of `ini` to the files that were chosen for them.
    pub(in crate::plan) fn write(&self, ini: &Ini, draft: &mut Draft) {
        if self.moving.is_empty() {
            return;
        }
        let (origin, files) = (Origin::new(ini), Files::of(draft));
        let mut gains: Vec<(&str, Addition, Vec<String>)> = Vec::new();
        for (group, file) in &self.moving {
            let earlier = gains.iter().position(|(name, ..)| name == file).map(|at| gains.remove(at));
            let (_, mut addition, mut headers) = earlier.unwrap_or_default();
            addition.extend(relocate::relocate(group, &origin, file, files.get(file)).unwrap_or_default());
            headers.push(group.headers(ini));
            gains.push((file, addition, headers));
        }
        for (file, addition, headers) in gains {
            let existing = draft.text(file).and_then(Result::ok).unwrap_or_default();
            draft.edit(file, addition.applied_to(existing, text::line_end(ini.text)), headers.join(", "));
        }
    }
}
