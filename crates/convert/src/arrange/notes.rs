//! What `arrange` has to say, beside its review marks.

use toxfmt_marks::Mark;

use crate::NoteLevel;
use crate::note::{NoteKind, Wording};
use crate::resolve::shape::WHITELIST;

pub(super) enum ArrangeNote<'a> {
    ObsoleteKey { key: &'a str, successor: &'a str },
    WhitelistDropped,
    WhitelistUpgraded,
    ReservedKey { key: &'a str },
    UnknownKeyDropped { key: &'a str },
    UnknownKeyRenamed { old: &'a str, new: &'a str },
    UnknownKeyKept { key: &'a str, meant: Meant },
    NotInherited,
    MisplacedBase,
    PackageOverruled,
    PerEnvironment { key: &'a str },
    BuildFileAdded { package: &'a str },
    BuildFileRemoved { package: &'a str },
    HiddenSection,
    BothSpellings { key: &'a str },
    DeadKey,
    DeadLine,
    CopiedValue,
    DefaultSection,
    WrittenOut { key: &'a str },
    DockerSection,
}

impl NoteKind for ArrangeNote<'_> {
    fn wording(self) -> Wording {
        match self {
            Self::ObsoleteKey { key, successor } => {
                Wording::info("tox3-key", format!("tox 4 ignores `{key}` ({successor}); it is dropped"))
            }
            Self::WhitelistDropped => Wording::info("tox3-key", format!("tox 4 ignores `{WHITELIST}`; it is dropped")),
            Self::WhitelistUpgraded => {
                Wording::info("tox3-key", format!("tox 4 ignores `{WHITELIST}`; it is now `allowlist_externals`"))
            }
            Self::ReservedKey { key } => {
                Wording::warning("no-effect", format!("tox ignores `{key}` here; it is kept as a comment"), "delete it")
            }
            Self::UnknownKeyDropped { key } => Wording::info("unknown-key", format!("`{key}` is dropped")),
            Self::UnknownKeyRenamed { old, new } => Wording::info("unknown-key", format!("`{old}` is now `{new}`")),
            Self::UnknownKeyKept { key, meant } => Wording::warning(
                "unknown-key",
                format!("tox ignores `{key}` here; it is kept as a string"),
                meant.remedy(),
            ),
            Self::NotInherited => {
                Wording::info("no-effect", "no listed environment inherits this value; it is kept as a comment")
            }
            Self::MisplacedBase => {
                Wording::info("no-effect", "tox reads `base` only in an environment's own section; it is dropped")
            }
            Self::PackageOverruled => Wording::info("no-effect", "`use_develop = true` overrules this; it is dropped"),
            Self::PerEnvironment { key } => {
                Wording::of_mark(NoteLevel::Warning, &Mark::PerEnvironment { key: key.to_owned() })
            }
            Self::BuildFileAdded { package } => Wording::info(
                "package-default",
                format!(
                    "the folder now has a setup.cfg or pyproject.toml, so `package = \"{package}\"` keeps tox's old default"
                ),
            ),
            Self::BuildFileRemoved { package } => Wording::info(
                "package-default",
                format!(
                    "the folder no longer has a setup.cfg or pyproject.toml, so `package = \"{package}\"` keeps tox's old default"
                ),
            ),
            Self::HiddenSection => Wording::warning(
                "hidden-section",
                "an earlier section declares these environments, so tox never reads this one; it is kept as comments",
                "move what you need into the table that is read",
            ),
            Self::BothSpellings { key } => {
                Wording::info("both-spellings", format!("`{key}` is set too, and tox reads that first"))
            }
            Self::DeadKey => Wording::info("dead-line", "no line of this key can apply; it is dropped"),
            Self::DeadLine => {
                Wording::info("dead-line", "this line applies to none of the section's environments; it is left out")
            }
            Self::CopiedValue => Wording::warning(
                "copied-value",
                "TOML cannot refer to another file, so it has a copy of this value",
                "keep the two in step",
            ),
            Self::DefaultSection => {
                Wording::info("default-section", "TOML has no [DEFAULT], so this value is written wherever tox used it")
            }
            Self::WrittenOut { key } => {
                Wording::info("written-out", format!("`{key}` is written out wherever it was used"))
            }
            Self::DockerSection => Wording::warning(
                "plugin",
                "tox-docker cannot read this section from TOML; it is kept as comments",
                "start the container another way",
            ),
        }
    }
}

/// What the author of an unknown key may have meant.
#[derive(Clone, Copy)]
pub(super) enum Meant {
    /// A key of the same table, with nearly that name.
    Key(&'static str),
    RootKey(&'static str),
    EnvironmentKey(&'static str),
    Unknown,
}

impl Meant {
    fn remedy(self) -> String {
        match self {
            Self::Key(key) => format!("it is probably meant to be `{key}`"),
            Self::RootKey(key) => format!("it would work as `{key}` in the root table"),
            Self::EnvironmentKey(key) => format!("it would work as `{key}` in [env_run_base]"),
            Self::Unknown => {
                "if a plugin reads it, give it the type that the plugin wants; if none does, delete it".to_owned()
            }
        }
    }
}
