use toxfmt_model::{Config, did_you_mean};
use toxfmt_tox::ini::few_names;
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::plugins::{MAPPINGS, Mapping, Selection};

use super::mapping::{Row, values};
use crate::finding::{Span, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "empty-mapping",
    summary: "A part of a mapping of tox-gh or tox-gh-actions that selects nothing",
    explanation: "tox-gh-actions only picks from `env_list`, by factors, and only under a version as it spells them: \
        `3.13`, `3.13t` or `pypy-3.11`. tox-gh takes whole names, and makes up an environment for one that it does not \
        know. Either way the job passes without running what was meant.",
    mistake: r#"env_list = ["py311"]

[env.lint]
commands = [["ruff", "check"]]

[gh-actions]
python = "3: py311, lint""#,
    remedy: r#"env_list = ["py311", "lint"]

[env.lint]
commands = [["ruff", "check"]]

[gh-actions]
python = "3: py311, lint""#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    for mapping in MAPPINGS {
        for value in values(config, report.ini, mapping).iter().filter(|_| !config.names().is_open) {
            for row in &value.rows {
                if value.is_of_variable || has_live_key(mapping, row, report) {
                    row.items.iter().flatten().for_each(|(item, span)| check_item(config, mapping, item, span, report));
                }
                if mapping.selection == Selection::Names && row.items.as_ref().is_some_and(Vec::is_empty) {
                    let message = format!("{} selects no environment here, so tox runs a bare `py`", mapping.plugin);
                    report.add(&row.key_span, message, "name the environments for this Python, or remove it");
                }
            }
        }
    }
}

/// Whether some Python looks its environments up under the row's key. Reports the key if none does.
fn has_live_key(mapping: &Mapping, row: &Row, report: &mut Report) -> bool {
    let is_version = |text: &str| {
        let numbers = text.strip_suffix('t').unwrap_or(text).split('.');
        numbers.clone().count() <= 2 && numbers.into_iter().all(|number| number.parse::<u8>().is_ok())
    };
    let has_form = |prefix: &&str| row.key.strip_prefix(prefix).is_some_and(is_version);
    let is_live = mapping.implementations.is_none_or(|prefixes| prefixes.iter().any(has_form));
    if !is_live {
        let message = format!("{} never looks under {}", mapping.plugin, code(row.key));
        report.add(&row.key_span, message, "write the version like `3.13`, `3.13t` or `pypy-3.11`");
    }
    is_live
}

fn check_item(config: &Config, mapping: &Mapping, item: &str, span: &Span, report: &mut Report) {
    let (names, Some(expanded)) = (config.names(), few_names(item).filter(|_| !item.contains('\\'))) else { return };
    if mapping.selection == Selection::Names {
        if let Some(name) = expanded.iter().find(|name| !names.is_deliberate(name)) {
            let remedy = did_you_mean(config.closest(name, names.all()), "name an environment of this file");
            report.add(
                span,
                format!("there is no environment {}, so tox makes one up in GitHub Actions", code(name)),
                remedy,
            );
        }
        return;
    }
    let selects = |factors: &String| {
        let has_all = |name: &str| factors.split('-').all(|factor| name.split('-').any(|own| own == factor));
        // Without `env_list`, tox runs `py`, which is what a bare version asks for.
        (names.listed.is_empty() && (factors == "py" || is_interpreter(factors)))
            || names.listed.iter().any(|name| !config.may_compare(1) || has_all(name))
    };
    if !expanded.iter().any(selects) {
        let guess = config.closest(item, names.factors.iter().map(String::as_str)).filter(|_| !names.can_run(item));
        let message =
            format!("no environment of `env_list` matches {}, so {} runs nothing for it", code(item), mapping.plugin);
        report.add(span, message, did_you_mean(guess, "add such an environment to `env_list`, or remove this"));
    }
}
