//! What `lower` has to say, beside its review marks.

use crate::note::{NoteKind, Wording};

pub(super) enum LowerNote<'a> {
    SwitchUnsplit { variable: &'a str, pieces: &'a str },
    SingleValueUnsplit { variable: &'a str, pieces: &'a str },
    StraySemicolon,
    NamesBetweenSpaces,
    SpaceInName { name: &'a str },
    CommaInEntry,
    RangeClosed,
    BackslashDropped,
    OpenQuote,
    InvalidValue { key: &'a str, wanted: &'a str },
}

impl NoteKind for LowerNote<'_> {
    fn wording(self) -> Wording {
        match self {
            Self::SwitchUnsplit { variable, pieces } => Wording::info(
                "word-splitting",
                format!(
                    "where this file does not set {variable}, a value from outside is no longer split into {pieces}"
                ),
            ),
            Self::SingleValueUnsplit { variable, pieces } => {
                Wording::info("word-splitting", format!("{variable} is no longer split into {pieces}"))
            }
            Self::StraySemicolon => Wording::info(
                "stray-semicolon",
                "tox 4 takes this `;` for the start of a marker, and fails; it is now part of the value",
            ),
            Self::NamesBetweenSpaces => {
                Wording::info("tox3-list", "tox 4 rejects names that spaces separate; they are now a list")
            }
            Self::SpaceInName { name } => Wording::warning(
                "space-in-name",
                format!("tox takes `{name}` for one environment"),
                "if several were meant, split the string in the TOML",
            ),
            Self::CommaInEntry => Wording::warning(
                "comma-in-entry",
                "tox takes this line for one entry, commas included, because the value has other lines",
                "if several were meant, split the string in the TOML",
            ),
            Self::RangeClosed => Wording::warning(
                "open-range",
                "TOML has no open range inside a longer factor, so these are the versions that tox 4.70 gives",
                "add later versions when they come",
            ),
            Self::BackslashDropped => Wording::warning(
                "backslash",
                "except on Windows, tox drops a backslash here; the TOML does the same",
                "if it is a path, write it with `/`, which works everywhere",
            ),
            Self::OpenQuote => Wording::warning(
                "open-quote",
                "this command ends inside a quote or with a backslash, so tox passes the rest as one argument",
                "check the last argument in the TOML",
            ),
            Self::InvalidValue { key, wanted } => Wording::warning(
                "invalid-value",
                format!("tox cannot read this value of `{key}`"),
                format!("change it to {wanted} in the TOML"),
            ),
        }
    }
}
