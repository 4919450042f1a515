use std::collections::BTreeSet;

use toxfmt_model::Config;
use toxfmt_tox::plugins::MAPPINGS;

use super::listed::python_of;
use crate::rule::{Report, Rule};
use crate::rules::plugins::mapping::values;

pub(super) static RULE: Rule = Rule {
    name: "unmapped-python",
    summary: "A Python of `env_list` that the mapping of tox-gh or tox-gh-actions lacks",
    explanation: "A job on that Python runs all of `env_list` with tox-gh, and a bare `py` with tox-gh-actions.",
    mistake: r#"env_list = ["py314", "py313"]

[gh.python]
"3.13" = ["py313"]"#,
    remedy: r#"env_list = ["py314", "py313"]

[gh.python]
"3.14" = ["py314"]
"3.13" = ["py313"]"#,
    run,
    ..Rule::ADVICE
};

fn run(config: &Config, report: &mut Report) {
    for mapping in MAPPINGS {
        let all = values(config, report.ini, mapping);
        let Some(value) = all.iter().find(|value| !value.is_of_variable && !value.rows.is_empty()) else { continue };
        let keys: BTreeSet<_> = value.rows.iter().map(|row| row.key.trim_end_matches('t')).collect();
        let lacking = |(factor, (major, minor)): (&str, (u16, u16))| {
            let prefix = if factor.starts_with("pypy") { "pypy-" } else { "" };
            let key = format!("{prefix}{major}.{minor}");
            (!keys.contains(key.as_str()) && !keys.contains(format!("{prefix}{major}").as_str()))
                .then_some(((major, minor), key))
        };
        let missing: BTreeSet<_> = config.names().listed.iter().filter_map(|name| lacking(python_of(name)?)).collect();
        if !missing.is_empty() {
            let missing = missing.into_iter().map(|(_, key)| key).collect::<Vec<_>>().join("`, `");
            let message = format!("`env_list` has a Python that the mapping of {} lacks: `{missing}`", mapping.plugin);
            report.add(&value.key_span, message, "add it, with its environments");
        }
    }
}
