//! What a floor depends on inside strings: substitutions and conditions.

use super::{Construct, Floor};
use crate::release::Release;
use crate::substitution::{self, is_key_char, setting_name};
use crate::{braces, condition, platform, since};

/// The floor of what stands between two braces, if it refers to no table.
pub(super) fn group_floor(inside: &str) -> Floor {
    let name = inside.split(':').next().unwrap_or_default();
    if let Some(row) = substitution::find(name).filter(|_| !inside.is_empty()) {
        return Floor::certain(row.since, Construct::Substitution);
    }
    if setting_name(name).is_some() {
        return Floor::certain(since::TOML, Construct::Substitution);
    }
    if !name.is_empty() && name.chars().all(is_key_char) {
        // Any other word may be the key of a plugin.
        let is_certain = PLACEHOLDERS.contains(&inside);
        return Floor { release: since::UNRESOLVED_BRACES, construct: Construct::WordInBraces, is_certain };
    }
    // Older releases take whatever ends the group, or stands before a colon, for a key.
    match inside.rsplit(|c| !is_key_char(c)).next().unwrap_or_default() {
        last_word if inside.contains([':', '{']) || setting_name(last_word).is_some() => {
            Floor::possible(since::BRACES_AROUND_TEXT, Construct::TextInBraces)
        }
        "" => Floor::certain(since::EMPTY_BRACES, Construct::TextInBraces),
        _ => Floor::possible(since::UNRESOLVED_BRACES, Construct::TextInBraces),
    }
}

/// tox fills these in when it runs `install_command`, and not when it reads the file.
const PLACEHOLDERS: [&str; 2] = ["opts", "packages"];

pub(super) fn is_placeholder(word: &str) -> bool {
    braces::whole(word).is_some_and(|group| PLACEHOLDERS.contains(&group.inside))
}

/// The floor of the escaped braces in a text that tox reads twice, as it does what a substitution gives.
pub(super) fn second_reading_floor(text: &str) -> Release {
    if !text.contains("\\{") {
        return since::TOML;
    }
    let unescaped = text.replace("\\{", "{").replace("\\}", "}");
    let groups = braces::groups(&unescaped).into_iter().filter(|group| !group.inside.starts_with('['));
    groups.map(|group| group_floor(group.inside).release).fold(since::TOML, Ord::max)
}

/// The lowest tox that leaves alone the braces in `text` that are no substitution.
pub fn lowest_for_braces(text: &str) -> Release {
    braces::groups(text).into_iter().map(|group| group_floor(group.inside).release).fold(since::TOML, Ord::max)
}

/// The floor of the `condition` of an `if`.
pub fn condition_floor(condition: &str) -> Release {
    let Ok(parsed) = condition::parse(condition) else { return since::IF };
    if parsed.factors.iter().any(|factor| platform::is_machine_name(&condition[factor.clone()])) {
        since::MACHINE_IN_CONDITION
    } else if parsed.has_subscript_or_name {
        since::SUBSCRIPT_OR_ENV_NAME_IN_CONDITION
    } else if !parsed.factors.is_empty() {
        since::FACTOR_IN_CONDITION
    } else {
        since::IF
    }
}
