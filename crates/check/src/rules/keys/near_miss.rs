use foldhash::HashSet;
use toxfmt_model::{Config, Layout, Setting};
use toxfmt_syntax::Entry;
use toxfmt_tox::keys::{self, Key, Scope};

use super::tox3_key::is_of_tox_3;
use crate::finding::{Edit, Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "near-miss",
    summary: "A key that is nearly one of tox's",
    explanation: "tox passes over a key or table that it does not know. One that is far from all of tox's names may \
        be a plugin's, and gets no finding; nor does one that a reference uses.",
    mistake: r#"[env_run_base]
comands = [["pytest"]]"#,
    remedy: r#"[env_run_base]
commands = [["pytest"]]"#,
    has_fix: true,
    run,
};

/// What other tools call tox's keys.
const SYNONYMS: [(&[&str], &str); 9] = [
    (&["dependencies", "requirements", "dep"], "deps"),
    (&["python", "python_version"], "base_python"),
    (&["env", "environment", "env_vars"], "set_env"),
    (&["cwd", "chdir", "working_dir", "working_directory"], "change_dir"),
    (&["extends", "inherit", "inherits"], "base"),
    (&["depends_on", "needs"], "depends"),
    (&["pre_commands", "commands_before"], "commands_pre"),
    (&["post_commands", "commands_after"], "commands_post"),
    (&["allowlist", "allow_externals", "allowed_externals", "externals"], "allowlist_externals"),
];
const TABLE_SYNONYMS: [(&[&str], &str); 3] = [
    (&["envs", "environments", "testenvs"], "env"),
    (&["run_env_base", "env_base_run", "run_base", "env_run"], "env_run_base"),
    (&["pkg_env_base", "env_base_pkg", "env_package_base", "env_pkg"], "env_pkg_base"),
];

fn run(config: &Config, report: &mut Report) {
    let mut fixed = HashSet::default();
    for setting @ Setting { entry, section, .. } in config.strays() {
        let is_tox_s = [Scope::Core, Scope::Env].iter().any(|&scope| keys::find(scope, &entry.key).is_some());
        if is_tox_s || is_of_tox_3(&entry.key) {
            continue;
        }
        let slip = slip(config, setting);
        let Some(name) = slip.or_else(|| synonym(setting)) else { continue };
        let table = &config.layout.sections[*section];
        let is_free = table.own(name).is_none() && table.node.entry(name).is_none() && fixed.insert((section, name));
        let finding =
            report.add(&entry.key_span, format!("tox ignores {}", code(&entry.key)), format!("did you mean `{name}`?"));
        finding.fixed_by((slip.is_some() && is_free).then(|| rename(entry, name)));
    }
    for (_, variable) in config.values.variables.iter().filter(|(_, variable)| variable.node.get("value").is_some()) {
        for entry in variable.node.entries().iter().filter(|entry| !matches!(&*entry.key, "value" | "marker")) {
            report.add(
                &entry.key_span,
                format!("tox ignores {}", code(&entry.key)),
                "a variable's table has only `value` and `marker`",
            );
        }
    }
}

fn rename(entry: &Entry, name: &str) -> Fix {
    let edits = entry.key_spans().map(|span| Edit::new(span.clone(), name)).collect();
    Fix { title: format!("Change to `{name}`"), edits }
}

fn slip(config: &Config, Setting { scope, entry, .. }: &Setting) -> Option<&'static str> {
    let is_root_table = *scope == Scope::Core && entry.node.is_table();
    let table = is_root_table.then(|| config.closest(&entry.key, Layout::OWN_TABLES)).flatten();
    // The keys of other plugins are too plain a word to guess at.
    let is_likely =
        |key: &&Key| key.plugin.is_none_or(|plugin| plugin == "tox-uv") && (!is_root_table || key.name == "labels");
    table.or_else(|| config.closest_key(*scope, &entry.key).filter(is_likely).map(|key| key.name))
}

fn synonym(Setting { scope, entry, .. }: &Setting) -> Option<&'static str> {
    let find = |rows: &[(&[&str], &'static str)]| rows.iter().find(|row| row.0.contains(&&*entry.key)).map(|row| row.1);
    match scope {
        Scope::Env => find(&SYNONYMS),
        Scope::Core if entry.node.is_table() => find(&TABLE_SYNONYMS),
        Scope::Core => find(&TABLE_SYNONYMS[..1]).map(|_| "env_list"),
    }
}
