//! Applies fixes.

use std::collections::BTreeMap;

use crate::finding::{Edit, Error, ErrorKind, Finding, Fix};
use crate::options::{FileKind, IniKind, Options};
use crate::run::{check, check_ini};

/// One fix may lay bare another mistake, but never so many in a row.
const MOST_ROUNDS: usize = 10;

/// The result of [`fix`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fixed {
    pub text: String,
    /// How many fixes were applied.
    pub count: usize,
    /// The findings in the new text.
    pub remaining: Vec<Finding>,
}

/// Applies the fixes that the options allow to a text of TOML, until none is left.
pub fn fix(text: &str, kind: FileKind, options: &Options) -> Result<Fixed, Error> {
    in_rounds(text, options, |text| check(text, kind, options))
}

/// As [`fix`], for tox's INI.
pub fn fix_ini(text: &str, kind: IniKind, options: &Options) -> Result<Fixed, Error> {
    in_rounds(text, options, |text| check_ini(text, kind, options))
}

/// Applies the fixes of findings in `text` once, safe or not, and counts them. Of two that touch, the first wins.
pub fn apply_fixes(text: &str, findings: &[Finding]) -> (String, usize) {
    apply(text, findings.iter().filter_map(|finding| finding.fix.as_ref()))
}

fn in_rounds(
    text: &str,
    options: &Options,
    check: impl Fn(&str) -> Result<Vec<Finding>, Error>,
) -> Result<Fixed, Error> {
    let mut fixed = Fixed { text: text.to_owned(), count: 0, remaining: check(text)? };
    for _ in 0..MOST_ROUNDS {
        let fixes = fixed.remaining.iter().filter_map(|finding| finding.fix.as_ref());
        let fixes: Vec<_> = fixes.filter(|fix| options.allows(fix)).collect();
        let Some(round) = round(&fixed.text, &fixes, &check)? else { break };
        fixed = Fixed { count: fixed.count + round.count, ..round };
    }
    Ok(fixed)
}

/// Fixes that are each right can clash, as when two give a key the same name. Then only the earlier ones are applied,
/// and the next round finds out what is left of the others. `None` if there is nothing to apply.
fn round(
    old: &str,
    mut fixes: &[&Fix],
    check: impl Fn(&str) -> Result<Vec<Finding>, Error>,
) -> Result<Option<Fixed>, Error> {
    loop {
        let (text, count) = apply(old, fixes.iter().copied());
        if count == 0 {
            return Ok(None);
        }
        match check(&text) {
            Ok(remaining) => return Ok(Some(Fixed { text, count, remaining })),
            Err(error) if count == 1 || error.kind == ErrorKind::Limit => return Err(after_fixing(error)),
            Err(_) => fixes = &fixes[..fixes.len() / 2],
        }
    }
}

fn apply<'f>(text: &str, fixes: impl Iterator<Item = &'f Fix>) -> (String, usize) {
    let mut chosen = BTreeMap::<usize, &Edit>::new();
    let mut count = 0;
    for fix in fixes {
        let is_free = |edit: &Edit| {
            let before = chosen.range(..=edit.span.end).next_back();
            text.get(edit.span.clone()).is_some() && before.is_none_or(|(_, other)| other.span.end < edit.span.start)
        };
        if fix.edits.iter().all(is_free) {
            chosen.extend(fix.edits.iter().map(|edit| (edit.span.start, edit)));
            count += 1;
        }
    }
    let (mut result, mut done) = (String::with_capacity(text.len()), 0);
    for edit in chosen.into_values() {
        result.extend([&text[done..edit.span.start], &edit.replacement]);
        done = edit.span.end;
    }
    (result + &text[done..], count)
}

fn after_fixing(error: Error) -> Error {
    if error.kind == ErrorKind::Limit {
        return Error::new(error.kind, format!("with the fixes, {error}"), error.remedy, None);
    }
    let remedy = "this is a bug in toxfmt; please report it with this file";
    Error::new(ErrorKind::Bug, format!("a fix would break the file: {error}"), remedy, None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn of_two_fixes_that_give_a_key_the_same_name_only_the_first_is_applied() {
        let ini = "[testenv]\nwhitelist_externals = a\nalowlist_externals = b\ncomands = a\n";
        let fixed = fix_ini(ini, IniKind::ToxIni, &Options::default()).unwrap();
        assert_eq!(fixed.text, "[testenv]\nallowlist_externals = a\nalowlist_externals = b\ncommands = a\n");

        let toml = "[env_run_base]\nalowlist_externals = [\"b\"]\nwhitelist_externals = [\"a\"]\n";
        let fixed = fix(toml, FileKind::ToxToml, &Options::default()).unwrap();
        assert_eq!(fixed.text, toml.replace("alowlist", "allowlist"));
        assert_eq!(fixed.remaining.iter().map(|finding| finding.rule).collect::<Vec<_>>(), ["tox3-key"]);
    }
}
