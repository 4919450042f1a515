use toxfmt_model::Config;

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "hidden-file",
    summary: "Another file in the folder is read instead",
    explanation: "tox reads the first of tox.ini, a setup.cfg with `[tox:tox]`, a pyproject.toml with `[tool.tox]`, \
        and tox.toml, and says nothing of the others. Even an empty tox.ini wins. In a pyproject.toml, any \
        other key of `[tool.tox]` hides `legacy_tox_ini`.",
    mistake: r#"# beside a tox.ini that only holds [flake8]
env_list = ["lint"]"#,
    remedy: r#"# with [flake8] moved to .flake8, and tox.ini removed
env_list = ["lint"]"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    if let Some(ini) = report.ini {
        let first = ini.sections.iter().find(|section| section.scope().is_some());
        if let Some((first, other)) = first.zip(report.options.hidden_by.as_ref()) {
            report.add(
                &first.header,
                format!("tox reads {other} instead, and ignores all of this"),
                "keep one of the two",
            );
        }
        return;
    }
    let entries = config.layout.root.entries();
    let Some(first) = entries.iter().find(|entry| entry.key != "legacy_tox_ini") else { return };
    if let Some(other) = &report.options.hidden_by {
        let remedy = match other.as_str() {
            "tox.ini" => "remove tox.ini, after moving any sections of other tools; `toxfmt migrate` does both",
            _ => "keep tox's settings in one of the two files",
        };
        report.add(&first.key_span, format!("tox reads {other} instead, and ignores all of this"), remedy);
    } else if let Some(legacy) = config.layout.root.entry("legacy_tox_ini") {
        let message = format!("tox ignores `legacy_tox_ini`, because {} stands beside it", code(&first.key));
        report.add(&legacy.key_span, message, "keep one of the two forms; `toxfmt migrate` turns the INI into TOML");
    }
}
