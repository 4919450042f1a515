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
        let (text, count) = apply(&fixed.text, fixes.filter(|fix| options.allows(fix)));
        if count == 0 {
            break;
        }
        let remaining = check(&text).map_err(after_fixing)?;
        fixed = Fixed { text, count: fixed.count + count, remaining };
    }
    Ok(fixed)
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
