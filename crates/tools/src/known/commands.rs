//! Who reads a file that a command names.

use toxfmt_shell::{Command, Dialect, Launcher, launch, script_index};

use super::table::TOOLS;
use super::tool::Tool;

/// Programs that take a tox.ini, and pass over a file of any other name or form.
const INI_ONLY: [&str; 3] = ["check-python-versions", "tox-ini-fmt", "tox-to-nox"];

#[derive(Clone, Copy)]
pub enum Reader {
    Tox,
    Tool(&'static Tool),
}

/// Who takes the word at `index` as its file of settings, and the offset in that word at which the path starts.
pub fn reader_of<S: AsRef<str>>(words: &[S], index: usize) -> Option<(Reader, usize)> {
    let word = words.get(index)?.as_ref();
    let (option, start) = match word.split_once('=') {
        Some((option, _)) if word.starts_with("--") => (option, option.len() + 1),
        _ if word.starts_with('-') => (word.get(..2)?, 2),
        _ => (words.get(index.checked_sub(1)?)?.as_ref(), 0),
    };
    if let Some(tool) = signed_by(option).filter(|_| option.starts_with('-')) {
        return Some((Reader::Tool(tool), start));
    }
    let launch = launch(words)?;
    let name = match launch.steps.iter().find(|step| step.words.contains(&index)) {
        Some(step) if step.launcher == Launcher::Coverage => "coverage",
        Some(_) => return None,
        // What follows `--` is for a program that only the configuration names.
        None if words.get(launch.index..index)?.iter().any(|word| word.as_ref() == "--") => return None,
        None => launch.name,
    };
    let takes = |tool: &&Tool| (tool.name == name || tool.aliases.contains(&name)) && tool.options.contains(&option);
    match name {
        "tox" => matches!(option, "-c" | "--conf").then_some((Reader::Tox, start)),
        _ => Some((Reader::Tool(TOOLS.iter().find(takes)?), start)),
    }
}

/// Who takes the word of `script` that holds the byte `at`. After a `cd` nobody does, as the path is then another.
pub fn reader_at(script: &str, at: usize) -> Option<Reader> {
    let commands = toxfmt_shell::parse(script, Dialect::Posix);
    let mut waiting: Vec<_> = commands.iter().rev().collect();
    let simple = loop {
        match waiting.pop()? {
            Command::Simple(simple) if simple.span.contains(&at) => break simple,
            Command::Simple(simple) if matches!(simple.words.first()?.bare(script), Some("cd" | "pushd")) => {
                return None;
            }
            Command::Chain(first, rest) => waiting.extend(rest.iter().rev().map(|(_, next)| next).chain([&**first])),
            Command::Pipeline(body) | Command::Subshell(body) | Command::Group(body) => {
                waiting.extend(body.iter().rev())
            }
            Command::Simple(_) => {}
            _ => return None,
        }
    };
    if let Some(assignment) =
        simple.assignments.iter().find(|it| it.values.iter().any(|value| value.span.contains(&at)))
    {
        return signed_by(&script[assignment.name.clone()]).map(Reader::Tool);
    }
    let text_of = |word: &toxfmt_shell::Word| word.pieces.iter().map(|piece| &script[piece.span.clone()]).collect();
    let words: Vec<String> = simple.words.iter().map(text_of).collect();
    let (index, launch) = (simple.words.iter().position(|word| word.span.contains(&at))?, launch(&words)?);
    if script_index(launch.name, &words[launch.index + 1..]).is_some_and(|script| launch.index + 1 + script == index) {
        let before = simple.words[index]
            .pieces
            .iter()
            .map(|piece| at.clamp(piece.span.start, piece.span.end) - piece.span.start);
        return reader_at(&words[index], before.sum());
    }
    reader_of(&words, index).map(|(reader, _)| reader)
}

/// The tool that takes its file of settings from this option or variable, whatever the program is.
pub fn signed_by(name: &str) -> Option<&'static Tool> {
    TOOLS.iter().find(|tool| tool.signs.iter().any(|sign| sign.eq_ignore_ascii_case(name)))
}

pub fn reads_only_ini(program: &str) -> bool {
    INI_ONLY.contains(&program)
}

/// The tool that a text names last. It is a guess, and so good only for advice.
pub fn named_in(text: &str) -> Option<&'static Tool> {
    let text = text.to_ascii_lowercase();
    let position = |tool: &Tool| {
        [tool.name].iter().chain(tool.aliases).chain(tool.signs).filter_map(|word| text.rfind(word)).max()
    };
    let known = TOOLS.iter().filter(|tool| tool.is_known());
    known.filter_map(|tool| Some((position(tool)?, tool))).max_by_key(|(at, _)| *at).map(|(_, tool)| tool)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_option_and_the_program_decide_who_reads() {
        for (command, expected) in [
            ("python -m flake8 src --config=PATH", "flake8"),
            ("{envbindir}/pylint --rcfile PATH", "pylint"),
            ("coverage run --rcfile=PATH -m pytest", "coverage"),
            ("coverage run -m pytest tests/stestr -c PATH", "pytest"),
            ("pytest --cov-config=PATH", "coverage"),
            ("tox -e pytest-old -cPATH", "tox"),
            ("tox -e lint -- -c PATH", "nobody"),
            ("doc8 README.rst PATH", "nobody"),
            ("other flake8 --config PATH", "nobody"),
            ("bash -c 'flake8 && other --config PATH'", "nobody"),
            ("bash -c \"a | flake8 --config='PATH'\"", "flake8"),
            ("bash -c 'cd a; flake8 --config PATH'", "nobody"),
            ("COVERAGE_RCFILE=PATH python a.py", "coverage"),
        ] {
            let found = reader_at(command, command.find("PATH").unwrap());
            let name = found.map(|reader| if let Reader::Tool(tool) = reader { tool.name } else { "tox" });
            assert_eq!(name.unwrap_or("nobody"), expected, "{command}");
        }
    }
}
