//! MANIFEST.in, where the last line that matches a file decides.

use super::backend::Backend;
use super::package::{Package, Packaging};
use crate::{Span, path, text};

const ALWAYS_SHIPPED: [&str; 2] = ["pyproject.toml", "setup.cfg"];

/// One pattern of one line.
struct Rule<'a> {
    includes: bool,
    /// Whether the line is `include` or `exclude`, and so takes any path.
    takes_paths: bool,
    written: &'a str,
    span: Span,
    /// From the root of the package.
    glob: String,
    is_alone: bool,
}

pub(super) fn examine(package: &Package, text: &str, backend: Backend) -> Packaging {
    let ships_tracked_files = backend == Backend::SetuptoolsWithGit;
    let rules = rules(text);
    let deciding = |file: &str| rules.iter().rposition(|rule| path::matches(&rule.glob, file));
    let decided = deciding(package.source);
    let is_shipped_anyway =
        ALWAYS_SHIPPED.contains(&package.source) && backend == Backend::Setuptools || ships_tracked_files;
    let mut packaging = Packaging { edits: Vec::new(), settled: rules.iter().map(|rule| rule.span.clone()).collect() };
    let Some(includes) = decided.map(|index| rules[index].includes).or(is_shipped_anyway.then_some(true)) else {
        return packaging;
    };
    let differs = |file: &String| match deciding(file) {
        Some(index) => rules[index].includes != includes,
        None => decided.is_some() || !ships_tracked_files,
    };
    let missing = package.successors(&ALWAYS_SHIPPED).into_iter().filter(differs);
    // A name can join the line that decided, unless a later line would overrule it there.
    let host = decided.filter(|&index| rules[index].takes_paths);
    let (beside, at_end): (Vec<_>, Vec<_>) = missing.partition(|file| host.is_some() && deciding(file) < host);

    for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| path::matches(&rule.glob, package.source)) {
        let added = if Some(index) == host { beside.join(" ") } else { String::new() };
        if package.is_stale(rule.written) && rule.takes_paths {
            let span = if added.is_empty() { removal(text, rule) } else { rule.span.clone() };
            packaging.edits.push(package.edit((span, added), true));
        } else if !added.is_empty() {
            packaging.edits.push(package.edit((rule.span.clone(), format!("{} {added}", rule.written)), false));
        }
    }
    if !at_end.is_empty() {
        let (end, command) = (text::line_end(text, 0), if includes { "include" } else { "exclude" });
        let gap = if text.is_empty() || text.ends_with('\n') { "" } else { end };
        let line = format!("{gap}{command} {}{end}", at_end.join(" "));
        packaging.edits.push(package.edit((text.len()..text.len(), line), false));
    }
    packaging
}

fn rules(text: &str) -> Vec<Rule<'_>> {
    let (mut rules, mut words) = (Vec::new(), Vec::new());
    for (_, line) in text::lines(text) {
        let line = line.split('#').next().unwrap_or(line);
        words.extend(line.trim_end_matches('\\').split_whitespace());
        if !line.ends_with('\\') {
            rules.extend(rules_of_line(text, &std::mem::take(&mut words)));
        }
    }
    rules
}

fn rules_of_line<'a>(text: &'a str, words: &[&'a str]) -> Vec<Rule<'a>> {
    let (command, start, end, patterns) = match words {
        [command @ ("include" | "exclude"), patterns @ ..] => (*command, String::new(), "", patterns),
        [command @ ("global-include" | "global-exclude"), patterns @ ..] => (*command, "**/".to_owned(), "", patterns),
        [command @ ("recursive-include" | "recursive-exclude"), folder, patterns @ ..] => {
            (*command, format!("{}/**/", folder.trim_end_matches('/')), "", patterns)
        }
        [command @ ("graft" | "prune"), folders @ ..] => (*command, String::new(), "/**", folders),
        _ => return Vec::new(),
    };
    let rule = |written: &&'a str| Rule {
        includes: command.ends_with("include") || command == "graft",
        takes_paths: matches!(command, "include" | "exclude"),
        written,
        span: text::span_of(text, written),
        glob: format!("{start}{}{end}", written.trim_end_matches('/')),
        is_alone: patterns.len() == 1,
    };
    patterns.iter().map(rule).collect()
}

/// The pattern with the space before it, or its whole line if it has no other.
fn removal(text: &str, rule: &Rule) -> Span {
    if !rule.is_alone {
        return text[..rule.span.start].trim_end_matches([' ', '\t']).len()..rule.span.end;
    }
    let line = text::logical_line(text, rule.span.start);
    line.start..text::lines_below(text, line.end).next().map_or(line.end, |next| next.start)
}
