//! The choices of each kind of question, so that an answer can be checked before any file is read.

use super::foreign;
use crate::QuestionKind;

impl QuestionKind {
    /// Every choice that a question of this kind can have. One question may have fewer.
    pub fn choices(self) -> Vec<&'static str> {
        match self {
            Self::Target => vec!["tox.toml", "pyproject"],
            Self::EnvOrder => vec!["keep", "sort"],
            Self::WordSplitting => vec!["one-word"],
            Self::PosargsInWord => vec!["keep", "default-only"],
            Self::ConditionOnlyFactor => vec!["declare", "drop"],
            Self::ForeignSection => foreign::choices(),
            Self::UnknownKey => vec!["string", "list", "boolean", "rename", "drop"],
            Self::Tox3Key => vec!["upgrade", "drop"],
            Self::Original => vec!["backup", "delete"],
            Self::Mentions => vec!["update", "report"],
            Self::TargetTox => vec!["latest"],
            Self::Description => vec!["exact", "plain"],
        }
    }
}
