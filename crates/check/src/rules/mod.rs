//! The rules. A new one is a file in one of these folders, and a line in that folder's list.

mod commands;
mod file;
mod keys;
mod names;
mod replacements;
mod strings;
mod values;

use std::fmt::Write;

use crate::rule::Rule;

static GROUPS: [(&str, &[&Rule]); 7] = [
    ("The file", file::RULES),
    ("Keys and tables", keys::RULES),
    ("Values", values::RULES),
    ("Commands", commands::RULES),
    ("Inside strings", strings::RULES),
    ("Replacements and references", replacements::RULES),
    ("Names of environments", names::RULES),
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
        | Rule | Finds | `--fix` |\n|---|---|---|\n"
        .to_owned();
    for Rule { name, summary, has_fix, .. } in rules() {
        let _ = writeln!(page, "| [`{name}`](#{name}) | {summary} | {} |", if *has_fix { "yes" } else { "" });
    }
    for (title, rules) in GROUPS {
        let _ = write!(page, "\n## {title}\n");
        for rule in rules {
            let _ = write!(page, "\n### {}\n\n{}", rule.name, rule.documentation());
        }
    }
    page
}
