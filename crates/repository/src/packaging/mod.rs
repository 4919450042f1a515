//! The lists that decide what an sdist ships. Whatever they did with the source, they do with its successors.

mod backend;
mod manifest;
mod package;
mod tables;

use self::backend::Backend;
use self::package::{Package, Packaging};
use crate::finding::{Findings, Report};
use crate::migration::{Migration, is_metadata};
use crate::repository::Repository;
use crate::{path, text};

pub(crate) fn examine(repository: &Repository, migration: &Migration, file: &str, text: &str) -> Packaging {
    let name = path::name(file);
    let Some(source) = path::below(path::folder(file), migration.source).filter(|_| !migration.is_in_place()) else {
        // Its paths cannot reach the source.
        let settled = Vec::from_iter((name == "MANIFEST.in").then_some(0..text.len()));
        return Packaging { edits: Vec::new(), settled };
    };
    let package = Package { migration, source };
    match name {
        "MANIFEST.in" => manifest::examine(&package, text, Backend::of(repository, path::folder(file))),
        "pyproject.toml" | "hatch.toml" | "Cargo.toml" => tables::examine(&package, name, text),
        "setup.cfg" => tables::examine_setup_cfg(&package, text),
        _ => Packaging::default(),
    }
}

/// pyproject.toml and setup.cfg are shipped without being listed, and there may be no list to add the target to.
pub(crate) fn unshipped(repository: &Repository, migration: &Migration, findings: &Findings) -> Option<Report> {
    let (folder, target) = (migration.folder(), migration.target);
    let is_listed = |name: &&str| {
        let file = path::join(folder, name).unwrap_or_default();
        findings.edits.contains_key(&file)
            || repository.text(&file).is_some_and(|text| text.contains(target) || text.contains("*.toml"))
    };
    if !is_metadata(migration.name()) || is_metadata(target) || ["MANIFEST.in", "pyproject.toml"].iter().any(is_listed)
    {
        return None;
    }
    let remedy = match Backend::of(repository, folder) {
        Backend::Setuptools => format!("add `include {target}` to MANIFEST.in"),
        Backend::ListsFiles => format!("add {target} to the files that the back end includes in the sdist"),
        Backend::SetuptoolsWithGit | Backend::Other => return None,
    };
    let message = format!("the sdist shipped tox's settings in {}, and will not ship {target}", migration.name());
    let place = (migration.source, text::line(migration.source_text, 0));
    Some(Report::review("sdist", place, message, format!("if they are needed there, {remedy}")).into_warning())
}
