//! GitHub Actions.

use super::found::{ToxJob, python, python_tag};
use super::yaml::{self, Node, entries, items};
use crate::repository::Repository;
use crate::runner::script::{Job, Python, version_in};
use crate::{path, text};

/// How many expressions one version may pass through.
const HOPS: usize = 3;

/// A job, and all that its expressions can refer to.
#[derive(Clone, Copy)]
struct Scope<'a> {
    repository: &'a Repository,
    file: &'a str,
    workflow: &'a Node,
    job: &'a Node,
    /// The jobs of other workflows that call this one.
    callers: &'a [Scope<'a>],
}

pub(super) fn jobs(repository: &Repository, file: &str, workflow: &Node) -> Vec<ToxJob> {
    let is_reusable = workflow.at(&["on", "workflow_call"]).is_some();
    let calling = repository
        .files()
        .filter(|(other, text)| is_reusable && path::folder(other) == path::folder(file) && text.contains(file));
    let calling: Vec<_> = calling.filter_map(|(other, text)| Some((other, yaml::parse(text)?))).collect();
    let mut callers = Vec::new();
    for (other, workflow) in &calling {
        let jobs = entries(workflow.get("jobs"))
            .filter(|(_, job)| job.text_at(&["uses"]).is_some_and(|uses| uses.ends_with(file)));
        callers.extend(jobs.map(|(_, job)| Scope { repository, file: other, workflow, job, callers: &[] }));
    }
    let scope = |(_, job)| Scope { repository, file, workflow, job, callers: &callers };
    entries(workflow.get("jobs"))
        .map(scope)
        .filter(|scope| !scope.tests_another_repository())
        .map(Scope::follow)
        .collect()
}

impl<'a> Scope<'a> {
    fn steps(self) -> impl Iterator<Item = &'a Node> {
        items(self.job.get("steps"))
    }

    fn tests_another_repository(self) -> bool {
        let checkouts = self
            .steps()
            .filter(|step| step.text_at(&["uses"]).is_some_and(|uses| uses.starts_with("actions/checkout")));
        let mut at_the_root = checkouts.filter(|step| step.at(&["with", "path"]).is_none());
        at_the_root.any(|step| step.text_at(&["with", "repository"]).is_some_and(|name| !name.contains("github.")))
    }

    fn follow(self) -> ToxJob {
        // tox's own reusable workflow installs tox for the Python that it is given.
        if self.job.text_at(&["uses"]).is_some_and(|uses| uses.starts_with("tox-dev/workflow/")) {
            let pythons = self.job.at(&["with", "python-version"]).map(|node| self.pythons_of(node, HOPS));
            return ToxJob::new(pythons.unwrap_or_default(), self.job);
        }
        let mut job = Job::default();
        if let Some(image) = self.job.at(&["container", "image"]).or(self.job.get("container")) {
            job.current =
                image.text().and_then(python_tag).map(|tag| self.pythons(image, tag, HOPS)).unwrap_or_default();
        }
        let variable = self.job.at(&["env", "UV_PYTHON"]).or(self.workflow.at(&["env", "UV_PYTHON"]));
        job.for_uv = variable.map(|node| self.pythons_of(node, HOPS));
        for step in self.steps() {
            self.set_up(step, &mut job);
            if let Some((node, script)) = step.get("run").and_then(|node| Some((node, node.text()?))) {
                let condition = step.text_at(&["if"]).unwrap_or_default();
                job.run(script, &|word| self.pythons(node, word, HOPS), &|python| allows(condition, python));
            }
        }
        let defaults = [self.job, self.workflow].map(|node| node.text_at(&["defaults", "run", "working-directory"]));
        let with_tox = self
            .steps()
            .filter(|step| step.text_at(&["run"]).is_some_and(|run| run.contains("tox") && !run.contains("install")));
        let folder = |step: &Node| {
            let entered = step
                .text_at(&["run"])?
                .lines()
                .find_map(|line| line.trim().strip_prefix("cd ")?.split(['&', ';']).next());
            let start = step.text_at(&["working-directory"]).or(defaults[0]).or(defaults[1]);
            start.or(entered).and_then(|_| path::join(start.unwrap_or_default(), entered.unwrap_or_default().trim()))
        };
        let working_folders = with_tox.map(folder).collect::<Option<_>>().unwrap_or_default();
        ToxJob { working_folders, ..ToxJob::new(job.pythons_of_tox(), self.job) }
    }

    fn set_up(self, step: &Node, job: &mut Job) {
        let action = step.text_at(&["uses"]).unwrap_or_default();
        let given = step.at(&["with", "python-version"]).map(|node| self.pythons_of(node, HOPS));
        if action.contains("setup-uv") {
            job.for_uv = given.or(job.for_uv.take());
        } else if text::has_part(action, &["setup-python", "deadsnakes", "conda", "mamba", "setup-pdm"])
            && step.text_at(&["with", "update-environment"]) != Some("false")
        {
            let file = step.text_at(&["with", "python-version-file"]).unwrap_or(".python-version");
            let condition = step.text_at(&["if"]).unwrap_or_default();
            let mut pythons = given.unwrap_or_else(|| Vec::from_iter(self.in_version_file(file)));
            // A step that only some runs take leaves the others with what they had.
            if condition.contains("matrix.") {
                pythons.retain(|python| allows(condition, python));
                let is_decided = |python: &Python| names_a_version(condition) && !allows(condition, python);
                pythons.extend(job.current.drain(..).filter(|python| is_decided(python) || condition.contains("-dev")));
            }
            job.current = pythons;
        }
    }

    fn in_version_file(self, file: &str) -> Option<Python> {
        let file = path::join("", file).filter(|file| file.ends_with(".python-version"))?;
        let line = self.repository.text(&file)?.lines().next()?;
        Some(Python { version: version_in(line)?, span: 0..line.len(), file })
    }

    /// Of several lines, the last becomes `python`.
    fn pythons_of(self, node: &Node, hops: usize) -> Vec<Python> {
        let text = node.text().unwrap_or_default().trim();
        let last_expression = text.rfind("${{").filter(|_| text.ends_with("}}")).map(|start| &text[start..]);
        last_expression.or_else(|| text.lines().last()).map(|last| self.pythons(node, last, hops)).unwrap_or_default()
    }

    fn pythons(self, node: &Node, written: &str, hops: usize) -> Vec<Python> {
        // A list that is written as JSON, to serve as a default.
        if written.contains("fromJSON") && written.contains("'[") {
            return written
                .split('"')
                .skip(1)
                .step_by(2)
                .filter_map(|version| python(self.file, node, version))
                .collect();
        }
        let Some((_, expression)) = written.split_once("${{") else {
            return Vec::from_iter(python(self.file, node, written));
        };
        // Of `a || b` the first; anything with a condition is left alone.
        let reference = expression.split(['}', '|']).next().unwrap_or_default().trim();
        if hops == 0 || reference.contains(['&', '(', '=', '?']) {
            return Vec::new();
        }
        let keys: Vec<_> = reference.split(['.', '[', ']', '\'']).filter(|key| !key.is_empty()).collect();
        let values: Vec<_> = match keys[..] {
            ["matrix", key, ..] => self.matrix(key).filter_map(|value| Some((self, value.at(&keys[2..])?))).collect(),
            ["env", _] => Vec::from_iter(self.job.at(&keys).or(self.workflow.at(&keys)).map(|value| (self, value))),
            ["inputs", name] => {
                self.callers.iter().filter_map(|caller| Some((*caller, caller.job.at(&["with", name])?))).collect()
            }
            _ => Vec::new(),
        };
        let mut seen = std::collections::BTreeSet::new();
        let distinct =
            values.into_iter().filter(|(scope, value)| seen.insert((std::ptr::from_ref(scope.job), value.text())));
        distinct.take(64).flat_map(|(scope, value)| scope.pythons_of(value, hops - 1)).collect()
    }

    fn matrix(self, key: &str) -> impl Iterator<Item = &'a Node> {
        let list = move |name| items(self.job.at(&["strategy", "matrix", name]));
        let is_excluded = move |value: &Node| {
            list("exclude").any(|entry| {
                entry.entries().count() == 1 && value.text().is_some() && entry.text_at(&[key]) == value.text()
            })
        };
        list(key)
            .filter(move |value| !is_excluded(value))
            .chain(list("include").filter_map(move |entry| entry.get(key)))
    }
}

fn comparisons<'a>(condition: &'a str, operator: &'a str) -> impl Iterator<Item = (u16, u16)> + 'a {
    condition
        .split(operator)
        .skip(1)
        .filter_map(|rest| version_in(rest.trim_start().strip_prefix('\'')?.split('\'').next()?))
}

fn names_a_version(condition: &str) -> bool {
    comparisons(condition, "==").chain(comparisons(condition, "!=")).next().is_some()
}

/// Whether a step with this `if` may run on `python`.
fn allows(condition: &str, python: &Python) -> bool {
    let mut wanted = comparisons(condition, "==").peekable();
    (wanted.peek().is_none() || wanted.any(|version| version == python.version))
        && comparisons(condition, "!=").all(|version| version != python.version)
}
