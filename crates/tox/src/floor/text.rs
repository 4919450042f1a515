//! What a floor depends on inside strings: substitutions and conditions.

use crate::release::Release;
use crate::substitution::{self, is_key_char, setting_name};
use crate::{platform, since};

/// What stands between each pair of braces that is not escaped, inner pairs first.
pub(super) fn brace_groups(text: &str) -> Vec<&str> {
    let (mut groups, mut open) = (Vec::new(), Vec::new());
    let mut bytes = text.bytes().enumerate().peekable();
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next_if(|(_, next)| matches!(next, b'{' | b'}' | b'\\')),
            b'{' => open.push(index + 1),
            b'}' => groups.extend(open.pop().map(|start| &text[start..index])),
            _ => {}
        }
    }
    groups
}

/// The floor of a group that refers to no table, and what to call it.
pub(super) fn group_floor(group: &str) -> (Release, &'static str) {
    let name = group.split(':').next().unwrap_or_default();
    if let Some(row) = substitution::find(name).filter(|_| !group.is_empty()) {
        return (row.since, "this substitution");
    }
    if setting_name(name).is_some() {
        return (since::TOML, "this substitution");
    }
    if !name.is_empty() && name.chars().all(is_key_char) {
        return (since::UNRESOLVED_BRACES, "braces around a word that is no setting");
    }
    // Older releases take whatever ends the group, or stands before a colon, for a key.
    let last_word = group.rsplit(|c| !is_key_char(c)).next().unwrap_or_default();
    let release = match last_word {
        _ if group.contains([':', '{']) || setting_name(last_word).is_some() => since::BRACES_AROUND_TEXT,
        "" => since::EMPTY_BRACES,
        _ => since::UNRESOLVED_BRACES,
    };
    (release, "braces around other text")
}

/// The floor of the escaped braces in a text that tox reads twice, as it does what a substitution gives.
pub(super) fn second_reading_floor(text: &str) -> Release {
    if !text.contains("\\{") {
        return since::TOML;
    }
    let unescaped = text.replace("\\{", "{").replace("\\}", "}");
    let groups = brace_groups(&unescaped).into_iter().filter(|group| !group.starts_with('['));
    groups.map(|group| group_floor(group).0).fold(since::TOML, Ord::max)
}

/// The lowest tox that leaves alone the braces in `text` that are no substitution.
pub fn lowest_for_braces(text: &str) -> Release {
    brace_groups(text).into_iter().map(|group| group_floor(group).0).fold(since::TOML, Ord::max)
}

/// The floor of the `condition` of an `if`.
pub fn condition_floor(condition: &str) -> Release {
    let words = condition.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '.'));
    let floor_of_word = |word: &str| match word.strip_prefix("factor.") {
        Some(factor) if platform::is_machine_name(factor) => since::MACHINE_IN_CONDITION,
        Some(_) => since::FACTOR_IN_CONDITION,
        // A namespace that stands alone is followed by a subscript.
        None if matches!(word, "factor" | "env" | "env_name") => since::SUBSCRIPT_OR_ENV_NAME_IN_CONDITION,
        None => since::IF,
    };
    words.map(floor_of_word).fold(since::IF, Ord::max)
}
