use toxfmt_model::{Config, Shape};
use toxfmt_tox::braces;

use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "empty-brackets",
    summary: "`[]` inside a string",
    explanation: "`[]` is an old spelling of `{posargs}`, and tox replaces it in every string: with the arguments, \
        or with nothing. That breaks an empty list in Python code or JSON, and a filter of `jq`.",
    mistake: r#"[env_run_base]
commands = [["python", "-c", "print(len([]))"]]"#,
    remedy: r#"[env_run_base]
commands = [["python", "-c", 'print(len(\[\]))']]"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    for site in config.values.texts.iter().filter(|site| site.text().contains("[]")) {
        let text = site.text();
        let found = braces::unescaped(text).find(|&(at, c)| c == '[' && text[at..].starts_with("[]"));
        let Some((at, _)) = found else { continue };
        // At the end of a line for a shell, it may well stand for the arguments; alone, it has its own rule.
        // In INI a whole line of it is the arguments too, which tox splits as it does any line.
        let is_last_word = (site.shape == Shape::Word || (report.ini.is_some() && at == 0))
            && at + 2 == text.len()
            && (at == 0 || (text[..at].ends_with(' ') && !text[..at].ends_with("= ")));
        if !is_last_word {
            let escaped = report.wording.pick(r"`\[\]` in a string with single quotes", r"`\[\]`");
            let remedy = format!("write {escaped}; for the arguments, write `{{posargs}}`");
            report.add(
                &config.document.span_in(site.node, &(at..at + 2)),
                "tox replaces `[]` with the arguments after `--`, or with nothing",
                remedy,
            );
        }
    }
}
