use toxfmt_model::{Config, Site};
use toxfmt_syntax::quoted_items;
use toxfmt_tox::ini;

use super::command::{Command, Word, has_subcommands, is_known_tool, is_several, takes_one_value, words_of};
use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};
use crate::words;

pub(super) static RULE: Rule = Rule {
    name: "fused-words",
    summary: "Several words of a command in one string",
    explanation: "tox does not split the strings of a command. It looks for a program named `pytest -q`, or passes \
        `--cov src` as one argument. The `-` that ignores an exit code is a word of its own too.",
    mistake: r#"[env_run_base]
commands = [["python -V"]]"#,
    remedy: r#"[env_run_base]
commands = [["python", "-V"]]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    for word in words_of(config) {
        let (site, text) = (word.site, word.site.text());
        if word.is_program() {
            program(site, report);
            continue;
        }
        let Some((first, rest)) = words::split_first(text.trim()) else { continue };
        let is_safe = if is_option_with_value(first, rest, word.previous, word.command) {
            !may_be_one_value(&word)
        } else if let Some(command) = word.command.filter(|command| are_operands(&word, *command)) {
            // No subcommand and no module has a space in its name, but a path may.
            let is_name = word.previous == Some("-m") || has_subcommands(word.previous.unwrap_or_default());
            if !is_name && !is_several(text) && is_file_name(text) {
                continue;
            }
            is_name || (is_several(text) && (word.previous == Some(command.tool()) || !command.runs_script()))
        } else {
            continue;
        };
        // After an option, the rest may be one value or several arguments.
        let is_clear =
            !first.starts_with('-') || !rest.contains(' ') || rest.contains(['\'', '"']) || rest.contains(" -");
        let items = words::split(text).filter(|_| is_clear).map(quoted_items);
        add(site, &format!("the program gets {} as one argument", code(text)), items, is_safe, report);
    }
}

fn program(site: &Site, report: &mut Report) {
    let text = site.text();
    let has_mark = text.starts_with(['-', '!']) && text[1..].starts_with(|c: char| c.is_alphabetic() || c == '{');
    let parts = words::split_first(text.trim());
    let has_arguments = parts.is_some_and(|(first, rest)| {
        let is_path_with_space = first.contains(['/', '\\']) && rest.contains(['/', '\\']) && !rest.starts_with('-');
        !is_path_with_space || first.starts_with(['.', '{']) || is_known_tool(words::program_name(first))
    });
    if (has_mark || has_arguments) && ini::split_condition(text).is_none() {
        let line = if has_mark { format!("{} {}", &text[..1], &text[1..]) } else { text.to_owned() };
        // A program with a space in its name is found by its path, or by a pattern of `allowlist_externals`.
        let is_safe = has_mark
            || is_several(text)
            || parts.is_some_and(|(first, _)| is_known_tool(words::program_name(first)))
            || (!text.contains(['/', '\\']) && !is_file_name(text) && !text.contains(char::is_uppercase));
        let items = words::split(&line).map(quoted_items);
        add(site, &format!("tox looks for a program named {}", code(text)), items, is_safe, report);
    }
}

fn add(site: &Site, message: &str, items: Option<String>, is_safe: bool, report: &mut Report) {
    let remedy = items
        .as_ref()
        .map_or("give each word a string of its own".to_owned(), |items| format!("write {}", code(items)));
    let fix =
        items.filter(|_| site.is_item()).map(|items| Fix::replace(site.node.span.clone(), items).safe_if(is_safe));
    report.add(&site.node.span, message, remedy).fixed_by(fix);
}

/// Whether the text ends in an extension, as `monthly report.py` does.
fn is_file_name(text: &str) -> bool {
    let is_extension = |end: &str| (1..=5).contains(&end.len()) && end.chars().all(char::is_alphanumeric);
    text.rsplit_once('.').is_some_and(|(_, end)| is_extension(end))
}

/// Whether the program may take a word such as `--cov src` whole: as the value of an option, or to hand it on.
fn may_be_one_value(word: &Word) -> bool {
    let after_option = word.previous.filter(|previous| previous.starts_with('-') && !previous.contains('='));
    match word.command {
        // What stands right after `python` is for Python itself.
        Some(command) if command.word(1) == Some(word.site.text()) && command.is_python() => false,
        Some(command) if command.runs_script() && !command.has_word("pytest") => true,
        Some(command) if is_known_tool(command.tool()) => after_option.is_some_and(takes_one_value),
        _ => after_option.is_some(),
    }
}

fn is_option_with_value(first: &str, rest: &str, previous: Option<&str>, command: Option<Command>) -> bool {
    let (option, value) = first.split_once('=').map_or((first, None), |(option, value)| (option, Some(value)));
    let name = option.trim_start_matches('-');
    let is_name =
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
    let takes_options = |option: &str| {
        option.starts_with('-')
            && ["args", "opts", "options", "flags", "-c", "-o", "-O"].iter().any(|end| option.ends_with(end))
    };
    let prints = command.is_some_and(|command| matches!(command.program(), "echo" | "printf"));
    if !is_name || prints || previous.is_some_and(takes_options) {
        return false;
    }
    match (option.len() - name.len(), value) {
        (2, None) => true,
        (2, Some(value)) => rest.starts_with("--") && !takes_options(option) && !value.starts_with(['-', '\'', '"']),
        // `-cimport os` has its value attached.
        (1, None) if name.len() > 1 => name.len() <= 3 && !name.starts_with(['c', 'k', 'm', 'W']),
        // A short option takes the rest of its word as the value, and some values can bear the space.
        (1, None) => {
            let is_marker =
                name == "m" && command.is_none_or(|command| command.has_word("pytest") || command.has_word("git"));
            let bears_space = rest.parse::<u32>().is_ok() || matches!(name, "k" | "W") || is_marker;
            !bears_space || rest.starts_with('-') || rest.contains(" -")
        }
        _ => false,
    }
}

/// Subcommands, paths and options where a known tool expects one subcommand, module or path.
fn are_operands(word: &Word, command: Command) -> bool {
    let Some(previous) = word.previous else { return false };
    let text = word.site.text();
    let is_operand = |part: &str| {
        part.starts_with('-')
            || part.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_./{}:*".contains(c))
    };
    let tool = command.tool();
    let is_place = match previous {
        "-m" if command.runs_module() && tool == text => true,
        _ if !is_known_tool(tool) || previous.starts_with('-') => false,
        // These hand later words to a script, which may want a sentence.
        _ => previous == tool || !(command.runs_script() || command.has_word("git")),
    };
    let mut parts = text.split_whitespace();
    is_place
        && parts.next().is_some_and(|first| !first.starts_with('-') && is_operand(first))
        && (text.contains(" -") || parts.all(is_operand))
}
