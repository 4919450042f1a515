use toxfmt_model::Config;
use toxfmt_syntax::quoted_items;
use toxfmt_tox::braces::{self, Subject};

use super::command::{Word, is_known_tool, is_several, takes_one_value, words_of};
use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};
use crate::words;

pub(super) static RULE: Rule = Rule {
    name: "posargs-as-word",
    summary: "`{posargs}` as a word of a command",
    explanation: "Inside a string, `{posargs}` always gives exactly one word. With no arguments the program gets an \
        empty one, and with several it gets them all joined. The replacement table gives each argument as \
        a word.",
    mistake: r#"[env_run_base]
commands = [["pytest", "{posargs}"]]"#,
    remedy: r#"[env_run_base]
commands = [["pytest", { replace = "posargs", extend = true }]]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    for word in words_of(config) {
        let text = word.site.text();
        let default = match braces::whole(text) {
            Some(group) if group.subject == Subject::Name("posargs") => group.arguments.unwrap_or_default(),
            _ if text == "[]" => "",
            _ => continue,
        };
        if word.previous.is_some_and(takes_one_value) {
            continue;
        }
        let table = words::split(default).map(|words| match quoted_items(words) {
            items if items.is_empty() => r#"{ replace = "posargs", extend = true }"#.to_owned(),
            items => format!(r#"{{ replace = "posargs", default = [{items}], extend = true }}"#),
        });
        let message = match default {
            "" => "the program gets an empty word if there are no arguments, and one joined word if there are several",
            _ if words::split_first(default).is_some() => {
                "the program gets all of the default, or all arguments, as one word"
            }
            _ => "the program gets several arguments as one joined word",
        };
        let remedy = format!(
            "write {}",
            code(table.as_deref().unwrap_or(r#"{ replace = "posargs", default = [...], extend = true }"#))
        );
        let fix = table
            .filter(|_| word.site.is_item())
            .map(|table| Fix::new("Use the `posargs` table", word.site.node.span.clone(), table))
            .map(|fix| fix.safe_if(is_safe(&word, default)));
        report.add(&word.site.node.span, message, remedy).fixed_by(fix);
    }
}

/// Whether a plain call still gets the arguments that it needs.
fn is_safe(word: &Word, default: &str) -> bool {
    if !default.is_empty() {
        return is_several(default);
    }
    // Without arguments the empty word goes away. It may be the value of an option, or one that a script counts on.
    let is_option = |previous: &str| previous.starts_with('-') && !previous.contains('=');
    match word.command {
        Some(command) if command.runs_script() && !command.has_word("pytest") => false,
        Some(command) if is_known_tool(command.tool()) || command.has_word("pytest") => true,
        _ => !word.previous.is_some_and(is_option),
    }
}
