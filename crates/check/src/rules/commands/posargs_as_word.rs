use super::command::words_of;
use crate::finding::{Fix, code};
use crate::model::Config;
use crate::rule::{Report, Rule};
use crate::syntax::quoted_items;
use crate::text::braces::{self, Subject};
use crate::text::words;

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
    run,
};

fn run(config: &Config, report: &mut Report) {
    for word in words_of(config) {
        let text = word.site.text();
        let default = match braces::whole(text) {
            Some(group) if group.subject == Subject::Name("posargs") => group.arguments.unwrap_or_default(),
            _ if text == "[]" => "",
            _ => continue,
        };
        // A shell splits the word again, and an option's value is meant to be one word.
        let is_one_value =
            |option| matches!(option, "-c" | "-lc" | "-ec" | "-k") || (option == "-m" && !default.is_empty());
        if word.previous.is_some_and(is_one_value) {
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
            .map(|table| Fix::new("Use the `posargs` table", word.site.node.span.clone(), table));
        report.add(&word.site.node.span, message, remedy).fixed_by(fix);
    }
}
