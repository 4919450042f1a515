use foldhash::HashSet;
use toxfmt_model::{Cause, Config, Shape};

use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "missing-else",
    summary: "An `if` that gives an empty string where none can stand",
    explanation: "Without `else`, a false condition gives `\"\"`. tox rejects that where it expects a list or a \
        boolean, and in a command it becomes an empty argument. In a list, `extend = true` drops it.",
    mistake: r#"[env_run_base]
skip_install = { replace = "if", condition = "env.QUICK", then = true }"#,
    remedy: r#"[env_run_base]
skip_install = { replace = "if", condition = "env.QUICK", then = true, else = false }"#,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    let with =
        |cause| config.values.misfits.iter().filter(move |misfit| misfit.cause() == cause).map(|misfit| &misfit.site);
    let needs_extend: HashSet<_> = with(Cause::MissingExtend).filter_map(|site| Some(site.item?.id())).collect();
    for site in with(Cause::MissingElse).filter(|site| site.item.is_none_or(|item| !needs_extend.contains(&item.id())))
    {
        let (consequence, remedy) = match site.shape {
            Shape::Word => ("the program gets an empty argument", "put `then` in brackets and add `extend = true`"),
            Shape::EnvItem | Shape::Variables => {
                ("tox rejects the empty string", "put `then` in brackets and add `extend = true`")
            }
            Shape::Bool => ("tox rejects the empty string", "add `else = false` or `else = true`"),
            Shape::Texts | Shape::Command | Shape::Commands | Shape::EnvList => {
                ("tox rejects the empty string", "add `else = []`")
            }
            _ => ("tox rejects the empty string", "add an `else`"),
        };
        report.add(&site.node.span, format!("where the condition is false, {consequence}"), remedy);
    }
}
