use toxfmt_model::Config;
use toxfmt_syntax::Node;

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
    run,
    ..Rule::ANY
};

/// A value as it is written. In INI, the place of a list starts at its key.
fn value<'a>(config: &Config<'a>, node: &Node) -> &'a str {
    let source = config.document.source(node);
    let is_from_key = !node.items().is_empty() && !source.starts_with('[');
    source.split_once('=').filter(|_| is_from_key).map_or(source, |(_, value)| value.trim())
}

fn run(config: &Config, report: &mut Report) {
    for setting in &config.layout.settings {
        let Some(key) = setting.key.filter(|key| key.name != setting.entry.key) else { continue };
        let differs = |winner| value(config, winner) != value(config, &setting.entry.node);
        if config.layout.sections[setting.section].node.get(key.name).is_some_and(differs)
            && !config.is_used(&setting.entry.node)
        {
            let table = report.wording.table();
            let message = format!("tox ignores `{}`, because the {table} also has `{}`", setting.entry.key, key.name);
            report.add(&setting.entry.key_span, message, format!("merge the two into `{}`", key.name));
        }
    }
}
