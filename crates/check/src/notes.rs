//! Where a finding in INI and a note of its migration are about the same mistake.

/// For a rule of `check`, the notes of a migration that say the same, and also what became of the text.
const SAID_BY_NOTES: [(&str, &[&str]); 13] = [
    ("near-miss", &["unknown-key"]),
    ("wrong-table", &["unknown-key", "no-effect"]),
    ("tox3-key", &["tox3-key", "no-effect"]),
    ("duplicate-key", &["both-spellings"]),
    ("conflicting-keys", &["no-effect"]),
    ("hidden-section", &["hidden-section"]),
    ("unknown-factor", &["dead-line", "unmet-condition"]),
    ("fused-items", &["tox3-list", "comma-in-entry", "space-in-name"]),
    ("invalid-value", &["invalid-value", "stray-semicolon"]),
    ("wrong-type", &["invalid-value"]),
    ("unclosed-quote", &["open-quote"]),
    ("uncovered-continuation", &["joined-commands"]),
    ("invisible-character", &["odd-space"]),
];

/// The codes of those notes. Whoever shows both leaves out a finding that one of them touches.
pub fn notes_that_say(rule: &str) -> &'static [&'static str] {
    SAID_BY_NOTES.iter().find(|(own, _)| *own == rule).map_or(&[], |(_, codes)| codes)
}
