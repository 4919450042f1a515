use foldhash::HashSet;
use toxfmt_model::{Config, Setting};
use toxfmt_tox::keys::{self, Key, Scope};
use toxfmt_tox::tables;

use super::renaming::rename;
use super::tox3_key::is_of_tox_3;
use crate::finding::code;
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
    has_safe_fix: true,
    run,
    ..Rule::ANY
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
    (&["run_env_base", "env_base_run", "run_base", "env_run"], tables::RUN_BASE),
    (&["pkg_env_base", "env_base_pkg", "env_package_base", "env_pkg"], tables::PKG_BASE),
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
        let fix = slip.filter(|_| fixed.insert((section, name))).and_then(|_| rename(config, report, setting, name));
        // A plugin that toxfmt does not know may read the key as it is.
        let fix = fix.map(|fix| if config.requires_other_plugin() { fix.safe_if(false) } else { fix });
        let (message, remedy) = (format!("tox ignores {}", code(&entry.key)), format!("did you mean `{name}`?"));
        report.add(&entry.key_span, message, remedy).fixed_by(fix);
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

fn slip(config: &Config, Setting { scope, entry, .. }: &Setting) -> Option<&'static str> {
    let is_root_table = *scope == Scope::Core && entry.node.is_table();
    let table = is_root_table.then(|| config.closest(&entry.key, tables::OWN)).flatten();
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
