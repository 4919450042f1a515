//! One file under examination, and what has been found in it.

use std::cell::OnceCell;

use crate::finding::{Edit, Report};
use crate::migration::Migration;
use crate::repository::Repository;
use crate::role::Role;
use crate::{Span, text};

pub(super) struct Scan<'a> {
    pub(super) repository: &'a Repository,
    pub(super) migration: &'a Migration<'a>,
    pub(super) file: &'a str,
    pub(super) text: &'a str,
    pub(super) role: Role,
    /// Whether the text names the folder of the project, if that is not the root.
    pub(super) names_folder: bool,
    pub(super) edits: Vec<Edit>,
    pub(super) reports: Vec<Report>,
    pub(super) has_left_alone: bool,
    runs_tox: OnceCell<bool>,
    enters_folder: OnceCell<bool>,
}

impl<'a> Scan<'a> {
    pub(super) fn new(repository: &'a Repository, migration: &'a Migration, file: &'a str, text: &'a str) -> Self {
        let is_python = text.starts_with("#!") && text.lines().next().is_some_and(|line| line.contains("python"));
        Self {
            repository,
            migration,
            file,
            text,
            role: if is_python { Role::Code } else { Role::of(file) },
            names_folder: !migration.folder().is_empty() && text.contains(migration.folder()),
            edits: Vec::new(),
            reports: Vec::new(),
            has_left_alone: false,
            runs_tox: OnceCell::new(),
            enters_folder: OnceCell::new(),
        }
    }

    /// Whether a file outside the project's folder may mean the source by its bare name.
    pub(super) fn may_work_in_folder(&self) -> bool {
        let ways_in = ["working-directory", "working_directory", "workingdirectory", "workdir", "cd ", "context"];
        let enters = |line: &str| {
            text::has_part(line, &ways_in) && (line.contains(self.migration.folder()) || line.contains('$'))
        };
        self.names_folder
            && (self.role != Role::Build || *self.enters_folder.get_or_init(|| self.text.lines().any(enters)))
    }

    pub(super) fn runs_tox(&self) -> bool {
        *self.runs_tox.get_or_init(|| text::has_word(self.text, &["tox"]))
    }

    pub(super) fn edit(&mut self, span: Span, text: impl Into<String>) {
        self.edits.push(Edit::new(span, text, self.migration.problem()));
    }

    pub(super) fn edit_prose(&mut self, span: Span, text: impl Into<String>) {
        self.edits.push(Edit { is_prose: true, ..Edit::new(span, text, self.migration.problem()) });
    }

    pub(super) fn review(
        &mut self,
        code: &'static str,
        span: &Span,
        message: impl Into<String>,
        remedy: impl Into<String>,
    ) {
        self.reports.push(Report::review(code, (self.file, span.clone()), message, remedy));
    }
}
