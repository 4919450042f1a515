use toxfmt_model::{Config, Role, Site};
use toxfmt_syntax::Value;
use toxfmt_tox::keys::{Runner, ValueType};
use toxfmt_tox::plugins::UV;
use toxfmt_tox::requirement::Requirement;

use crate::finding::code;
use crate::rule::{Report, Rule};
use crate::rules::commands::command::words_of;

pub(super) static RULE: Rule = Rule {
    name: "missing-pip",
    summary: "`python -m pip` in an environment of uv",
    explanation: "tox-uv makes environments without pip. The rule is silent where `deps`, a requirements file or \
        pyproject.toml may bring pip in.",
    mistake: r#"[env_run_base]
runner = "uv-venv-runner"
commands = [["python", "-m", "pip", "check"]]"#,
    remedy: r#"[env_run_base]
runner = "uv-venv-runner"
commands = [["uv", "pip", "check"]]"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    if !config.document.text.contains("uv") || config.document.text.contains(UV.variable) {
        return;
    }
    let installs_pip = words_of(config).any(|word| {
        let is_given_to_uv =
            word.command.is_some_and(|it| it.program() == "uv") && word.previous.is_some_and(|it| it != "uv");
        word.site.text() == "ensurepip" || (is_given_to_uv && may_be_pip(word.site.text()))
    });
    if installs_pip || report.project.may_require("pip") {
        return;
    }
    for word in words_of(config).filter(|word| word.is_program() && !word.site.is_conditional) {
        let runs_pip = word.command.is_some_and(|command| command.runs_module() && command.tool() == "pip");
        if !runs_pip || word.site.key.value_type != ValueType::Commands {
            continue;
        }
        let names = config.names();
        let mut readers =
            names.all().chain(names.listed.is_empty().then_some("py")).take_while(|_| config.may_compare(8));
        if let Some(name) = readers.find(|name| runs(config, name, word.site) && lacks_pip(config, name)) {
            let message = format!("uv makes the environment {} without pip, so this fails", code(name));
            report.add(&word.site.node.span, message, format!("run `uv pip` in its place, or set `{} = true`", UV.key));
        }
    }
}

fn runs(config: &Config, environment: &str, site: &Site) -> bool {
    let own = config.layout.sections[site.section].own(site.key.name);
    own.zip(config.layout.effective(environment, site.key.name)).is_some_and(|(own, taken)| std::ptr::eq(own, taken))
}

fn lacks_pip(config: &Config, environment: &str) -> bool {
    let layout = &config.layout;
    let texts =
        |key| config.values.texts.iter().take_while(|_| config.may_compare(1)).filter(move |site| site.key.name == key);
    let is_plugin =
        |site: &Site| Requirement::split(site.text()).is_ok_and(|it| UV.plugins.iter().any(|name| it.is_for(name)));
    let runner = layout.effective(environment, "runner").map(|entry| entry.node.as_str().unwrap_or_default());
    let is_of_uv = runner.map_or_else(|| texts("requires").any(is_plugin), |runner| runner.starts_with(UV.runners));
    let may_be_on =
        |key| layout.effective(environment, key).is_some_and(|entry| !matches!(entry.node.value, Value::Bool(false)));
    let takes_from_elsewhere =
        layout.find(Role::Env, environment).is_some_and(|at| layout.sections[at].runners.is_none());
    let may_bring_pip = |site: &Site| {
        runs(config, environment, site)
            && (may_be_pip(site.text()) || site.text().contains(['{', '/']) || site.text().starts_with('-'))
    };
    is_of_uv
        && runner.and_then(Runner::named) != Some(Runner::Script)
        && ![UV.key, "system_site_packages", "pylock"].into_iter().any(may_be_on)
        && !takes_from_elsewhere
        && !config.values.replacements.iter().any(|site| site.key.name == "deps" && site.node.get("env").is_some())
        && !texts("deps").any(may_bring_pip)
        && config.may_compare(1)
}

/// pip itself, or a tool such as pip-audit that depends on it.
fn may_be_pip(requirement: &str) -> bool {
    requirement.lines().any(|line| line.trim_start().starts_with("pip"))
}
