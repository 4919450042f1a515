use toxfmt_model::Config;
use toxfmt_tox::keys::ValueType;

use super::command::{Word, words_of};
use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "shell-syntax",
    summary: "A command that needs a shell",
    explanation: "tox starts a program itself, without a shell. `&&`, `|`, `>` and `$NAME` reach the program as \
        plain arguments, `*` is not expanded, and there is no `cd`, `export` or `NAME=value`.",
    mistake: r#"[env_run_base]
commands = [["python", "-V", "&&", "python", "-m", "site"]]"#,
    remedy: r#"[env_run_base]
commands = [["python", "-V"], ["python", "-m", "site"]]"#,
    run,
    ..Rule::ANY
};

/// Programs that hand their arguments to a shell, or give these signs a meaning of their own.
const INTERPRETERS: [&str; 20] = [
    "bash",
    "sh",
    "zsh",
    "dash",
    "cmd",
    "pwsh",
    "powershell",
    "ssh",
    "wsl",
    "watch",
    "parallel",
    "xargs",
    "find",
    "make",
    "docker",
    "podman",
    "awk",
    "sed",
    "perl",
    "envsubst",
];
/// Programs that leave wildcards to the shell.
const WITHOUT_WILDCARDS: [&str; 7] = ["rm", "cp", "mv", "ls", "cat", "chmod", "rmdir"];
/// A remedy, for TOML and for INI.
type Remedy = (&'static str, &'static str);

const USE_A_SHELL: Remedy = (
    r#"run the line in a shell: `["bash", "-c", "..."]`, with `bash` in `allowlist_externals`"#,
    "run the line in a shell: `bash -c '...'`, with `bash` in `allowlist_externals`",
);
const TWO_COMMANDS: Remedy =
    ("make two commands of it", "give each command a line of its own; a comment starts with `#`");

const fn for_both(remedy: &'static str) -> Remedy {
    (remedy, remedy)
}

fn run(config: &Config, report: &mut Report) {
    for word in words_of(config) {
        let (span, text) = (&word.site.node.span, word.site.text());
        if word.is_program() {
            if let Some((toml, ini)) = builtin(text) {
                let remedy = report.wording.pick(toml, ini);
                report.add(span, format!("only a shell knows {}, so tox finds no such program", code(text)), remedy);
            }
        } else if let Some((toml, ini)) = operator(&word).or_else(|| expansion(&word)) {
            let remedy = report.wording.pick(toml, ini);
            report.add(
                span,
                format!("no shell runs this command, so the program gets {} as it stands", code(text)),
                remedy,
            );
        }
    }
    let paths =
        config.values.texts.iter().filter(|site| site.key.value_type == ValueType::Path).map(|site| (site.node, ""));
    for (node, own_name) in paths.chain(config.values.variables.iter().map(|(_, entry)| (&entry.node, &*entry.key))) {
        // Other variables may be meant for a program that expands them itself.
        let is_meant_for_tox = |name: &&str| own_name.is_empty() || [own_name, "HOME", "PWD", "PATH"].contains(name);
        let text = node.as_str().filter(|text| !text.contains(' ')).unwrap_or_default();
        let mut names = text.split('$').skip(1).map(variable_at_start).filter(|name| is_variable(name));
        if let Some(name) = names.find(is_meant_for_tox) {
            report.add(
                &node.span,
                format!("no shell expands {} here", code(&format!("${name}"))),
                format!("write {}", code(&format!("{{env:{name}}}"))),
            );
        }
    }
}

fn variable_at_start(text: &str) -> &str {
    text.trim_start_matches('{').split(['}', '/', ':', ';', '\\']).next().unwrap_or(text)
}

fn builtin(program: &str) -> Option<Remedy> {
    let is_assignment = program.split_once('=').is_some_and(|(name, _)| is_variable(name)) && !program.contains(' ');
    match program {
        "cd" | "pushd" => Some(for_both("set `change_dir`")),
        "export" | "unset" | "set" => Some(for_both("set the variable in `set_env`")),
        "source" | "." | "exit" | "if" | "for" => Some(USE_A_SHELL),
        _ => is_assignment.then_some(for_both("set the variable in `set_env`")),
    }
}

fn operator(word: &Word) -> Option<Remedy> {
    let (text, program) = (word.site.text(), word.command.map_or("", |command| command.program()));
    let is_delimiter = word.previous.is_some_and(|option| {
        option == "-d" || ["delim", "sep"].iter().any(|part| option.starts_with("--") && option.contains(part))
    });
    let takes_signs = matches!(program, "grep" | "tr" | "cut" | "test" | "expr" | "awk" | "sed");
    let remedy = match text {
        "&&" => ("make two commands of it", "give each command a line of its own"),
        ";" if !word.is_last && program != "find" && !takes_signs => TWO_COMMANDS,
        "||" => (
            r#"to go on after a failure, start the command with `"-"`"#,
            "to go on after a failure, start the command with `-`",
        ),
        "2>&1" | "1>&2" | ">&2" | ">/dev/null" | "2>/dev/null" | "&>/dev/null" => USE_A_SHELL,
        "|" | ">" | ">>" | "<" | "2>" | "&>" if !word.is_last && !takes_signs => USE_A_SHELL,
        "&" if word.is_last && !takes_signs => USE_A_SHELL,
        _ if takes_signs || word.previous.is_none_or(|option| option.len() == 2 && option.starts_with('-')) => {
            return None;
        }
        _ if text.starts_with("# ") && program != "echo" => for_both("put the comment outside the quotes"),
        _ if text
            .strip_prefix('>')
            .is_some_and(|file| file.starts_with(char::is_alphabetic) && !file.contains(' ')) =>
        {
            USE_A_SHELL
        }
        _ => return None,
    };
    let passes_it_on = matches!(program, "cmd" | "pwsh" | "powershell" | "ssh" | "wsl" | "watch" | "parallel");
    (!is_delimiter && !passes_it_on).then_some(remedy)
}

fn expansion(word: &Word) -> Option<Remedy> {
    let (text, command) = (word.site.text(), word.command?);
    let value = text.split_once('=').filter(|_| text.starts_with("--")).map_or(text, |(_, value)| value);
    let remedy = if let Some(rest) = value.strip_prefix('$') {
        match rest.starts_with('(') && rest.contains(')') {
            true => USE_A_SHELL,
            false if is_variable(variable_at_start(rest)) => for_both("write `{env:NAME}` for a variable"),
            false => return None,
        }
    } else if text.contains('*') && !text.starts_with('-') && !text.contains("{glob:") {
        let is_package_file = command.has_word("install") && (text.ends_with(".whl") || text.ends_with(".tar.gz"));
        (WITHOUT_WILDCARDS.contains(&command.program()) || is_package_file)
            .then_some((r#"write `{ replace = "glob", pattern = "...", extend = true }`"#, "write `{glob:PATTERN}`"))?
    } else {
        return None;
    };
    (!INTERPRETERS.iter().any(|program| command.has_word(program))).then_some(remedy)
}

fn is_variable(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_')
}
