//! GitLab CI.

use std::collections::HashMap;
use std::rc::Rc;

use toxfmt_shell::Dialect;

use super::matrix::combinations;
use crate::facts::document::Document;

use crate::facts::packages::python_of_image;
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::word::Word;
use crate::yaml::{self, Kind, Node};

/// GitLab's own limits are 150 included files, and eleven levels of `extends`.
const MOST_FILES: usize = 150;
const MOST_LAYERS: usize = 50;
const KEYWORDS: [&str; 10] = [
    "default",
    "variables",
    "stages",
    "include",
    "workflow",
    "image",
    "services",
    "cache",
    "before_script",
    "after_script",
];

/// A node, and the file that has it.
type Located<'a> = (&'a Document, &'a Node);

/// The top-level keys of all files, each with its values, strongest first.
struct Pipeline<'a>(HashMap<&'a str, Vec<Located<'a>>>);

pub(super) fn read(reader: &mut Reader, file: &str) {
    reader.reading.is_fragment = file != ".gitlab-ci.yml";
    let documents = with_includes(reader, file);
    let (mut pipeline, mut names) = (Pipeline(HashMap::new()), Vec::new());
    for document in &documents {
        for (name, node) in document.root.entries() {
            let values = pipeline.0.entry(name).or_default();
            names.extend((values.is_empty() && !name.starts_with('.') && !KEYWORDS.contains(&name)).then_some(name));
            values.push((document, node));
        }
    }
    let roots: Vec<_> = documents.iter().map(|document| (&**document, &*document.root)).collect();
    for name in names {
        let layers: Vec<_> =
            pipeline.layers(name).into_iter().chain(pipeline.layers("default")).chain(roots.iter().copied()).collect();
        for matrix in runs(reader, &layers) {
            reader.in_job(name, matrix.clone(), |reader| pipeline.run_job(reader, &layers, &matrix));
        }
    }
}

fn with_includes(reader: &mut Reader, file: &str) -> Vec<Rc<Document>> {
    let (mut documents, mut files) = (Vec::new(), vec![file.to_owned()]);
    for next in 0..MOST_FILES {
        let Some(file) = files.get(next) else { break };
        let Some(document) = reader.document(file) else { continue };
        for include in yaml::items(document.root.get("include")).take(MOST_FILES) {
            let local =
                include.get("local").unwrap_or(include).text().map(|file| file.trim_start_matches('/').to_owned());
            files.extend(local.filter(|file| !files.contains(file)));
        }
        documents.push(document);
    }
    documents
}

fn setting<'a>(layers: &[Located<'a>], keys: &[&str]) -> Option<Located<'a>> {
    layers.iter().find_map(|(document, layer)| Some((*document, layer.at(keys)?)))
}

fn runs(reader: &mut Reader, layers: &[Located]) -> Vec<Vec<(String, Word)>> {
    let Some((document, matrix)) = setting(layers, &["parallel", "matrix"]) else { return vec![Vec::new()] };
    let mut runs = Vec::new();
    for entry in matrix.items() {
        let axes: Vec<(_, Vec<_>)> =
            entry.entries().into_iter().map(|(name, values)| (name, values.items().collect())).collect();
        for indexes in combinations(reader, axes.iter().map(|(_, values)| values.len()).collect()) {
            if !reader.spend(100 * axes.len()) {
                return runs;
            }
            runs.push(
                axes.iter()
                    .zip(indexes)
                    .map(|((name, values), index)| ((*name).to_owned(), document.word(values[index])))
                    .collect(),
            );
        }
    }
    runs
}

impl<'a> Pipeline<'a> {
    /// A job and all that it extends, strongest first.
    fn layers(&self, name: &str) -> Vec<Located<'a>> {
        let (mut layers, mut waiting) = (Vec::new(), vec![name]);
        while let Some(name) = waiting.pop().filter(|_| layers.len() < MOST_LAYERS) {
            let own = self.0.get(name).map(Vec::as_slice).unwrap_or_default();
            layers.extend(own);
            waiting.extend(
                yaml::items(setting(own, &["extends"]).map(|(_, node)| node)).filter_map(Node::text).take(MOST_LAYERS),
            );
        }
        layers
    }

    /// What a `!reference` stands for, or else the node itself.
    fn resolved(&self, (document, node): Located<'a>) -> Option<Located<'a>> {
        if !node.is_reference {
            return Some((document, node));
        }
        let keys: Vec<_> = node.items().filter_map(Node::text).collect();
        setting(&self.layers(keys.first()?), &keys[1..])
    }

    fn run_job(&self, reader: &mut Reader, layers: &[Located<'a>], matrix: &[(String, Word)]) {
        let setting = |key| setting(layers, &[key]).and_then(|found| self.resolved(found));
        let mut shell = Shell::at("");
        shell.set("CI_PROJECT_DIR", Word::rooted(""));
        // A variable may use one of the matrix, which also outranks it.
        matrix.iter().for_each(|(name, value)| shell.export(name, value.clone()));
        for (document, variables) in
            layers.iter().rev().filter_map(|(document, layer)| self.resolved((document, layer.get("variables")?)))
        {
            for (name, value) in
                variables.entries().into_iter().filter(|(name, _)| matrix.iter().all(|(key, _)| key != name))
            {
                let Some((document, value)) = self.resolved((document, value.get("value").unwrap_or(value))) else {
                    continue;
                };
                let value = reader.fill_variables(&document.scalar(value), &shell);
                shell.export(name, value);
            }
        }
        let image = setting("image").map(|(document, image)| document.scalar(image.get("name").unwrap_or(image)));
        reader.machine.python = image.and_then(|image| python_of_image(&reader.fill_variables(&image, &shell)));

        let fresh = shell.clone();
        ["before_script", "script"]
            .into_iter()
            .filter_map(setting)
            .for_each(|script| self.run_script(reader, script, &mut shell));
        setting("after_script").into_iter().for_each(|script| self.run_script(reader, script, &mut fresh.clone()));
        // A default `before_script` installs tox for jobs that have no use for it.
        if !setting("script")
            .is_some_and(|(_, script)| script.any_text(&|text| text.contains("make") || text.contains("tox")))
        {
            reader.machine.lost_at = None;
        }
    }

    fn run_script(&self, reader: &mut Reader, script: Located<'a>, shell: &mut Shell) {
        reader.nested(|reader| match self.resolved(script) {
            Some(found) if found.1.is_reference => self.run_script(reader, found, shell),
            Some((document, list @ Node { kind: Kind::List { .. }, .. })) => {
                list.items().for_each(|item| self.run_script(reader, (document, item), shell));
            }
            Some((document, line)) => drop(reader.run(&document.scalar(line), Dialect::Posix, shell)),
            None => {}
        });
    }
}
