use toxfmt_model::Config;
use toxfmt_tox::ini::SectionKind;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::plugins::MAPPINGS;
use toxfmt_tox::tables;

use crate::finding::{Fix, code};
use crate::ini::{IniFile, IniSection};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "unknown-section",
    summary: "A section that is nearly one of tox's",
    explanation: "tox reads `[tox]`, `[testenv]`, `[testenv:NAME]` and `[pkgenv]`, and passes over any other section \
        unless a reference or a `base` names it. In setup.cfg the first is `[tox:tox]`.",
    mistake: "[testenv.lint]\ncommands = ruff check",
    remedy: "[testenv:lint]\ncommands = ruff check",
    has_fix: true,
    run,
    ..Rule::INI
};

fn run(config: &Config, report: &mut Report) {
    let Some(ini) = report.ini else { return };
    let mut taken = foldhash::HashSet::default();
    for section in ini.sections.iter().filter(|section| section.kind == SectionKind::Foreign) {
        let Some(meant) = meant(config, ini, section) else { continue };
        let header = format!("[{meant}]");
        let is_free = ini.section(&meant).is_none() && taken.insert(meant);
        let remedy = if is_free {
            format!("did you mean {}?", code(&header))
        } else {
            format!("move its keys to {}", code(&header))
        };
        let message = format!("tox ignores the section {}", code(&ini.text[section.header.clone()]));
        report
            .add(&section.header, message, remedy)
            .fixed_by(is_free.then(|| Fix::replace(section.header.clone(), header)));
    }
}

/// The name that would make tox read the section, if its own name and its keys both point to that.
fn meant(config: &Config, ini: &IniFile, section: &IniSection) -> Option<String> {
    let holds = |scope| {
        section.entries.iter().any(|entry| keys::find(scope, entry.name).is_some_and(|key| key.plugin.is_none()))
    };
    let is_near = |name: &str, own: &str| name == own || config.closest(name, [own]).is_some();
    let lower = section.name.trim().to_lowercase();
    let name = ["tool:", "tool."].iter().find_map(|prefix| lower.strip_prefix(prefix)).unwrap_or(&lower);
    if matches!(name, "tox" | "tox:tox" | "tox.ini" | "txo") && holds(Scope::Core) {
        return Some(ini.dialect.core_section().to_owned());
    }
    for mapping in MAPPINGS {
        if section.entry(mapping.key).is_some() && (is_near(name, mapping.table) || name == mapping.plugin) {
            return Some(mapping.table.to_owned());
        }
        if let Some(variables) =
            mapping.variables.filter(|variables| is_near(&name.replace(':', "."), &variables.replace(':', ".")))
        {
            return Some(variables.to_owned());
        }
    }
    let name = name.strip_prefix("tox:").or(name.strip_prefix("tox.")).unwrap_or(name);
    let has_commands = section.entry("commands").is_some();
    // The environment's name keeps its case, so it is taken from the end of the header as written.
    let environment = |rest: &str| section.name.trim().get(section.name.trim().len().checked_sub(rest.len())?..);
    match name.split_once(':').or_else(|| name.split_once(['.', '-', '_', ' ', '/', ';'])) {
        _ if !holds(Scope::Env) => None,
        _ if (is_near(name, "testenv") && !name.contains(':')) || name == tables::RUN_BASE => {
            Some("testenv".to_owned())
        }
        _ if is_near(name, "pkgenv") || name == tables::PKG_BASE => Some("pkgenv".to_owned()),
        Some((first, rest))
            if is_near(first, "testenv") || matches!(first, "env" | "test" | "toxenv") && has_commands =>
        {
            Some(format!("testenv:{}", environment(rest.trim_start_matches([':', ' ']))?))
        }
        _ => {
            let is_listed =
                config.names().listed.contains(section.name) && !ini.environments.contains_key(section.name);
            (has_commands && is_listed).then(|| format!("testenv:{}", section.name))
        }
    }
}
