//! Commands that install packages, and the tox that a later call gets from them.

use std::collections::BTreeSet;

use toxfmt_shell::{Launch, Launcher};

use super::python::python_in;
use super::wanted::requirements_in;
use crate::facts::call::{Installation, Python};
use crate::facts::invocation::Invocation;
use crate::facts::listing::is_listing;
use crate::facts::listing::requirement::{self, Wanted};
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::word::Word;

impl Reader<'_> {
    /// Says whether the command is one that sets up Python or packages.
    pub(in crate::facts) fn install(&mut self, invocation: &Invocation, launch: &Launch, shell: &Shell) -> bool {
        let (first, end) = (launch.index + 1, invocation.words.len());
        let shown: Vec<_> = invocation.words[first..].iter().map(Word::to_string).collect();
        let verbs: Vec<_> = shown.iter().map(String::as_str).filter(|word| !word.starts_with('-')).take(3).collect();
        let given = invocation.values(first..end, &["--python", "-p"]).pop();
        let own = self.python_of_launch(invocation, launch, shell);
        let is_pip = launch.name.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '.') == "pip";
        let python = match (launch.name, &verbs[..]) {
            (_, ["install", ..]) if is_pip || launch.name.contains('$') => own,
            ("pip-sync", _) => own,
            ("uv", ["pip", "install" | "sync", ..]) => match () {
                () if invocation.has("--system")
                    || shell.get("UV_SYSTEM_PYTHON").is_some()
                    || self.machine.venv.is_none() =>
                {
                    shell.get("UV_PYTHON").map_or(self.machine.python.clone(), |wanted| python_in(&wanted))
                }
                () => self.machine.venv.clone().flatten(),
            },
            ("uv", ["tool", "install", ..]) => self.python_of_uv(invocation, shell, false),
            ("uv", ["sync" | "add", ..]) => self.python_of_uv(invocation, shell, true),
            ("pipx", ["install", ..]) if launch.steps.iter().any(|step| step.launcher == Launcher::Module) => own,
            ("pipx", ["install", ..]) => self.python_of_pipx(shell),
            ("pipx", ["inject", "tox", ..]) => self.machine.tox.as_ref().and_then(|tox| tox.python.clone()),
            ("poetry" | "pdm" | "pipenv", ["install" | "sync" | "add", ..]) => own,
            // These bring a Python of their own.
            (
                "conda" | "mamba" | "micromamba" | "apt" | "apt-get" | "dnf" | "yum" | "brew" | "apk",
                ["install" | "create" | "add", ..],
            ) => None,
            _ => return self.make_python(invocation, launch, &verbs, (given, own), shell),
        };
        let python = given.map_or(python, |given| self.python_named(&given));
        let mut wanted = self.wanted_by(invocation, first..end, shell);
        if matches!((launch.name, verbs.first()), ("poetry" | "pdm" | "pipenv", _) | ("uv", Some(&"sync"))) {
            wanted.extend(self.wanted_by_project(shell));
            self.machine.venv = Some(python.clone());
        }
        if shown.iter().any(|word| word == "pipx") {
            self.machine.pipx.clone_from(&python);
        }
        let mut installation = self.installation(invocation, &wanted, python);
        if wanted.iter().any(Wanted::brings_tox) {
            // A second install into the same place keeps the tox that is there, unless it asks for another.
            let upgrades =
                wanted.iter().any(|one| one.name == "tox") && (invocation.has("-U") || invocation.has("--upgrade"));
            if let Some(earlier) = self.machine.tox.take().filter(|earlier| earlier.python == installation.python) {
                installation.plugins =
                    BTreeSet::from_iter(earlier.plugins.into_iter().chain(installation.plugins)).into_iter().collect();
                if installation.pins.is_empty() && !upgrades {
                    (installation.pins, installation.place) = (earlier.pins, earlier.place);
                }
            }
            self.machine.tox = Some(installation);
            self.machine.is_tox_named |= invocation.words.iter().flat_map(requirements_in).any(|one| one.brings_tox());
            self.machine.is_uv_tool = verbs.first() == Some(&"tool");
        } else if is_pip || launch.name == "uv" && verbs.first() != Some(&"tool") {
            self.machine.packages = Some(Installation { python: installation.python, ..Installation::default() });
        }
        true
    }

    /// Commands that make a virtual environment, or choose a Python.
    fn make_python(
        &mut self,
        invocation: &Invocation,
        launch: &Launch,
        verbs: &[&str],
        (given, own): (Option<Word>, Option<Python>),
        shell: &Shell,
    ) -> bool {
        let last = invocation.words.last().and_then(python_in);
        let given = given.map(|given| self.python_named(&given));
        match (launch.name, verbs) {
            ("venv" | "virtualenv", _) => self.machine.venv = Some(given.unwrap_or(own)),
            ("uv", ["venv", ..]) => {
                self.machine.venv = Some(given.unwrap_or_else(|| self.python_of_uv(invocation, shell, true)))
            }
            ("uv", ["python", "install" | "pin", ..]) => self.machine.managed = last.filter(|_| verbs.len() == 3),
            ("pyenv", ["global" | "local" | "shell", ..]) => {
                self.machine.python = invocation.words.get(launch.index + 2).and_then(python_in)
            }
            ("conda" | "mamba" | "micromamba", ["activate", ..]) => self.machine.python = None,
            _ => return false,
        }
        true
    }

    /// The tox that a call starts.
    pub(in crate::facts) fn installation_for(
        &mut self,
        invocation: &Invocation,
        launch: &Launch,
        shell: &Shell,
    ) -> Installation {
        let python = self.python_of_launch(invocation, launch, shell);
        let step_of = |launchers: &[Launcher]| launch.steps.iter().find(|step| launchers.contains(&step.launcher));
        if let Some(step) = step_of(&[Launcher::UvTool, Launcher::PipxRun, Launcher::UvRun, Launcher::Project]) {
            let is_project = matches!(step.launcher, Launcher::UvRun | Launcher::Project);
            let mut words = invocation.values(step.words.clone(), &["--from", "--spec", "--with", "-w"]);
            words.extend((!is_project).then(|| invocation.words[launch.index].clone()));
            let mut wanted: Vec<_> = words.iter().flat_map(requirements_in).collect();
            wanted.extend(self.wanted_by_files(invocation, step.words.clone(), shell));
            if is_project
                && !wanted.iter().any(|one| one.name == "tox" && !one.is_constraint)
                && !invocation.has("--no-project")
            {
                wanted.extend(self.wanted_by_project(shell));
            }
            // A project without tox takes the one on the path, and a bare `uvx tox` the one that uv has installed.
            let is_bare = step.launcher == Launcher::UvTool
                && invocation.words[step.words.start..=launch.index].iter().all(is_plain_name);
            let takes_installed =
                if is_project { !wanted.iter().any(Wanted::brings_tox) } else { is_bare && self.machine.is_uv_tool };
            let installed = self.machine.tox.clone().filter(|_| takes_installed);
            return installed.unwrap_or_else(|| self.installation(invocation, &wanted, python));
        }
        let installed = self.machine.tox.clone().or_else(|| self.machine.packages.clone());
        match installed {
            // `python -m tox` takes the tox of that Python.
            Some(installed)
                if step_of(&[Launcher::Module, Launcher::Conda]).is_none() || installed.python == python =>
            {
                installed
            }
            _ => Installation { python, ..Installation::default() },
        }
    }

    fn installation(&mut self, invocation: &Invocation, wanted: &[Wanted], python: Option<Python>) -> Installation {
        self.spend(wanted.len() * 50);
        // The pins of a file are found with that file.
        for pin in requirement::pins(wanted, None) {
            if !is_listing(&pin.place.file) && self.is_new(&pin.place) {
                self.reading.pins.push(pin);
            }
        }
        Installation {
            place: Some(invocation.place.clone()),
            pins: requirement::pins(wanted, python.as_ref().map(|python| python.version)),
            plugins: requirement::plugins(wanted),
            python,
        }
    }
}

fn is_plain_name(word: &Word) -> bool {
    word.to_string().chars().all(char::is_alphabetic)
}
