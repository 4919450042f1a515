use toxfmt_model::Config;

use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "duplicate-key",
    summary: "A key under both its names",
    explanation: "Many keys have an older spelling, such as `setenv` for `set_env`. If a table has both, tox reads \
        the new one and ignores the other.",
    mistake: r#"[env_run_base]
pass_env = ["CI"]
passenv = ["TOKEN"]"#,
    remedy: r#"[env_run_base]
pass_env = ["CI", "TOKEN"]"#,
    has_fix: false,
    run,
};

fn run(config: &Config, report: &mut Report) {
    for setting in &config.layout.settings {
        let Some(key) = setting.key.filter(|key| key.name != setting.entry.key) else { continue };
        let differs = |winner| config.document.source(winner) != config.document.source(&setting.entry.node);
        if config.layout.sections[setting.section].node.get(key.name).is_some_and(differs)
            && !config.is_used(&setting.entry.node)
        {
            let message = format!("tox ignores `{}`, because the table also has `{}`", setting.entry.key, key.name);
            report.add(&setting.entry.key_span, message, format!("merge the two into `{}`", key.name));
        }
    }
}
