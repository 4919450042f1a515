use toxfmt_model::{Cause, Config, Found};

use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "needless-extend",
    summary: "`extend` on a replacement that gives one item",
    explanation: "In `commands`, a list of words is one command, and in `set_env` a table is one item. With `extend \
        = true`, tox spreads the words or the keys into the outer list, and rejects them there.",
    mistake: r#"[env_run_base]
commands = [{ replace = "posargs", default = ["pytest"], extend = true }]"#,
    remedy: r#"[env_run_base]
commands = [{ replace = "posargs", default = ["pytest"] }]"#,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    for misfit in config.values.misfits.iter().filter(|misfit| misfit.cause() == Cause::NeedlessExtend) {
        let Some(item) = misfit.site.item else { continue };
        let (message, remedy) = match (misfit.found, item.get_str("replace")) {
            (Found::Table, _) => (
                "this spreads the keys of a table into the list, and tox cannot use them",
                "remove `extend`, or put the table in brackets",
            ),
            (_, Some("posargs")) => (
                "this makes a command of each argument, which tox rejects",
                "put it inside a command's brackets, or remove `extend` to make one command of the arguments",
            ),
            _ => (
                "this makes a command of each word, which tox rejects",
                "remove `extend`, or put the command in one more pair of brackets",
            ),
        };
        report.add(item.entry("extend").map_or(&item.span, |extend| &extend.key_span), message, remedy);
    }
}
