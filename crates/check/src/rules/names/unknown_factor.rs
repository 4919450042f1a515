use toxfmt_model::{Condition, Config, did_you_mean};
use toxfmt_tox::braces::Subject;
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::platform;

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "unknown-factor",
    summary: "A condition on a factor or name that no environment has",
    explanation: "Such a condition never holds, and `tox -e` refuses a factor that the file does not declare. \
        Versions of Python, values of `sys.platform` and kinds of machine always count as factors. \
        `{factor:LABEL}` needs a group with that label.",
    mistake: r#"env_list = ["unit", "unit-cov"]

[env_run_base]
deps = [{ replace = "if", condition = "factor.coverage", then = ["pytest-cov"], extend = true }]"#,
    remedy: r#"env_list = ["unit", "unit-cov"]

[env_run_base]
deps = [{ replace = "if", condition = "factor.cov", then = ["pytest-cov"], extend = true }]"#,
    has_fix: false,
    run,
};

fn run(config: &Config, report: &mut Report) {
    for Condition { node, text, parsed } in &config.values.conditions {
        let (Ok(mentions), names) = (parsed, config.names()) else { continue };
        for span in mentions.factors.iter().filter(|_| !names.is_open) {
            let factor = &text[span.clone()];
            if !names.factors.contains(factor) && !is_always_known(factor) {
                let message = format!("no environment has the factor {}, so it is always false", code(factor));
                report.add(&config.document.span_in(node, span), message, factor_remedy(config, factor));
            }
        }
        for span in &mentions.environments {
            let name = &text[span.clone()];
            if !names.can_run(name) && !name.starts_with('.') && !name.is_empty() && !config.layout.is_packaging(name) {
                let remedy = did_you_mean(
                    config.closest(name, names.all()),
                    "give the whole name, or test a factor with `factor.NAME`",
                );
                report.add(
                    &config.document.span_in(node, span),
                    format!("there is no environment {}, so `env_name` is never that", code(name)),
                    remedy,
                );
            }
        }
    }
    for (site, group) in config.values.groups.iter().filter(|(_, group)| group.subject == Subject::Name("factor")) {
        let (Some(label), names) = (group.first_argument(), config.names()) else { continue };
        if !names.is_open
            && !names.group_labels.contains(label)
            && !label.parse().is_ok_and(|at: usize| at < names.most_groups)
        {
            let remedy = did_you_mean(
                config.closest(label, names.group_labels.iter().copied()),
                r#"label a group of `product` or `factors`, as in `{ db = ["pg", "sqlite"] }`"#,
            );
            let message = format!(
                "no group of factors has the label {}, so this always gives its default or nothing",
                code(label)
            );
            report.add(&config.document.span_in(site.node, &group.span), message, remedy);
        }
    }
}

fn is_always_known(factor: &str) -> bool {
    is_interpreter(factor)
        || platform::is_implicit(factor)
        || factor.starts_with('.')
        || matches!(factor, "py" | "alpha" | "beta" | "rc" | "dev")
}

fn factor_remedy(config: &Config, factor: &str) -> String {
    let guess = match factor {
        _ if factor.contains('-') => {
            return "a name is split at each `-`: test each factor, and join them with `and`".to_owned();
        }
        "win" | "windows" | "nt" => Some("win32"),
        "mac" | "macos" | "osx" => Some("darwin"),
        "aarch64" => Some("arm64"),
        "amd64" => Some("x86_64"),
        _ => config.closest(factor, config.names().factors.iter().map(String::as_str)),
    };
    did_you_mean(guess, "add an environment with that factor to `env_list`, or remove the condition")
}
