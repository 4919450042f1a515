//! Version specifiers, in the spellings of pip, Poetry, conda and uv.

use toxfmt_tox::release::Release;

pub(super) const ANY: u16 = u16::MAX;

/// The newest release that `specifiers` allow; `None` if there is no upper bound.
pub(super) fn newest_allowed(specifiers: &str) -> Option<Release> {
    let of_all = |clauses: &str| clauses.split(',').filter_map(upper_bound).min();
    specifiers.split("||").map(of_all).collect::<Option<Vec<_>>>()?.into_iter().max()
}

fn upper_bound(clause: &str) -> Option<Release> {
    let clause = clause.trim_matches([' ', '(', ')']);
    let (operator, version) = clause.split_at(clause.find(|character: char| character.is_ascii_digit())?);
    let numbers = numbers(version);
    let fixed = |count: usize| {
        let part = |index: usize| if index < count { numbers.get(index).copied().unwrap_or(0) } else { ANY };
        Release::new(part(0), part(1), part(2))
    };
    numbers.first()?;
    match operator.trim() {
        "" | "==" if version.ends_with('*') => Some(fixed(numbers.len())),
        "" | "==" | "===" | "<=" | "@" => Some(fixed(3)),
        "=" => Some(fixed(numbers.len())),
        "~=" => Some(fixed(numbers.len().max(2) - 1)),
        "~" => Some(fixed(numbers.len().min(2))),
        "^" => Some(fixed(1)),
        "<" => Some(match fixed(3) {
            Release { major, minor: 0, patch: 0 } => Release::new(major.checked_sub(1)?, ANY, ANY),
            Release { major, minor, patch: 0 } => Release::new(major, minor - 1, ANY),
            Release { major, minor, patch } => Release::new(major, minor, patch - 1),
        }),
        _ => None,
    }
}

/// The numbers that a version starts with.
pub(super) fn numbers(version: &str) -> Vec<u16> {
    let end = version.find(|character: char| !character.is_ascii_digit() && character != '.').unwrap_or(version.len());
    version[..end].split('.').map_while(|part| part.parse().ok()).take(3).collect()
}

/// The specifiers that `rest`, the text after a package's name, starts with.
pub(super) fn specifiers_at(rest: &str) -> &str {
    let rest = rest.strip_prefix('[').and_then(|extras| Some(extras.split_once(']')?.1)).unwrap_or(rest);
    let mut left = rest;
    loop {
        let clause = left.trim_start_matches([' ', '(']);
        let version = clause.trim_start_matches(['<', '>', '=', '!', '~', '@']);
        if version.len() == clause.len()
            || !version.trim_start().starts_with(|character: char| character.is_ascii_digit())
        {
            return rest[..rest.len() - left.len()].trim_end_matches(',');
        }
        left = version
            .trim_start()
            .trim_start_matches(|character: char| character.is_ascii_alphanumeric() || ".*".contains(character));
        match left.trim_start().strip_prefix(',') {
            Some(next) => left = next,
            None => return &rest[..rest.len() - left.len()],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_operator_has_its_bound() {
        for (specifiers, newest) in [
            ("==4.11", Some((4, 11, 0))),
            ("==4.*", Some((4, ANY, ANY))),
            (">=3.14,<4", Some((3, ANY, ANY))),
            ("<4.21", Some((4, 20, ANY))),
            ("~=4.2", Some((4, ANY, ANY))),
            ("~=4.2.1", Some((4, 2, ANY))),
            ("^3.0", Some((3, ANY, ANY))),
            ("~4.11", Some((4, 11, ANY))),
            ("^3 || >=4", None),
            (">4,!=4.5", None),
            ("*", None),
        ] {
            assert_eq!(newest_allowed(specifiers), newest.map(|(a, b, c)| Release::new(a, b, c)), "{specifiers}");
        }
    }

    #[test]
    fn specifiers_end_where_the_next_word_starts() {
        assert_eq!(specifiers_at("[testing] >= 4, <4.5 ; python_version < '3.9'"), " >= 4, <4.5");
        assert_eq!(specifiers_at("==4.1 build==1"), "==4.1");
        assert_eq!(specifiers_at(" -e py"), "");
    }
}
