//! GitLab CI.

use super::found::{ToxJob, python, python_tag};
use super::yaml::{Node, items};
use crate::runner::script::{Job, Python};
use crate::text;

/// GitLab follows `extends` through eleven levels.
const MOST_TEMPLATES: usize = 12;

pub(super) fn jobs(file: &str, root: &Node) -> Vec<ToxJob> {
    let jobs = root.entries().filter(|(name, _)| !name.starts_with('.') && !matches!(*name, "default" | "variables"));
    jobs.take(1000).filter_map(|(_, job)| follow(file, root, job)).collect()
}

fn follow(file: &str, root: &Node, job: &Node) -> Option<ToxJob> {
    let layers = layers(root, job);
    let setting = |path: &[&str]| layers.iter().find_map(|layer| layer.at(path));
    let pythons_in = |node: &Node, written: &str| -> Vec<Python> {
        let Some((_, reference)) = written.split_once('$') else { return Vec::from_iter(python(file, node, written)) };
        let name = text::words(reference).next().and_then(|word| word.split('-').next()).unwrap_or_default();
        let mut values: Vec<_> =
            items(setting(&["parallel", "matrix"])).flat_map(|entry| items(entry.get(name))).collect();
        if values.is_empty() {
            values.extend(setting(&["variables", name]));
        }
        let is_whole_image = written.starts_with('$') && node.text() == Some(written);
        let version =
            |value: &Node| python(file, value, if is_whole_image { python_tag(value.text()?)? } else { value.text()? });
        values.into_iter().filter_map(version).collect()
    };
    let image = setting(&["image"]).map(|image| image.get("name").unwrap_or(image))?;
    let tag = image.text().and_then(|name| python_tag(name).or(name.starts_with('$').then_some(name)))?;
    let mut state = Job::default();
    state.current = pythons_in(image, tag);
    let scripts = [setting(&["before_script"]), Some(setting(&["script"])?)];
    for line in scripts.into_iter().flat_map(items).flat_map(Node::items) {
        state.run(line.text().unwrap_or_default(), &|word| pythons_in(line, word), &|_| true);
    }
    // A default `before_script` installs tox for jobs that never run it.
    let runs_it = scripts[1].is_some_and(|script| script.mentions("tox") || script.mentions("make"));
    runs_it.then(|| ToxJob::new(state.pythons_of_tox(), job))
}

/// Where a job's settings come from, strongest first.
fn layers<'a>(root: &'a Node, job: &'a Node) -> Vec<&'a Node> {
    let (mut layers, mut waiting) = (Vec::new(), vec![job]);
    while let Some(layer) = waiting.pop().filter(|_| layers.len() < MOST_TEMPLATES) {
        layers.push(layer);
        waiting.extend(items(layer.get("extends")).filter_map(|name| root.get(name.text()?)));
    }
    layers.extend(root.get("default").into_iter().chain([root]));
    layers
}
