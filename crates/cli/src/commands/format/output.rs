//! Tells what became of the files, in their order.

use std::collections::HashSet;

use super::args::Args;
use super::file::{Outcome, Status};
use crate::failure::{Exit, Failure};
use crate::report::{Reporter, count, escape};

pub(super) fn report(outcomes: &[Outcome], args: &Args, reporter: &Reporter) -> Result<Exit, Failure> {
    let mut exit = Exit::Done;
    // A fault in a settings file comes back with every file below it.
    let mut said = HashSet::new();
    for outcome in outcomes {
        let error = outcome.failure.as_ref().map(|failure| &*failure.message);
        for message in outcome.messages.iter().chain(error).filter(|message| said.insert(*message)) {
            reporter.message(message);
        }
        if let Some(failure) = &outcome.failure {
            exit = exit.max(failure.kind.exit());
        } else if outcome.status == Status::Changed && args.only_checks() {
            exit = exit.max(Exit::Findings);
        }
        if !reporter.is_json() {
            print_result(outcome, args, reporter)?;
        }
    }

    if reporter.is_json() {
        reporter.print_json(&serde_json::json!({ "files": outcomes }))?;
    } else if !args.stdout && outcomes.iter().any(|outcome| outcome.text.is_none() && outcome.failure.is_none()) {
        reporter.summary(&summary(outcomes, args));
    }
    Ok(exit)
}

fn print_result(outcome: &Outcome, args: &Args, reporter: &Reporter) -> Result<(), Failure> {
    if let Some(text) = outcome.text.as_ref().or(outcome.diff.as_ref()) {
        reporter.print(text)?;
    } else if outcome.status == Status::Changed && args.only_checks() {
        reporter.print(&format!("would reformat {}\n", escape(&outcome.file)))?;
    } else if outcome.status == Status::Changed {
        reporter.summary(&format!("reformatted {}", escape(&outcome.file)));
    }
    Ok(())
}

fn summary(outcomes: &[Outcome], args: &Args) -> String {
    let changed = if args.only_checks() { "would be reformatted" } else { "reformatted" };
    let groups = [(Status::Changed, changed), (Status::Unchanged, "already formatted"), (Status::Failed, "failed")];
    let part = |(status, words): (Status, &str)| {
        let number = outcomes.iter().filter(|outcome| outcome.status == status).count();
        (number > 0).then(|| format!("{} {words}", count(number, "file")))
    };
    let parts: Vec<_> = groups.into_iter().filter_map(part).collect();
    if parts.is_empty() { "nothing to format; -v says why".to_owned() } else { parts.join(", ") }
}
