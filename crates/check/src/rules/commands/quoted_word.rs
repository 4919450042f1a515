use toxfmt_model::Config;
use toxfmt_syntax::quoted;

use super::command::words_of;
use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "quoted-word",
    summary: "A word with a shell's quotes inside the string",
    explanation: "A string is already one word, so tox removes no quotes from it. The program gets them as a part of \
        the argument: `python -c` evaluates a string and does nothing, and `pytest -m` fails.",
    mistake: r#"[env_run_base]
commands = [["python", "-c", "'print(6 * 7)'"]]"#,
    remedy: r#"[env_run_base]
commands = [["python", "-c", "print(6 * 7)"]]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    for word in words_of(config) {
        let text = word.site.text();
        let (option, value) = text.split_at(text.find('=').filter(|_| text.starts_with("--")).map_or(0, |at| at + 1));
        let Some(inner) = ['\'', '"']
            .iter()
            .find_map(|&quote| value.strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote)))
        else {
            continue;
        };
        let program = word.command.map_or("", |command| command.program());
        // These read quotes themselves, or are asked for text that has them.
        let wants_quotes = matches!(
            program,
            "echo" | "printf" | "grep" | "sed" | "awk" | "jq" | "cmd" | "pwsh" | "powershell" | "ssh"
        );
        let is_shell_line = matches!(program, "bash" | "sh") && !inner.contains(' ');
        if !wants_quotes && !is_shell_line && !inner.is_empty() {
            let bare = quoted(&format!("{option}{inner}"));
            let finding = report.add(
                &word.site.node.span,
                "the program gets the inner quotes as a part of the argument",
                format!("write {}", code(&bare)),
            );
            // Other programs may want the quotes.
            let is_likely = matches!(word.previous, Some("-c" | "-k" | "-m"));
            let is_safe = word.command.is_some_and(|command| {
                let is_code = command.is_python() || matches!(program, "bash" | "sh");
                command.has_word("pytest") || (is_code && command.word(2) == Some(text))
            });
            finding.fixed_by(is_likely.then(|| Fix::replace(word.site.node.span.clone(), bare).safe_if(is_safe)));
        }
    }
}
