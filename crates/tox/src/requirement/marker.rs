//! Environment markers, such as `python_version < '3.12'`.

use super::{Specifier, is_name_char};

const MARKER_NAMES: [&str; 15] = [
    "os_name",
    "sys_platform",
    "platform_machine",
    "platform_python_implementation",
    "platform_release",
    "platform_system",
    "platform_version",
    "python_version",
    "python_full_version",
    "python_implementation",
    "implementation_name",
    "implementation_version",
    "extra",
    "extras",
    "dependency_groups",
];

/// marker = term { ( "and" | "or" ) term }, term = { "(" } value operator value { ")" }
pub fn is_marker(text: &str) -> bool {
    let (mut rest, mut open) = (text, 0_isize);
    loop {
        let term = rest.trim_start_matches(['(', ' ', '\t']);
        let Some(after) = skip_value(term).and_then(skip_operator).and_then(skip_value) else { return false };
        let next = after.trim_start_matches([')', ' ', '\t']);
        // Parentheses are only counted, which needs no recursion.
        let parentheses = |from: &str, to: &str| from[..from.len() - to.len()].matches(['(', ')']).count() as isize;
        open += parentheses(rest, term) - parentheses(after, next);
        match next.strip_prefix("and").or_else(|| next.strip_prefix("or")) {
            Some(more) if open >= 0 => rest = more,
            _ => return next.trim().is_empty() && open == 0,
        }
    }
}

fn skip_value(text: &str) -> Option<&str> {
    let text = text.trim_start();
    if let Some(quote) = text.chars().next().filter(|c| matches!(c, '\'' | '"')) {
        return Some(text[1..].split_once(quote)?.1);
    }
    let (name, rest) = text.split_at(text.find(|c| !is_name_char(c)).unwrap_or(text.len()));
    // pip still takes the old spellings with a dot, such as `sys.platform`.
    MARKER_NAMES.contains(&name.replace('.', "_").as_str()).then_some(rest)
}

fn skip_operator(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let words = text.strip_prefix("not").map_or(text, str::trim_start).strip_prefix("in");
    let Specifier { operator, version: rest } = Specifier::split(text);
    words.or(operator.is_standard().then_some(rest))
}
