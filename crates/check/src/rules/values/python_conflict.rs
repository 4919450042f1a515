use toxfmt_model::{Config, Shape};
use toxfmt_syntax::Node;
use toxfmt_tox::condition;
use toxfmt_tox::names::is_interpreter;

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "python-conflict",
    summary: "An environment's name and its `base_python` disagree",
    explanation: "A factor such as `py313` chooses the Python. tox refuses an environment whose name has two of \
        those, or whose `base_python`, its own or inherited, names another version.",
    mistake: r#"env_list = ["py313"]

[env_run_base]
base_python = ["python3.12"]"#,
    remedy: r#"env_list = ["py313"]

[env_run_base]
default_base_python = ["python3.12"]"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    let layout = &config.layout;
    if layout.sections[0]
        .own("ignore_base_python_conflict")
        .is_some_and(|entry| entry.node.is_true() || entry.node.is_table())
    {
        return;
    }
    for site in config.values.texts.iter().filter(|site| site.shape == Shape::EnvItem && site.key.name == "env_list") {
        if site.text().split('-').filter(|factor| version(factor).is_some() && is_interpreter(factor)).count() > 1 {
            let message = format!("{} has two factors that name a Python, so tox refuses it", code(site.text()));
            report.add(&site.node.span, message, "put letters before the version of a library, as in `django3.2`");
        }
    }
    if !layout.settings.iter().any(|setting| setting.key.is_some_and(|key| key.name == "base_python")) {
        return;
    }
    for name in config.names().all() {
        let Some(wanted) = name.split('-').find(|factor| is_interpreter(factor)).and_then(version) else { continue };
        let Some(entry) = layout.effective(name, "base_python") else { continue };
        let differs = |node: &&Node| {
            node.as_str()
                .and_then(version)
                .is_some_and(|(major, minor)| major != wanted.0 || (wanted.1.is_some() && minor != wanted.1))
        };
        // A line such as `py311: python3.10` counts where its condition is known to hold.
        let applies = |item: &&Node| {
            let condition = item.get_str("condition").and_then(|text| condition::parse(text).ok());
            condition.is_some_and(|condition| condition.expression.decide(name) == Some(true))
        };
        let items = || entry.node.items().iter().take(16);
        let chosen = items().filter(|_| config.may_compare(4)).filter(applies).filter_map(|item| item.get("then"));
        if let Some(other) = items().chain([&entry.node]).chain(chosen.flat_map(Node::items)).find(differs) {
            let message = format!("this is not the Python that {} names, so tox refuses that environment", code(name));
            report.add(
                &other.span,
                message,
                "remove it; `default_base_python` counts only where the name has no Python",
            );
        }
    }
}

/// The major and minor version in `py312`, `python3.12` or `3.12`.
pub(in crate::rules) fn version(text: &str) -> Option<(char, Option<u32>)> {
    let digits = text.trim_start_matches(|c: char| c.is_ascii_lowercase()).trim_end_matches(['t', 'd']);
    let major = digits.chars().next().filter(|major| matches!(major, '2' | '3'))?;
    let minor = digits[1..].trim_start_matches('.').split('.').next().filter(|minor| !minor.is_empty());
    Some((major, minor.map(str::parse).transpose().ok()?))
}
