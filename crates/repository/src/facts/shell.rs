//! The state of a shell: what a subshell inherits, and cannot change for its parent.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use toxfmt_shell::{Command, Dialect};

use crate::facts::site::{WORKSPACE, absolute, locate};
use crate::facts::source::Source;
use crate::facts::word::Word;
use crate::files::Files;
use crate::{path, role};

/// Joins the items of an array. A word is always split there.
pub(super) const ITEM_SEPARATOR: &str = "\u{1f}";

#[derive(Clone, Default)]
pub(super) struct Shell {
    variables: Rc<BTreeMap<String, Variable>>,
    pub(super) functions: Rc<BTreeMap<String, Rc<Function>>>,
    /// `$1` and on; `None` if they are not known.
    pub(super) arguments: Option<Rc<[Word]>>,
    /// A path of the machine.
    pub(super) folder: Option<String>,
    pub(super) is_assumed: bool,
    /// The folder before the last `cd`, and those that `popd` returns to.
    pub(super) previous: Option<String>,
    pub(super) pushed: Vec<Option<String>>,
    /// What the command before this one in a pipeline prints.
    pub(super) input: Option<Word>,
    pub(super) is_captured: bool,
    pub(super) has_exited: bool,
}

#[derive(Clone, PartialEq, Eq)]
struct Variable {
    value: Rc<Word>,
    is_exported: bool,
}

/// A parsed script.
pub(super) struct Script {
    pub(super) source: Source,
    pub(super) dialect: Dialect,
}

pub(super) struct Function {
    pub(super) script: Rc<Script>,
    pub(super) body: Command,
    pub(super) is_called: Cell<bool>,
}

impl Shell {
    /// `folder` is one of the checkout.
    pub(super) fn at(folder: &str) -> Self {
        Self { folder: path::join(WORKSPACE, folder), ..Self::default() }
    }

    pub(super) fn assumed_in(folder: &str) -> Self {
        Self { is_assumed: true, ..Self::at(folder) }
    }

    /// For a file that does not say where it is run: in the project that it belongs to.
    pub(super) fn assumed_near(repository: &Files, file: &str) -> Self {
        Self::assumed_in(path::upwards(path::folder(file)).find(|folder| repository.is_project(folder)).unwrap_or(""))
    }

    /// At the top of an image, whose context is a guess.
    pub(super) fn in_image() -> Self {
        Self { folder: Some(String::new()), is_assumed: true, ..Self::default() }
    }

    /// The shell that a program would start, which has only the exported variables.
    pub(super) fn child(&self) -> Self {
        let exported = self.variables.iter().filter(|(_, variable)| variable.is_exported);
        Self {
            variables: Rc::new(exported.map(|(name, variable)| (name.clone(), variable.clone())).collect()),
            folder: self.folder.clone(),
            is_assumed: self.is_assumed,
            is_captured: self.is_captured,
            ..Self::default()
        }
    }

    pub(super) fn change_folder(&mut self, to: &Word) {
        let is_absolute = locate(None, to).is_some();
        self.folder = locate(self.folder.as_deref(), to);
        self.is_assumed &= !is_absolute;
    }

    pub(super) fn set_script(&mut self, path: Word, arguments: Vec<Word>) {
        self.set("BASH_SOURCE", path.clone());
        self.set("0", path);
        self.arguments = Some(arguments.into());
    }

    pub(super) fn size(&self) -> usize {
        self.variables.len() + self.functions.len() + self.pushed.len() + self.folder.as_ref().map_or(0, String::len)
    }

    /// `None` if the repository does not set it.
    pub(super) fn get(&self, name: &str) -> Option<Word> {
        match (name, name.parse::<usize>()) {
            ("PWD", _) => Some(self.folder.as_deref().map_or_else(|| Word::unknown("$PWD"), absolute)),
            ("@" | "*", _) => Some(match &self.arguments {
                Some(arguments) => Word::joined(arguments.iter().cloned(), ITEM_SEPARATOR),
                None => Word::unknown("$@"),
            }),
            (_, Ok(number @ 1..)) => match &self.arguments {
                Some(arguments) => arguments.get(number - 1).cloned(),
                None => Some(Word::unknown(format!("${name}"))),
            },
            _ => self.variables.get(name).map(|variable| (*variable.value).clone()),
        }
    }

    pub(super) fn is_exported(&self, name: &str) -> bool {
        self.variables.get(name).is_some_and(|variable| variable.is_exported)
    }

    pub(super) fn set(&mut self, name: &str, value: Word) {
        let variable = Variable { value: Rc::new(value), is_exported: self.is_exported(name) };
        Rc::make_mut(&mut self.variables).insert(name.to_owned(), variable);
    }

    pub(super) fn export(&mut self, name: &str, value: Word) {
        Rc::make_mut(&mut self.variables)
            .insert(name.to_owned(), Variable { value: Rc::new(value), is_exported: true });
    }

    pub(super) fn unset(&mut self, name: &str) {
        Rc::make_mut(&mut self.variables).remove(name);
    }

    pub(super) fn exported(&self) -> impl Iterator<Item = (&String, &Word)> {
        self.variables
            .iter()
            .filter(|(_, variable)| variable.is_exported)
            .map(|(name, variable)| (name, &*variable.value))
    }

    /// Keeps what holds whichever of two ways the script has taken.
    pub(super) fn merge(&mut self, other: &Self) {
        if self.has_exited != other.has_exited {
            if self.has_exited {
                *self = other.clone();
            }
            return;
        }
        if self.folder != other.folder {
            self.folder = None;
        }
        if self.arguments != other.arguments {
            self.arguments = None;
        }
        if Rc::ptr_eq(&self.variables, &other.variables) {
            return;
        }
        let differs = |name: &&String| self.variables.get(*name) != other.variables.get(*name);
        let names: Vec<_> = self.variables.keys().chain(other.variables.keys()).filter(differs).cloned().collect();
        for name in names {
            let is_exported = self.is_exported(&name) || other.is_exported(&name);
            let variable = Variable { value: Rc::new(Word::unknown(format!("${name}"))), is_exported };
            Rc::make_mut(&mut self.variables).insert(name, variable);
        }
    }
}

/// `None` if the file is no script of a shell.
pub(super) fn dialect_of(file: &str, text: &str) -> Option<Dialect> {
    let interpreter = text.lines().next().and_then(|line| line.strip_prefix("#!"));
    let is_shell = |word: &str| matches!(path::name(word), "sh" | "bash" | "dash" | "zsh" | "ksh");
    match role::extension(file) {
        _ if interpreter.is_some() => interpreter?.split_whitespace().any(is_shell).then_some(Dialect::Posix),
        "sh" | "bash" | "zsh" => Some(Dialect::Posix),
        "bat" | "cmd" | "ps1" => Some(Dialect::Windows),
        _ => (path::name(file) == ".envrc").then_some(Dialect::Posix),
    }
}
