use toxfmt_model::{Config, Setting};
use toxfmt_syntax::Form;
use toxfmt_tox::keys::{self, Scope, ValueType};
use toxfmt_tox::tables;

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "wrong-table",
    summary: "A key in a table that does not read it",
    explanation: "The root table and environments each have their own keys, and tox ignores those of the other. A \
        key belongs to the last header above it, so one that is added at the end of a file often lands in \
        the wrong table.",
    mistake: r#"[env_run_base]
commands = [["pytest"]]
env_list = ["py313"]"#,
    remedy: r#"env_list = ["py313"]

[env_run_base]
commands = [["pytest"]]"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    let (layout, wording) = (&config.layout, report.wording);
    let root = if layout.prefix.is_empty() && report.ini.is_none() {
        "to the top of the file, above all headers".to_owned()
    } else {
        format!("under {}", wording.header(&[]))
    };
    for Setting { scope, entry, .. } in config.strays() {
        let (other, remedy) = match scope {
            Scope::Core => (
                Scope::Env,
                format!(
                    "it is a key of an environment: move it to {} or to one environment",
                    wording.header(&[tables::RUN_BASE])
                ),
            ),
            Scope::Env if entry.key == "requires" => {
                (Scope::Core, format!("to install into this environment write `deps`; for plugins, move it {root}"))
            }
            Scope::Env => (
                Scope::Core,
                format!("it is a key of {}: move it {root}", wording.pick("the root table", "tox itself")),
            ),
        };
        // A table at the root that shares a name with a key is a plugin's or a helper, unless that key is a table.
        let is_plausible = |value_type| !entry.node.is_table() || value_type == ValueType::SetEnv;
        if keys::find(other, &entry.key).is_some_and(|key| is_plausible(key.value_type)) {
            report.add(
                &entry.key_span,
                format!("tox ignores {} in this {}", code(&entry.key), wording.table()),
                remedy,
            );
        }
    }
    for (table, entry) in &config.values.variables {
        let is_key = || keys::find(Scope::Env, &entry.key).is_some_and(|key| key.plugin.is_none());
        if table.node.form() == Some(Form::Header) && table.via.is_none() && entry.node.as_str().is_some() && is_key() {
            let message = format!(
                "tox sets a variable named {}, since this stands under a header for `set_env`",
                code(&entry.key)
            );
            report.add(&entry.key_span, message, "move it above that header");
        }
    }
    for entry in ["env_list", "requires"].iter().filter_map(|name| layout.root.get("labels")?.entry(name)) {
        report.add(
            &entry.key_span,
            format!("tox takes {} for a label here", code(&entry.key)),
            format!("move it {root}"),
        );
    }
}
