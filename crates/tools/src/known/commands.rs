//! Who reads a file that a command names.

use super::table::TOOLS;
use super::tool::Tool;

#[derive(Clone, Copy)]
pub enum Reader {
    Tox,
    Tool(&'static Tool),
}

/// Who takes the word that follows `command` as its file of settings, if the option before that word says so.
pub fn reader(command: &str) -> Option<Reader> {
    let command = command.rsplit(['&', '|', ';']).next().unwrap_or_default().to_ascii_lowercase();
    let is_gap = |character: char| character.is_whitespace() || "=\"':,[".contains(character);
    let mut words = command.rsplit(is_gap).filter(|word| !word.is_empty());
    let option = words.next()?;
    if let Some(tool) = TOOLS.iter().find(|tool| tool.signs.contains(&option)) {
        return Some(Reader::Tool(tool));
    }
    words.find_map(|word| {
        // `tests/isort` is an argument, but `{env_bin_dir}/isort` is a program.
        let (folder, program) = word.rsplit_once(['/', '}']).unwrap_or(("bin", word.trim_start_matches(['-', '!'])));
        let is_program = |name: &&str| *name == program && (folder.contains("bin") || folder.contains("scripts"));
        if is_program(&"tox") && matches!(option, "-c" | "--conf") {
            return Some(Reader::Tox);
        }
        let mut takers = TOOLS.iter().filter(|tool| tool.options.contains(&option));
        takers.find(|tool| is_program(&tool.name) || tool.aliases.iter().any(is_program)).map(Reader::Tool)
    })
}

/// The tool that most likely gets the next word: its [`reader`], or else the one that `command` names last.
pub fn named_in(command: &str) -> Option<&'static Tool> {
    match reader(command) {
        Some(Reader::Tool(tool)) => return Some(tool),
        Some(Reader::Tox) => return None,
        None => {}
    }
    let command = command.to_ascii_lowercase();
    let position = |tool: &Tool| {
        [tool.name].iter().chain(tool.aliases).chain(tool.signs).filter_map(|word| command.rfind(word)).max()
    };
    TOOLS.iter().filter_map(|tool| Some((position(tool)?, tool))).max_by_key(|(at, _)| *at).map(|(_, tool)| tool)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_option_and_the_program_decide_who_reads() {
        let cases = [
            ("python -m flake8 src --config=", "flake8"),
            ("-{envbindir}/pylint --rcfile ", "pylint"),
            ("coverage run --rcfile=", "coverage"),
            ("coverage run -m pytest tests/stestr -c ", "pytest"),
            ("pytest {posargs:--cov-config=\"", "coverage"),
            ("COVERAGE_RCFILE = ", "coverage"),
            ("tox -e pytest-old -c ", "tox"),
            ("doc8 README.rst ", "nobody"),
            ("bash -c 'flake8 && other --config ", "nobody"),
        ];
        for (command, expected) in cases {
            let found = reader(command).map(|reader| if let Reader::Tool(tool) = reader { tool.name } else { "tox" });
            assert_eq!(found.unwrap_or("nobody"), expected, "{command}");
        }
    }
}
