//! What a floor depends on inside strings: substitutions and conditions.

use crate::release::Release;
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

/// The floor of the `condition` of an `if`.
pub(super) fn condition_floor(condition: &str) -> Release {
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
