//! CircleCI.

use std::collections::{BTreeMap, HashMap, HashSet};

use toxfmt_shell::Dialect;

use super::matrix::combinations;
use crate::facts::document::Document;
use crate::facts::packages::{python_in, python_of_image};
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::source::Source;
use crate::facts::word::Word;
use crate::yaml::{self, Node};

type Parameters = BTreeMap<String, Word>;

/// A job, a command or an executor, with the values of its parameters.
struct Scope<'a> {
    document: &'a Document,
    parameters: Parameters,
}

pub(super) fn read(reader: &mut Reader, document: &Document) {
    let (root, top) = (&document.root, Scope { document, parameters: Parameters::new() });
    let mut calls = HashMap::<_, Vec<_>>::new();
    for call in
        yaml::entries(root.get("workflows")).into_iter().flat_map(|(_, workflow)| yaml::items(workflow.get("jobs")))
    {
        let (name, arguments) = named(call);
        calls.entry(name).or_default().push(arguments);
    }
    for (name, job) in yaml::entries(root.get("jobs")) {
        for arguments in calls.remove(name).unwrap_or_else(|| vec![None]) {
            for matrix in top.runs(reader, arguments.and_then(|arguments| arguments.get("matrix"))) {
                let mut scope = top.call(job, arguments);
                scope.parameters.extend(matrix.iter().cloned());
                reader.in_job(name, matrix, |reader| scope.run_job(reader, name, job));
            }
        }
    }
}

/// The name and the arguments of a step or of a job in a workflow.
fn named(call: &Node) -> (&str, Option<&Node>) {
    let with_arguments = || call.entries().first().map(|(name, arguments)| (*name, Some(*arguments)));
    call.text().map(|name| (name, None)).or_else(with_arguments).unwrap_or_default()
}

impl<'a> Scope<'a> {
    fn call(&self, callee: &Node, arguments: Option<&Node>) -> Self {
        let value = |(name, parameter): (&str, &Node)| {
            let value = arguments.and_then(|arguments| arguments.get(name)).or(parameter.get("default"))?;
            Some((name.to_owned(), self.word(value)))
        };
        Self {
            document: self.document,
            parameters: yaml::entries(callee.get("parameters")).into_iter().filter_map(value).collect(),
        }
    }

    fn runs(&self, reader: &mut Reader, matrix: Option<&Node>) -> Vec<Vec<(String, Word)>> {
        let Some(matrix) = matrix else { return vec![Vec::new()] };
        let axes =
            yaml::entries(matrix.get("parameters")).into_iter().map(|(name, values)| (name, values.items().collect()));
        let axes: Vec<(_, Vec<_>)> = axes.collect();
        let texts = |entry: &'_ Node| {
            axes.iter().map(|(name, _)| entry.text_at(&[name]).map(str::to_owned)).collect::<Vec<_>>()
        };
        let excluded: HashSet<_> = yaml::items(matrix.get("exclude")).map(texts).collect();
        let run = |indexes: Vec<usize>| {
            axes.iter()
                .zip(indexes)
                .map(|((name, values), index)| ((*name).to_owned(), self.word(values[index])))
                .collect()
        };
        let runs = combinations(reader, axes.iter().map(|(_, values)| values.len()).collect()).map(run);
        let is_kept = |run: &Vec<(String, Word)>| {
            !excluded.contains(&run.iter().map(|(_, value)| value.text()).collect::<Vec<_>>())
        };
        runs.take_while(|_| reader.spend(100 * axes.len())).filter(is_kept).collect()
    }

    fn source(&self, node: &Node) -> Source {
        let scalar = self.document.scalar(node);
        scalar.filled(("<<", ">>"), |inner| {
            let name = scalar.text[inner].trim();
            let of_pipeline = || {
                let default =
                    self.document.root.at(&["parameters", name.strip_prefix("pipeline.parameters.")?, "default"])?;
                Some(self.document.word(default))
            };
            let value = name
                .strip_prefix("parameters.")
                .and_then(|name| self.parameters.get(name).cloned())
                .or_else(of_pipeline);
            // A here-document starts with the same two signs.
            let is_reference = name.contains('.') && !name.contains(char::is_whitespace);
            value.or_else(|| is_reference.then(|| Word::unknown(format!("<< {name} >>"))))
        })
    }

    fn word(&self, node: &Node) -> Word {
        self.source(node).whole()
    }

    fn export(&self, owner: &Node, shell: &mut Shell) {
        for item in yaml::items(owner.get("environment")) {
            let pairs = item.entries().into_iter().map(|(name, value)| (name.to_owned(), self.word(value)));
            pairs.chain(self.word(item).assignment()).for_each(|(name, value)| shell.export(&name, value));
        }
    }

    /// The first image is the one in which the steps run.
    fn set_up(&self, reader: &mut Reader, owner: &Node, shell: &mut Shell) {
        if let Some(container) = owner.at(&["docker", "0"]) {
            reader.machine.python = container.get("image").and_then(|image| python_of_image(&self.word(image)));
            self.export(container, shell);
        }
        self.export(owner, shell);
    }

    fn run_job(&self, reader: &mut Reader, name: &str, job: &Node) {
        // The checkout goes into the job's `working_directory`, whatever that is.
        let mut shell = Shell::at("");
        shell.set("CIRCLE_JOB", Word::plain(name));
        if let Some(executor) = job.get("executor") {
            let name = self.word(executor.get("name").unwrap_or(executor)).to_string();
            match self.document.root.at(&["executors", &name]) {
                Some(own) => self.call(own, Some(executor)).set_up(reader, own, &mut shell),
                // The executor of CircleCI's Python orb.
                None if name == "python/default" => {
                    reader.machine.python = executor.get("tag").and_then(|tag| python_in(&self.word(tag)))
                }
                None => {}
            }
        }
        self.set_up(reader, job, &mut shell);
        self.run_steps(reader, job, &mut shell);
    }

    fn run_steps(&self, reader: &mut Reader, owner: &Node, shell: &mut Shell) {
        for step in yaml::items(owner.get("steps")) {
            reader.nested(|reader| match named(step) {
                ("run", Some(run)) => {
                    let mut shell = shell.clone();
                    self.export(run, &mut shell);
                    run.get("working_directory").into_iter().for_each(|folder| shell.change_folder(&self.word(folder)));
                    reader.run(&self.source(run.get("command").unwrap_or(run)), Dialect::Posix, &mut shell);
                }
                ("when" | "unless", Some(inner)) => self.run_steps(reader, inner, shell),
                // The working folder is then not the top of the checkout.
                ("checkout", Some(checkout)) if checkout.get("path").is_some() => shell.folder = None,
                (name, arguments) => {
                    let Some(command) = self.document.root.at(&["commands", name]) else { return };
                    reader.enter(name, |reader| self.call(command, arguments).run_steps(reader, command, shell));
                }
            });
        }
    }
}
