//! The differences of a report in words, for both text and Markdown.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use toxfmt_verify::{CALL, Difference, EXISTENCE, LISTED, Line, Report, SELECTION};

const MOST_NAMES: usize = 12;
const CORE: &str = "the core settings";

/// One difference, or several that are alike.
pub(super) struct Finding {
    pub(super) title: String,
    /// The lines of the repository whose calls show it.
    pub(super) lines: Vec<String>,
    pub(super) body: Body,
}

pub(super) enum Body {
    /// The old and the new lines that differ.
    Contrast([Vec<String>; 2]),
    /// The settings of environments that only one side has, each with a label.
    Settings { is_new: bool, settings: Vec<(String, Vec<String>)> },
}

pub(super) fn findings(report: &Report) -> Vec<Finding> {
    let finding = |group: Vec<&Difference>| {
        let lines: BTreeSet<&Line> = group.iter().flat_map(|member| &member.lines).collect();
        let mut title = title(&group, report.is_edit);
        if !group[0].call.is_empty() {
            title += &format!(", called {}", group[0].call);
        }
        if group[0].marked_for_review {
            title += " (marked for review)";
        }
        Finding { title, lines: lines.into_iter().map(Line::to_string).collect(), body: body(&group) }
    };
    groups(report).into_iter().map(finding).collect()
}

/// Such as "a, b and 3 more".
pub(super) fn some_of<'a>(items: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = items.len().saturating_sub(MOST_NAMES);
    let shown = items.take(MOST_NAMES).collect::<Vec<_>>().join(", ");
    if more > 0 { format!("{shown} and {more} more") } else { shown }
}

pub(super) fn names<'a>(environments: impl ExactSizeIterator<Item = &'a Option<String>>) -> String {
    some_of(environments.map(|name| name.as_deref().unwrap_or(CORE)))
}

fn is_presence(difference: &Difference) -> bool {
    [EXISTENCE, LISTED].contains(&difference.key.as_str())
}

/// A change to a shared value shows in many environments, and is told once.
fn groups(report: &Report) -> Vec<Vec<&Difference>> {
    let mut groups: Vec<Vec<&Difference>> = Vec::new();
    let mut indexes = HashMap::new();
    for difference in &report.differences {
        let Difference { key, call, marked_for_review, .. } = difference;
        // For an edit, it is all one whether tox took the name before it was listed.
        let key = if report.is_edit && is_presence(difference) { LISTED } else { key };
        let likeness = (key, call, marked_for_review, pattern(difference));
        // The name can be part of a word, as `pg` is of `psycopg`, so the lines as they are count first.
        let as_they_are = (key, call, marked_for_review, difference.shown.clone());
        let index = *indexes.get(&as_they_are).or(indexes.get(&likeness)).unwrap_or(&groups.len());
        indexes.extend([(as_they_are, index), (likeness, index)]);
        groups.resize_with(groups.len().max(index + 1), Vec::new);
        groups[index].push(difference);
    }
    groups
}

/// The lines of a difference, without the name of its environment.
fn pattern(difference: &Difference) -> [Vec<String>; 2] {
    let generalise = |line: &String| match &difference.environment {
        Some(name) if !is_presence(difference) => line.replace(name, "{env_name}"),
        _ => line.clone(),
    };
    difference.shown.each_ref().map(|lines| lines.iter().map(generalise).collect())
}

fn title(group: &[&Difference], is_edit: bool) -> String {
    let first = group[0];
    let environments = names(group.iter().map(|member| &member.environment));
    match (first.key.as_str(), &first.environment) {
        (EXISTENCE | LISTED, _) if is_edit => {
            format!("{}: {environments}", if first.old == true { "removed" } else { "added" })
        }
        (EXISTENCE | LISTED, _) => {
            let verb = if first.key == LISTED { "lists" } else { "has" };
            let side = if first.old == true { "old" } else { "new" };
            format!("only the {side} side {verb} {environments}")
        }
        ("env_list", _) => "env_list, the run order, differs".to_owned(),
        ("order", None) => "the order of `tox list` differs".to_owned(),
        ("config_file_path", _) if first.lines.is_empty() => "a plain `tox` does not find the new file".to_owned(),
        ("config_file_path", _) => "a call of tox reads another file than it should".to_owned(),
        (SELECTION, None) => "what a call of tox runs, or its order, differs".to_owned(),
        (CALL, None) => "a call of tox is gone".to_owned(),
        ("environment", _) => format!("tox can no longer define {environments}"),
        (key, None) if key.starts_with("labels.") => {
            format!("what `tox -m {}` runs, or its order, differs", &key["labels.".len()..])
        }
        (key, None) if group.len() == 1 => format!("{key} differs"),
        (key, _) => format!("{key} differs in {environments}"),
    }
}

fn body(group: &[&Difference]) -> Body {
    let first = group[0];
    if is_presence(first) {
        return Body::Settings { is_new: first.new == true, settings: settings(group) };
    }
    let all_alike = group.iter().all(|member| member.shown == first.shown);
    Body::Contrast(if all_alike { first.shown.clone() } else { pattern(first) })
}

/// Each value once. Its label names the environments that have it, unless all do.
fn settings(group: &[&Difference]) -> Vec<(String, Vec<String>)> {
    let mut by_key = BTreeMap::<&String, Vec<(&Vec<String>, Vec<&Option<String>>)>>::new();
    for member in group {
        for (key, lines) in &member.settings {
            let values = by_key.entry(key).or_default();
            match values.iter_mut().find(|(known, _)| *known == lines) {
                Some((_, environments)) => environments.push(&member.environment),
                None => values.push((lines, vec![&member.environment])),
            }
        }
    }
    let values = by_key.into_iter().flat_map(|(key, values)| values.into_iter().map(move |value| (key, value)));
    let labelled = values.map(|(key, (lines, environments))| match environments.len() == group.len() {
        true => (key.clone(), lines.clone()),
        false => (format!("{key} in {}", names(environments.into_iter())), lines.clone()),
    });
    labelled.collect()
}

/// The last line of a report.
pub(super) fn verdict(report: &Report) -> String {
    let found = crate::report::count(report.differences.len(), "difference");
    if report.has_unmarked_difference() {
        format!("Found {found}.")
    } else if report.has_difference() {
        format!("Found {found}, marked for review.")
    } else if report.is_complete() {
        "No differences.".to_owned()
    } else {
        "No differences in what was compared, but the comparison is incomplete.".to_owned()
    }
}

/// What was compared: each label with its lines. A label may have none.
pub(super) fn summary(report: &Report) -> [(&'static str, Vec<String>); 6] {
    let tally = |tally: &toxfmt_verify::Tally, not_compared: &str| {
        let others = [(tally.different, "different"), (tally.not_compared, not_compared)];
        let others =
            others.iter().filter(|(number, _)| *number > 0).map(|(number, words)| format!(", {number} {words}"));
        format!("{} the same{}", tally.same, others.collect::<String>())
    };
    let has_unlisted = report.unlisted_names.same + report.unlisted_names.different > 0;
    let replayed = report.repository_calls.as_ref().and_then(|calls| {
        let others: usize = calls.not_understood.iter().map(|line| line.calls).sum();
        let replayed = crate::report::count(calls.replayed, "call");
        (calls.replayed + others > 0).then(|| format!("{replayed} of tox replayed, {others} not understood"))
    });
    [
        ("calls:", report.calls.clone()),
        ("repository:", Vec::from_iter(replayed)),
        ("folder:", report.folder.clone()),
        ("environments:", vec![tally(&report.environments, "not fully compared")]),
        ("other names:", Vec::from_iter(has_unlisted.then(|| tally(&report.unlisted_names, "not fully compared")))),
        ("settings:", vec![tally(&report.settings, "not compared")]),
    ]
}

/// A line for each call that was not understood, or for the first few.
pub(super) fn not_replayed(report: &Report) -> Vec<String> {
    let calls = report.repository_calls.as_ref().map_or(&[][..], |calls| &calls.not_understood);
    let more = calls.len().checked_sub(MOST_NAMES).filter(|&more| more > 0).map(|more| format!("and {more} more"));
    calls.iter().take(MOST_NAMES).map(|call| format!("{}: {}", call.line, call.reason)).chain(more).collect()
}
