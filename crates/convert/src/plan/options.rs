//! What the caller has decided, and the questions about files that are left.

use super::folder::Folder;
use super::names::{PYPROJECT, SourceName};
use super::source::{Container, Source};
use super::target::Target;
use super::{foreign, tools};
use crate::{Answers, Error, Question, QuestionKind, Release};

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// `None` leaves it to the `target` question.
    pub target: Option<Target>,
    /// Replace what is in the way, keeping a backup, and migrate what would be refused, with a review mark.
    pub force: bool,
    /// Only [`Plan::toml`](crate::Plan::toml) is wanted: no change is planned, so no file is in the way.
    pub print_only: bool,
    pub answers: Answers,
    /// Write only what this release reads correctly. `None` is the latest.
    pub target_tox: Option<Release>,
    /// Requirements for plugins that the project installs beside tox, which provisioning would otherwise lose.
    pub plugins: Vec<String>,
    /// The project calls `tox -e ALL` or `tox -f`, so the order of every environment matters, not only that within
    /// labels.
    pub keep_listing_order: bool,
    /// The names that the project's calls of tox select. A target without conditions needs a table for each.
    pub called_environments: Vec<String>,
    /// The labels that they select with `-m`, whose environments need such tables too.
    pub called_labels: Vec<String>,
    /// The variables that the project sets for a call of tox. A target that would ignore one is refused.
    pub callers_variables: Vec<String>,
    /// The caller gets the project's calls of tox past a setup.cfg, so none needs to be avoided for the target.
    pub gets_past_setup_cfg: bool,
}

impl Options {
    /// The name of the file that will get the TOML.
    pub fn target_file(&self, source: Source, folder: &Folder) -> String {
        let source = SourceName(source.name);
        self.target(source, folder).file_name(source)
    }

    /// Whether a setup.cfg would keep the target from finding the result.
    pub(super) fn is_stopped_by_setup_cfg(&self) -> bool {
        !self.gets_past_setup_cfg && self.target_tox.is_some_and(Release::stops_at_setup_cfg)
    }

    pub(super) fn target(&self, source: SourceName, folder: &Folder) -> Target {
        // A bad answer is reported when the question joins the plan.
        let question = self.target_question(source, folder).ok().flatten();
        let answered = question.filter(|question| question.chosen() == "pyproject").map(|_| Target::Pyproject);
        self.target.or(answered).unwrap_or(Target::ToxToml)
    }

    pub(super) fn target_question(&self, source: SourceName, folder: &Folder) -> Result<Option<Question>, Error> {
        if self.target.is_some() || folder.text(PYPROJECT).is_none() {
            return Ok(None);
        }
        let why = "tox reads its TOML from a file of its own or from pyproject.toml, which this project has.";
        let question = Question::new(QuestionKind::Target, "", why)
            .choice("tox.toml", format!("write {}", Target::ToxToml.file_name(source)))
            .choice("pyproject", "write [tool.tox] in pyproject.toml, leaving the rest of it alone");
        self.answers.apply(question).map(Some)
    }

    /// Whether values that name the source may be given the name of its successor.
    pub(super) fn updates_mentions(&self) -> bool {
        self.answers.given(QuestionKind::Mentions, "") != Some("report")
    }

    pub(super) fn original_question(
        &self,
        source: SourceName,
        container: &Container,
    ) -> Result<Option<Question>, Error> {
        if source.is_backup() {
            return Ok(None);
        }
        let name = source.0;
        let why = match container {
            Container::Ini => format!("{name} has to go, or tox could go on reading it."),
            Container::SetupCfg | Container::Toml(_) => format!("tox's INI is taken out of {name}."),
        };
        let question = Question::new(QuestionKind::Original, "", why)
            .choice("backup", "keep the original as a .bak file")
            .choice("delete", "keep no copy; version control has one");
        self.answers.apply(question).map(Some)
    }
}

impl QuestionKind {
    /// Every choice that a question of this kind can have. One question may have fewer.
    pub fn choices(self) -> Vec<&'static str> {
        match self {
            Self::Target => vec!["tox.toml", "pyproject"],
            Self::EnvOrder => vec!["keep", "sort"],
            Self::WordSplitting => vec!["one-word"],
            Self::PosargsInWord => vec!["keep", "default-only"],
            Self::ConditionOnlyFactor => vec!["declare", "drop"],
            Self::ForeignSection => tools::homes().into_iter().chain([foreign::COMMENT_OUT]).collect(),
            Self::UnknownKey => vec!["string", "list", "boolean", "rename", "drop"],
            Self::Tox3Key => vec!["upgrade", "drop"],
            Self::Original => vec!["backup", "delete"],
            Self::Mentions => vec!["update", "report"],
            Self::TargetTox => vec!["auto", "latest"],
            Self::Description => vec!["exact", "plain"],
            Self::Suggestion => vec!["leave", "apply"],
        }
    }
}
