//! `tox -x testenv:docs.deps=…` and `TOX_OVERRIDE`. tox ignores an override whose section it does not know.

use std::cell::LazyCell;

use toml_edit::{DocumentMut, Item};
use toxfmt_tox::keys::{self, Scope};

use super::scan::Scan;
use super::target::{self, Meant};
use crate::finding::Edit;
use crate::migration::Migration;
use crate::role::{self, Role};
use crate::{Span, path, text};

struct Override<'a> {
    /// The section, with the dot after it.
    span: Span,
    section: &'a str,
    key: &'a str,
    value: &'a str,
}

pub(super) fn examine(scan: &mut Scan) {
    let migration = scan.migration;
    if scan.role == Role::Other || scan.role == Role::Code && role::is_test(scan.file) {
        return;
    }
    let document = LazyCell::new(|| migration.target_text.parse::<DocumentMut>().unwrap_or_default());
    for found in find(scan.text) {
        let prefix = if migration.target == "pyproject.toml" { "tool.tox." } else { "" };
        let table = table_of(found.section);
        let new = if table.is_empty() { String::new() } else { format!("{prefix}{}.", table.join(".")) };
        let problem = format!("tox will ignore this override, since TOML has no section `{}`", found.section);
        match meant(scan, found.span.start) {
            Meant::Other => {}
            Meant::Source => {
                let root = if prefix.is_empty() {
                    Some(document.as_item())
                } else {
                    document.get("tool").and_then(|tool| tool.get("tox"))
                };
                if let Some((message, remedy)) = root.and_then(|root| doubt(migration, root, &found, &table)) {
                    scan.review("override", &found.span, message, remedy);
                }
                scan.edits.push(Edit {
                    is_prose: !matches!(scan.role, Role::Build | Role::Code),
                    ..Edit::new(found.span, new, problem)
                });
            }
            Meant::Unknown | Meant::SourceAndOthers => {
                let remedy = format!("if it is for {}, write `{new}{}`", migration.source, found.key);
                scan.review("override", &found.span, problem, remedy);
            }
        }
    }
}

fn find(text: &str) -> Vec<Override<'_>> {
    let starts = ["testenv", "pkgenv", "tox.", "tox:tox."].into_iter().flat_map(|word| text.match_indices(word));
    starts.filter_map(|(start, _)| parse(text, start).filter(|found| is_given_to_tox(text, found))).collect()
}

fn parse(text: &str, start: usize) -> Option<Override<'_>> {
    let line = &text[start..text::line(text, start).end];
    let (name, value) = line.split_once('=')?;
    let (section, key) = name.trim_end().trim_end_matches('+').trim_end().rsplit_once('.')?;
    let is_name = |name: &str| name.contains("${{") || !name.contains([' ', '"', '\'', ']', ';']);
    let is_section = matches!(section, "testenv" | "pkgenv" | "tox" | "tox:tox")
        || section.strip_prefix("testenv:").is_some_and(is_name);
    let is_key = !key.is_empty() && key.chars().all(text::is_word_character);
    (is_section && is_key).then(|| Override { span: start..start + section.len() + 1, section, key, value })
}

fn is_given_to_tox(text: &str, found: &Override) -> bool {
    let at = found.span.start;
    let start = text::heading(text, at).map_or(usize::MAX, |line| line.start).min(text::logical_line(text, at).start);
    let before = &text[start..at];
    let option = before.trim_end_matches(|character: char| character.is_whitespace() || "\"'=,\\".contains(character));
    let starts_a_word =
        before.is_empty() || before.ends_with([' ', '\t', '\n', '"', '\'', '=', ';', '`']) || before.ends_with("-x");
    // No other program takes words such as `testenv.deps=`, so they count in a variable too.
    let is_unmistakable = found.section.starts_with("testenv") && keys::find(Scope::Env, found.key).is_some();
    starts_a_word
        && (option.ends_with("-x")
            || option.ends_with("--override")
            || before.contains("TOX_OVERRIDE")
            || is_unmistakable)
}

/// Which configuration the command at `at` gives to tox.
fn meant(scan: &Scan, at: usize) -> Meant {
    let line = &scan.text[text::logical_line(scan.text, at)];
    let mut words = line.split([' ', '\t', '=', '"', '\'', ',']).filter(|word| !word.is_empty());
    let is_default = ["tox.ini", "setup.cfg", "pyproject.toml", "tox.toml"].contains(&scan.migration.name());
    let named = words.by_ref().take_while(|word| *word != "--").any(|word| matches!(word, "-c" | "--conf"));
    match words.next().filter(|_| named) {
        Some(file) if path::name(file) == scan.migration.name() => {
            target::meant(scan, &file[..file.len() - path::name(file).len()], at)
        }
        Some(file) if !role::extension(file).is_empty() || !is_default => Meant::Other,
        Some(folder) => target::meant(scan, &format!("{}/", folder.trim_end_matches('/')), at),
        None if is_default => target::meant(scan, "", at),
        None => Meant::Other,
    }
}

fn table_of(section: &str) -> Vec<&str> {
    match section {
        "testenv" => vec!["env_run_base"],
        "pkgenv" => vec!["env_pkg_base"],
        _ => section.strip_prefix("testenv:").map_or_else(Vec::new, |name| vec!["env", name]),
    }
}

/// Why the override may not do what it did, even under its new name, and the remedy.
fn doubt(migration: &Migration, root: &Item, found: &Override, table: &[&str]) -> Option<(String, String)> {
    let (ini, name) = (migration.source_text, table.join("."));
    if found.value.contains("{[") {
        return Some((
            "the value of this override refers to an INI section".to_owned(),
            "name its TOML table".to_owned(),
        ));
    }
    let had_section = ini.contains(&format!("[{}]", found.section))
        || table.len() == 2 && ini.lines().any(|line| line.trim_start().starts_with("[testenv:") && line.contains('{'));
    if had_section
        && !name.contains('$')
        && table.iter().try_fold(root, |item, key| item.get(key.replace('\\', ""))).is_none()
    {
        let message = format!(
            "{} has no table `{name}`, and older releases of tox ignore an override of one that is missing",
            migration.target
        );
        return Some((message, "add the table, empty".to_owned()));
    }
    let key = keys::find(Scope::Env, found.key).filter(|_| found.section == "testenv")?;
    let tables = ["env", "env_base"].into_iter().filter_map(|group| root.get(group)?.as_table_like());
    let in_toml = tables.flat_map(|group| group.iter()).filter(|(_, table)| table.get(key.name).is_some()).count();
    let sets_key =
        |line: &&str| key.spellings().any(|spelling| line.split(['=', ':']).next().map(str::trim) == Some(spelling));
    let in_ini = ini
        .split("[testenv:")
        .skip(1)
        .filter(|section| section.lines().take_while(|line| !line.starts_with('[')).any(|line| sets_key(&line)))
        .count();
    (in_toml > in_ini).then(|| {
        let message =
            format!("more environments now have a `{}` of their own, which this override does not reach", key.name);
        (message, format!("check it with `tox config -k {}`, and override `env.NAME.{0}` for those", key.name))
    })
}
