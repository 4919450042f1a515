//! Which file a written path means: the source, or another of its name.

use super::scan::Scan;
use crate::role::{self, Role};
use crate::{path, text};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Meant {
    Source,
    /// A pattern that covers the source and files that stay.
    SourceAndOthers,
    /// It depends on a variable, or on where a command runs.
    Unknown,
    Other,
}

/// Parts of the names of variables that hold the root of a checkout.
const ROOTS: [&str; 14] = [
    "root",
    "workspace",
    "pwd",
    "curdir",
    "project_dir",
    "projectdir",
    "toxinidir",
    "top",
    "here",
    "repo",
    "base",
    "dirname",
    "build_dir",
    "sourcesdirectory",
];

/// `folders` is what is written before the name, at `at`.
pub(super) fn meant(scan: &Scan, folders: &str, at: usize) -> Meant {
    if folders.contains("://") {
        return Meant::Other;
    }
    if let Some((variable, rest)) = split_variable(folders) {
        return match from_the_file(scan, rest) {
            Meant::Source if text::has_part(variable, &ROOTS) || path::name(rest.trim_end_matches('/')).len() > 2 => {
                Meant::Source
            }
            _ if text::has_part(variable, &["tmp", "temp", "home"]) || text::has_part(variable, &ROOTS) => Meant::Other,
            Meant::Source => Meant::Unknown,
            _ if scan.names_folder && rest.is_empty() => Meant::Unknown,
            _ => Meant::Other,
        };
    }
    if path::is_glob(folders) {
        return by_pattern(scan, &format!("{folders}{}", scan.migration.name()));
    }
    let meant = match working_folder(scan, at) {
        Some(folder) => from_working_folder(scan, folder, folders),
        None => from_the_file(scan, folders),
    };
    // In an image, the checkout lies at a path of its own.
    let is_in_image = role::is_container_file(scan.file) && folders.len() > 1 && folders.starts_with('/');
    match meant {
        Meant::Other if is_in_image && from_the_file(scan, "") == Meant::Source => {
            if scan.repository.has_only(scan.migration.folder()) { Meant::Source } else { Meant::Unknown }
        }
        meant => meant,
    }
}

/// A pattern is read from the root, or from the folder of the file that has it.
pub(super) fn by_pattern(scan: &Scan, pattern: &str) -> Meant {
    let source = scan.migration.source;
    let covers = |base: &str, file: &str| path::below(base, file).is_some_and(|file| path::matches(pattern, file));
    let own_project = scan.repository.project_at(path::folder(scan.file), scan.migration.folder()).unwrap_or("");
    let Some(base) = [own_project, path::folder(scan.file)].into_iter().find(|base| covers(base, source)) else {
        return Meant::Other;
    };
    let mut namesakes =
        scan.repository.ini_files().filter(|file| *file != source && path::name(file) == path::name(source));
    if namesakes.any(|file| covers(base, file)) { Meant::SourceAndOthers } else { Meant::Source }
}

/// The nearest folder, from the file's own upwards, from which the path leads to a project.
fn from_the_file(scan: &Scan, folders: &str) -> Meant {
    let own = scan.migration.folder();
    let mut reached = path::upwards(path::folder(scan.file)).filter_map(|base| path::join(base, folders));
    match reached.find(|folder| folder == own || scan.repository.is_project(folder)) {
        Some(folder) if folder == own => Meant::Source,
        None if matches!(folders, "" | "./") && scan.may_work_in_folder() => {
            if scan.repository.has_only(own) {
                Meant::Source
            } else {
                Meant::Unknown
            }
        }
        _ => Meant::Other,
    }
}

fn from_working_folder(scan: &Scan, working: &str, folders: &str) -> Meant {
    let working = format!("{working}/");
    match split_variable(&working) {
        Some((variable, rest)) if text::has_part(variable, &ROOTS) => from_the_file(scan, &format!("{rest}{folders}")),
        None if from_the_file(scan, &format!("{working}{folders}")) == Meant::Source => Meant::Source,
        None if !working.starts_with(['/', '-', '.', '~']) && !role::is_container_file(scan.file) => Meant::Other,
        _ if from_the_file(scan, folders) == Meant::Source || scan.names_folder => Meant::Unknown,
        _ => Meant::Other,
    }
}

/// The part of a path up to its last variable, and the plain folders after that.
fn split_variable(folders: &str) -> Option<(&str, &str)> {
    let is_variable = folders.contains(['$', '%']) || folders.contains('{') && !folders.contains(',');
    let last = folders.rfind(['$', '%', '}', ')']).filter(|_| is_variable)?;
    let end = folders[last..].find(['/', '\\']).map_or(folders.len(), |at| last + at + 1);
    Some(folders.split_at(end))
}

/// Where the command at `at` runs, if a `cd` or its step says so.
fn working_folder<'a>(scan: &Scan<'a>, at: usize) -> Option<&'a str> {
    let (text, line) = (scan.text, text::logical_line(scan.text, at));
    // These are read from the root, wherever the step runs.
    if scan.role != Role::Build || text[line.start..at].contains("hashFiles") {
        return None;
    }
    let block = role::is_yaml(scan.file).then(|| text::yaml_block(text, at));
    let start = match &block {
        Some(block) => block.start,
        None if role::is_makefile(scan.file) || role::is_container_file(scan.file) => line.start,
        None => text::lines_above(text, at).last().map_or(line.start, |line| line.start),
    };
    let of_step = || {
        let setting = |line: &'a str| line.trim_start_matches([' ', '-']).strip_prefix("working-directory:");
        text[block?].lines().find_map(setting)
    };
    let folder = last_cd(&text[start..at]).or_else(of_step)?.trim().trim_matches(text::QUOTES);
    (!matches!(folder, "" | "." | "./")).then_some(folder)
}

fn last_cd(script: &str) -> Option<&str> {
    let mut folder = None;
    for line in script.lines().filter(|line| !line.trim_start().starts_with('#')) {
        // A subshell of an earlier line has ended.
        let is_over = line.trim_start().starts_with('(') && line.trim_end().ends_with(')');
        for command in line.split(['&', ';', '|']).filter(|_| !is_over) {
            let command = command.trim_start_matches([' ', '\t', '-', '(', '@']).trim_start_matches("run:").trim();
            match command.split_once(' ').unwrap_or((command, "")) {
                ("popd", _) | ("cd", "-") => folder = None,
                ("cd", "..") if folder.is_some() => folder = None,
                ("cd" | "pushd", to) => folder = Some(to),
                _ => {}
            }
        }
    }
    folder
}
