//! The files that can take a tool's sections.

use super::files::Files;
use super::group::Group;
use super::relocate::{self, Addition, Origin};
use super::standing::{self, Standing};
use super::toml_tables;
use crate::names::{PYPROJECT, SourceName};
use crate::text;

/// All that decides where sections can go.
pub struct Surroundings<'a> {
    pub origin: Origin<'a>,
    pub files: Files<'a>,
    pub source: SourceName<'a>,
    /// Whether there is a pyproject.toml afterwards, besides the source.
    pub has_pyproject: bool,
}

pub struct Homes {
    pub standing: Standing,
    /// The tool's own files first.
    pub files: Vec<&'static str>,
    /// Why pyproject.toml is not among them, for a tool that reads it.
    pub not_pyproject: Option<String>,
}

impl Homes {
    pub fn none(standing: Standing) -> Self {
        Self { standing, files: Vec::new(), not_pyproject: None }
    }
}

impl Surroundings<'_> {
    pub fn homes(&self, group: &Group) -> Homes {
        let (tool, ini) = (group.tool, self.origin.ini);
        let rivals = standing::rivals(tool, self.source, &self.files);
        if let Some(copy) = rivals.iter().copied().take(1).chain(tool.spare).find(|file| self.is_copied_to(group, file))
        {
            return Homes::none(Standing::CopiedTo(copy));
        }
        let standing = standing::standing(group, ini, self.source, &rivals);
        let mut homes = Homes::none(standing);
        if matches!(standing, Standing::HiddenBy(_)) {
            return homes;
        }
        let pyproject = tool.schema.filter(|_| self.has_pyproject).map(|_| PYPROJECT);
        for file in tool.homes.iter().copied().chain(pyproject).chain(tool.spare) {
            let keeps_rank = standing::keeps_rank(group, ini, standing, file, &rivals);
            let outcome = if keeps_rank && !self.upsets_the_order(group, standing, file) {
                addition(group, &self.origin, file, &self.files).map(drop)
            } else {
                Err(format!("{} would choose between its files differently", tool.name))
            };
            match outcome {
                Ok(()) => homes.files.push(file),
                Err(reason) if file == PYPROJECT => homes.not_pyproject = Some(reason),
                Err(_) => {}
            }
        }
        homes
    }

    /// Whether a file that is made, `file` or pyproject.toml, would hide settings by being there.
    fn upsets_the_order(&self, group: &Group, standing: Standing, file: &str) -> bool {
        let tool = group.tool;
        let is_passed_over = self.has_pyproject && tool.stops_at_any(PYPROJECT) && file != PYPROJECT;
        let resetting = standing::resetting_file(tool, &self.files);
        is_passed_over && standing == Standing::Live
            || resetting.is_some_and(|other| tool.rank(file) < tool.rank(other))
    }

    fn is_copied_to(&self, group: &Group, file: &str) -> bool {
        let Some(text) = self.files.get(file).and_then(|file| file.text) else { return false };
        let Ok(addition) = addition(group, &self.origin, file, &Files::default()) else { return false };
        let copy = addition.applied_to("", text::line_end(self.origin.ini.text));
        // Where a section named the source, its copy names another file.
        if copy.contains(self.source.original()) {
            return copy.split(self.source.original()).all(|piece| text.contains(piece.trim_end()));
        }
        text.trim_end().ends_with(copy.trim_end()) || text.contains(&(copy + "\n["))
    }
}

/// What `file` gains if it takes the group, or else why it cannot.
pub fn addition(group: &Group, origin: &Origin, file: &str, files: &Files) -> Result<Addition, String> {
    match group.tool.schema.filter(|_| file == PYPROJECT) {
        Some(schema) => {
            let tables = toml_tables::tables(group, origin, schema, files.get(file))?;
            Ok(Addition { edits: Vec::new(), blocks: vec![tables] })
        }
        None => relocate::relocate(group, origin, file, files.get(file))
            .ok_or_else(|| format!("the sections would not mean the same in {file}")),
    }
}
