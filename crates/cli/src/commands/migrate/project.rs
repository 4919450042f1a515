//! One source with the files beside it, read once, so that every plan for it sees the same.

use std::path::{Path, PathBuf};
use std::{fs, mem};

use toxfmt_convert::{Action, Configuration, Options, Plan};
use toxfmt_format::Settings;

use crate::failure::Failure;
use crate::message::{Level, Message, Place, display_path};
use crate::neighbours::Neighbours;
use crate::paths;
use crate::settings::{Effective, Resolver};
use crate::source::{Source, is_stdin};
use crate::survey::Location;
use crate::templates;

pub(super) struct Project {
    pub(super) source: Source,
    /// The source's name in its folder; `None` for standard input.
    file: Option<String>,
    /// Empty for the working folder.
    pub(super) root: PathBuf,
    neighbours: Neighbours,
    /// `None` if the TOML is only to be printed, so that the repository does not matter.
    pub(super) location: Option<Location>,
}

impl Project {
    pub(super) fn read(path: &Path) -> Result<Self, Failure> {
        let source = Source::read(path)?;
        source.require_content()?;
        if is_stdin(path) {
            return Ok(Self {
                source,
                file: None,
                root: PathBuf::new(),
                neighbours: Neighbours::default(),
                location: None,
            });
        }
        let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let root = path.parent().unwrap_or(Path::new("")).to_owned();
        // A link such as `.flake8` to the source is no file of the tool's own yet, and its place is free for one.
        let is_free = |name: &str| !Configuration::FILES.contains(&name) && is_link_to(&root.join(name), path);
        let mut neighbours = Neighbours::read_except(&root, Some((&file, source.text())), is_free)?;
        // Few files hold a tag, and only for those does it matter where they lie.
        let has_tag = ["{{", "{%", "{#"].iter().any(|opening| source.text().contains(opening));
        neighbours.folder = neighbours.folder.of_template(has_tag && templates::is_rendered(&root));
        Ok(Self { source, file: Some(file), root, neighbours, location: None })
    }

    pub(super) fn is_stdin(&self) -> bool {
        self.file.is_none()
    }

    /// The source as the converter takes it.
    pub(super) fn input(&self) -> toxfmt_convert::Source<'_> {
        let text = self.source.text();
        self.file
            .as_ref()
            .map_or_else(|| toxfmt_convert::Source::unnamed(text), |name| toxfmt_convert::Source { name, text })
    }

    pub(super) fn path(&self, file: &str) -> PathBuf {
        self.root.join(file)
    }

    pub(super) fn source_path(&self) -> PathBuf {
        self.path(self.input().name)
    }

    /// What messages call a file of the folder.
    pub(super) fn name(&self, file: &str) -> String {
        display_path(&self.path(file))
    }

    /// A file of the folder as the plans saw it.
    pub(super) fn original(&self, file: &str) -> Option<&Source> {
        if self.file.as_deref() == Some(file) { Some(&self.source) } else { self.neighbours.sources.get(file) }
    }

    /// Finds the repository around the project. `searched` is the folder in which the source was found, if any.
    pub(super) fn locate(&mut self, searched: Option<&Path>) -> Result<(), Failure> {
        let location = Location::of(&self.root, searched)?;
        self.neighbours.folder =
            mem::take(&mut self.neighbours.folder).ignoring(|name| location.ignoring_rule(name).is_some());
        self.location = Some(location);
        Ok(())
    }

    pub(super) fn target_file(&self, options: &Options) -> String {
        options.target_file(self.input(), &self.neighbours.folder)
    }

    /// The settings for the file that gets the TOML.
    pub(super) fn settings(&self, options: &Options, resolver: &Resolver) -> Result<Effective, Failure> {
        let target = self.target_file(options);
        // A pyproject.toml keeps its tables of settings; any other target is written anew.
        let kept = self.original(&target).filter(|_| target == "pyproject.toml");
        resolver.for_file(&self.path(&target), kept)
    }

    pub(super) fn plan(&self, options: &Options, settings: &Settings) -> Result<Plan, toxfmt_convert::Error> {
        toxfmt_convert::plan(self.input(), &self.neighbours.folder, options, settings)
    }

    /// Whether another file of the folder is a symbolic link that leads to the source.
    pub(super) fn links_to_source(&self, file: &str) -> bool {
        is_link_to(&self.path(file), &self.source_path())
    }

    /// A link is written through, and other projects may link to the same file.
    pub(super) fn shared_files<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = Message> + 'a {
        let replaced = plan
            .changes
            .iter()
            .filter(|change| matches!(change.action, Action::Replace(_)) && !self.links_to_source(&change.file));
        replaced.filter_map(|change| {
            let (name, real) = (self.name(&change.file), fs::read_link(self.path(&change.file)).ok()?);
            let text = format!("{name} is a link, so the change is made to {}", real.display());
            let message = Message::new(Level::Warning, "linked-file", text).at(Place::file(name));
            Some(message.with_remedy("check any other project that uses that file"))
        })
    }
}

/// Whether `link` leads to `file`, in one step or several. `file` may be a link itself.
fn is_link_to(link: &Path, file: &Path) -> bool {
    /// As many as Linux follows.
    const MOST_STEPS: usize = 40;
    let next = |link: &PathBuf| paths::located(&link.parent()?.join(fs::read_link(link).ok()?));
    let mut steps = std::iter::successors(next(&link.to_owned()), next).take(MOST_STEPS);
    steps.any(|step| Some(step) == paths::located(file))
}
