//! What the expressions of one run of a job can refer to.

use std::rc::Rc;

use super::expression::{Contexts, evaluate};
use super::value::{Value, plain_value};
use crate::facts::document::Document;
use crate::facts::shell::Shell;
use crate::facts::source::Source;
use crate::facts::word::Word;
use crate::yaml::{self, Node};

#[derive(Clone)]
pub(super) struct Scope {
    pub(super) document: Rc<Document>,
    pub(super) inputs: Value,
    /// Whether the inputs are only defaults, which a person may change. They then rule out no step.
    pub(super) are_inputs_open: bool,
    pub(super) matrix: Value,
    /// The outputs of earlier steps, by their ids.
    pub(super) steps: Vec<(String, Value)>,
    pub(super) system: Value,
    /// The folder of the action that is running.
    pub(super) action_path: Value,
    /// It holds the variables of `env`.
    pub(super) shell: Shell,
}

impl Scope {
    pub(super) fn new(document: &Rc<Document>) -> Self {
        let mut shell = Shell::at("");
        shell.set("GITHUB_WORKSPACE", Word::rooted(""));
        let (inputs, matrix, system, action_path) = Default::default();
        Self {
            document: Rc::clone(document),
            inputs,
            are_inputs_open: false,
            matrix,
            steps: Vec::new(),
            system,
            action_path,
            shell,
        }
    }

    /// A scalar with its expressions filled in.
    pub(super) fn source(&self, node: &Node) -> Source {
        let scalar = self.document.scalar(node);
        scalar.filled(("${{", "}}"), |inner| {
            let unknown = || Word::unknown(format!("${{{{ {} }}}}", scalar.text[inner.clone()].trim()));
            Some(evaluate(&scalar, inner.clone(), self).word().unwrap_or_else(unknown))
        })
    }

    pub(super) fn word(&self, node: &Node) -> Word {
        self.source(node).whole()
    }

    pub(super) fn value(&self, node: &Node) -> Value {
        plain_value(node, &mut |node| {
            // A scalar that is one expression may be a list or a mapping.
            let scalar = self.document.scalar(node);
            let inner = scalar.text.trim().strip_prefix("${{").and_then(|rest| rest.strip_suffix("}}"));
            match inner.filter(|inner| !inner.contains("${{")) {
                Some(inner) => evaluate(&scalar, crate::text::span_of(&scalar.text, inner), self),
                None => Value::Text(self.word(node)),
            }
        })
    }

    /// False only if the `if` of a job or a step certainly fails.
    pub(super) fn may_run(&self, owner: &Node) -> bool {
        let Some(condition) = owner.get("if") else { return true };
        let scalar = self.document.scalar(condition);
        let value = match () {
            () if self.are_inputs_open && scalar.text.contains("inputs.") => Value::Unknown,
            () if scalar.text.contains("${{") => self.value(condition),
            () => evaluate(&scalar, 0..scalar.text.len(), self),
        };
        value.truth() != Some(false)
    }

    /// Takes in the `env` of a workflow, a job or a step.
    pub(super) fn export(&mut self, owner: &Node) {
        let variables: Vec<_> =
            yaml::entries(owner.get("env")).into_iter().map(|(name, value)| (name, self.word(value))).collect();
        variables.into_iter().for_each(|(name, value)| self.shell.export(name, value));
    }

    /// The inputs that `declared` lists, from `given` or else by default. Without a caller, a required one is unknown.
    pub(super) fn take_inputs(&mut self, declared: Option<&Node>, given: Option<&Value>) {
        let default = |(name, input): (&str, &Node)| {
            let is_open = given.is_none() && input.text_at(&["required"]) == Some("true");
            let absent = if is_open { Value::Unknown } else { Value::Null };
            (name.to_owned(), input.get("default").map_or(absent, |default| self.value(default)))
        };
        let defaults: Vec<_> = yaml::entries(declared).into_iter().map(default).collect();
        self.inputs =
            Value::map(defaults.into_iter().chain(given.iter().flat_map(|given| given.entries().iter().cloned())));
        self.are_inputs_open |= given.is_none();
    }
}

impl Contexts for Scope {
    fn context(&self, name: &str) -> Value {
        let entry = |key: &str, value: Value| (key.to_owned(), value);
        match name {
            "matrix" => self.matrix.clone(),
            "inputs" => self.inputs.clone(),
            "steps" => Value::partial_map(self.steps.iter().rev().take(100).cloned()),
            "runner" => Value::partial_map([entry("os", self.system.clone())]),
            "github" => Value::partial_map([
                entry("workspace", Value::Text(Word::rooted(""))),
                entry("action_path", self.action_path.clone()),
                entry("event", Value::partial_map([entry("inputs", self.inputs.clone())])),
            ]),
            _ => Value::Unknown,
        }
    }

    fn variable(&self, name: &str) -> Option<Word> {
        self.shell.get(name)
    }
}
