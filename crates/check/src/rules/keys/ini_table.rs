use toxfmt_model::{Config, Setting};
use toxfmt_tox::keys::Scope;
use toxfmt_tox::tables;

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "ini-table",
    summary: "A table with the name of a section of tox.ini",
    explanation: "In TOML, `[testenv]` is `[env_run_base]`, `[testenv:NAME]` is `[env.NAME]`, `[pkgenv]` is \
        `[env_pkg_base]`, and the keys of `[tox]` stand in the root table. tox ignores tables with the old \
        names.",
    mistake: r#"[testenv]
commands = [["pytest"]]"#,
    remedy: r#"[env_run_base]
commands = [["pytest"]]"#,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    let header = |keys: &[&str]| config.layout.header(keys);
    for Setting { entry, .. } in
        config.strays().filter(|setting| setting.scope == Scope::Core && setting.entry.node.is_table())
    {
        let remedy = match (&*entry.key, entry.key.strip_prefix("testenv:")) {
            ("tox", _) if config.layout.prefix.is_empty() => {
                "its keys belong at the top of the file, under no header".to_owned()
            }
            ("tox", _) => format!("its keys belong under {}", header(&[])),
            ("testenv", _) => format!(
                "write {} for it, and {} for one environment",
                header(&[tables::RUN_BASE]),
                header(&["env", "NAME"])
            ),
            ("pkgenv", _) => format!("write {}", header(&[tables::PKG_BASE])),
            (_, Some(name)) => format!("write {}", header(&["env", name])),
            _ => continue,
        };
        report.add(&entry.key_span, format!("tox ignores {}, a section of tox.ini", code(&entry.key)), remedy);
    }
}
