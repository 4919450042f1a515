//! A report as text for people.

use std::collections::HashMap;
use std::iter;

use anstyle::{AnsiColor, Style};
use toxfmt_verify::{Difference, EXISTENCE, Gap, LISTED, Report, Tally};

use crate::report::{count, escape, paint};

const WIDTH: usize = 80;
const MOST_NAMES: usize = 12;
const CORE: &str = "the core settings";

const BOLD: Style = Style::new().bold();
const RED: Style = AnsiColor::Red.on_default();
const GREEN: Style = AnsiColor::Green.on_default();
const YELLOW: Style = AnsiColor::Yellow.on_default();

pub(crate) fn text(report: &Report, color: bool) -> String {
    let differences = grouped_differences(report).into_iter().map(|group| difference_text(&group, color));
    let gaps = report.not_compared.iter().map(|gap| gap_text(gap, color));
    let reasons = report.intended.iter().map(|reason| wrap(&format!("as intended: {reason}"), "    ") + "\n");
    let intended = Some(reasons.collect::<String>()).filter(|text| !text.is_empty());
    differences.chain(intended).chain(gaps).chain([summary(report, color)]).collect::<Vec<_>>().join("\n")
}

/// A change to a shared value shows in many environments, and is told once.
fn grouped_differences(report: &Report) -> Vec<Vec<&Difference>> {
    let mut groups: Vec<Vec<&Difference>> = Vec::new();
    let mut indexes = HashMap::new();
    for difference in &report.differences {
        let Difference { key, call, marked_for_review, .. } = difference;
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

fn summary(report: &Report, color: bool) -> String {
    let (verdict, style) = if report.has_unmarked_difference() {
        (format!("Found {}.", count(report.differences.len(), "difference")), RED)
    } else if report.has_difference() {
        (format!("Found {}, marked for review.", count(report.differences.len(), "difference")), YELLOW)
    } else if report.is_complete() {
        ("No differences.".to_owned(), GREEN)
    } else {
        ("No differences in what was compared, but the comparison is incomplete.".to_owned(), YELLOW)
    };
    let Report { old, new, tox_version, .. } = report;
    let has_unlisted = report.unlisted_names.same + report.unlisted_names.different > 0;
    let rows = [
        ("calls:", report.calls.clone()),
        ("folder:", report.folder.clone()),
        ("environments:", vec![tally_text(&report.environments, "not fully compared")]),
        (
            "other names:",
            Vec::from_iter(has_unlisted.then(|| tally_text(&report.unlisted_names, "not fully compared"))),
        ),
        ("settings:", vec![tally_text(&report.settings, "not compared")]),
    ];
    let mut lines = vec![wrap(&format!("Asked tox {tox_version} about {old} and {new}."), "")];
    for (label, values) in rows {
        let labels = iter::once(label).chain(iter::repeat(""));
        lines.extend(labels.zip(values).map(|(label, value)| wrap(&format!("  {label:13} {value}"), &" ".repeat(18))));
    }
    format!("{}\n{}\n", lines.join("\n"), paint(&verdict, style.bold(), color))
}

/// The lines of a difference, without the name of its environment.
fn pattern(difference: &Difference) -> [Vec<String>; 2] {
    let generalise = |line: &String| match &difference.environment {
        Some(name) if ![EXISTENCE, LISTED].contains(&difference.key.as_str()) => line.replace(name, "{env_name}"),
        _ => line.clone(),
    };
    difference.shown.each_ref().map(|lines| lines.iter().map(generalise).collect())
}

fn difference_text(group: &[&Difference], color: bool) -> String {
    let first = group[0];
    let environments = names(group.iter().map(|member| &member.environment));
    let mut title = match first.key.as_str() {
        EXISTENCE | LISTED => {
            let verb = if first.key == LISTED { "lists" } else { "has" };
            let side = if first.old == true { "old" } else { "new" };
            return paint(&wrap(&format!("only the {side} side {verb} {environments}"), "    "), BOLD, color) + "\n";
        }
        "env_list" => "env_list, the run order, differs".to_owned(),
        "config_file_path" => "a plain `tox` does not find the new file".to_owned(),
        "environment" => format!("tox can no longer define {environments}"),
        key if first.environment.is_none() && key.starts_with("labels.") => {
            format!("what `tox -m {}` runs, or its order, differs", &key["labels.".len()..])
        }
        key if group.len() == 1 && first.environment.is_none() => format!("{key} differs"),
        key => format!("{key} differs in {environments}"),
    };
    if !first.call.is_empty() {
        title += &format!(", called {}", first.call);
    }
    if first.marked_for_review {
        title += " (marked for review)";
    }

    let all_alike = group.iter().all(|member| member.shown == first.shown);
    let shown = if all_alike { first.shown.clone() } else { pattern(first) };
    let mut text = paint(&wrap(&title, "    "), BOLD, color) + "\n";
    for ((label, style), lines) in [("old:", RED), ("new:", GREEN)].into_iter().zip(&shown) {
        let lines: Vec<_> =
            lines.iter().map(|line| if line.is_empty() { "(empty)".into() } else { escape(line) }).collect();
        let value = if lines.is_empty() { "(none)".to_owned() } else { lines.join("\n       ") };
        text += &format!("  {} {value}\n", paint(label, style, color));
    }
    text
}

fn gap_text(gap: &Gap, color: bool) -> String {
    let title = paint(&wrap(&format!("not compared: {}", gap.reason), "    "), YELLOW.bold(), color);
    let keys = Vec::from_iter(gap.keys.iter().map(String::as_str)).join(", ");
    let details = [("in:  ", names(gap.environments.iter())), ("keys:", keys), ("help:", gap.remedy.to_owned())];
    let lines = details.iter().filter(|(_, detail)| !detail.is_empty());
    lines.fold(title + "\n", |text, (label, detail)| text + &wrap(&format!("  {label} {detail}"), "        ") + "\n")
}

fn names<'a>(environments: impl ExactSizeIterator<Item = &'a Option<String>>) -> String {
    let more = environments.len().saturating_sub(MOST_NAMES);
    let names: Vec<_> = environments.take(MOST_NAMES).map(|name| name.as_deref().unwrap_or(CORE)).collect();
    if more > 0 { format!("{} and {more} more", names.join(", ")) } else { names.join(", ") }
}

fn tally_text(tally: &Tally, not_compared: &str) -> String {
    let others = [(tally.different, "different"), (tally.not_compared, not_compared)];
    let others = others.iter().filter(|(number, _)| *number > 0).map(|(number, words)| format!(", {number} {words}"));
    format!("{} the same{}", tally.same, others.collect::<String>())
}

/// Escapes `text`, and breaks it at spaces.
fn wrap(text: &str, indent: &str) -> String {
    let mut lines = vec![String::new()];
    for word in escape(text).split_inclusive(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() || line.chars().count() + word.trim_end().chars().count() <= WIDTH => {
                line.push_str(word);
            }
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}
