//! Differences that a right migration has to make, or that the user asked for. The report lists them apart.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::answer::Environment;
use crate::reading::Reading;
use crate::sides::Config;
use crate::{Change, meaning, requirement};

const ROOT: &str = "{tox_root}/";

pub(crate) struct Intended<'a> {
    old: &'a Config,
    new: &'a Config,
    /// The other tools that had a section in the old file.
    tools: BTreeSet<String>,
    /// The `virtualenv_spec` of the new side's environments, in canonical spelling.
    virtualenv_specs: BTreeSet<String>,
    /// The same for the old side's `requires`.
    old_requires: BTreeSet<String>,
    descriptions_may_be_plainer: bool,
    old_file_is_gone: bool,
    /// An edit is shown as it is, whatever a migration might have meant by it.
    is_edit: bool,
}

impl<'a> Intended<'a> {
    pub(crate) fn new([old, new]: [&Reading<'a>; 2], change: Change) -> Self {
        let text = old.config.ini_text().unwrap_or_default();
        let ini = toxfmt_ini_reader::parse(&text).ok();
        let sections = || ini.iter().flat_map(|ini| &ini.sections);
        let tool = |name: &str| name.trim_start_matches("tool:").split([':', '.']).next().map(str::to_lowercase);
        let descriptions = sections().filter_map(|section| section.entry("description"));
        let is_pieced = descriptions.flat_map(|entry| &entry.lines).any(|line| has_condition(line.text));
        let spellings =
            |value: Option<&Value>| value.map(meaning::lines).into_iter().flatten().map(|line| spelling(&line));
        let specs = new.answers[0].environments.values().flat_map(|env| spellings(env.settings.get("virtualenv_spec")));
        Self {
            old: old.config,
            new: new.config,
            tools: sections()
                .filter_map(|section| tool(section.name))
                .filter(|tool| !["", "tox", "testenv", "pkgenv", "default"].contains(&tool.as_str()))
                .collect(),
            virtualenv_specs: specs.collect(),
            is_edit: change == Change::Edit,
            old_requires: spellings(old.answers[0].core.settings.get("requires")).collect(),
            descriptions_may_be_plainer: match change {
                Change::Migration { simplifies_descriptions } => simplifies_descriptions,
                _ => is_pieced,
            },
            old_file_is_gone: old.config.kind != new.config.kind
                && new.config.neighbour(&old.config.file_name).is_none(),
        }
    }

    /// Why the lines that differ in `key` are no fault. `before` is the old side's environment.
    pub(crate) fn reasons(
        &self,
        key: &str,
        before: &Environment,
        [old, new]: &[Vec<String>; 2],
    ) -> Option<Vec<String>> {
        let one = |reason: &str| Some(vec![reason.to_owned()]);
        match key {
            _ if self.is_edit => None,
            "requires" => self.changes_of_requires(old, new),
            // The change of `requires` already tells of this one.
            "virtualenv_spec" if new.first().is_some_and(|spec| self.old_requires.contains(&spelling(spec))) => {
                Some(Vec::new())
            }
            "allowlist_externals" if old.is_empty() && before.unread.iter().any(|key| key == "whitelist_externals") => {
                one("whitelist_externals, which tox 4 ignored, takes effect as allowlist_externals")
            }
            "description" if self.descriptions_may_be_plainer => {
                one("descriptions that conditions put together read differently")
            }
            _ if new.iter().map(|line| line.replace("{[tool.tox.", "{[")).eq(old.iter().cloned()) && old != new => {
                one("a reference that finds nothing is left as text, with its table's name in pyproject.toml")
            }
            _ if old.len() == new.len() => {
                let lines = old.iter().zip(new).map(|(old, new)| self.renamings(key, before, old, new));
                Some(lines.collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }

    /// The lines of a value that did not change, although they name the file that is gone.
    pub(crate) fn left_behind(&self, key: &str, env: &Environment, value: &Value) -> Option<[Vec<String>; 2]> {
        if !self.old_file_is_gone || !(key.contains("command") || key.starts_with("set_env.")) {
            return None;
        }
        let name = &self.old.file_name;
        let names_it = |line: &String| words(line).any(|word| from_root(word, env) == Some(name));
        let lines: Vec<_> = meaning::lines(value).into_iter().filter(names_it).collect();
        (!lines.is_empty()).then(|| [lines, vec![format!("(the same, but {name} is gone)")]])
    }

    /// A plugin that was installed beside tox must be asked for, or a provisioned tox would lack it.
    fn changes_of_requires(&self, lost: &[String], gained: &[String]) -> Option<Vec<String>> {
        let is_plugin = |line: &str| requirement::canonical(line).is_some_and(|(name, _)| name.starts_with("tox-"));
        let moved = lost.iter().map(|line| {
            self.virtualenv_specs
                .contains(&spelling(line))
                .then(|| format!("{line} moved from requires to virtualenv_spec"))
        });
        moved.chain(gained.iter().map(|line| is_plugin(line).then(|| format!("requires gained {line}")))).collect()
    }

    /// `None` unless the lines differ only in that the new one names the file which took the old file's settings.
    fn renamings(&self, key: &str, env: &Environment, old: &str, new: &str) -> Option<Vec<String>> {
        let separators = |line: &str| line.replace(is_in_path, "");
        let name = &self.old.file_name;
        let renaming = |(old_word, new_word): (&str, &str)| {
            let is_the_old_file = |file: &str| file == name || file == self.old.kind.file_name();
            let successor = match (from_root(old_word, env), from_root(new_word, env)) {
                (Some(file), Some(successor)) if is_the_old_file(file) => successor,
                // Such as `../tox.ini` from another `change_dir`, or the end of a sentence.
                _ => old_word
                    .split_once(name)
                    .and_then(|(start, end)| new_word.strip_prefix(start)?.strip_suffix(end))?,
            };
            let reason = match successor == name {
                true => format!("{name} is named by another path"),
                false => format!("{successor} is named in the place of {name}"),
            };
            self.took_the_settings(successor, &format!("{key} {old}")).then_some(reason)
        };
        // With the same separators, the two lines can be compared word by word.
        (separators(old) == separators(new)).then_some(())?;
        words(old).zip(words(new)).filter(|(old, new)| old != new).map(renaming).collect()
    }

    /// If `line` runs a tool that had a section, only a file with that section will do.
    fn took_the_settings(&self, file: &str, line: &str) -> bool {
        let Some(text) = self.new.neighbour(file) else { return false };
        let line = line.to_lowercase().replace("py.test", "pytest").replace("--cov", "coverage");
        let mut tools = self.tools.iter().filter(|tool| line.contains(*tool)).peekable();
        let is_for_tox = file == self.new.file_name && words(&line).any(|word| word == "tox");
        let headers: Vec<_> = text.lines().filter(|line| line.starts_with('[')).map(str::to_lowercase).collect();
        let is_tools = |header: &str| !header.starts_with("[env") && !header.starts_with("[tool.tox");
        let holds =
            |tool: &String| file.contains(tool) || headers.iter().any(|line| is_tools(line) && line.contains(tool));
        is_for_tox || tools.peek().is_none() || tools.any(holds)
    }
}

/// The rest of `word`, if it is a path that starts in the project's folder.
fn from_root<'w>(word: &'w str, env: &Environment) -> Option<&'w str> {
    let runs_there = env.settings.get("change_dir").is_none_or(|folder| folder == ROOT.trim_end_matches('/'));
    let rest = word.strip_prefix(ROOT).or_else(|| word.strip_prefix("{tox_root}\\")).or(runs_there.then_some(word))?;
    Some(rest.trim_start_matches("./"))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c| !is_in_path(c))
}

fn is_in_path(c: char) -> bool {
    c.is_alphanumeric() || "._-/\\{}".contains(c)
}

fn spelling(line: &str) -> String {
    requirement::canonical(line).map_or_else(|| line.to_owned(), |(_, spelling)| spelling)
}

fn has_condition(line: &str) -> bool {
    line.split_once(": ").is_some_and(|(start, _)| !start.replace(", ", ",").contains(' '))
}
