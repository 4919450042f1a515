//! A report as text for people.

use std::iter;

use anstyle::{AnsiColor, Style};
use toxfmt_verify::{Gap, Report};

use super::findings::{self, Body, Finding, names, some_of};
use crate::report::{escape, paint};

const WIDTH: usize = 80;
const LONGEST_VALUE: usize = 100;

const BOLD: Style = Style::new().bold();
const RED: Style = AnsiColor::Red.on_default();
const GREEN: Style = AnsiColor::Green.on_default();
const YELLOW: Style = AnsiColor::Yellow.on_default();

pub(crate) fn text(report: &Report, color: bool) -> String {
    let mut parts: Vec<_> = findings::findings(report).iter().map(|finding| finding_text(finding, color)).collect();
    parts.push(report.intended.iter().map(|reason| wrap(&format!("as intended: {reason}"), "    ") + "\n").collect());
    parts.extend(report.not_compared.iter().map(|gap| gap_text(gap, color)));
    let calls = findings::not_replayed(report);
    parts.push(calls.iter().map(|call| wrap(&format!("not replayed: {call}"), "    ") + "\n").collect());
    parts.push(summary(report, color));
    parts.retain(|part| !part.is_empty());
    parts.join("\n")
}

fn summary(report: &Report, color: bool) -> String {
    let style = match report.has_unmarked_difference() {
        true => RED,
        false if report.has_difference() || !report.is_complete() => YELLOW,
        false => GREEN,
    };
    let Report { old, new, tox_version, .. } = report;
    let mut lines = vec![wrap(&format!("Asked tox {tox_version} about {old} and {new}."), "")];
    for (label, values) in findings::summary(report) {
        let labels = iter::once(label).chain(iter::repeat(""));
        lines.extend(labels.zip(values).map(|(label, value)| wrap(&format!("  {label:13} {value}"), &" ".repeat(18))));
    }
    format!("{}\n{}\n", lines.join("\n"), paint(&findings::verdict(report), style.bold(), color))
}

fn finding_text(finding: &Finding, color: bool) -> String {
    let mut text = paint(&wrap(&finding.title, "    "), BOLD, color) + "\n";
    if !finding.lines.is_empty() {
        text += &(wrap(&format!("  at:  {}", some_of(finding.lines.iter().map(String::as_str))), "       ") + "\n");
    }
    match &finding.body {
        Body::Contrast([old, new]) => {
            text + &value_text("old:", RED, old, color) + &value_text("new:", GREEN, new, color)
        }
        Body::Settings { is_new, settings } => {
            let style = if *is_new { GREEN } else { RED };
            settings
                .iter()
                .fold(text, |text, (label, lines)| text + &value_text(&format!("{label}:"), style, lines, color))
        }
    }
}

/// The lines of a value one below the other, beside a short label or below a long one.
fn value_text(label: &str, style: Style, lines: &[String], color: bool) -> String {
    let label = wrap(&format!("  {label}"), "      ");
    let is_beside = label.len() < WIDTH / 4;
    let indent = " ".repeat(if is_beside { label.chars().count() + 1 } else { 4 });
    let or_empty = |line: &String| if line.is_empty() { "(empty)".to_owned() } else { line.clone() };
    let lines = if lines.is_empty() { vec!["(none)".to_owned()] } else { lines.iter().map(or_empty).collect() };
    // A line that fits is never broken, so that its spaces show as they are.
    let fit = |line: &String| match line.chars().count() + indent.len() <= LONGEST_VALUE {
        true => format!("{indent}{}", escape(line)),
        false => wrap(&format!("{indent}{line}"), &format!("{indent}  ")),
    };
    let value = lines.iter().map(fit).collect::<Vec<_>>().join("\n");
    let (start, rest) = if is_beside { (" ", value.get(indent.len()..).unwrap_or(&value)) } else { ("\n", &*value) };
    format!("  {}{start}{rest}\n", paint(label.trim_start(), style, color))
}

fn gap_text(gap: &Gap, color: bool) -> String {
    let title = paint(&wrap(&format!("not compared: {}", gap.reason), "    "), YELLOW.bold(), color);
    let keys = Vec::from_iter(gap.keys.iter().map(String::as_str)).join(", ");
    let details = [("in:  ", names(gap.environments.iter())), ("keys:", keys), ("help:", gap.remedy.to_owned())];
    let lines = details.iter().filter(|(_, detail)| !detail.is_empty());
    lines.fold(title + "\n", |text, (label, detail)| text + &wrap(&format!("  {label} {detail}"), "        ") + "\n")
}

/// Escapes `text`, and breaks it at spaces.
fn wrap(text: &str, indent: &str) -> String {
    let mut lines = vec![String::new()];
    for word in escape(text).split_inclusive(' ') {
        match lines.last_mut() {
            Some(line) if line.trim().is_empty() || line.chars().count() + word.trim_end().chars().count() <= WIDTH => {
                line.push_str(word);
            }
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}
