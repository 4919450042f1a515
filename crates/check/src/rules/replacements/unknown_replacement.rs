use toxfmt_model::{Config, Shape, did_you_mean};
use toxfmt_syntax::quoted;
use toxfmt_tox::replacement::{self, KINDS};

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "unknown-replacement",
    summary: "A `replace` that names no kind",
    explanation: "The kinds are `posargs`, `ref`, `if`, `env` and `glob`. tox leaves a table with any other as it \
        is, and then rejects it; with `extend = true` it passes the table's keys as words.",
    mistake: r#"[env_run_base]
commands = [["pytest", { replace = "posarg", extend = true }]]"#,
    remedy: r#"[env_run_base]
commands = [["pytest", { replace = "posargs", extend = true }]]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    let kinds = || KINDS.iter().map(|kind| kind.name);
    for site in &config.values.replacements {
        let Some(kind) = site.node.get("replace").filter(|kind| kind.as_str().and_then(replacement::find).is_none())
        else {
            continue;
        };
        let guess = kind.as_str().and_then(|name| config.closest(name, kinds()));
        // A variable, a label or a setting of the backend may be called `replace`.
        let may_be_data = !site.is_spread
            && matches!(site.shape, Shape::SetEnv | Shape::Variables | Shape::Labels | Shape::TextMap | Shape::Any);
        if guess.is_none() && may_be_data {
            continue;
        }
        let consequence = if site.is_spread { "puts the table's keys into the list" } else { "rejects the table" };
        let name = kind.as_str().unwrap_or(config.document.source(kind));
        let remedy = did_you_mean(guess, format!("write one of `{}`", kinds().collect::<Vec<_>>().join("`, `")));
        let finding =
            report.add(&kind.span, format!("{} is no kind of replacement, so tox {consequence}", code(name)), remedy);
        finding.fixed_by(guess.map(|guess| {
            Fix::replace(kind.span.clone(), quoted(guess)).safe_if(!may_be_data || site.node.get("of").is_some())
        }));
    }
}
