use toxfmt_model::{Cause, Config};
use toxfmt_syntax::{Form, Node};

use crate::finding::Fix;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "missing-extend",
    summary: "A replacement gives a list inside a list",
    explanation: "The result of a replacement is one item of the list around it. If it is a list itself, `extend = \
        true` puts its items there instead. Without that tox rejects the nested list, for an `if` only \
        once the condition holds.",
    mistake: r#"[env_run_base]
commands = [["pytest", { replace = "posargs", default = ["tests"] }]]"#,
    remedy: r#"[env_run_base]
commands = [["pytest", { replace = "posargs", default = ["tests"], extend = true }]]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    for misfit in config.values.misfits.iter().filter(|misfit| misfit.cause() == Cause::MissingExtend) {
        let Some(item) = misfit.site.item else { continue };
        // A misspelt `extend` is a finding of its own.
        if item.entries().iter().take(8).any(|entry| config.closest(&entry.key, ["extend"]).is_some()) {
            continue;
        }
        let message = format!("this puts a list inside the list of `{}`, which tox rejects", misfit.site.key.name);
        report.add(&item.span, message, "add `extend = true`").fixed_by(fix(item));
    }
}

fn fix(item: &Node) -> Option<Fix> {
    let title = "Add `extend = true`";
    if let Some(extend) = item.get("extend") {
        return (!extend.is_table() && !extend.is_array()).then(|| Fix::new(title, extend.span.clone(), "true").safe());
    }
    let last = &item.entries().last()?.node;
    let is_whole = item.form() == Some(Form::Inline) && last.form() != Some(Form::Dotted);
    is_whole.then(|| Fix::new(title, last.span.end..last.span.end, ", extend = true").safe())
}
