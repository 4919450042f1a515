//! What is left for a person, as data. `wording` puts it into sentences.

mod wording;

use crate::Span;
use crate::finding::{Edit, Level};

/// A place that toxfmt does not change by itself.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    pub file: String,
    /// `None` if it is about the whole file.
    pub span: Option<Span>,
    pub problem: Problem,
    /// The edits to `file` that are likely to be right, in order of position. There may be none.
    pub suggestion: Vec<Edit>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// The source is named, and toxfmt does not know what reads the name.
    UnknownReader,
    /// Whether the path leads to the source depends on a variable, or on where a command runs.
    UnknownPath,
    /// A command or a program reads, writes or removes the source.
    OpensFile,
    /// A tool is pointed at the source, and no new file has its settings.
    NoSettings { tool: String },
    /// A tool is pointed at the source, and passes over a file of any other name.
    IniOnly { tool: String },
    /// One written name serves several programs or projects, which now need different files.
    SeveralReaders,
    /// A variable or a matrix holds the name, and may have uses that toxfmt does not see.
    InVariable,
    /// An override may not do what it did.
    Override(OverrideTrouble),
    /// A list of patterns covers the source, and no edit was found that passes the check.
    List,
    /// Words for people that may be about the source, and that a new name could make false.
    Prose,
    /// A mention that speaks of such files in general or of the past, as a manual or a changelog does.
    General,
    /// The target is there already, and has other owners than the source had.
    OtherOwners,
    /// An entry for the source will match nothing, which does no harm.
    Stale,
    /// A URL of the source on the project's own main branch.
    Address,
    /// A bot edits the source.
    Bot,
    /// A generator writes the source, or a part of it.
    GeneratedSource { is_whole: bool },
    /// This file is a template for the source.
    Template,
    /// A generator writes this file, and would undo an edit.
    GeneratedFile,
    /// A pre-commit hook for INI will have no file left.
    IniHook { id: String },
    /// Another INI for tox lies beside the source.
    OtherIni { names_source: bool },
    /// The sdist shipped the source without a list, and there is none to add the target to.
    Unshipped { has_manifest: bool },
    /// The hook pyproject-fmt formats the target too.
    RivalFormatter,
    /// The file may name the source, but was not searched to its end.
    NotSearched(Obstacle),
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OverrideTrouble {
    /// It is not known which configuration its call reads.
    MayBeMeant,
    /// Calls for other configurations have it too.
    Shared,
    /// Its name is put together from pieces.
    Computed,
    /// Its value refers to an INI section.
    RefersToSection,
    /// It is for this section, which only served references.
    OtherSection(String),
    /// The result lacks this table.
    NoTable(String),
    /// Environments that took this key from the overridden section now have their own.
    OutOfReach(&'static str),
    /// `use_develop` has become `package`.
    UseDevelop,
}

/// Why a file was not searched.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// With the reason that the system gave.
    Unreadable(String),
    /// git could not list the tracked files, so those that this ignore file matches are unknown.
    NoIndex(String),
    TooLarge,
    TooDeep,
    /// toxfmt cannot parse it.
    Invalid,
    TooManyMentions,
}

/// What a person can do about a [`Problem`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    NameTargetIfItReadsToml,
    NameTargetIfMeant,
    ReadToml,
    NameSettingsOf { tool: String },
    DropCall { tool: String },
    NameEachFile,
    CheckUses,
    MendOverride(OverrideTrouble),
    CoverSuccessors,
    AddOwners,
    RemoveEntry,
    Reword,
    LinkAfterMerge,
    PointBot,
    ChangeGenerator,
    RemoveHook,
    MigrateToo,
    Ship { has_manifest: bool },
    KeepOneFormatter,
    SearchByHand,
}

impl From<crate::facts::Obstacle> for Obstacle {
    fn from(obstacle: crate::facts::Obstacle) -> Self {
        match obstacle {
            crate::facts::Obstacle::Syntax => Self::Invalid,
            crate::facts::Obstacle::TooDeep => Self::TooDeep,
            crate::facts::Obstacle::TooLarge => Self::TooLarge,
        }
    }
}

impl Notice {
    /// For a file whose text could not be had.
    pub fn not_searched(file: &str, obstacle: Obstacle) -> Self {
        Self { file: file.to_owned(), span: None, problem: Problem::NotSearched(obstacle), suggestion: Vec::new() }
    }

    pub(crate) fn new(file: &str, span: Span, problem: Problem) -> Self {
        Self { file: file.to_owned(), span: Some(span), problem, suggestion: Vec::new() }
    }
}

impl Problem {
    /// A stable name for this kind of problem.
    pub fn code(&self) -> &'static str {
        match self {
            Self::UnknownReader | Self::UnknownPath | Self::NoSettings { .. } | Self::IniOnly { .. } | Self::List => {
                "mention"
            }
            Self::SeveralReaders | Self::InVariable => "mention",
            Self::Override(_) => "override",
            Self::OpensFile => "opens-file",
            Self::Prose | Self::Stale => "mention",
            Self::OtherOwners => "owners",
            Self::General => "general-mention",
            Self::Address => "link",
            Self::Bot => "bot",
            Self::GeneratedSource { .. } | Self::Template | Self::GeneratedFile => "generated",
            Self::IniHook { .. } => "ini-hook",
            Self::OtherIni { .. } => "other-ini",
            Self::Unshipped { .. } => "sdist",
            Self::RivalFormatter => "pyproject-fmt",
            Self::NotSearched(_) => "not-searched",
        }
    }

    pub fn level(&self) -> Level {
        match self {
            Self::Prose
            | Self::General
            | Self::Stale
            | Self::OtherOwners
            | Self::NotSearched(Obstacle::Invalid | Obstacle::NoIndex(_))
            | Self::Address
            | Self::Unshipped { .. }
            | Self::RivalFormatter => Level::Warning,
            _ => Level::Review,
        }
    }

    /// Whether it is about a place that keeps the source's name.
    pub(crate) fn is_mention(&self) -> bool {
        !matches!(
            self,
            Self::Override(_) | Self::IniHook { .. } | Self::OtherOwners | Self::RivalFormatter | Self::NotSearched(_)
        )
    }

    pub fn remedy(&self) -> Remedy {
        match self {
            Self::UnknownReader => Remedy::NameTargetIfItReadsToml,
            Self::UnknownPath => Remedy::NameTargetIfMeant,
            Self::OpensFile => Remedy::ReadToml,
            Self::NoSettings { tool } => Remedy::NameSettingsOf { tool: tool.clone() },
            Self::IniOnly { tool } => Remedy::DropCall { tool: tool.clone() },
            Self::SeveralReaders => Remedy::NameEachFile,
            Self::InVariable => Remedy::CheckUses,
            Self::Override(trouble) => Remedy::MendOverride(trouble.clone()),
            Self::List => Remedy::CoverSuccessors,
            Self::Prose | Self::General => Remedy::Reword,
            Self::OtherOwners => Remedy::AddOwners,
            Self::Stale => Remedy::RemoveEntry,
            Self::Address => Remedy::LinkAfterMerge,
            Self::Bot => Remedy::PointBot,
            Self::GeneratedSource { .. } | Self::Template | Self::GeneratedFile => Remedy::ChangeGenerator,
            Self::IniHook { .. } => Remedy::RemoveHook,
            Self::OtherIni { .. } => Remedy::MigrateToo,
            Self::Unshipped { has_manifest } => Remedy::Ship { has_manifest: *has_manifest },
            Self::RivalFormatter => Remedy::KeepOneFormatter,
            Self::NotSearched(_) => Remedy::SearchByHand,
        }
    }
}
