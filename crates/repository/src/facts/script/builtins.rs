//! Simple commands: their assignments, and those that change the shell itself.

use std::rc::Rc;

use toxfmt_shell::{Assignment, Dialect, Simple};

use super::{Outcome, filters};
use crate::facts::invocation::Invocation;
use crate::facts::reader::Reader;
use crate::facts::shell::{ITEM_SEPARATOR, Script, Shell};
use crate::facts::site::WORKSPACE;
use crate::facts::word::Word;

impl Reader<'_> {
    pub(super) fn run_simple(&mut self, script: &Rc<Script>, simple: &Simple, shell: &mut Shell) -> Outcome {
        let mut invocation = Invocation::new(script.source.place(simple.span.clone()), Vec::new());
        for word in &simple.words {
            let fields = self.fields(script, word, shell);
            invocation.written.extend(fields.iter().map(|_| script.source.place(word.span.clone()).span));
            invocation.words.extend(fields);
        }
        let targets = simple.redirections.iter().map(|redirection| self.value(script, &redirection.target, shell));
        invocation.redirections = targets.collect();

        let name = invocation.words.first().map(Word::to_string).unwrap_or_default();
        let name = if script.dialect == Dialect::Windows { name.to_ascii_lowercase() } else { name };
        let outcome = if matches!(name.as_str(), "" | "export" | "local" | "declare" | "readonly" | "typeset") {
            let exports = name == "export" || script.dialect == Dialect::Windows || invocation.has("-x");
            simple.assignments.iter().for_each(|assignment| self.assign(script, assignment, exports, shell));
            self.declare(&invocation, exports, shell);
            // The status of an assignment is that of a command inside it.
            Outcome { succeeds: None, ..Outcome::silent() }
        } else if simple.assignments.is_empty() {
            self.run_named(&name, &invocation, script.dialect, shell)
        } else {
            let mut inner = shell.clone();
            simple.assignments.iter().for_each(|assignment| self.assign(script, assignment, true, &mut inner));
            self.run_named(&name, &invocation, script.dialect, &mut inner)
        };

        // `tee` writes to the files that it is given.
        let teed = invocation.words.iter().skip(1).filter(|_| name == "tee");
        invocation.redirections.iter().chain(teed).for_each(|file| self.machine.write(file, outcome.output.as_ref()));
        let is_diverted = simple.redirections.iter().any(|redirection| redirection.writes);
        Outcome { output: outcome.output.filter(|_| !is_diverted || name == "cd"), ..outcome }
    }

    fn assign(&mut self, script: &Rc<Script>, assignment: &Assignment, exports: bool, shell: &mut Shell) {
        let name = &script.source.text[assignment.name.clone()];
        let mut values = Vec::from_iter(shell.get(name).filter(|_| assignment.appends));
        for value in &assignment.values {
            match assignment.is_array {
                true => values.extend(self.fields(script, value, shell)),
                false => values.push(self.value(script, value, shell)),
            }
        }
        let value = Word::joined(values, if assignment.is_array { ITEM_SEPARATOR } else { "" });
        self.spend(value.len());
        self.define(name, script.source.place(assignment.name.clone()), &value, exports || shell.is_exported(name));
        if exports { shell.export(name, value) } else { shell.set(name, value) }
    }

    /// The words of `export A "B=c"`, and of cmd's `set`.
    fn declare(&mut self, invocation: &Invocation, exports: bool, shell: &mut Shell) {
        for word in invocation.words.iter().skip(1) {
            let earlier = || Some((word.text()?, shell.get(&word.text()?)?));
            let Some((name, value)) = word.assignment().or_else(earlier) else { continue };
            self.define(&name, invocation.place.clone(), &value, exports);
            if exports { shell.export(&name, value) } else { shell.set(&name, value) }
        }
        if !invocation.redirections.is_empty() {
            self.record_words(invocation.place.clone(), invocation.redirections.clone(), shell);
        }
    }

    fn run_named(&mut self, name: &str, invocation: &Invocation, dialect: Dialect, shell: &mut Shell) -> Outcome {
        let arguments = &invocation.words[1..];
        if let Some(function) = shell.functions.get(name).cloned() {
            self.record_words(invocation.place.clone(), arguments.to_vec(), shell);
            return self.call_function(name, &function, Some(arguments.to_vec()), shell);
        }
        let is_option = |word: &&Word| matches!(word.to_string().as_str(), "-P" | "-L" | "--" | "/d" | "/D" | "-Path");
        let operand = arguments.iter().find(|word| !is_option(word));
        match name {
            "cd" | "chdir" | "set-location" | "pushd" | "push-location" => {
                let from = shell.folder.clone();
                match operand {
                    Some(to) if to.to_string() == "-" => shell.folder = shell.previous.take(),
                    Some(to) => shell.change_folder(to),
                    None => shell.folder = None,
                }
                shell.pushed.extend(name.starts_with("push").then(|| from.clone()));
                shell.previous = from;
            }
            "popd" | "pop-location" => shell.folder = shell.pushed.pop().flatten(),
            "shift" => {
                let count = operand.map_or(Some(1), |count| count.text()?.parse().ok());
                shell.arguments =
                    shell.arguments.take().zip(count).and_then(|(all, count)| all.get(count..).map(Rc::from));
            }
            "set" if dialect == Dialect::Windows => self.declare(invocation, true, shell),
            "set" if invocation.has("--") => shell.arguments = None,
            "unset" => arguments.iter().for_each(|name| shell.unset(&name.to_string())),
            "read" | "getopts" => {
                for name in arguments.iter().map(Word::to_string) {
                    shell.set(&name, Word::unknown(format!("${name}")));
                }
                return Outcome { is_question: true, ..Outcome::default() };
            }
            "exit" | "return" => shell.has_exited = true,
            "set" | "true" => {}
            "[" | "[[" | "test" => {
                self.record_words(invocation.place.clone(), arguments.to_vec(), shell);
                let words = &arguments[..arguments.len().saturating_sub(usize::from(name != "test"))];
                return Outcome {
                    succeeds: filters::test(words, name == "[["),
                    is_question: true,
                    ..Outcome::silent()
                };
            }
            "eval" => return self.run_word(&Word::joined(arguments.iter().cloned(), " "), invocation, dialect, shell),
            "." | "source" => self.include(invocation, shell),
            _ => {
                self.start(invocation, shell);
                // The top of another checkout is not the workspace.
                let is_nested = || {
                    shell
                        .folder
                        .as_deref()
                        .and_then(|folder| self.machine.mounts.around(folder))
                        .is_none_or(|((at, _), _)| at != WORKSPACE)
                };
                let output = filters::output(name, arguments, shell).filter(|_| name != "git" || !is_nested());
                let is_question = matches!(name, "grep" | "command" | "which" | "type" | "hash" | "false");
                return Outcome { succeeds: None, is_question, output };
            }
        }
        Outcome { succeeds: (name != "cd" || shell.folder.is_some()).then_some(true), ..Outcome::silent() }
    }
}
