use toxfmt_model::Config;
use toxfmt_tox::keys::ValueType;

use crate::finding::code;
use crate::ini::{IniEntry, IniFile, IniSection, Line};
use crate::rule::{Report, Rule};
use crate::rules::commands::command::is_known_tool;

pub(super) static RULE: Rule = Rule {
    name: "uncovered-continuation",
    summary: "A command over several lines that a condition cuts apart",
    explanation: "tox drops each line whose condition fails before it joins lines at a backslash. What is left of the \
        command then runs as a command of its own, or a backslash that is left joins the next command to it.",
    mistake: "[testenv]\ncommands =\n    py313: pytest \\\n        --cov \\\n        --strict",
    remedy: "[testenv]\ncommands =\n    py313: pytest \\\n    py313:     --cov \\\n    py313:     --strict",
    run,
    ..Rule::INI
};

enum Cut {
    /// The line before it is dropped, so it starts a command.
    Orphan,
    /// The end of the command before it is dropped, so it is joined to that.
    Joined,
}

fn run(config: &Config, report: &mut Report) {
    let Some(ini) = report.ini else { return };
    for (section, entry, key) in
        ini.values().filter(|(.., key)| matches!(key.value_type, ValueType::Commands | ValueType::Deps))
    {
        let is_at_risk = |pair: &[Line]| pair[0].goes_on() && pair.iter().any(|line| line.condition.is_some());
        if !entry.lines.windows(2).any(is_at_risk) {
            continue;
        }
        let readers = readers(config, section, entry, key.name);
        for name in readers.into_iter().take_while(|_| config.may_compare(entry.lines.len())) {
            cuts(ini, &entry.lines, name)
                .into_iter()
                .for_each(|(at, cut)| add(ini, &entry.lines, at, &cut, name, report));
        }
    }
}

/// The environments that take the key from this entry.
fn readers<'c>(config: &'c Config, section: &'c IniSection, entry: &IniEntry, key: &str) -> Vec<&'c str> {
    if !section.names.is_empty() {
        return section.names.iter().map(String::as_str).collect();
    }
    let takes_it = |name: &&str| config.layout.effective(name, key).is_some_and(|own| own.key_span == entry.key_span);
    let names = config.names();
    let default = names.listed.is_empty().then_some("py");
    names.all().take_while(|_| config.may_compare(1)).chain(default).filter(takes_it).collect()
}

/// Drops lines as tox does for one environment, and gives the index of each that then plays another part than it seems to.
fn cuts(ini: &IniFile, lines: &[Line], environment: &str) -> Vec<(usize, Cut)> {
    let (mut found, mut is_open, mut follows_dropped_start) = (Vec::new(), false, false);
    for (at, line) in lines.iter().enumerate() {
        // Where the machine decides, it cannot be told which commands were meant to run there.
        let Some(applies) = line.applies_in(environment) else { return found };
        let seems_continued = at > 0 && lines[at - 1].goes_on();
        let is_dropped_end = line.condition.is_none() && follows_dropped_start && !is_open && !line.goes_on();
        follows_dropped_start = !applies && line.goes_on();
        if !applies || is_dropped_end {
            continue;
        }
        if seems_continued && !is_open && is_argument(ini, line, &lines[..at]) {
            found.push((at, Cut::Orphan));
        } else if !seems_continued && is_open && line.condition.is_none() && is_known_tool(first_word(line.content)) {
            found.push((at, Cut::Joined));
        }
        is_open = line.goes_on();
    }
    found
}

/// Whether a line cannot start a command. If it can, the lines `before` it are a prefix such as `coverage run -m`.
fn is_argument(ini: &IniFile, line: &Line, before: &[Line]) -> bool {
    let Some(start) = before.iter().rev().take_while(|line| line.goes_on()).last() else { return false };
    let (word, program) = (first_word(line.content), first_word(start.content));
    let indent = |line: &Line| ini.indent_at(ini.place(line.code).start).len();
    let runs_another = start.content.split_whitespace().any(|word| matches!(word, "run" | "-m" | "--"))
        || ["run", "exec", "time", "sudo", "env", "valgrind"].iter().any(|part| program.contains(part));
    let is_prefix = runs_another || (!is_known_tool(program) && indent(line) <= indent(start));
    // A `-` before a longer word only ignores that program's exit code.
    let is_option = word.starts_with("--") || (word.starts_with('-') && (2..=3).contains(&word.len()));
    is_option || word.starts_with("{posargs") || (!is_prefix && !is_known_tool(word) && !word.starts_with(['{', '-']))
}

fn first_word(content: &str) -> &str {
    content.split_whitespace().next().unwrap_or_default()
}

fn add(ini: &IniFile, lines: &[Line], at: usize, cut: &Cut, environment: &str, report: &mut Report) {
    let (place, environment) = (ini.place(lines[at].content), code(environment));
    let (message, remedy) = match cut {
        Cut::Orphan => (
            format!("in {environment} the line above is dropped, so tox takes this for a line of its own"),
            "start each of these lines with the same condition",
        ),
        Cut::Joined => (
            format!("in {environment} the line above is dropped, so tox joins this to the command before"),
            "end that command with a line that has no condition",
        ),
    };
    report.add(&place, message, remedy);
}
