//! Runs the rules, and applies their fixes.

use std::collections::BTreeMap;

use toxfmt_model::Config;
use toxfmt_syntax as syntax;

use crate::directive::Silenced;
use crate::finding::{Edit, Error, ErrorKind, Finding};
use crate::options::{FileKind, Options};
use crate::rule::Report;
use crate::rules;

/// One fix may lay bare another mistake, but never so many in a row.
const MOST_ROUNDS: usize = 10;

/// The mistakes in a text, in the order of their places.
pub fn check(text: &str, kind: FileKind, options: &Options) -> Result<Vec<Finding>, Error> {
    let document = syntax::parse(text)?;
    let Some(config) = Config::new(&document, kind) else { return Ok(Vec::new()) };
    let mut report = Report::new(options);
    rules::rules().filter(|rule| options.wants(rule.name)).for_each(|rule| report.run(rule, &config));

    let mut findings = report.into_findings();
    let silenced = Silenced::new(&document);
    findings.retain(|finding| !silenced.covers(finding));
    findings.sort_by_key(|finding| (finding.span.start, finding.span.end, finding.rule));
    // A value that several references lead to is checked for each of them.
    findings.dedup_by(|a, b| a.span == b.span && a.rule == b.rule);
    Ok(findings)
}

/// Whether tox takes its settings from this pyproject.toml, and so looks no further.
pub fn configures_tox(pyproject: &str) -> bool {
    let has_settings = |document: syntax::Document| {
        document.root.get("tool").and_then(|tool| tool.get("tox")).is_some_and(|tox| !tox.entries().is_empty())
    };
    let may_be_key =
        |(at, _)| pyproject[at + "tox".len()..].trim_start_matches([' ', '"', '\'']).starts_with(['.', ']', '=']);
    pyproject.match_indices("tox").any(may_be_key) && syntax::parse(pyproject).is_ok_and(has_settings)
}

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

/// Applies fixes until none is left.
pub fn fix(text: &str, kind: FileKind, options: &Options) -> Result<Fixed, Error> {
    let mut fixed = Fixed { text: text.to_owned(), count: 0, remaining: check(text, kind, options)? };
    for _ in 0..MOST_ROUNDS {
        let (text, count) = apply_fixes(&fixed.text, &fixed.remaining);
        if count == 0 {
            break;
        }
        let remaining = check(&text, kind, options).map_err(after_fixing)?;
        fixed = Fixed { text, count: fixed.count + count, remaining };
    }
    Ok(fixed)
}

/// Applies the fixes of findings in `text` once, and counts them. Of two that touch, the first wins.
pub fn apply_fixes(text: &str, findings: &[Finding]) -> (String, usize) {
    let mut chosen = BTreeMap::<usize, &Edit>::new();
    let mut count = 0;
    for fix in findings.iter().filter_map(|finding| finding.fix.as_ref()) {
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
    let remedy = "this is a bug in toxfmt; please report it with this file".to_owned();
    Error::new(ErrorKind::Bug, format!("a fix would break the TOML: {error}"), remedy, None)
}
