//! Every review mark: its cause with its fields, its code, what differs, and what to do.
//!
//! Never change a released wording, or the marks in users' files are no longer recognised. Add a row instead.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use toxfmt_tox::release::Release;

use crate::template::{capture, fill};

macro_rules! marks {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $kind:ty),* } = $code:literal, $message:literal, $remedy:literal;)*) => {
        /// Why tox may not do with a key what it did before the migration.
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Mark {
            $($(#[$doc])* #[doc = concat!("\n\n```text\n", $message, "\n```")] $name { $($field: $kind),* },)*
        }

        #[cfg(test)]
        pub(crate) const TEMPLATES: &[(&str, &str)] = &[$((stringify!($name), concat!($message, "; ", $remedy))),*];

        impl Mark {
            /// The stable name of the note that goes with the mark.
            pub fn code(&self) -> &'static str {
                match self {
                    $(Self::$name { .. } => $code,)*
                }
            }

            /// What differs, and what to do about it.
            pub fn message_and_remedy(&self) -> (String, String) {
                match self {
                    $(Self::$name { $($field),* } => {
                        let values = [$((stringify!($field), $field.to_string())),*];
                        (fill($message, &values), fill($remedy, &values))
                    })*
                }
            }

            /// Reads what `Display` writes.
            pub fn parse(text: &str) -> Option<Self> {
                let readers: &[fn(&str) -> Option<Self>] = &[$(|_text| Some(Self::$name {
                    $($field: capture(concat!($message, "; ", $remedy), _text, stringify!($field))?.parse().ok()?),*
                })),*];
                readers.iter().filter_map(|read| read(text)).find(|mark| mark.to_string() == text)
            }
        }
    };
}

marks! {
    // Variables. INI substitutes first and splits afterwards; in TOML a string is one word.
    /// `pieces` is `words`, `entries` or `environments`.
    Unsplit { variable: String, pieces: String } = "word-splitting",
        "<variable> is no longer split into <pieces>", "if it can hold several, write them out here";
    /// Stands above a key for several `Unsplit` marks.
    SeveralUnsplit { variables: Variables } = "word-splitting",
        "<variables> are no longer split", "if one can hold several words, write them out here";
    EnvFile { variable: String } = "env-file",
        "an env file's <variable> no longer counts here", "if the file sets it, write that value here";
    ExtendedVariable { variable: String } = "extended-variable",
        "if the caller sets <variable>, the commands add this line's words and the variable no longer holds them",
        "check that no program reads it";
    TrueByVariable { variable: String } = "boolean-variable",
        "only 1, true, True in <variable> now make this true", "add any other spelling that you use";
    FalseByVariable { variable: String } = "boolean-variable",
        "only 0, false, False in <variable> now make this false", "add any other spelling that you use";

    // Arguments after `--`.
    PosargsDefaultWithoutVariables {} = "posargs-default",
        "the default of {posargs} no longer takes words from the caller's variables", "pass such words after `--`";
    PosargsInList {} = "posargs-in-list",
        "each argument after `--` is now one entry; INI joined them and split them at commas",
        "pass entries as separate arguments";
    PosargsIgnored {} = "posargs-ignored",
        "TOML cannot have {posargs} at this place, so its default is always used",
        "move it out of the substitution around it";
    PosargsReplaceWord {} = "posargs-in-word",
        "arguments after `--` now replace the whole word that held {posargs}", "pass the rest of the word with them";
    PosargsInQuotes {} = "posargs-in-word",
        "an argument after `--` that holds a space or a quote now arrives quoted",
        "check that the command can take that";
    PosargsInWord {} = "posargs-in-word",
        "several arguments after `--` now stay inside the word that holds {posargs}", "pass only one";
    PosargsAsAllCommands {} = "posargs-as-commands",
        "arguments after `--` used to replace all of these commands, and are now ignored",
        "run such a command with `tox exec`";
    PosargsAsLaterCommands {} = "posargs-as-commands",
        "arguments after `--` used to replace the later commands of {posargs} too, which now always run",
        "move them to another environment if they must not";

    // Other substitutions.
    TerminalWords {} = "tty",
        "TOML cannot choose these words by `{tty:...}` here, so they are those used without a terminal",
        "add the others if you need them";
    GlobInWord {} = "glob-in-word",
        "this glob is part of a longer word, so several matches are now one argument",
        "make it a word of its own if it can match several files";
    BooleanSubstitution {} = "boolean-substitution",
        "a boolean in TOML cannot depend on the terminal or on arguments, so this is its value without them",
        "override it with `tox -x` where you need the other";
    Unstripped {} = "unstripped",
        "TOML does not strip this string, so the space beside the substitution is gone",
        "put it back if you prefer a stray space when it is empty";
    BackslashByName {} = "backslash",
        "a name with `win32` now keeps this backslash on every platform, as Windows does",
        "if it is for Windows only, say so with `platform`";

    // Defaults that had to be written down, because a key in TOML cannot be unset by a condition.
    DefaultListCommand {} = "default-command",
        "tox's own {list_dependencies_command} is written out here", "`python -m pip freeze --all` does much the same";
    RecreateFlag {} = "recreate",
        "where this is false, `tox -r` no longer recreates the environment", "delete its folder to start afresh";
    VirtualenvVariable {} = "virtualenv-variable",
        "where this is false, a VIRTUALENV_* variable no longer turns it on", "set it to true if you rely on that";

    // Names that the file does not list, such as `tox -e py-cov`. The listed ones are exact.
    PerEnvironment { key: String } = "per-environment",
        "`<key>` is now set for each listed name, not by factor", "set it for any other name that you give to `tox -e`";
    /// On a key that substitutes `key`, which has the mark `PerEnvironment`.
    ReadsPerEnvironment { key: String } = "per-environment",
        "{<key>} may now differ for a name that is not listed", "see the mark on `<key>`";
    UnlistedNames {} = "unlisted-names",
        "names that are not listed get this value whatever their factors", "give them a table";
    /// Stands once in a file. The other keys of which it is true have `UnlistedAsWell`.
    UnlistedExample { example: String } = "unlisted-names",
        "a name that is not listed, such as `<example>`, gets this whatever its factors", "give it a table";
    UnlistedAsWell { key: String } = "unlisted-names", "not by factor either", "see `<key>`";

    // Plugins.
    UnknownKeyAsText { key: String } = "unknown-key",
        "tox does not know `<key>`, and its conditions and references are now plain text",
        "rewrite them if a plugin reads it";
    ToxDocker {} = "plugin", "tox-docker cannot read its settings from TOML", "start the containers another way";
    ToxConda {} = "plugin", "tox-conda needs tox 3, which cannot read TOML", "move to another way of using conda";

    // What the `target` release of tox cannot do. The release that it `needs` can.
    NoWindowsBackslash { target: Release, needs: Release } = "target-tox",
        "tox <target> cannot give Windows its own reading of this backslash",
        "write the command without one, or use tox <needs>";
    NoPlatformFactor { target: Release, factor: String, needs: Release } = "target-tox",
        "tox <target> cannot ask the machine for `<factor>`, so only a name has it", "use a marker or tox <needs>";
    VariableCountsAsUnset { target: Release, variable: String, needs: Release } = "target-tox",
        "tox <target> cannot choose by <variable>, which now counts as unset", "use tox <needs> if you set it";
    /// Stands above a key for several `VariableCountsAsUnset` and `VariableLeftOut` marks.
    SeveralCountAsUnset { target: Release, variables: Variables, needs: Release } = "target-tox",
        "for tox <target>, the caller's <variables> count as unset here", "use tox <needs> if you set one";
    MissingKeyIsEmpty {} = "target-tox",
        "where the table has no such key, this is now empty", "give it a default after the colon";
    EmptyVariableIsWord { variable: String } = "target-tox",
        "an empty <variable> is now an empty word", "unset it instead";
    VariableLeftOut { target: Release, variable: String, needs: Release } = "target-tox",
        "tox <target> has no optional word, so the caller's <variable> is left out", "use tox <needs> if you set it";
    OptionalWordKept { target: Release, needs: Release } = "target-tox",
        "tox <target> has no optional word, so one is there even when it is empty", "use tox <needs>";
    OptionalWordLeftOut { target: Release, needs: Release } = "target-tox",
        "tox <target> has no optional word, so one is left out", "use tox <needs>";
    EscapedPlaceholders { target: Release, misread_by: Release } = "target-tox",
        "tox <target> needs these backslashes and <misread_by> misreads them, so `requires` stays below that",
        "if the placeholders end the command, delete them and that bound: tox then appends the packages";
    PinLifted { needs: Release } = "pinned-tox",
        "the pin of tox rules out <needs>, the first version that can read the result",
        "check that the project works with a newer tox and lift the pin";

    // Commands that name the old file. They do what they did, but the file has changed.
    FileLostSettings { written: String, file: String } = "mention",
        "<written> no longer holds tox's settings", "name <file> instead";
    FileGone { written: String, advice: String } = "mention", "<written> will be gone", "<advice>";
    PlaceholderChanged { written: String, file: String, advice: String } = "mention",
        "<written> now stands for <file>", "<advice>";
}

impl fmt::Display for Mark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (message, remedy) = self.message_and_remedy();
        write!(formatter, "{message}; {remedy}")
    }
}

/// The names of variables, written as `A, B and C`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Variables(pub Vec<String>);

impl fmt::Display for Variables {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.as_slice() {
            [others @ .., last] if !others.is_empty() => write!(formatter, "{} and {last}", others.join(", ")),
            few => formatter.write_str(&few.concat()),
        }
    }
}

impl FromStr for Variables {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(Self(text.split(" and ").flat_map(|names| names.split(", ")).map(str::to_owned).collect()))
    }
}
