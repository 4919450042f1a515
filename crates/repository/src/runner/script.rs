//! Follows the steps of a CI job to the Python that runs tox.

use crate::Span;
use crate::text::{has_part, has_word};

/// A version of Python, and where it is written.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Python {
    pub(super) version: (u16, u16),
    pub(super) file: String,
    pub(super) span: Span,
}

/// The version in words such as `3.9`, `pypy-3.9-v7`, `python3.9` or `3.9.18-slim`.
pub(super) fn version_in(text: &str) -> Option<(u16, u16)> {
    let (lead, version) = text.split_at(text.find(|character: char| character.is_ascii_digit())?);
    match super::requirement::numbers(version)[..] {
        [major @ (2 | 3), minor, ..] if !lead.contains(['>', '^', '$']) => Some((major, minor)),
        _ => None,
    }
}

/// A job so far.
#[derive(Default)]
pub(super) struct Job {
    /// What `python` is now, in each run of the job. Empty if that is not known.
    pub(super) current: Vec<Python>,
    /// What uv is told to use.
    pub(super) for_uv: Option<Vec<Python>>,
    /// The Python that tox was installed for by name.
    has_tox: Option<Vec<Python>>,
    /// The Python of the last install, which may have brought tox along.
    has_packages: Option<Vec<Python>>,
    running: Option<Vec<Python>>,
}

impl Job {
    /// `pythons_in` gives the versions that a word of the script stands for.
    pub(super) fn run(
        &mut self,
        script: &str,
        pythons_in: &dyn Fn(&str) -> Vec<Python>,
        is_run: &dyn Fn(&Python) -> bool,
    ) {
        let script = without_spaces_in_expressions(&script.replace("\\\n", " "));
        for command in script.split(['\n', ';', '&', '|']).filter(|command| !command.trim_start().starts_with('#')) {
            let words: Vec<_> = command.split_whitespace().map(|word| word.trim_matches(['"', '\''])).collect();
            let tox = words.iter().position(|word| is_tox(word));
            let installs = words.iter().any(|word| matches!(*word, "install" | "sync"));
            let lead = &words[..tox.unwrap_or(words.len())];
            if tox.is_none() && !installs || has_word(command, &["echo"]) {
                continue;
            }
            let chosen = self.chosen(if installs { &words } else { lead }, pythons_in);
            if installs && tox.is_some() {
                self.has_tox = Some(chosen.unwrap_or_else(|| self.current.clone()));
            } else if installs {
                self.has_packages = Some(self.current.clone());
            } else if !matches!(words.last(), Some(&"--version")) {
                let is_module = lead.last().is_some_and(|word| word.starts_with('-') && word.ends_with('m'));
                let installed = self.has_tox.as_ref().or(self.has_packages.as_ref()).filter(|_| !is_module);
                let pythons = chosen.unwrap_or_else(|| installed.unwrap_or(&self.current).clone());
                self.running.get_or_insert_default().extend(pythons.into_iter().filter(is_run));
            }
        }
    }

    /// The Python that a command picks for itself; `None` if it takes what is there.
    fn chosen(&self, words: &[&str], pythons_in: &dyn Fn(&str) -> Vec<Python>) -> Option<Vec<Python>> {
        let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(word));
        let option = words.windows(2).find(|pair| matches!(pair[0], "--python" | "-p")).map(|pair| pair[1]);
        let option = option.or_else(|| words.iter().find_map(|word| word.strip_prefix("--python=")));
        let versioned = words.first().filter(|word| word.starts_with("python") || word.starts_with("pip3."));
        let versioned = versioned.copied().filter(|word| word.contains(['.', '$']) && !word.ends_with(".exe"));
        if let Some(word) = option.or(versioned) {
            Some(pythons_in(word))
        } else if has(&["pipx", "apt", "apt-get", "dnf", "yum", "brew", "only-managed", "--managed-python", "docker"]) {
            // These bring a Python of their own.
            Some(Vec::new())
        } else {
            (has(&["uvx"]) || has(&["uv"]) && !has(&["--system"]))
                .then(|| self.for_uv.clone().unwrap_or_else(|| self.current.clone()))
        }
    }

    /// A job that installs tox runs it, if only through make.
    pub(super) fn pythons_of_tox(self) -> Vec<Python> {
        self.running.or(self.has_tox).unwrap_or_default()
    }
}

fn is_tox(word: &str) -> bool {
    let name = word.rsplit('/').next().unwrap_or(word).split(['=', '<', '>', '~', '[', '@']).next().unwrap_or(word);
    name == "tox" || has_part(name, &["tox-gh", "tox-uv"]) && name.starts_with("tox-")
}

/// Makes one word of `${{ matrix.python }}`, with no operator of the shell in it.
fn without_spaces_in_expressions(script: &str) -> String {
    let mut pieces = script.split("${{");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |done, piece| match piece.split_once("}}") {
        Some((expression, rest)) => {
            done + "${{" + &expression.replace(['&', '|', ';'], "?").replace([' ', '\n'], "") + "}}" + rest
        }
        None => done + piece,
    })
}
