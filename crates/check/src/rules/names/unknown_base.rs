use toxfmt_model::{Config, Role, Shape, did_you_mean};
use toxfmt_syntax::{Node, quoted};
use toxfmt_tox::tables;

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "unknown-base",
    summary: "A `base` that names no table",
    explanation: "tox passes over a base that it does not find. Since `base` takes the place of `env_run_base`, the \
        environment may then inherit nothing at all. An environment is named without `env.`.",
    mistake: r#"[env_run_base]
description = "run the tests"

[env.cov]
base = ["testenv"]"#,
    remedy: r#"[env_run_base]
description = "run the tests"

[env.cov]
base = ["env_run_base"]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    let layout = &config.layout;
    for site in config.values.texts.iter().filter(|site| site.key.name == "base" && site.shape == Shape::Text) {
        let name = site.text();
        let exists = |name: &str| {
            let inner = layout.unprefixed(name);
            layout.base(name).next().is_some()
                || matches!(inner, tables::RUN_BASE | tables::PKG_BASE)
                || layout.root.get(inner).is_some_and(Node::is_table)
        };
        if layout.sections[site.section].role != Role::Env
            || name.contains(['{', ','])
            || name.is_empty()
            || exists(name)
        {
            continue;
        }
        if report.ini.is_some() {
            // That is how some files say that they inherit nothing.
            if matches!(name, "void" | "none" | "None" | "null" | "nothing" | "empty") {
                continue;
            }
            let sections = report.ini.iter().flat_map(|ini| &ini.sections).map(|section| section.name);
            let guess = config.closest(name, sections.chain(config.names().all()));
            let message = format!("there is no section {}, so tox inherits nothing from it", code(name));
            report.add(
                &site.node.span,
                message,
                did_you_mean(guess, "name `testenv`, or another section of this file"),
            );
            continue;
        }
        let inner = name.trim_start_matches("tool.tox.");
        let spellings = [
            (inner == "testenv").then(|| tables::RUN_BASE.to_owned()),
            inner.strip_prefix("env.").or(inner.strip_prefix("testenv:")).map(str::to_owned),
            Some(inner.to_owned()),
            Some([layout.prefix, &[inner]].concat().join(".")),
            Some([layout.prefix, &["env_base", inner]].concat().join(".")),
        ];
        let meant = spellings.into_iter().flatten().find(|name| exists(name));
        let tables = layout
            .root
            .entries()
            .iter()
            .map(|entry| &*entry.key)
            .chain(layout.with_role(Role::Env).map(|section| section.name));
        let remedy = did_you_mean(
            meant.as_deref().or_else(|| config.closest(name, tables)),
            "name `env_run_base`, or an environment or another table that is written in this file",
        );
        let finding = report.add(
            &site.node.span,
            format!("there is no table {}, so tox inherits nothing from it", code(name)),
            remedy,
        );
        finding.fixed_by(meant.map(|name| Fix::replace(site.node.span.clone(), quoted(&name)).safe()));
    }
}
