use super::command::{Command, words_of};
use crate::finding::{Fix, code};
use crate::model::{Config, Site};
use crate::rule::{Report, Rule};
use crate::syntax::quoted_items;
use crate::text::{ini, words};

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
        if word.is_program() && text.starts_with('-') && text[1..].starts_with(|c: char| c.is_alphabetic() || c == '{')
        {
            let items = words::split(&text[1..]).map(|words| format!("\"-\", {}", quoted_items(words)));
            add(site, "tox looks for a program of this name, dash and all", items, report);
        }
        let Some((first, rest)) = words::split_first(text.trim()) else { continue };
        let split = || words::split(text).map(quoted_items);
        if word.is_program() {
            let is_path_with_space = first.contains(['/', '\\'])
                && !rest.starts_with('-')
                && !first.ends_with(".sh")
                && !first.ends_with(".py")
                && !TOOLS.contains(&words::program_name(first));
            if !is_path_with_space && ini::split_condition(text).is_none() {
                add(site, &format!("tox looks for a program named {}", code(text)), split(), report);
            }
        } else if is_option_with_value(first, rest, word.previous, word.command)
            || is_subcommand(first, word.previous, word.command)
        {
            // After `-k`, the rest may be one value or several arguments.
            let items = split().filter(|_| {
                !rest.contains(' ') || rest.contains(['\'', '"']) || rest.contains(" -") || !first.starts_with('-')
            });
            add(site, &format!("the program gets {} as one argument", code(text)), items, report);
        }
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

fn is_subcommand(first: &str, previous: Option<&str>, command: Option<Command>) -> bool {
    let Some((previous, command)) = previous.zip(command) else { return false };
    let is_module = previous == "-m"
        && command.is_python()
        && command.word(1) == Some("-m")
        && command.word(2).is_some_and(|module| module.starts_with(first));
    let follows_tool = TOOLS.contains(&previous)
        && (command.program() == previous || (command.is_python() && command.word(2) == Some(previous)));
    (is_module || follows_tool)
        && first.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_./".contains(c))
}
