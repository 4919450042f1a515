use std::collections::BTreeMap;

use toxfmt_tox::names::is_interpreter;
use wildmatch::WildMatch;

use crate::finding::code;
use crate::model::{Config, Role, Shape, Site, did_you_mean};
use crate::rule::{Report, Rule};
use crate::text::ini;

pub(super) static RULE: Rule = Rule {
    name: "unknown-environment",
    summary: "A name that is no environment of the file",
    explanation: "tox passes over a name in `depends` that is not in the run. For a misspelt name in `env_list` or \
        `labels` it makes a new environment, which runs the commands of `env_run_base` or nothing at all, \
        and may well pass.",
    mistake: r#"env_list = ["unit", "report"]

[env.report]
depends = ["uint"]"#,
    remedy: r#"env_list = ["unit", "report"]

[env.report]
depends = ["unit"]"#,
    has_fix: false,
    run,
};

fn run(config: &Config, report: &mut Report) {
    let is_plain = |site: &&Site| {
        site.shape == Shape::EnvItem
            && !site.text().contains(['{', ',', ' ', '['])
            && ini::split_condition(site.text()).is_none()
    };
    let mut lists = BTreeMap::<_, Vec<&Site>>::new();
    for site in config.values.texts.iter().filter(is_plain) {
        let (span, name) = (&site.node.span, site.text());
        match site.key.name {
            "depends" => lists.entry(site.section).or_default().push(site),
            _ if name.contains('/') || matches!(name, "" | "." | "..") => {
                _ = report.add(
                    span,
                    "tox rejects this as the name of an environment",
                    "choose a name that can be a folder's",
                )
            }
            _ if config.layout.find(Role::Env, name).is_some() => {}
            "env_list" => listed(config, site, report),
            _ if config.names().is_deliberate(name) => {}
            _ => {
                let remedy = did_you_mean(
                    config.closest(name, config.names().all()),
                    "give whole names of environments, without wildcards",
                );
                report.add(
                    span,
                    format!("there is no environment {}, so tox makes one up for this label", code(name)),
                    remedy,
                );
            }
        }
    }
    lists.values().filter(|_| !config.names().is_open).for_each(|sites| depends(config, sites, report));
}

fn depends(config: &Config, sites: &[&Site], report: &mut Report) {
    let names = config.names();
    let is_declared = |name: &str| match name.contains(['*', '?']) {
        true => {
            !config.may_compare(names.declared.len() * (1 + name.len() / 16)) || {
                let pattern = WildMatch::new(name);
                names.all().any(|name| pattern.matches(name))
            }
        }
        false => names.declared.contains(name),
    };
    let unknown: Vec<_> = sites.iter().filter(|site| !is_declared(site.text())).collect();
    // A name that only `tox -e` can bring into a run has its use, unless the whole list is like that.
    let is_all_unknown = unknown.len() == sites.len() && !names.listed.is_empty();
    for site in unknown {
        let name = site.text();
        let may_run = names.is_deliberate(name)
            || (name.contains('*') && name.starts_with(['p', '3', '*']) && names.listed.is_empty());
        if !may_run || (is_all_unknown && !name.contains('-')) {
            let is_stem = names
                .declared
                .range::<str, _>((std::ops::Bound::Excluded(&*format!("{name}-")), std::ops::Bound::Unbounded))
                .next()
                .is_some_and(|next| next.starts_with(&format!("{name}-")));
            let guess =
                if is_stem { Some(format!("{name}-*")) } else { config.closest(name, names.all()).map(str::to_owned) };
            let message = format!("no environment of this file matches {}, so tox waits for nothing", code(name));
            report.add(
                &site.node.span,
                message,
                did_you_mean(guess.as_deref(), "name an environment of this file, or remove it"),
            );
        }
    }
}

/// A name in `env_list` that has no table.
fn listed(config: &Config, site: &Site, report: &mut Report) {
    let (layout, name) = (&config.layout, site.text());
    let is_python = |factor: &str| factor == "py" || is_interpreter(factor);
    if name.split('-').any(is_python)
        || layout.generated().is_none_or(|generated| generated.contains_key(name))
        || layout.root.get(name).is_some()
    {
        return;
    }
    let digits = |name: &str| name.chars().filter(char::is_ascii_digit).collect::<String>();
    let tables = layout.with_role(Role::Env).map(|section| section.name).take_while(|_| config.may_compare(1));
    let unlisted = tables.filter(|table| {
        !config.names().listed.contains(*table) && digits(table) == digits(name) && !table.starts_with('.')
    });
    let has_commands =
        ["commands", "commands_pre", "commands_post", "script"].iter().any(|key| layout.effective(name, key).is_some());
    let is_asked_for = || name.split('-').chain([name]).any(|part| config.names().asked_for.contains(part));
    let (outcome, remedy) = match config.closest(name, unlisted) {
        Some(guess) if !is_asked_for() => ("makes a new one from `env_run_base`", did_you_mean(Some(guess), "")),
        _ if layout.find(Role::Template, name).is_some() => (
            "does not apply the `env_base` table to it",
            "list the names that the table makes, with their factors".to_owned(),
        ),
        _ if !has_commands
            && layout.with_role(Role::Env).any(|section| section.own("commands").is_some())
            && config.strays().next().is_none()
            && !config.requires_other_plugin() =>
        {
            (
                "runs no commands for it, and passes",
                format!("add {}, or remove the name", layout.header(&["env", name])),
            )
        }
        _ => return,
    };
    report.add(&site.node.span, format!("no table describes the environment {}, so tox {outcome}", code(name)), remedy);
}
