//! Follows a shell script without running it. Where a condition is not known both ways are taken, and what they disagree
//! on becomes unknown.

mod builtins;
mod expand;
mod filters;
mod git;
mod programs;

use std::rc::Rc;

use toxfmt_shell::{Command, Dialect, Fault, Link, Redirection};

pub(super) use self::git::content_of;
pub(crate) use self::git::is_fixed_revision;

use super::reader::Reader;
use super::shell::{Function, Script, Shell};
use crate::facts::unread::Obstacle;

use super::source::Source;
use super::word::Word;
use crate::Span;

/// What is known of a command that has run.
#[derive(Default)]
pub(super) struct Outcome {
    succeeds: Option<bool>,
    /// Whether it may well fail, as `test` may. Other programs are taken to succeed.
    is_question: bool,
    pub(super) output: Option<Word>,
}

impl Outcome {
    fn printing(output: Word) -> Self {
        Self { succeeds: Some(true), is_question: false, output: Some(output) }
    }

    fn silent() -> Self {
        Self::printing(Word::default())
    }
}

impl Reader<'_> {
    pub(super) fn run(&mut self, source: &Source, dialect: Dialect, shell: &mut Shell) -> Outcome {
        if !self.spend(source.text.len()) {
            return Outcome::default();
        }
        let commands = toxfmt_shell::parse(&source.text, dialect);
        self.run_list(&Rc::new(Script { source: source.clone(), dialect }), &commands, shell)
    }

    /// A script that a person starts without arguments.
    pub(super) fn run_alone(&mut self, source: &Source, dialect: Dialect) {
        let mut shell = Shell::assumed_near(self.repository, &source.file);
        shell.set_script(Word::rooted(&source.file), Vec::new());
        self.run(source, dialect, &mut shell);
        // It may be a library, or call its functions by a name that it is given.
        for (name, function) in shell.functions.iter().filter(|(_, function)| !function.is_called.get()) {
            self.call_function(name, function, None, &mut shell.clone());
        }
    }

    fn run_list(&mut self, script: &Rc<Script>, commands: &[Command], shell: &mut Shell) -> Outcome {
        let mut all = Outcome::silent();
        for command in commands {
            let next = self.run_command(script, command, shell);
            let output = all.output.zip(next.output.clone()).map(|(mut earlier, later)| {
                earlier.parts.extend(later.parts);
                earlier
            });
            all = Outcome { output, ..next };
        }
        all
    }

    fn run_command(&mut self, script: &Rc<Script>, command: &Command, shell: &mut Shell) -> Outcome {
        // A copy of the shell, or a look at each of its variables, is part of most commands.
        self.spend(shell.size());
        self.nested(|reader| reader.run_any(script, command, shell)).unwrap_or_default()
    }

    fn run_any(&mut self, script: &Rc<Script>, command: &Command, shell: &mut Shell) -> Outcome {
        match command {
            Command::Simple(simple) => return self.run_simple(script, simple, shell),
            Command::Pipeline(commands) => return self.run_pipeline(script, commands, shell),
            Command::Chain(first, rest) => return self.run_chain(script, first, rest, shell),
            Command::Subshell(body) => return self.run_list(script, body, &mut shell.clone()),
            Command::Group(body) => return self.run_list(script, body, shell),
            Command::Not(inner) => {
                let outcome = self.run_command(script, inner, shell);
                let succeeds = outcome.succeeds.filter(|_| outcome.is_question).map(|succeeds| !succeeds);
                return Outcome { succeeds, is_question: true, ..outcome };
            }
            Command::If(branches, otherwise) => self.run_if(script, branches, otherwise, shell),
            Command::Loop(body) => self.run_loop(script, body, shell),
            Command::For { name, values, body } => self.run_for(script, name, values.as_deref(), body, shell),
            Command::Case(subject, arms) => self.run_case(script, subject, arms, shell),
            Command::Function { name, body } => {
                let function = Function { script: Rc::clone(script), body: (**body).clone(), is_called: false.into() };
                Rc::make_mut(&mut shell.functions)
                    .insert(script.source.text[name.clone()].to_owned(), Rc::new(function));
            }
            Command::Redirected(inner, redirections) => self.run_redirected(script, inner, redirections, shell),
            Command::Unparsed(span, fault) => self.pass_over(script, span, *fault, shell),
        }
        Outcome::default()
    }

    fn run_pipeline(&mut self, script: &Rc<Script>, commands: &[Command], shell: &Shell) -> Outcome {
        let mut outcome = Outcome::default();
        for (index, command) in commands.iter().enumerate() {
            let mut stage = shell.clone();
            stage.input = outcome.output;
            stage.is_captured |= index + 1 < commands.len();
            outcome = self.run_command(script, command, &mut stage);
        }
        outcome
    }

    fn run_chain(
        &mut self,
        script: &Rc<Script>,
        first: &Command,
        rest: &[(Link, Command)],
        shell: &mut Shell,
    ) -> Outcome {
        let mut outcome = self.run_command(script, first, shell);
        // The shell as it is if the chain stops early.
        let mut stopped: Option<Shell> = None;
        for (link, command) in rest {
            let wanted = *link == Link::And;
            let answer = outcome.succeeds.filter(|_| stopped.is_none());
            if answer == Some(!wanted) {
                continue;
            }
            match &mut stopped {
                // `a || b`: only the failure of `a` leads here, which leaves the shell as it was before the chain.
                Some(stopped) if !wanted => std::mem::swap(stopped, shell),
                None if answer.is_none() && (outcome.is_question || !wanted) => stopped = Some(shell.clone()),
                _ => {}
            }
            outcome = self.run_command(script, command, shell);
        }
        let Some(stopped) = stopped else { return outcome };
        shell.merge(&stopped);
        Outcome { is_question: true, ..Outcome::default() }
    }

    fn run_if(
        &mut self,
        script: &Rc<Script>,
        branches: &[(Vec<Command>, Vec<Command>)],
        otherwise: &[Command],
        shell: &mut Shell,
    ) {
        let (mut ends, mut last) = (Vec::new(), otherwise);
        for (condition, body) in branches {
            match self.run_list(script, condition, shell).succeeds {
                Some(false) => {}
                Some(true) => {
                    last = body;
                    break;
                }
                None => {
                    let mut branch = shell.clone();
                    self.run_list(script, body, &mut branch);
                    ends.push(branch);
                }
            }
        }
        self.run_list(script, last, shell);
        ends.iter().for_each(|end| shell.merge(end));
    }

    /// A second round starts from what the first has changed, so it is taken if there is any such change.
    fn run_loop(&mut self, script: &Rc<Script>, body: &[Command], shell: &mut Shell) {
        let before = shell.clone();
        self.run_list(script, body, shell);
        shell.merge(&before);
        if shell.folder != before.folder {
            self.run_list(script, body, &mut shell.clone());
        }
    }

    fn run_for(
        &mut self,
        script: &Rc<Script>,
        name: &Span,
        values: Option<&[toxfmt_shell::Word]>,
        body: &[Command],
        shell: &mut Shell,
    ) {
        let values = match values {
            Some(values) => values.iter().flat_map(|value| self.fields(script, value, shell)).collect(),
            None => shell.arguments.as_deref().map_or_else(Vec::new, <[Word]>::to_vec),
        };
        let (variable, place) = (&script.source.text[name.clone()], script.source.place(name.clone()));
        let unknown = Word::unknown(format!("${variable}"));
        for value in values.iter().chain(values.is_empty().then_some(&unknown)) {
            let is_pattern = value.text().is_some_and(|text| text.contains(['*', '?', '{']));
            self.define(variable, place.clone(), value, false);
            shell.set(variable, if is_pattern { unknown.clone() } else { value.clone() });
            self.run_list(script, body, shell);
        }
    }

    fn run_case(
        &mut self,
        script: &Rc<Script>,
        subject: &toxfmt_shell::Word,
        arms: &[(Vec<toxfmt_shell::Word>, Vec<Command>)],
        shell: &mut Shell,
    ) {
        let word = self.value(script, subject, shell);
        self.record_words(script.source.place(subject.span.clone()), vec![word.clone()], shell);
        let (mut ends, subject) = (Vec::new(), word.text());
        for (patterns, body) in arms {
            let mut answer =
                |pattern| filters::matches(&self.value(script, pattern, shell).text()?, subject.as_deref());
            let answers: Vec<_> = patterns.iter().map(&mut answer).collect();
            if answers.contains(&Some(true)) {
                self.run_list(script, body, shell);
                break;
            }
            if answers.contains(&None) {
                let mut branch = shell.clone();
                self.run_list(script, body, &mut branch);
                ends.push(branch);
            }
        }
        ends.iter().for_each(|end| shell.merge(end));
    }

    fn run_redirected(
        &mut self,
        script: &Rc<Script>,
        inner: &Command,
        redirections: &[Redirection],
        shell: &mut Shell,
    ) {
        let was_captured = shell.is_captured;
        shell.is_captured |= redirections.iter().any(|redirection| redirection.writes);
        let output = self.run_command(script, inner, shell).output;
        shell.is_captured = was_captured;
        for redirection in redirections {
            let target = self.value(script, &redirection.target, shell);
            self.machine.write(&target, output.as_ref());
            self.record_words(script.source.place(redirection.target.span.clone()), vec![target], shell);
        }
    }

    fn pass_over(&mut self, script: &Script, span: &Span, fault: Fault, shell: &mut Shell) {
        let text = &script.source.text[span.clone()];
        if text.split(|letter: char| !letter.is_alphanumeric()).any(|word| matches!(word, "cd" | "pushd" | "Location"))
        {
            shell.folder = None;
        }
        match fault {
            Fault::TooDeep => self.give_up(script.source.place(span.clone()), Obstacle::TooDeep),
            Fault::Syntax if text.contains("tox") => self.give_up(script.source.place(span.clone()), Obstacle::Syntax),
            Fault::Syntax => {}
        }
    }

    fn call_function(
        &mut self,
        name: &str,
        function: &Function,
        arguments: Option<Vec<Word>>,
        shell: &mut Shell,
    ) -> Outcome {
        function.is_called.set(true);
        let outer = (std::mem::replace(&mut shell.arguments, arguments.map(Rc::from)), shell.has_exited);
        let outcome = self.enter(name, |reader| reader.run_command(&function.script, &function.body, shell));
        (shell.arguments, shell.has_exited) = outer;
        // It may have returned before its last command.
        Outcome { succeeds: None, ..outcome.unwrap_or_default() }
    }
}
