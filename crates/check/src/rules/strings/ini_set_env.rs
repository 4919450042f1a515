use toxfmt_model::Config;
use toxfmt_syntax::quoted;
use toxfmt_tox::requirement;

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "ini-set-env",
    summary: "A line of tox.ini's `set_env` in a table",
    explanation: "In a table, a value is taken whole. A marker after `;` stays in the variable, and `file|` is no \
        part of a file's name. TOML has `{ value = \"...\", marker = \"...\" }` and the key `file` for \
        them.",
    mistake: r#"[env_run_base]
set_env.MODE = "fast; sys_platform == 'linux'""#,
    remedy: r#"[env_run_base]
set_env.MODE = { value = "fast", marker = "sys_platform == 'linux'" }"#,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    for (_, entry) in &config.values.variables {
        let text = entry.node.as_str().unwrap_or_default();
        if let Some(path) = entry.key.strip_prefix("file|").or(text.strip_prefix("file|")) {
            let span = entry.key_span.start..entry.node.span.end;
            report.add(
                &span,
                "tox takes `file|` literally here, and does not read the file",
                format!("write {}", code(&format!("file = {}", quoted(path)))),
            );
        } else if let Some((value, marker)) = text
            .rsplit_once(';')
            .filter(|(value, marker)| requirement::is_marker(marker) && !value.contains(['=', '<', '>']))
        {
            let table = format!("{{ value = {}, marker = {} }}", quoted(value.trim()), quoted(marker.trim()));
            report.add(
                &entry.node.span,
                "the marker becomes a part of the variable, which is always set",
                format!("write {}", code(&table)),
            );
        }
    }
}
