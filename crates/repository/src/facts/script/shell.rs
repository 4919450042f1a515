//! The state of a shell: what a subshell inherits, and cannot change for its parent.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use toxfmt_shell::Command;

use super::Script;
use crate::facts::site::{WORKSPACE, absolute};
use crate::facts::word::Word;
use crate::path;
use crate::repository::Repository;

/// Joins the items of an array. A word is always split there.
pub(super) const ITEM_SEPARATOR: &str = "\u{1f}";

#[derive(Clone, Default)]
pub(in crate::facts) struct Shell {
    variables: Rc<BTreeMap<String, Variable>>,
    pub(super) functions: Rc<BTreeMap<String, Rc<Function>>>,
    /// `$1` and on; `None` if they are not known.
    pub(super) arguments: Option<Rc<[Word]>>,
    /// A path of the machine.
    pub(in crate::facts) folder: Option<String>,
    pub(in crate::facts) is_assumed: bool,
    /// The folder before the last `cd`, and those that `popd` returns to.
    pub(super) previous: Option<String>,
    pub(super) pushed: Vec<Option<String>>,
    /// What the command before this one in a pipeline prints.
    pub(super) input: Option<Word>,
    pub(in crate::facts) is_captured: bool,
    pub(super) has_exited: bool,
}

#[derive(Clone, PartialEq, Eq)]
struct Variable {
    value: Rc<Word>,
    is_exported: bool,
}

pub(super) struct Function {
    pub(super) script: Rc<Script>,
    pub(super) body: Command,
    pub(super) is_called: Cell<bool>,
}

impl Shell {
    /// `folder` is one of the checkout.
    pub(in crate::facts) fn at(folder: &str) -> Self {
        Self { folder: path::join(WORKSPACE, folder), ..Self::default() }
    }

    pub(in crate::facts) fn assumed_in(folder: &str) -> Self {
        Self { is_assumed: true, ..Self::at(folder) }
    }

    /// For a file that does not say where it is run: in the project that it belongs to.
    pub(in crate::facts) fn assumed_near(repository: &Repository, file: &str) -> Self {
        Self::assumed_in(path::upwards(path::folder(file)).find(|folder| repository.is_project(folder)).unwrap_or(""))
    }

    /// At the top of an image, whose context is a guess.
    pub(in crate::facts) fn in_image() -> Self {
        Self { folder: Some(String::new()), is_assumed: true, ..Self::default() }
    }

    /// The shell that a program would start, which has only the exported variables.
    pub(in crate::facts) fn child(&self) -> Self {
        let exported = self.variables.iter().filter(|(_, variable)| variable.is_exported);
        Self {
            variables: Rc::new(exported.map(|(name, variable)| (name.clone(), variable.clone())).collect()),
            folder: self.folder.clone(),
            is_assumed: self.is_assumed,
            is_captured: self.is_captured,
            ..Self::default()
        }
    }

    pub(super) fn set_script(&mut self, path: Word, arguments: Vec<Word>) {
        self.set("BASH_SOURCE", path.clone());
        self.set("0", path);
        self.arguments = Some(arguments.into());
    }

    pub(in crate::facts) fn size(&self) -> usize {
        self.variables.len() + self.functions.len() + self.pushed.len() + self.folder.as_ref().map_or(0, String::len)
    }

    /// `None` if the repository does not set it.
    pub(in crate::facts) fn get(&self, name: &str) -> Option<Word> {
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

    pub(in crate::facts) fn set(&mut self, name: &str, value: Word) {
        let variable = Variable { value: Rc::new(value), is_exported: self.is_exported(name) };
        Rc::make_mut(&mut self.variables).insert(name.to_owned(), variable);
    }

    pub(in crate::facts) fn export(&mut self, name: &str, value: Word) {
        Rc::make_mut(&mut self.variables)
            .insert(name.to_owned(), Variable { value: Rc::new(value), is_exported: true });
    }

    pub(super) fn unset(&mut self, name: &str) {
        Rc::make_mut(&mut self.variables).remove(name);
    }

    pub(in crate::facts) fn exported(&self) -> impl Iterator<Item = (&String, &Word)> {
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
