use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::HashSet;
use toxfmt_model::{Config, Role, Shape, Site, did_you_mean};
use toxfmt_tox::ini;
use toxfmt_tox::names::is_interpreter;
use wildmatch::WildMatch;

use crate::finding::code;
use crate::rule::{Report, Rule};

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
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    let is_plain = |site: &&Site| {
        site.shape == Shape::EnvItem
            && !site.text().contains(['{', ',', ' ', '['])
            && ini::split_condition(site.text()).is_none()
    };
    let mut lists = BTreeMap::<_, Vec<&Site>>::new();
    // The names that one brace group of INI makes share a place. Such a group may be wider than the file's names.
    let names = config.values.texts.iter().filter(is_plain);
    let in_groups =
        names.clone().filter(|site| site.key.name != "env_list" && config.document.source(site.node).contains('{'));
    let live_groups: HashSet<_> =
        in_groups.filter(|site| matches_any(config, site.text())).map(|site| &site.node.span).collect();
    for site in names.filter(|site| !live_groups.contains(&site.node.span)) {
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
    lists
        .values()
        .filter(|_| !config.names().is_open)
        .for_each(|sites| depends(config, sites, !live_groups.is_empty(), report));
}

fn depends(config: &Config, sites: &[&Site], has_live_group: bool, report: &mut Report) {
    let names = config.names();
    let unknown: Vec<_> = sites.iter().filter(|site| !matches_any(config, site.text())).collect();
    // A name that only `tox -e` can bring into a run has its use, unless the whole list is bare factors like that.
    let is_all_unknown = unknown.len() == sites.len() && !names.listed.is_empty() && !has_live_group;
    for site in unknown {
        let name = site.text();
        let may_match_a_python = name.contains('*') && name.starts_with(['p', '3', '*']) && names.listed.is_empty();
        if !(names.is_deliberate(name) || may_match_a_python) || (is_all_unknown && !name.contains('-')) {
            let stem = format!("{name}-");
            let is_stem =
                names.declared.range(Cow::from(stem.clone())..).next().is_some_and(|next| next.starts_with(&stem));
            let guess = if is_stem { Some(stem + "*") } else { config.closest(name, names.all()).map(str::to_owned) };
            let message = format!("no environment of this file matches {}, so tox waits for nothing", code(name));
            report.add(
                &site.node.span,
                message,
                did_you_mean(guess.as_deref(), "name an environment of this file, or remove it"),
            );
        }
    }
}

fn matches_any(config: &Config, pattern: &str) -> bool {
    let names = config.names();
    if !pattern.contains(['*', '?']) {
        return names.declared.contains(pattern);
    }
    let wildcard = WildMatch::new(pattern);
    names.all().any(|name| !config.may_compare(1 + pattern.len() / 16) || wildcard.matches(name))
}

/// A name in `env_list` that has no table.
fn listed(config: &Config, site: &Site, report: &mut Report) {
    let (layout, name, wording) = (&config.layout, site.text(), report.wording);
    // A section that was meant for it is a finding of its own.
    let sections = report.ini.iter().flat_map(|ini| &ini.sections).take_while(|_| config.may_compare(1));
    if sections.filter(|section| section.scope().is_none()).any(|section| section.name.ends_with(name)) {
        return;
    }
    let is_generated = || layout.generated().is_none_or(|generated| generated.contains_key(name));
    if name.split('-').any(|factor| factor == "py" || is_interpreter(factor))
        || is_generated()
        || layout.root.get(name).is_some()
    {
        return;
    }
    let (names, tables) = (config.names(), layout.sections.iter().take_while(|_| config.may_compare(1)));
    let tables = tables.filter(|section| section.role == Role::Env && !section.name.starts_with('.'));
    let (in_list, unlisted): (Vec<_>, Vec<_>) = tables.partition(|section| names.listed.contains(section.name));
    let digits = |name: &str| name.chars().filter(char::is_ascii_digit).collect::<String>();
    let slip =
        config.closest(name, unlisted.iter().map(|table| table.name).filter(|table| digits(table) == digits(name)));
    // `lint` beside `[env.linting]`, unless the file has a use for the two names.
    let has_own_use = |table: &str| {
        let others = config.values.texts.iter().filter(|site| site.key.name != "env_list");
        others.take_while(|_| config.may_compare(1)).any(|site| site.shape != Shape::Word && site.text() == table)
    };
    let other_form =
        unlisted.iter().map(|table| table.name).find(|table| stem(table) == stem(name) && !has_own_use(table));
    let slip = slip.or(other_form);
    let related =
        unlisted.iter().map(|table| table.name).find(|table| table.starts_with(name) || name.starts_with(table));

    let is_idle =
        ["commands", "commands_pre", "commands_post", "script"].iter().all(|key| layout.effective(name, key).is_none());
    let is_exception = in_list.iter().filter(|section| section.own("commands").is_some()).count() > 1;
    let (outcome, remedy) =
        if slip.is_some() && !name.split('-').chain([name]).any(|part| names.asked_for.contains(part)) {
            (
                wording.pick("makes a new one from `env_run_base`", "makes a new one from `[testenv]`"),
                did_you_mean(slip, ""),
            )
        } else if layout.find(Role::Template, name).is_some() {
            (
                "does not apply the `env_base` table to it",
                "list the names that the table makes, with their factors".to_owned(),
            )
        } else if is_idle
            && (related.is_some() || is_exception)
            && layout.root.get("testenv").is_none()
            && !config.requires_other_plugin()
        {
            (
                "runs no commands for it, and passes",
                did_you_mean(related, format!("add {}, or remove the name", wording.header(&["env", name]))),
            )
        } else {
            return;
        };
    report.add(
        &site.node.span,
        format!("no {} describes the environment {}, so tox {outcome}", wording.table(), code(name)),
        remedy,
    );
}

/// A word without its ending, so that `lint`, `linter` and `linting` are the same.
fn stem(name: &str) -> &str {
    let bare = ["ing", "ers", "er", "erage", "s"].iter().find_map(|ending| name.strip_suffix(ending)).unwrap_or(name);
    let bare = bare.strip_suffix('e').unwrap_or(bare);
    // The ending may double the last letter, as in `formatting`.
    match bare.as_bytes() {
        [.., one, other] if one == other && one.is_ascii_alphabetic() => &bare[..bare.len() - 1],
        _ => bare,
    }
}
