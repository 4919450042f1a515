//! Commands that toxfmt prints for the user to type.

use std::env;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Posix,
    Cmd,
    PowerShell,
}

/// `words` as one command, quoted for the user's shell.
pub(crate) fn command(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let shell = Dialect::of_user();
    words.into_iter().map(|word| shell.quote(word.as_ref())).collect::<Vec<_>>().join(" ")
}

/// What ends a line of a command that goes on in the next.
pub(crate) fn line_continuation() -> char {
    match Dialect::of_user() {
        Dialect::Posix => '\\',
        Dialect::Cmd => '^',
        Dialect::PowerShell => '`',
    }
}

impl Dialect {
    fn of_user() -> Self {
        // Git Bash sets MSYSTEM, and cmd sets PROMPT.
        if !cfg!(windows) || env::var_os("MSYSTEM").is_some() {
            Self::Posix
        } else if env::var_os("PROMPT").is_some() {
            Self::Cmd
        } else {
            Self::PowerShell
        }
    }

    fn quote(self, word: &str) -> String {
        let plain_signs = if self == Self::Posix { "-_.:=/+,@" } else { "-_.:=/+\\" };
        if !word.is_empty() && word.chars().all(|it| it.is_alphanumeric() || plain_signs.contains(it)) {
            return word.to_owned();
        }
        match self {
            Self::Posix => format!("'{}'", word.replace('\'', r"'\''")),
            Self::PowerShell if word.contains(['$', '`']) => format!("'{}'", word.replace('\'', "''")),
            // Double quotes mean the same to both, so it does not matter if one was taken for the other.
            Self::PowerShell => format!("\"{}\"", word.replace('"', "\"\"")),
            Self::Cmd => quote_for_cmd(word),
        }
    }
}

fn quote_for_cmd(word: &str) -> String {
    // A program that splits its command line halves the backslashes before a quote.
    let quoted = |piece: &str| {
        let backslashes = |text: &str| "\\".repeat(text.len() - text.trim_end_matches('\\').len());
        let parts: Vec<_> = piece.split('"').map(|part| format!("{part}{}", backslashes(part))).collect();
        format!("\"{}\"", parts.join("\"\""))
    };
    // cmd expands `%NAME%` inside quotes too, and has an escape for it only outside them.
    word.split('%').map(quoted).collect::<Vec<_>>().join("^%")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_shell_gets_its_own_quotes() {
        for (word, expected) in [
            ("a/tox.ini", ["a/tox.ini"; 3]),
            ("", ["''", r#""""#, r#""""#]),
            (r"a\b", [r"'a\b'", r"a\b", r"a\b"]),
            ("tox ci.toml", ["'tox ci.toml'", r#""tox ci.toml""#, r#""tox ci.toml""#]),
            ("tox>=4.42", ["'tox>=4.42'", r#""tox>=4.42""#, r#""tox>=4.42""#]),
            ("it's $5", [r"'it'\''s $5'", r#""it's $5""#, "'it''s $5'"]),
            (r#"a "b" \"#, [r#"'a "b" \'"#, r#""a ""b"" \\""#, r#""a ""b"" \""#]),
            ("a%b%", ["'a%b%'", r#""a"^%"b"^%"""#, r#""a%b%""#]),
        ] {
            assert_eq!([Dialect::Posix, Dialect::Cmd, Dialect::PowerShell].map(|shell| shell.quote(word)), expected);
        }
    }
}
