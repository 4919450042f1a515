//! Syntax that only tox.ini has.

mod condition;
mod section;

pub use self::condition::{Condition, ConditionReader};
pub use self::section::{Dialect, SectionKind, is_docker_section};
use crate::condition::Guard;
use crate::{braces, names};

/// A comment starts at a `#` that begins the line or has white space on either side. `\#` starts none.
pub fn comment_start(line: &str) -> Option<usize> {
    let starts_comment = |&at: &usize| {
        let (before, after) = (line[..at].chars().next_back(), line[at + 1..].chars().next());
        before.is_none_or(char::is_whitespace) || (before != Some('\\') && after.is_none_or(char::is_whitespace))
    };
    line.match_indices('#').map(|(at, _)| at).find(starts_comment)
}

/// The factors of `py{312,313}-!cov: value`, and the value, in a string of TOML. This asks what its author meant, so it
/// takes less for a condition than [`ConditionReader`] does: no wildcard, space or substitution.
pub fn split_condition(line: &str) -> Option<(&str, &str)> {
    let (factors, value) = line.split_once(':')?;
    let is_part = |c: char| c.is_ascii_alphanumeric() || "_.!{},-".contains(c);
    let is_condition = factors.starts_with(|c: char| c.is_ascii_alphanumeric() || "!{".contains(c))
        && (value.is_empty() || value.starts_with([' ', '\t']))
        && factors.split(',').all(|part| part.trim().chars().all(is_part))
        && factors.matches('{').count() == factors.matches('}').count()
        && !braces::has_substitution(factors);
    is_condition.then(|| (factors, value.trim()))
}

/// The names that tox.ini would make of a text, if they are few enough to write out.
pub fn few_names(text: &str) -> Option<Vec<String>> {
    const MOST_NAMES: usize = 32;
    // Counted first, so that a file full of ranges costs no more than its length.
    let is_wide = |group: &str| {
        let bounds = group.split_once('-').map(|(low, high)| (low.trim().parse::<u64>(), high.trim().parse::<u64>()));
        matches!(bounds, Some((Ok(low), Ok(high))) if low.abs_diff(high) > MOST_NAMES as u64)
    };
    let is_long = |part: &str| {
        part.split_once('-').is_some_and(|(low, high)| {
            low.len().max(high.len()) > 3 && part.bytes().all(|b| b.is_ascii_digit() || b == b'-')
        })
    };
    if text.split(['{', '}', ',']).any(|part| is_wide(part) || is_long(part.trim())) {
        return None;
    }
    let patterns = names::patterns(text).ok()??;
    let count = |pattern: &names::Pattern| pattern.pieces.iter().map(|piece| piece.choices.len()).product::<usize>();
    let is_few = (1..=MOST_NAMES).contains(&patterns.iter().map(count).sum());
    is_few.then(|| patterns.iter().flat_map(names::Pattern::names).collect())
}

/// The same condition as an `if` takes it.
pub fn to_expression(factors: &str) -> Option<String> {
    let test = |factor: &str| match factor.strip_prefix('!') {
        Some(name) => format!("not {}", Guard::factor(name).spelt()),
        None => Guard::factor(factor).spelt(),
    };
    let all_of =
        |name: &String| name.split('-').filter(|factor| !factor.is_empty()).map(test).collect::<Vec<_>>().join(" and ");
    Some(few_names(factors)?.iter().map(all_of).collect::<Vec<_>>().join(" or "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn translates_a_condition() {
        let (factors, value) = split_condition("py{39,3.10}-!cov: pytest").unwrap();
        let expected = "factor.py39 and not factor.cov or factor['py3.10'] and not factor.cov";
        assert_eq!((to_expression(factors).as_deref(), value), (Some(expected), "pytest"));
    }

    #[test]
    fn other_colons_are_no_conditions() {
        for line in ["https://example.org", "{env: A}", "--no-binary :all:", "a b: c", "C:\\x", "{env_name}: x"] {
            assert_eq!(split_condition(line), None, "{line}");
        }
    }
}
