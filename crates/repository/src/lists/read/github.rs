//! GitHub's workflows and actions: path filters, `hashFiles`, and the inputs of actions that take files.

use super::scalars::{self, ITEM, Reading, Scalar};
use crate::facts::Obstacle;
use crate::lists::item::{COMMAS, Layout};
use crate::lists::list::{Base, Folders, List, Purpose, Reader, Tail};
use crate::lists::pattern::Dialect;
use crate::yaml::{self, Node};
use crate::{path, text};

/// An action, its input with a pattern on each line, and what it does with the files.
const INPUTS: [(&str, &str, Purpose); 7] = [
    ("actions/setup-python", "cache-dependency-path", Purpose::Keys),
    ("astral-sh/setup-uv", "cache-dependency-glob", Purpose::Keys),
    ("pdm-project/setup-pdm", "cache-dependency-path", Purpose::Keys),
    ("actions/checkout", "sparse-checkout", Purpose::Takes),
    ("actions/upload-artifact", "path", Purpose::Takes),
    ("tj-actions/changed-files", "files", Purpose::Takes),
    ("tj-actions/changed-files", "files_ignore", Purpose::LeavesOut),
];
const SERVICES: [&str; 3] = [".github", ".gitea", ".forgejo"];

pub(super) fn reader(file: &str) -> Option<Reader> {
    let inside = root_of(file).and_then(|root| path::below(root, file))?.split_once('/')?.1;
    match (path::folder(inside), path::name(inside)) {
        ("workflows", _) | (_, "action.yml" | "action.yaml") => Some(read_workflow),
        ("", "labeler.yml" | "labeler.yaml") => Some(read_labeler),
        _ => None,
    }
}

/// The folder that holds the .github in which `file` lies.
fn root_of(file: &str) -> Option<&str> {
    path::upwards(file).find(|folder| SERVICES.contains(&path::name(folder))).map(path::folder)
}

fn read_workflow(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let (document, root) = (yaml::parse(text)?, root_of(file).unwrap_or_default());
    let filters = Reading { text, base: Base::Folder(root.to_owned()), dialect: Dialect::Workflow, can_negate: true };
    let (events, mut lists) = (yaml::entries(document.get("on")), Vec::new());
    for event in events.iter().map(|(_, event)| *event).chain([&*document]) {
        let ignored = event
            .get("paths-ignore")
            .map(|node| List { can_negate: false, ..filters.sequence(node, Purpose::LeavesOut) });
        let both = event.get("paths").map(|node| filters.sequence(node, Purpose::Takes)).into_iter().chain(ignored);
        lists.extend(both.map(|list| List { folders: Folders::Nothing, ..list }));
    }
    let names: Vec<_> =
        yaml::items(document.get("on")).filter_map(Node::text).chain(events.iter().map(|(name, _)| *name)).collect();
    let is_callers = names == ["workflow_call"];
    // An action has no jobs, and a fragment of a workflow may have none.
    let jobs = document
        .get("jobs")
        .map_or_else(|| vec![&*document], |jobs| jobs.entries().into_iter().map(|(_, job)| job).collect());
    for job in jobs {
        let Some(base) = workspace(job, root, is_callers) else { continue };
        let files = Reading { text, base, dialect: Dialect::Rooted, can_negate: true };
        scalars::walk(job, &mut Vec::new(), &mut |_, node| {
            lists.extend(hashed_files(&files, node));
            lists.extend(inputs(&files, &filters, node));
        });
    }
    let serves_tox = text::has_word(text, &["tox"]);
    Ok(lists.into_iter().map(|list| List { serves_tox, ..list }).collect())
}

/// Where a job has this repository; `None` if that is not known.
fn workspace(job: &Node, root: &str, is_callers: bool) -> Option<Base> {
    let checkouts: Vec<_> =
        yaml::items(job.get("steps")).filter(|step| action(step) == Some("actions/checkout")).collect();
    let input = |step: &'_ Node, name| step.text_at(&["with", name]).map(str::to_owned);
    // Expressions such as `github.repository` and `github.event.pull_request.head.sha` lead to the run's own commit.
    let is_own = |step: &&&Node| {
        ["repository", "ref"].iter().all(|name| input(step, name).is_none_or(|it| it.contains("github.")))
    };
    let path = match checkouts.iter().find(is_own) {
        Some(own) => path::join("", &input(own, "path").unwrap_or_default()).filter(|path| !path.contains('$'))?,
        None if checkouts.is_empty() => String::new(),
        None => {
            return checkouts
                .iter()
                .all(|step| input(step, "repository").is_some_and(|it| !it.contains('$')))
                .then_some(Base::Foreign);
        }
    };
    Some(Base::Workspace { folder: root.to_owned(), path, is_callers })
}

fn action(step: &Node) -> Option<&str> {
    step.text_at(&["uses"])?.split('@').next()
}

/// The arguments of each `hashFiles` in a scalar, where all of them are plain strings.
fn hashed_files(reading: &Reading, node: &Node) -> Vec<List> {
    const CALL: &str = "hashfiles(";
    let lower = node.text().unwrap_or_default().to_ascii_lowercase();
    let Some(scalar) = lower.contains(CALL).then(|| Scalar::of(reading.text, node)).flatten() else {
        return Vec::new();
    };
    let list = |(at, _): (usize, &str)| {
        let rest = &scalar.value[at + CALL.len()..];
        let (arguments, _) = rest.split_at(rest.find(['(', ')']).filter(|end| rest[*end..].starts_with(')'))?);
        let parts: Vec<_> = arguments.split(',').map(str::trim).collect();
        let is_string = |part: &&str| part.len() > 2 && part.starts_with('\'') && part.ends_with('\'');
        parts.iter().all(is_string).then(|| reading.parts(&scalar, &parts, COMMAS, Purpose::Keys))
    };
    lower.match_indices(CALL).filter_map(list).collect()
}

fn inputs(files: &Reading, filters: &Reading, step: &Node) -> Vec<List> {
    let Some(action) = action(step) else { return Vec::new() };
    if action == "dorny/paths-filter" {
        return step.at(&["with", "filters"]).map(|node| named_filters(filters, node)).unwrap_or_default();
    }
    // What is checked out, and what has changed, is named from the root wherever the workspace has it.
    let reading = match action {
        "actions/checkout" if step.at(&["with", "repository"]).is_some() => return Vec::new(),
        "actions/checkout" => &Reading { dialect: Dialect::Git, ..filters.clone() },
        "tj-actions/changed-files" => filters,
        _ => files,
    };
    let known = INPUTS.iter().filter(|(name, ..)| *name == action);
    known.filter_map(|(_, input, purpose)| reading.lines(step.at(&["with", input])?, *purpose)).collect()
}

/// YAML inside a scalar, in which each run of items is a filter.
fn named_filters(reading: &Reading, node: &Node) -> Vec<List> {
    let Some(scalar) = Scalar::of(reading.text, node) else { return Vec::new() };
    let lines: Vec<_> =
        scalar.value.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let reading = Reading { dialect: Dialect::Braces, can_negate: false, ..reading.clone() };
    let list = |run: &[&str]| {
        let items = run.iter().filter_map(|line| line.strip_prefix("- ")?.split(" #").next()).map(str::trim);
        let patterns: Vec<_> = items.filter(|item| !item.is_empty() && !item.contains(": ")).collect();
        List { tail: Tail::None, ..reading.parts(&scalar, &patterns, Layout::Lines, Purpose::Takes) }
    };
    lines.split(|line| !line.starts_with("- ")).filter(|run| !run.is_empty()).map(list).collect()
}

fn read_labeler(file: &str, text: &str) -> Result<Vec<List>, Obstacle> {
    let base = Base::Folder(root_of(file).unwrap_or_default().to_owned());
    let (reading, mut lists) = (Reading { text, base, dialect: Dialect::Braces, can_negate: false }, Vec::new());
    scalars::walk(&*yaml::parse(text)?, &mut Vec::new(), &mut |keys, node| {
        // Before version 5, a label was followed by its patterns.
        if matches!(keys, [_] | [.., ITEM, "any-glob-to-any-file" | "any-glob-to-all-files"]) {
            lists.push(List { folders: Folders::Nothing, serves_tox: false, ..reading.sequence(node, Purpose::Skips) });
        }
    });
    Ok(lists)
}
