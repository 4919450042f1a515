//! `toxfmt config`: the settings for a file, and where each came from.

use std::path::PathBuf;

use serde_json::json;

use crate::failure::{Exit, Failure};
use crate::global::Global;
use crate::message::display_path;
use crate::report::{Reporter, escape};
use crate::settings::{
    self, Assignment, BUILT_IN, Effective, Flags, LATEST, Patterns, Resolver, RuleNames, RuleTable, Value,
};
use crate::source::{Source, is_stdin};

/// Comments line up after the longest entry that is no longer than this.
const ALIGNED_WIDTH: usize = 48;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A file, or a folder for the tox.toml in it
    #[arg(default_value = ".")]
    path: PathBuf,
    /// Print the JSON Schema of settings files instead
    #[arg(long, conflicts_with = "path")]
    schema: bool,
    #[command(flatten)]
    flags: Flags,
}

/// A line of the output.
struct Row {
    name: &'static str,
    value: Value,
    origin: String,
}

pub(crate) fn run(args: &Args, global: &Global, reporter: &Reporter) -> Result<Exit, Failure> {
    if args.schema {
        return reporter.print_json(&settings::schema()).map(|()| Exit::Done);
    }
    let (path, source) = if args.path.is_dir() {
        let path = args.path.join("tox.toml");
        (path.clone(), Source::read_if_exists(&path)?)
    } else {
        let path = if is_stdin(&args.path) { "tox.toml".into() } else { args.path.clone() };
        (path, Some(Source::read(&args.path)?))
    };
    let effective = Resolver::new(global, &args.flags)?.for_file(&path, source.as_ref())?;
    effective.stack.warnings().for_each(|warning| reporter.message(warning));

    let file = display_path(&path);
    if reporter.is_json() {
        reporter.print_json(&as_json(&file, &effective))?;
    } else {
        reporter.print(&as_toml(&file, &effective))?;
    }
    Ok(Exit::Done)
}

fn as_toml(file: &str, effective: &Effective) -> String {
    let mut toml = format!("# The settings for {}\n{}", escape(file), aligned(&top_rows(effective), ""));
    for rule in &effective.rules {
        toml += &format!("\n[[rule]]  # {}\n", escape(&rule.origin));
        for (name, list) in rule_lists(rule) {
            toml += &format!("{name} = {list}\n");
        }
        toml += &aligned(&rows(&rule.assignments), "formatting.");
    }
    toml
}

fn as_json(file: &str, effective: &Effective) -> serde_json::Value {
    let object = |rows: Vec<Row>| -> serde_json::Value {
        rows.iter().map(|row| (row.name, json!({ "value": row.value, "origin": row.origin }))).collect()
    };
    let rule = |rule: &RuleTable| -> serde_json::Value {
        let lists = rule_lists(rule).map(|(name, list)| (name, json!(list)));
        lists.chain([("origin", json!(rule.origin)), ("formatting", object(rows(&rule.assignments)))]).collect()
    };
    let rules: Vec<_> = effective.rules.iter().map(rule).collect();
    json!({ "file": file, "settings": object(top_rows(effective)), "rules": rules })
}

fn top_rows(effective: &Effective) -> Vec<Row> {
    let stack = &effective.stack;
    let globs = |patterns: &Patterns| (patterns.globs.clone(), patterns.origin.clone());
    let names = |rules: &RuleNames| (rules.names.iter().map(|(name, _)| name.clone()).collect(), rules.origin.clone());
    let target = stack.target_tox();
    let release = target.and_then(|target| target.release).map_or(LATEST.to_owned(), |release| release.to_string());
    let origin = target.map_or(BUILT_IN, |target| &target.origin).to_owned();

    let mut rows = rows(&effective.all());
    rows.push(joined("include", stack.include().map(globs)));
    rows.push(joined("exclude", stack.exclude().map(globs)));
    rows.push(Row { name: "target_tox", value: Value::Text(release), origin });
    // No list stands for the default rules, so these show only if they are set.
    rows.extend(stack.select().next().map(|_| joined("select", stack.select().map(names))));
    rows.extend(stack.extend_select().next().map(|_| joined("extend_select", stack.extend_select().map(names))));
    rows.push(joined("ignore", stack.ignore().map(names)));
    rows
}

/// One row for the lists of several layers, each with its origin.
fn joined(name: &'static str, lists: impl Iterator<Item = (Vec<String>, String)>) -> Row {
    let (lists, origins): (Vec<_>, Vec<_>) = lists.unzip();
    let origin = if origins.is_empty() { BUILT_IN.to_owned() } else { origins.join(", ") };
    Row { name, value: Value::List(lists.concat()), origin }
}

fn rows(assignments: &[Assignment]) -> Vec<Row> {
    let row = |set: &Assignment| Row { name: set.setting.name, value: set.value.clone(), origin: set.origin.clone() };
    assignments.iter().map(row).collect()
}

fn rule_lists(rule: &RuleTable) -> impl Iterator<Item = (&'static str, Value)> {
    let globs = |patterns: &Option<Patterns>| patterns.as_ref().map(|patterns| patterns.globs.clone());
    let keys = Some(rule.keys.clone()).filter(|keys| !keys.is_empty());
    let lists = [("include", globs(&rule.include)), ("exclude", globs(&rule.exclude)), ("keys", keys)];
    lists.into_iter().filter_map(|(name, list)| Some((name, Value::List(list?))))
}

fn aligned(rows: &[Row], prefix: &str) -> String {
    let entries: Vec<_> = rows.iter().map(|row| format!("{prefix}{} = {}", row.name, row.value)).collect();
    let width =
        entries.iter().map(|entry| entry.chars().count()).filter(|&width| width <= ALIGNED_WIDTH).max().unwrap_or(0);
    let line = |(entry, row): (&String, &Row)| format!("{entry:width$}  # {}\n", escape(&row.origin));
    entries.iter().zip(rows).map(line).collect()
}
