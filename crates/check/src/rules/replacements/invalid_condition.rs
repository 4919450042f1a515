use toxfmt_model::{Condition, Config};
use toxfmt_syntax::quoted;
use toxfmt_tox::condition::{self, Fault};

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "invalid-condition",
    summary: "A condition that tox cannot evaluate",
    explanation: "A condition is a small part of Python: `factor.NAME`, `env.NAME`, `env_name` and quoted text, with \
        `==`, `!=`, `and`, `or`, `not` and parentheses. A name with a dot is written `factor['3.13']`. \
        Substitutions are not replaced in it.",
    mistake: r#"[env_run_base]
deps = [{ replace = "if", condition = "env.CI && env.COV", then = ["coverage"], extend = true }]"#,
    remedy: r#"[env_run_base]
deps = [{ replace = "if", condition = "env.CI and env.COV", then = ["coverage"], extend = true }]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    for Condition { node, text, parsed } in &config.values.conditions {
        match parsed {
            Ok(mentions) => {
                for span in &mentions.futile {
                    let remedy = "test a factor by itself, and write `env.NAME` or `env_name` without quotes";
                    report.add(
                        &config.document.span_in(node, span),
                        "this comparison always has the same result",
                        remedy,
                    );
                }
            }
            Err(Fault { span, remedy }) => {
                let message = match text[span.clone()].trim() {
                    "" => "tox cannot evaluate this condition".to_owned(),
                    culprit => format!("tox cannot evaluate {} in a condition", code(culprit)),
                };
                let fix = mended(text).map(|text| Fix::replace(node.span.clone(), quoted(&text)).safe());
                report.add(&config.document.span_in(node, span), message, remedy).fixed_by(fix);
            }
        }
    }
}

/// The condition with Python's operators for those of C, and brackets for a name that needs them.
fn mended(text: &str) -> Option<String> {
    const MOST_FAULTS: usize = 16;
    let mut text = text.trim().to_owned();
    for _ in 0..MOST_FAULTS {
        let Err(Fault { span, .. }) = condition::parse(&text) else { return Some(text) };
        let (before, culprit, after) =
            (text[..span.start].trim_end(), &text[span.clone()], text[span.end..].trim_start());
        text = match (culprit, before.strip_suffix('.')) {
            ("&&", _) => format!("{before} and {after}"),
            ("||", _) => format!("{before} or {after}"),
            ("=", _) => format!("{before} == {after}"),
            ("!", _) => format!("{}not {after}", &text[..span.start]),
            (name, Some(before)) if !name.is_empty() && !name.contains('-') => {
                format!("{before}['{name}']{}", &text[span.end..])
            }
            _ => return None,
        };
    }
    None
}
