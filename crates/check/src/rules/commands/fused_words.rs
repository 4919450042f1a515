use toxfmt_model::{Config, Site};
use toxfmt_syntax::quoted_items;
use toxfmt_tox::ini;

use super::command::{Command, Word, words_of};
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
    run,
};

/// Programs whose first argument is a subcommand, a module or a path.
const TOOLS: [&str; 24] = [
    "black",
    "cargo",
    "coverage",
    "docker",
    "flake8",
    "git",
    "hatch",
    "isort",
    "make",
    "mkdocs",
    "mypy",
    "npm",
    "pdm",
    "pip",
    "poetry",
    "pre-commit",
    "pylint",
    "pytest",
    "python",
    "python3",
    "ruff",
    "sphinx-build",
    "twine",
    "uv",
];

fn run(config: &Config, report: &mut Report) {
    for word in words_of(config) {
        let (site, text) = (word.site, word.site.text());
        if word.is_program() {
            program(site, report);
        } else if let Some((first, rest)) = words::split_first(text.trim())
            && (is_option_with_value(first, rest, word.previous, word.command) || are_operands(&word))
        {
            // After an option, the rest may be one value or several arguments.
            let is_clear =
                !first.starts_with('-') || !rest.contains(' ') || rest.contains(['\'', '"']) || rest.contains(" -");
            let items = words::split(text).filter(|_| is_clear).map(quoted_items);
            add(site, &format!("the program gets {} as one argument", code(text)), items, report);
        }
    }
}

fn program(site: &Site, report: &mut Report) {
    let text = site.text();
    let has_mark = text.starts_with(['-', '!']) && text[1..].starts_with(|c: char| c.is_alphabetic() || c == '{');
    let has_arguments = words::split_first(text.trim()).is_some_and(|(first, rest)| {
        let is_path_with_space = first.contains(['/', '\\']) && rest.contains(['/', '\\']) && !rest.starts_with('-');
        !is_path_with_space || first.starts_with(['.', '{']) || TOOLS.contains(&words::program_name(first))
    });
    if (has_mark || has_arguments) && ini::split_condition(text).is_none() {
        let line = if has_mark { format!("{} {}", &text[..1], &text[1..]) } else { text.to_owned() };
        add(
            site,
            &format!("tox looks for a program named {}", code(text)),
            words::split(&line).map(quoted_items),
            report,
        );
    }
}

fn add(site: &Site, message: &str, items: Option<String>, report: &mut Report) {
    let remedy = items
        .as_ref()
        .map_or("give each word a string of its own".to_owned(), |items| format!("write {}", code(items)));
    let fix = items.filter(|_| site.is_item()).map(|items| Fix::replace(site.node.span.clone(), items));
    report.add(&site.node.span, message, remedy).fixed_by(fix);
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
fn are_operands(word: &Word) -> bool {
    let Some((previous, command)) = word.previous.zip(word.command) else { return false };
    let text = word.site.text();
    let is_operand = |part: &str| {
        part.starts_with('-')
            || part.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_./{}:*".contains(c))
    };
    let runs_module = command.is_python() && command.word(1) == Some("-m");
    let tool = if runs_module { command.word(2).unwrap_or_default() } else { command.program() };
    let is_place = match previous {
        "-m" if runs_module && tool == text => true,
        _ if !TOOLS.contains(&tool) || previous.starts_with('-') => false,
        // These hand later words to a script, which may want a sentence.
        _ => {
            previous == tool
                || !(command.is_python() && !runs_module || command.has_word("run") || command.has_word("git"))
        }
    };
    let mut parts = text.split_whitespace();
    is_place
        && parts.next().is_some_and(|first| !first.starts_with('-') && is_operand(first))
        && (text.contains(" -") || parts.all(is_operand))
}
