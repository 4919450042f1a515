//! The rules. A new one is a file in one of these folders, and a line in that folder's list.

mod advice;
mod commands;
mod file;
mod ini;
mod keys;
mod names;
mod plugins;
mod project;
mod replacements;
mod strings;
mod values;

use std::fmt::Write;

pub(crate) use self::keys::is_about_unread_keys;
use crate::rule::Rule;

static GROUPS: [(&str, &[&Rule]); 11] = [
    ("The file", file::RULES),
    ("Only in INI", ini::RULES),
    ("Keys and tables", keys::RULES),
    ("Values", values::RULES),
    ("Commands", commands::RULES),
    ("Inside strings", strings::RULES),
    ("Replacements and references", replacements::RULES),
    ("Names of environments", names::RULES),
    ("Plugins", plugins::RULES),
    ("The project", project::RULES),
    ("Advice", advice::RULES),
];

/// Every rule, in the order of the manual.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    GROUPS.iter().flat_map(|(_, rules)| rules.iter().copied())
}

pub fn find_rule(name: &str) -> Option<&'static Rule> {
    rules().find(|rule| rule.name == name)
}

/// The text of docs/rules.md.
pub fn rules_page() -> String {
    let mut page = "# Rules\n\nThe mistakes that [`toxfmt check`](checking.md) finds. \
        `toxfmt rule NAME` prints the same text.\n\n\
        | Rule | Finds | In | Fix |\n|---|---|---|---|\n"
        .to_owned();
    for rule @ Rule { name, summary, .. } in rules() {
        let syntax = if !rule.reads_ini {
            "TOML"
        } else if rule.reads_toml {
            "both"
        } else {
            "INI"
        };
        let fix = if rule.has_safe_fix {
            "safe"
        } else if rule.has_fix {
            "unsafe"
        } else {
            ""
        };
        let off = if rule.is_default { "" } else { " (off)" };
        let _ = writeln!(page, "| [`{name}`](#{name}){off} | {summary} | {syntax} | {fix} |");
    }
    for (title, rules) in GROUPS {
        let _ = write!(page, "\n## {title}\n");
        for rule in rules {
            let _ = write!(page, "\n### {}\n\n{}", rule.name, rule.documentation());
        }
    }
    page
}
