//! A pin's specifiers, rewritten to allow a later tox.

use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::{Operator, Specifier, Specifiers, numbers};

use crate::text;

/// `specifiers` with each upper bound moved just far enough to allow `release`, and every other byte kept. `None` if
/// that does not allow it either.
pub(super) fn lifted(specifiers: &str, release: Release) -> Option<String> {
    let (mut new, mut copied) = (String::new(), 0);
    for bound in Specifiers::new(specifiers).iter().filter(|it| it.newest_allowed().is_some_and(|it| it < release)) {
        let span = text::span_of(specifiers, bound.version);
        new.extend([&specifiers[copied..span.start], &version_for(bound, release)]);
        copied = span.end;
    }
    new += &specifiers[copied..];

    let result = Specifiers::new(&new);
    // `!=` may leave out the very release, and `||` has several bounds.
    let is_plain = !specifiers.contains(['!', '|']);
    (is_plain && !result.caps_below(release) && result.lowest() <= Some(release)).then_some(new)
}

/// It has as many numbers as the old version where their count says how strict the bound is.
fn version_for(bound: Specifier, release: Release) -> String {
    let Release { major, minor, patch } = release;
    let is_short = numbers(bound.version).count() < 3;
    match bound.operator {
        Operator::Below => format!("{major}.{}", minor + 1),
        _ if bound.version.ends_with('*') => format!("{major}.{minor}.*"),
        Operator::Compatible | Operator::Tilde | Operator::Caret | Operator::Series if is_short => {
            format!("{major}.{minor}")
        }
        _ => format!("{major}.{minor}.{patch}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pin_keeps_its_kind() {
        for (old, new) in [
            ("==4.11.3", Some("==4.42.0")),
            ("== 4.11", Some("== 4.42.0")),
            ("4.11.3", Some("4.42.0")),
            ("==4.11.*", Some("==4.42.*")),
            ("~=4.11.0", Some("~=4.42.0")),
            (">=4, <4.12", Some(">=4, <4.43")),
            ("<=4.11", Some("<=4.42.0")),
            ("^3.1", Some("^4.42")),
            ("<4.12,!=4.42.0", None),
            ("^3 || ~4.2", None),
        ] {
            assert_eq!(lifted(old, Release::new(4, 42, 0)).as_deref(), new, "{old}");
        }
    }
}
