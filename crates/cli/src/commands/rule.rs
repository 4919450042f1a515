//! `toxfmt rule`.

use serde_json::{Value, json};
use toxfmt_check::{Rule, rules};

use crate::checking::rule_named;
use crate::failure::{Exit, Failure};
use crate::report::Reporter;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The rule to explain; without one, all are listed
    name: Option<String>,
    /// Explain every rule
    #[arg(long, conflicts_with = "name")]
    all: bool,
}

pub(crate) fn run(args: &Args, reporter: &Reporter) -> Result<Exit, Failure> {
    match args.name.as_deref().map(rule_named).transpose()? {
        Some(rule) if reporter.is_json() => reporter.print_json(&as_json(rule))?,
        Some(rule) => reporter.print(&format!("# {}\n\n{}", rule.name, rule.documentation()))?,
        None if reporter.is_json() => {
            reporter.print_json(&json!({ "rules": rules().map(as_json).collect::<Vec<_>>() }))?
        }
        None if args.all => reporter.print(&toxfmt_check::rules_page())?,
        None => {
            let width = rules().map(|rule| rule.name.len()).max().unwrap_or(0);
            let off = |rule: &Rule| if rule.is_default { "" } else { " (off until selected)" };
            let lines: Vec<_> =
                rules().map(|rule| format!("{:width$}  {}{}\n", rule.name, rule.summary, off(rule))).collect();
            reporter.print(&lines.concat())?;
        }
    }
    Ok(Exit::Done)
}

fn as_json(rule: &Rule) -> Value {
    let Rule { name, summary, explanation, mistake, remedy, has_fix, .. } = rule;
    json!({
        "name": name, "summary": summary, "explanation": explanation, "mistake": mistake, "remedy": remedy,
        "has_fix": has_fix, "has_safe_fix": rule.has_safe_fix, "is_default": rule.is_default,
        "reads_toml": rule.reads_toml, "reads_ini": rule.reads_ini,
    })
}
