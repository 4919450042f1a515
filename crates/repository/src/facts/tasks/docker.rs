//! Dockerfiles.

use std::collections::HashMap;

use parse_dockerfile::{Command, CopyInstruction, Instruction, UnescapedString};
use toxfmt_shell::Dialect;

use crate::facts::call::Python;
use crate::facts::invocation::Invocation;
use crate::facts::machine::Machine;
use crate::facts::packages::python_of_image;
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::site::{Mounts, Target, locate};
use crate::facts::source::Source;
use crate::facts::unread::Obstacle;
use crate::facts::word::Word;
use crate::{Span, path, role};

struct Build {
    source: Source,
    /// The folder of the repository that is taken to be the context.
    context: String,
    shell: Shell,
    /// The arguments before the first `FROM`.
    global: Option<Shell>,
    /// The name of the stage, and what the earlier ones have left.
    stage: Option<String>,
    stages: HashMap<String, (Shell, Mounts, Option<Python>)>,
    entrypoint: Vec<Word>,
}

pub(in crate::facts) fn read_dockerfile(reader: &mut Reader, file: &str) {
    let (Some(text), Some(source)) = (reader.text(file), reader.source(file)) else { return };
    let context =
        path::upwards(path::folder(file)).find(|folder| reader.repository.is_project(folder)).unwrap_or("").to_owned();
    let (shell, stages) = (Shell::default(), HashMap::new());
    let mut build = Build { source, context, shell, global: None, stage: None, stages, entrypoint: Vec::new() };
    let Ok(instructions) = parse_dockerfile::parse_iter(text) else { return };
    for instruction in instructions {
        match instruction {
            Ok(instruction) => build.follow(reader, &instruction),
            Err(_) if text.contains("tox") => reader.give_up(build.source.place(0..0), Obstacle::Syntax),
            Err(_) => {}
        }
    }
    // An image that has tox is there to run it.
    reader.lose_track(&build.shell);
    reader.record_indirect_call();
}

impl Build {
    fn follow(&mut self, reader: &mut Reader, instruction: &Instruction) {
        match instruction {
            Instruction::From(from) => {
                if let Some(name) = self.stage.take() {
                    self.stages.insert(
                        name,
                        (self.shell.clone(), reader.machine.mounts.clone(), reader.machine.python.clone()),
                    );
                }
                self.shell = self.global.get_or_insert_with(|| self.shell.clone()).clone();
                let image = self.word(reader, &from.image);
                let new = || (Shell::in_image(), Mounts::default(), python_of_image(&image));
                let (shell, mounts, python) = self.stages.get(&image.to_string()).cloned().unwrap_or_else(new);
                (self.shell, reader.machine) = (shell, Machine::new(mounts, python));
                self.stage = from.as_.as_ref().map(|(_, name)| name.value.to_string());
            }
            Instruction::Arg(arg) => self.set(reader, &arg.arguments.span),
            Instruction::Env(env) => self.set(reader, &env.arguments.span),
            Instruction::Workdir(workdir) => {
                let folder = self.word(reader, &workdir.arguments);
                self.shell.folder = locate(self.shell.folder.as_deref(), &folder);
            }
            Instruction::Copy(CopyInstruction { options, .. })
                if options.iter().any(|option| option.name.value == "from") => {}
            Instruction::Copy(CopyInstruction { src, dest, .. }) => self.copy(reader, src, dest),
            Instruction::Add(add) => self.copy(reader, &add.src, &add.dest),
            // A bare here-document is the script. With a program before it, it is that program's input.
            Instruction::Run(run) => match (&run.arguments, run.here_docs.first()) {
                (Command::Shell(line), Some(document)) if line.value.trim().is_empty() => {
                    reader.run(&self.source.part(document.span.clone()), Dialect::Posix, &mut self.shell.child());
                }
                (command, _) => self.run(reader, command, &[]),
            },
            Instruction::Entrypoint(entrypoint) => {
                self.run(reader, &entrypoint.arguments, &[]);
                self.entrypoint = self.exec_words(&entrypoint.arguments);
            }
            Instruction::Cmd(cmd) => self.run(reader, &cmd.arguments, &self.entrypoint),
            _ => {}
        }
    }

    /// An instruction's text without the comment lines inside it.
    fn script(&self, span: &Span) -> Source {
        let (mut script, mut start) = (Source::empty(&self.source.file), span.start);
        for line in self.source.text[span.clone()].split_inclusive('\n') {
            let code = line.trim_end();
            if !code.is_empty() && !code.trim_start().starts_with('#') {
                script.append(&self.source, start..start + code.len());
                script.append(&self.source, start + line.trim_end_matches('\n').len()..start + line.len());
            }
            start += line.len();
        }
        script
    }

    /// Docker fills in variables as the shell does.
    fn word(&self, reader: &mut Reader, string: &UnescapedString) -> Word {
        Word::joined(reader.words_of(&self.script(&string.span), &self.shell), " ")
    }

    /// `ARG` and `ENV`.
    fn set(&mut self, reader: &mut Reader, span: &Span) {
        let words = reader.words_of(&self.script(span), &self.shell);
        let pairs: Vec<_> = match &words[..] {
            // An argument without a value takes the one from before the first stage.
            [name] if name.assignment().is_none() => {
                let value = self.global.as_ref().and_then(|global| global.get(&name.to_string()));
                Vec::from_iter(value.map(|value| (name.to_string(), value)))
            }
            [name, value @ ..] if name.assignment().is_none() => {
                vec![(name.to_string(), Word::joined(value.to_vec(), " "))]
            }
            _ => words.iter().filter_map(Word::assignment).collect(),
        };
        pairs.into_iter().for_each(|(name, value)| self.shell.export(&name, value));
    }

    fn copy(&self, reader: &mut Reader, sources: &[parse_dockerfile::Source], destination: &UnescapedString) {
        let destination = self.word(reader, destination);
        let Some(to) = locate(self.shell.folder.as_deref(), &destination) else { return };
        for source in sources {
            let parse_dockerfile::Source::Path(source) = source else { continue };
            let Some(from) = self.word(reader, source).text().and_then(|from| path::join(&self.context, &from)) else {
                continue;
            };
            let (folder, name) = (path::folder(&from).to_owned(), path::name(&from));
            let is_folder = from.is_empty() || reader.repository.has_folder(&from);
            // A file that keeps its name makes its new folder stand for its old one.
            let is_configuration =
                name.starts_with("tox") || matches!(name, "*" | "*.ini" | "setup.cfg" | "pyproject.toml");
            let is_renamed = !role::extension(&to).is_empty() && !destination.to_string().ends_with('/');
            let mounts = &mut reader.machine.mounts;
            match () {
                () if is_folder => mounts.add(to.clone(), Target::Own(from)),
                () if is_renamed && path::name(&to) != name => mounts.add(to.clone(), Target::Unknown),
                () if is_configuration => {
                    mounts.add(if is_renamed { path::folder(&to) } else { &to }.to_owned(), Target::Own(folder))
                }
                () if is_renamed => mounts.add(to.clone(), Target::Own(from)),
                () => path::join(&to, name).into_iter().for_each(|at| mounts.add(at, Target::Own(from.clone()))),
            }
        }
    }

    fn exec_words(&self, command: &Command) -> Vec<Word> {
        let Command::Exec(items) = command else { return Vec::new() };
        let word = |item: &UnescapedString| match self.source.text[item.span.clone()].find(&*item.value) {
            Some(at) => self.source.word(item.span.start + at..item.span.start + at + item.value.len()),
            None => Word::plain(&*item.value),
        };
        items.value.iter().map(word).collect()
    }

    fn run(&self, reader: &mut Reader, command: &Command, entrypoint: &[Word]) {
        match command {
            Command::Shell(line) => drop(reader.run(&self.script(&line.span), Dialect::Posix, &mut self.shell.child())),
            Command::Exec(items) => {
                let words = [entrypoint, &self.exec_words(command)].concat();
                reader.start(&Invocation::new(self.source.place(items.span.clone()), words), &self.shell);
            }
            _ => {}
        }
    }
}
