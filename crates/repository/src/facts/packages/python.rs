//! The version of Python that a word asks for, and the one that a command gets.

use toxfmt_shell::{Launch, Launcher};
use toxfmt_tox::requirement::{ANY, Specifiers, numbers};

use crate::facts::call::Python;
use crate::facts::invocation::Invocation;
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::word::Word;
use crate::path;

/// Reads `3.9`, `pypy-3.9-v7`, `python3.9`, `3.9.18-slim` and the like. Of a range it gives the newest, which is the one
/// that gets installed.
pub(in crate::facts) fn python_in(word: &Word) -> Option<Python> {
    python_from(word, 0)
}

/// The Python of an image such as `python:3.9-slim`, `cimg/python:3.9` or `ghcr.io/astral-sh/uv:python3.9-bookworm`.
pub(in crate::facts) fn python_of_image(image: &Word) -> Option<Python> {
    let shown = image.to_string();
    let whole = shown.split('@').next()?;
    let start = whole.rfind('/').map_or(0, |at| at + 1);
    let (name, tag) = whole[start..].split_once(':')?;
    let in_tag =
        if matches!(name, "python" | "pypy") { 0 } else { tag.find("python3.").or_else(|| tag.find("py3."))? };
    python_from(&image.slice(0..whole.len()), whole.len() - tag.len() + in_tag)
}

fn python_from(word: &Word, start: usize) -> Option<Python> {
    let shown = word.to_string();
    let last = shown.rfind(" - ").or_else(|| shown.rfind("||")).map_or(start, |at| at.max(start));
    let digit = last + shown[last..].find(|letter: char| letter.is_ascii_digit())?;
    let version = match shown[last..digit].trim() {
        lead if lead.contains(['$', '%']) => return None,
        lead if lead.contains(['<', '>', '^']) || lead == "~=" => {
            // Node's ranges have spaces where those of Python have commas.
            let clauses = shown[last..].replace(" <", ",<");
            Specifiers::new(&clauses).newest_allowed().map(|newest| (newest.major, newest.minor))?
        }
        _ => {
            let mut numbers = numbers(&shown[digit..]);
            (numbers.next()?, numbers.next()?)
        }
    };
    let holds_digit = |(offset, text, ..): &(usize, &str, _, _)| offset + text.len() > digit;
    let (offset, text, ..) = word.offsets().find(holds_digit).or_else(|| word.offsets().last())?;
    let place = word.slice(offset..offset + text.len()).place()?;
    (matches!(version.0, 2 | 3) && version.1 != ANY).then_some(Python { version, place })
}

impl Reader<'_> {
    /// The Python on which the program of `launch` runs, if it is one of Python's.
    pub(super) fn python_of_launch(
        &mut self,
        invocation: &Invocation,
        launch: &Launch,
        shell: &Shell,
    ) -> Option<Python> {
        let mut python = self.machine.python.clone();
        let (mut is_module, mut is_chosen) = (false, false);
        for step in &launch.steps {
            let given = invocation.values(step.words.clone(), &["--python", "-p"]).pop();
            let own = &invocation.words[step.words.clone()];
            python = match step.launcher {
                Launcher::Module if is_chosen => python,
                // `py -3.9 -m`.
                Launcher::Module => own.iter().skip(1).find_map(python_in).or_else(|| self.python_named(&own[0])),
                Launcher::UvRun | Launcher::UvTool | Launcher::PipxRun if given.is_some() => {
                    given.and_then(|given| self.python_named(&given))
                }
                Launcher::UvRun => self
                    .machine
                    .venv
                    .clone()
                    .filter(|_| shell.get("UV_PYTHON").is_none())
                    .unwrap_or_else(|| self.python_of_uv(invocation, shell, true)),
                Launcher::UvTool => self.python_of_uv(invocation, shell, false),
                Launcher::PipxRun if !is_module => self.python_of_pipx(shell),
                Launcher::Conda => None,
                _ => python,
            };
            is_module = step.launcher == Launcher::Module;
            is_chosen |= matches!(step.launcher, Launcher::UvRun | Launcher::UvTool | Launcher::Conda);
        }
        if is_module || is_chosen || launch.steps.iter().any(|step| step.launcher == Launcher::PipxRun) {
            return python;
        }
        self.python_named(&invocation.words[launch.index])
    }

    /// The Python of a program such as `python3.9`, `pip` or `.venv/bin/python`.
    pub(super) fn python_named(&self, word: &Word) -> Option<Python> {
        let shown = word.to_string();
        let name = toxfmt_shell::program_name(&shown);
        match python_in(&word.after(shown.rfind(name).unwrap_or(0))) {
            Some(python) => Some(python),
            None if name.contains(['$', '%', '>', '<']) => None,
            None if name.len() < shown.trim_end_matches(".exe").len() => self.machine.venv.clone().flatten(),
            None => self.machine.python.clone().filter(|python| python.version.0 == 3 || !name.ends_with('3')),
        }
    }

    /// A tool of uv pays no heed to the project's `.python-version`.
    pub(super) fn python_of_uv(
        &mut self,
        invocation: &Invocation,
        shell: &Shell,
        is_for_project: bool,
    ) -> Option<Python> {
        if let Some(wanted) = shell.get("UV_PYTHON").filter(|wanted| wanted.len() > 0) {
            return python_in(&wanted);
        }
        let folder = self.own_path(&Word::default(), shell).filter(|_| is_for_project);
        let mut files = folder
            .iter()
            .flat_map(|folder| path::upwards(folder))
            .filter_map(|folder| path::join(folder, ".python-version"));
        if let Some(python) = files.find_map(|file| self.python_in_file(&file)) {
            return Some(python);
        }
        let wants_managed = invocation.has("--managed-python")
            || invocation.words.iter().any(|word| word.to_string().ends_with("only-managed"));
        self.machine.managed.clone().or_else(|| self.machine.python.clone().filter(|_| !wants_managed))
    }

    pub(super) fn python_of_pipx(&self, shell: &Shell) -> Option<Python> {
        shell.get("PIPX_DEFAULT_PYTHON").map_or(self.machine.pipx.clone(), |wanted| self.python_named(&wanted))
    }

    /// The first version of a `.python-version`.
    pub(in crate::facts) fn python_in_file(&mut self, file: &str) -> Option<Python> {
        let lines = self.source(file)?.whole().split(|letter| letter == '\n' || letter == '\r');
        python_in(lines.iter().find(|line| !line.to_string().starts_with('#'))?)
    }
}
