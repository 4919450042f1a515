//! What the commands of one job leave behind for later ones, whichever shell they ran in.

use crate::facts::call::{Installation, Python};
use crate::facts::shell::Shell;
use crate::facts::site::Mounts;
use crate::facts::word::Word;

/// A Python is `None` where it is not known.
pub(super) struct Machine {
    pub(super) mounts: Mounts,
    /// Whether a step has put a checkout at the top of the workspace.
    pub(super) has_checked_out: bool,
    /// What `python` is now.
    pub(super) python: Option<Python>,
    /// That of the last virtual environment, if one was made.
    pub(super) venv: Option<Option<Python>>,
    /// The one that uv has downloaded, which it prefers.
    pub(super) managed: Option<Python>,
    /// The one that pipx was installed for. A pipx that was there before has a Python of its own.
    pub(super) pipx: Option<Python>,
    /// The last install that names tox or a plugin.
    pub(super) tox: Option<Installation>,
    /// Whether a command has named it. A file of requirements may list it for other jobs.
    pub(super) is_tox_named: bool,
    /// Whether that was `uv tool install`.
    pub(super) is_uv_tool: bool,
    /// The last install of any kind, which may have brought tox along.
    pub(super) packages: Option<Installation>,
    pub(super) has_run_tox: bool,
    /// The shell of the first command after the install of tox that could not be followed.
    pub(super) lost_at: Option<Shell>,
    /// What the step has written to `$GITHUB_ENV` and to `$GITHUB_OUTPUT`.
    pub(super) variables: Vec<(String, Word)>,
    pub(super) outputs: Vec<(String, Word)>,
    /// Whether a program has written variables of its own choice to `$GITHUB_ENV`.
    pub(super) has_hidden_variables: bool,
}

impl Default for Machine {
    fn default() -> Self {
        Self::new(Mounts::of_checkout(), None)
    }
}

impl Machine {
    pub(super) fn new(mounts: Mounts, python: Option<Python>) -> Self {
        Self {
            mounts,
            has_checked_out: false,
            python,
            venv: None,
            managed: None,
            pipx: None,
            tox: None,
            is_tox_named: false,
            is_uv_tool: false,
            packages: None,
            has_run_tox: false,
            lost_at: None,
            variables: Vec::new(),
            outputs: Vec::new(),
            has_hidden_variables: false,
        }
    }

    pub(super) fn activate(&mut self) {
        if let Some(venv) = &self.venv {
            self.python.clone_from(venv);
        }
    }

    /// Takes note of text that goes to one of the files through which a step of GitHub talks to later ones.
    pub(super) fn write(&mut self, file: &Word, text: Option<&Word>) {
        let file = file.to_string();
        let written = match () {
            () if file.contains("GITHUB_ENV") => {
                self.has_hidden_variables |= text.is_none();
                &mut self.variables
            }
            () if file.contains("GITHUB_OUTPUT") => &mut self.outputs,
            () => return,
        };
        let lines = text.map(|text| text.split(|letter| letter == '\n')).unwrap_or_default();
        for (name, value) in lines.iter().filter_map(Word::assignment) {
            // Two values in one step come from branches, of which either may be taken.
            match written.iter_mut().rev().take(100).find(|(earlier, _)| *earlier == name) {
                Some((_, earlier)) => *earlier = Word::unknown(format!("${name}")),
                None => written.push((name, value)),
            }
        }
    }
}
