//! GitHub Actions, and the services that read the same files.

mod expression;
mod runs;
mod scope;
mod steps;
mod value;

use std::rc::Rc;

use self::scope::Scope;
use self::steps::Defaults;
use self::value::Value;
use crate::facts::call::Installation;
use crate::facts::document::Document;

use crate::facts::packages::{python_in, python_of_image};
use crate::facts::reader::Reader;
use crate::facts::word::Word;
use crate::yaml::{self, Node};

/// GitHub allows ten workflows in a chain.
const LONGEST_CHAIN: usize = 10;

pub(super) fn read_workflow(reader: &mut Reader, document: &Rc<Document>) {
    let mut scope = Scope::new(document);
    let triggers = document.root.get("on");
    let names: Vec<_> = yaml::items(triggers)
        .filter_map(Node::text)
        .chain(yaml::entries(triggers).into_iter().map(|(name, _)| name))
        .collect();
    reader.reading.is_fragment = names == ["workflow_call"];
    let declared = ["workflow_dispatch", "workflow_call"].into_iter().find_map(|name| triggers?.at(&[name, "inputs"]));
    scope.take_inputs(declared, None);
    run_jobs(reader, &scope, &[], 1);
}

pub(super) fn read_action(reader: &mut Reader, document: &Rc<Document>) {
    reader.reading.is_fragment = true;
    let mut scope = Scope::new(document);
    // Another repository may use it, on its own files.
    scope.shell.is_assumed = true;
    scope.take_inputs(document.root.get("inputs"), None);
    reader.in_job("runs", Vec::new(), |reader| drop(steps::run_action(reader, scope)));
}

/// `outer` are the values of the matrices of the jobs that lead here.
fn run_jobs(reader: &mut Reader, workflow: &Scope, outer: &[(String, Word)], chain: usize) {
    let root = &workflow.document.root;
    let is_shared =
        root.get("env").is_some_and(|variables| variables.any_text(&|text| reader.may_matter(text))) || chain > 1;
    for (name, job) in yaml::entries(root.get("jobs")) {
        if !reader.spend(job.span.len().min(1000))
            || !(is_shared || job.any_text(&|text| reader.may_matter(text)))
            || !workflow.may_run(job)
        {
            continue;
        }
        let matrix = job.at(&["strategy", "matrix"]).map(|matrix| workflow.value(matrix));
        for matrix in matrix.map_or_else(|| vec![Value::Null], |matrix| runs::runs(reader, &matrix)) {
            let own = matrix.entries().iter().map(|(key, value)| (key.clone(), value.shown()));
            let values: Vec<_> = outer.iter().cloned().chain(own).collect();
            let scope = Scope { matrix, ..workflow.clone() };
            match job.text_at(&["uses"]).and_then(|uses| uses.strip_prefix("./")) {
                _ if !reader.spend(200) => return,
                Some(file) if chain < LONGEST_CHAIN => call_workflow(reader, file, (&scope, job), &values, chain),
                _ => reader.in_job(name, values, |reader| run_job(reader, job, scope)),
            }
        }
    }
}

fn call_workflow(
    reader: &mut Reader,
    file: &str,
    (caller, job): (&Scope, &Node),
    values: &[(String, Word)],
    chain: usize,
) {
    let Some(document) = reader.document(file) else { return };
    let mut scope = Scope { are_inputs_open: caller.are_inputs_open, ..Scope::new(&document) };
    let given = job.get("with").map_or(Value::Null, |with| caller.value(with));
    scope.take_inputs(document.root.at(&["on", "workflow_call", "inputs"]), Some(&given));
    reader.enter(file, |reader| run_jobs(reader, &scope, values, chain + 1));
}

fn run_job(reader: &mut Reader, job: &Node, mut scope: Scope) {
    let document = Rc::clone(&scope.document);
    let labels = job.get("runs-on").map(|labels| scope.value(labels).shown().to_string()).unwrap_or_default();
    let system = [("ubuntu", "Linux"), ("windows", "Windows"), ("macos", "macOS")]
        .into_iter()
        .find(|(label, _)| labels.to_lowercase().contains(label));
    scope.system = system.map_or(Value::Unknown, |(_, system)| Value::Text(Word::plain(system)));
    for owner in [&*document.root, job] {
        reader.spend(owner.get("env").map_or(0, |variables| variables.span.len()));
        scope.export(owner);
    }
    // tox's own reusable workflow installs tox for the Python that it is given.
    if let Some(uses) =
        job.get("uses").filter(|uses| uses.text().is_some_and(|uses| uses.starts_with("tox-dev/workflow/")))
    {
        let python = job.at(&["with", "python-version"]).and_then(|version| python_in(&scope.word(version)));
        let place = Some(document.source.place(uses.span.clone()));
        reader.machine.tox = Some(Installation { python, place, ..Installation::default() });
        reader.machine.is_tox_named = true;
        return reader.lose_track(&scope.shell);
    }
    let image = job.at(&["container", "image"]).or(job.get("container"));
    reader.machine.python = image.and_then(|image| python_of_image(&scope.word(image)));
    let default = |key| [job, &document.root].into_iter().find_map(|owner| owner.at(&["defaults", "run", key]));
    let defaults = Defaults { folder: default("working-directory"), shell: default("shell") };
    steps::run(reader, job.get("steps"), &mut scope, &defaults);
}
