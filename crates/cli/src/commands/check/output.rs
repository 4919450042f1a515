//! Prints the findings, in the order of the files.

use foldhash::HashSet;
use serde::Serialize;

use super::args::Args;
use super::file::{Fix, Outcome};
use crate::failure::{Exit, Failure};
use crate::message::Message;
use crate::report::{Reporter, count};

/// Documented in docs/command-line.md.
#[derive(Serialize)]
struct Json<'a> {
    findings: Vec<JsonFinding<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diff: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
}

#[derive(Serialize)]
struct JsonFinding<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    rule: &'a str,
    message: &'a str,
    remedy: Option<&'a str>,
    fix: Option<&'a Fix>,
}

pub(super) fn report<'a>(
    coming: impl Iterator<Item = &'a Outcome>,
    args: &Args,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
    let mut exit = Exit::Done;
    let (mut outcomes, mut said) = (Vec::new(), HashSet::default());
    for outcome in coming {
        outcomes.push(outcome);
        reporter.messages_once(&outcome.messages, outcome.failure.as_ref(), &mut said);
        let found = if outcome.findings.is_empty() { Exit::Done } else { Exit::Findings };
        exit = exit.max(outcome.failure.as_ref().map_or(found, |failure| failure.kind.exit()));
        if !reporter.is_json() && outcome.failure.is_none() {
            print_result(outcome, reporter)?;
        }
    }
    if reporter.is_json() {
        reporter.print_json(&Json {
            findings: outcomes.iter().flat_map(|outcome| &outcome.findings).filter_map(as_json).collect(),
            diff: args.diff.then(|| outcomes.iter().filter_map(|outcome| outcome.diff.as_deref()).collect()),
            text: outcomes.iter().find_map(|outcome| outcome.text.as_deref()),
        })?;
    } else if outcomes.iter().any(|outcome| outcome.failure.is_none()) {
        reporter.summary(&summary(&outcomes, args));
    }
    Ok(exit)
}

fn print_result(outcome: &Outcome, reporter: &Reporter) -> Result<(), Failure> {
    let mut messages = outcome.findings.iter().map(|(message, _)| message);
    match (&outcome.diff, &outcome.text) {
        (Some(diff), _) => reporter.print(diff),
        (_, Some(text)) => {
            messages.for_each(|message| reporter.message(message));
            reporter.print(text)
        }
        (None, None) => messages.try_for_each(|message| reporter.result(message)),
    }
}

fn as_json((message, fix): &(Message, Option<Fix>)) -> Option<JsonFinding<'_>> {
    let region = message.region()?;
    Some(JsonFinding {
        file: &message.place.as_ref()?.file,
        line: region.start.line,
        column: region.start.column,
        end_line: region.end.line,
        end_column: region.end.column,
        rule: message.code,
        message: &message.text,
        remedy: message.remedy.as_deref(),
        fix: fix.as_ref(),
    })
}

fn summary(outcomes: &[&Outcome], args: &Args) -> String {
    let checked = outcomes.iter().filter(|outcome| outcome.is_checked).count();
    let findings = || outcomes.iter().flat_map(|outcome| &outcome.findings);
    let fixes =
        |is_safe| findings().filter(|(_, fix)| fix.as_ref().is_some_and(|fix| fix.is_safe() == is_safe)).count();
    let left = findings().count();
    let fixed: usize = outcomes.iter().map(|outcome| outcome.fixed).sum();
    let found = format!(
        "{} in {}",
        if left == 0 { "no mistakes".to_owned() } else { count(left, "mistake") },
        count(checked, "file")
    );
    let summary = match (fixed, fixes(true)) {
        _ if checked == 0 => "nothing to check; -v says why".to_owned(),
        (1.., _) if !args.diff => format!("{} fixed, {left} left", count(fixed, "mistake")),
        (_, safe @ 1..) => format!("{found}; --fix mends {safe}"),
        _ => found,
    };
    match fixes(false) {
        0 => summary,
        more => format!(
            "{summary}; {} --unsafe-fixes",
            if more == 1 { "1 fix needs".to_owned() } else { format!("{more} fixes need") }
        ),
    }
}
