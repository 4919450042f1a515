//! The parts of one override.

use toxfmt_tox::keys::{self, Key, Scope};

use crate::facts::Word;
use crate::{Span, text};

/// An override, split as tox splits it. The section starts the word.
pub(super) struct Override {
    pub(super) word: Word,
    pub(super) section: String,
    pub(super) key_span: Span,
    pub(super) key: String,
    pub(super) value: String,
}

impl Override {
    pub(super) fn parse(word: &Word) -> Option<Self> {
        let shown = word.to_string();
        // An expression that is not known may hold `==`.
        let equals = word.fields(|letter| letter == '=').first()?.len();
        let name = shown[..equals].trim_end().trim_end_matches('+').trim_end();
        let (section, key) = name.rsplit_once('.').unwrap_or(("", name));
        let (key_span, value) = (text::span_of(&shown, key), shown.get(equals + 1..)?.to_owned());
        Some(Self { word: word.clone(), section: section.to_owned(), key_span, key: key.to_owned(), value })
    }

    /// The keys that lead to its table from the root of tox's settings. `None` for a section that is not one of tox's.
    pub(super) fn table(&self) -> Option<Vec<String>> {
        Some(match self.section.as_str() {
            "tox" | "tox:tox" => Vec::new(),
            "testenv" => vec!["env_run_base".to_owned()],
            "pkgenv" => vec!["env_pkg_base".to_owned()],
            other => vec!["env".to_owned(), other.strip_prefix("testenv:")?.replace("\\.", ".")],
        })
    }

    pub(super) fn known_key(&self) -> Option<&'static Key> {
        keys::find(if self.table()?.is_empty() { Scope::Core } else { Scope::Env }, &self.key)
    }
}
