//! One pattern, in the dialect of the program that reads it.

use std::sync::OnceLock;

use globset::{GlobBuilder, GlobMatcher};
use regex_lite::Regex;

use crate::path;

/// The ways in which a regular expression spells a dot. The last is any character, but is meant as one.
pub(crate) const DOTS: [&str; 3] = ["\\.", "[.]", "."];
/// No real pattern is near this, and compiling a longer one could take long.
const LONGEST: usize = 2000;
/// What ends the literal start of a glob.
const WILDCARDS: [char; 5] = ['*', '?', '[', '{', '\\'];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// As in .gitignore: a pattern without a slash matches in every folder.
    Git,
    /// A path from the list's base, in which only `**` crosses folders.
    Rooted,
    /// Python's `glob`: as `Rooted`, but a wildcard does not match the dot that starts a name.
    PythonGlob,
    /// As `Rooted`, with `{a,b}`.
    Braces,
    /// The filters of GitHub's workflows, where `**` need not stand between slashes.
    Workflow,
    /// Python's `fnmatch`, on the path and on the name: `*` crosses folders.
    Fnmatch,
    /// A regular expression that may match anywhere in the path.
    Expression,
}

#[derive(Debug, Clone)]
pub(super) struct Pattern {
    pub(super) dialect: Dialect,
    pub(super) text: String,
    /// Most patterns are ruled out by their first or last letters, and are never compiled.
    compiled: OnceLock<Option<Matcher>>,
}

#[derive(Debug, Clone)]
enum Matcher {
    Glob(GlobMatcher),
    Expression(Regex),
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        (self.dialect, &self.text) == (other.dialect, &other.text)
    }
}

impl Pattern {
    pub(super) fn new(dialect: Dialect, text: impl Into<String>) -> Self {
        Self { dialect, text: text.into(), compiled: OnceLock::new() }
    }

    pub(super) fn matches_file(&self, path: &str) -> bool {
        let is_for_folders = self.dialect != Dialect::Expression && self.text.ends_with('/');
        !is_for_folders && self.matches(path)
    }

    /// Whether it matches a file or a folder of this path.
    pub(super) fn matches(&self, path: &str) -> bool {
        if self.dialect == Dialect::Expression {
            return matches!(self.matcher(), Some(Matcher::Expression(expression)) if expression.is_match(path));
        }
        let (glob, name) = (self.glob(), path::name(path));
        let is_for_any_folder =
            matches!(self.dialect, Dialect::Git | Dialect::Fnmatch) && !self.text.trim_end_matches('/').contains('/');
        let is_hidden =
            self.dialect == Dialect::PythonGlob && name.starts_with('.') && !path::name(glob).starts_with('.');
        let matches = |subject: &str| {
            let Some(first) = glob.find(WILDCARDS) else { return glob == subject };
            let ending = glob.rsplit(['*', '?', ']', '}', '/', '\\']).next().unwrap_or_default();
            subject.starts_with(&glob[..first])
                && subject.ends_with(ending)
                && matches!(self.matcher(), Some(Matcher::Glob(matcher)) if matcher.is_match(subject))
        };
        match self.dialect {
            Dialect::Git if is_for_any_folder => matches(name),
            Dialect::Fnmatch if is_for_any_folder => matches(name) || matches(path),
            _ => (glob == "." && self.dialect != Dialect::Git) || !is_hidden && matches(path),
        }
    }

    /// The path that all of its matches are or lie below, and whether a wildcard follows. `None` if it matches anywhere.
    pub(super) fn place(&self) -> Option<(&str, bool)> {
        let glob = self.glob();
        let is_anchored = !matches!(self.dialect, Dialect::Git | Dialect::Fnmatch | Dialect::Expression);
        is_anchored.then(|| glob.find(WILDCARDS).map_or((glob, false), |first| (path::folder(&glob[..first]), true)))
    }

    /// Whether toxfmt can tell what it matches. A look-ahead, for one, is beyond it.
    pub(super) fn is_understood(&self) -> bool {
        self.dialect != Dialect::Expression || self.matcher().is_some()
    }

    /// Without the marks at either end that say where it starts and that it is for folders.
    fn glob(&self) -> &str {
        let text = self.text.trim_end_matches('/');
        // git takes `./a` for a folder called `.`, and so matches nothing.
        let text = if self.dialect == Dialect::Git { text } else { text.trim_start_matches("./") };
        text.trim_start_matches('/')
    }

    fn matcher(&self) -> Option<&Matcher> {
        self.compiled.get_or_init(|| (self.text.len() <= LONGEST).then(|| self.compile())?).as_ref()
    }

    fn compile(&self) -> Option<Matcher> {
        let mut glob = self.glob().to_owned();
        match self.dialect {
            Dialect::Expression => return Regex::new(&self.text.replace("\\Z", "\\z")).ok().map(Matcher::Expression),
            Dialect::Braces => {}
            _ => glob = glob.replace('{', "\\{").replace('}', "\\}"),
        }
        if self.dialect == Dialect::Workflow {
            let spelt_out = |part: &str| match part.strip_prefix("**") {
                Some(rest) if !rest.is_empty() => format!("**/*{rest}"),
                _ => part.to_owned(),
            };
            glob = glob.split('/').map(spelt_out).collect::<Vec<_>>().join("/");
        }
        let built =
            GlobBuilder::new(&glob).literal_separator(self.dialect != Dialect::Fnmatch).backslash_escape(true).build();
        Some(Matcher::Glob(built.ok()?.compile_matcher()))
    }
}

impl Dialect {
    /// `written` with `new` in the place of the file's name `old`; `None` unless it ends in that whole name.
    pub(super) fn renamed(self, written: &str, old: &str, new: &str) -> Option<String> {
        if self != Self::Expression {
            return (path::name(written) == old).then(|| format!("{}{new}", &written[..written.len() - old.len()]));
        }
        let (body, end) = written.split_at(written.strip_suffix('$').map_or(written.len(), str::len));
        DOTS.into_iter().find_map(|dot| {
            let start = body.strip_suffix(&old.replace('.', dot))?;
            (!start.ends_with(char::is_alphanumeric)).then(|| format!("{start}{}{end}", new.replace('.', dot)))
        })
    }

    /// The patterns for the one file at `path`, the plainest first.
    pub(super) fn spellings(self, path: &str) -> Vec<String> {
        match self {
            Self::Expression => vec![format!("^{}$", regex_lite::escape(path).replace("\\-", "-"))],
            Self::Git => vec![path.to_owned(), format!("/{path}")],
            Self::Fnmatch => vec![path.to_owned(), format!("./{path}")],
            _ => vec![path.to_owned()],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_dialect_has_its_own_wildcards() {
        for (dialect, pattern, matched, missed) in [
            (Dialect::Git, "tox.ini", "a/tox.ini", "a/mytox.ini"),
            (Dialect::Git, "/*.ini", "tox.ini", "a/tox.ini"),
            (Dialect::Git, "{a,b}*", "{a,b}.ini", "a.ini"),
            (Dialect::Rooted, "./*", ".flake8", "a/tox.ini"),
            (Dialect::Rooted, "**/tox.ini", "tox.ini", "tox.ini.j2"),
            (Dialect::PythonGlob, "*", "tox.ini", ".flake8"),
            (Dialect::Braces, "*.{ini,cfg}", "tox.ini", "tox.toml"),
            (Dialect::Workflow, "**.ini", "a/b/tox.ini", "tox.toml"),
            (Dialect::Fnmatch, "a*.ini", "a/b/tox.ini", "b/tox.ini"),
            (Dialect::Expression, "tox.ini\\Z", "a/tox.ini", "tox.ini.j2"),
        ] {
            let pattern = Pattern::new(dialect, pattern);
            assert!(pattern.matches_file(matched) && !pattern.matches_file(missed), "{pattern:?}");
        }
    }

    #[test]
    fn a_new_name_is_spelt_as_the_old_one() {
        let renamed = |written| Dialect::Expression.renamed(written, "tox.ini", ".flake8");
        assert_eq!(renamed("^a/tox[.]ini$").as_deref(), Some("^a/[.]flake8$"));
        assert_eq!(renamed("mytox\\.ini"), None);
    }
}
