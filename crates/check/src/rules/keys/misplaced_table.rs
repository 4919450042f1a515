use toxfmt_model::{Config, Role, Setting};
use toxfmt_syntax::Node;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::tables;

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "misplaced-table",
    summary: "A table whose header has a part too many or too few",
    explanation: "An environment is `[env.NAME]` in tox.toml, and `[tool.tox.env.NAME]` in pyproject.toml. tox \
        ignores it under any other header, and takes `[env.env_run_base]` for an environment of that name.",
    mistake: r#"env_list = ["lint"]

[lint]
commands = [["ruff", "check"]]"#,
    remedy: r#"env_list = ["lint"]

[env.lint]
commands = [["ruff", "check"]]"#,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    let layout = &config.layout;
    for Setting { scope, entry, section, .. } in config.strays().filter(|setting| setting.entry.node.is_table()) {
        let (name, owner) = (&*entry.key, &layout.sections[*section]);
        let is_environment = || {
            holds_settings(&entry.node)
                && (entry.node.get("commands").is_some() || config.names().listed.contains(name))
        };
        let is_near = |table: &str| config.closest(name, [table]).is_some();
        let remedy = match scope {
            Scope::Core if name == "tool" && layout.prefix.is_empty() && entry.node.get("tox").is_some() => {
                "only pyproject.toml has `tool.tox`: drop it from the headers".to_owned()
            }
            Scope::Core if name.starts_with("testenv") || name == "pkgenv" || tables::OWN.into_iter().any(is_near) => {
                continue;
            }
            Scope::Core if is_environment() => format!("write {}", layout.header(&["env", name])),
            Scope::Env if owner.role == Role::Shared && holds_settings(&entry.node) => {
                format!("write {}", layout.header(&["env", name]))
            }
            _ => continue,
        };
        report.add(&entry.key_span, format!("tox ignores the table {}", code(name)), remedy);
    }
    for section in
        layout.with_role(Role::Env).filter(|section| matches!(section.name, tables::RUN_BASE | tables::PKG_BASE))
    {
        let message =
            format!("tox takes this for an environment named `{}`, from which nothing inherits", section.name);
        report.add(&section.name_span, message, format!("write {}", layout.header(&[section.name])));
    }
    let outside = layout.file.entries().iter().filter(|entry| {
        !layout.prefix.is_empty() && (tables::OWN.contains(&&*entry.key) || matches!(&*entry.key, "tox" | "testenv"))
    });
    for entry in outside
        .filter(|entry| entry.key == "tox" || holds_settings(&entry.node) || entry.node.children().any(holds_settings))
    {
        let message = format!("tox ignores {} outside `tool.tox`", code(&entry.key));
        report.add(&entry.key_span, message, "start the header with `tool.tox.`");
    }
}

fn holds_settings(table: &Node) -> bool {
    table.entries().iter().any(|entry| keys::find(Scope::Env, &entry.key).is_some())
}
