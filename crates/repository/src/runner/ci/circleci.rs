//! CircleCI.

use super::found::{ToxJob, python, python_tag};
use super::yaml::{Node, entries, items};
use crate::runner::script::{Job, Python};

pub(super) fn jobs(file: &str, root: &Node) -> Vec<ToxJob> {
    entries(root.get("jobs")).take(1000).filter_map(|(name, job)| follow(file, root, name, job)).collect()
}

fn follow(file: &str, root: &Node, name: &str, job: &Node) -> Option<ToxJob> {
    let mut state = Job::default();
    state.current = pythons(file, root, name, job)?;
    let of_command =
        |step: &Node| root.at(&["commands", step.text().or_else(|| Some(step.entries().next()?.0))?, "steps"]);
    for step in items(job.get("steps")).flat_map(|step| items(of_command(step)).chain([step])).take(1000) {
        let Some(run) = step.at(&["run", "command"]).or(step.get("run")) else { continue };
        state.run(run.text().unwrap_or_default(), &|word| Vec::from_iter(python(file, run, word)), &|_| true);
    }
    Some(ToxJob::new(state.pythons_of_tox(), job))
}

/// Those of the job's first image, in which its steps run.
fn pythons(file: &str, root: &Node, name: &str, job: &Node) -> Option<Vec<Python>> {
    let executor = || root.at(&["executors", job.text_at(&["executor"]).or(job.text_at(&["executor", "name"]))?]);
    let image = job.at(&["docker", "0", "image"]).or_else(|| executor()?.at(&["docker", "0", "image"]));
    let (node, tag) = match image {
        Some(image) => (image, python_tag(image.text()?)?),
        // The executor of CircleCI's Python orb.
        None => job
            .at(&["executor", "tag"])
            .filter(|_| job.text_at(&["executor", "name"]) == Some("python/default"))
            .and_then(|tag| Some((tag, tag.text()?)))?,
    };
    let Some((_, reference)) = tag.split_once("parameters.") else {
        return Some(Vec::from_iter(python(file, node, tag)));
    };
    let parameter = reference.split([' ', '>']).next()?;
    let calls = entries(root.get("workflows"))
        .flat_map(|(_, workflow)| items(workflow.get("jobs")))
        .filter_map(|call| call.get(name));
    let mut values: Vec<_> =
        calls.flat_map(|call| items(call.at(&["matrix", "parameters", parameter]).or(call.get(parameter)))).collect();
    if values.is_empty() {
        values.extend(job.at(&["executor", parameter]).or(job.at(&["parameters", parameter, "default"])));
    }
    Some(values.into_iter().filter_map(|value| python(file, value, value.text()?)).collect())
}
