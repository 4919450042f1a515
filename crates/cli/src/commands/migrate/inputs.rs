//! Which configurations `migrate` takes.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use toxfmt_convert::Configuration;

use crate::failure::{Failure, FailureKind};
use crate::neighbours::Neighbours;
use crate::report::{Level, Message, Place, Reporter};
use crate::settings::Resolver;
use crate::source::{display_path, is_stdin};
use crate::walk;

pub(super) struct Input {
    pub(super) name: String,
    pub(super) path: Result<PathBuf, Failure>,
}

impl Input {
    fn file(path: &Path) -> Self {
        let name = if is_stdin(path) { "<stdin>".to_owned() } else { display_path(path) };
        Self { name, path: Ok(path.to_owned()) }
    }

    fn failed(folder: &Path, failure: Failure) -> Self {
        Self { name: display_path(folder), path: Err(failure) }
    }
}

/// In the order of the arguments, and by path within a folder. No file comes twice.
pub(super) fn find(paths: &[PathBuf], resolver: &Resolver, reporter: &Reporter) -> Vec<Input> {
    let here = [PathBuf::from(".")];
    let mut inputs = Vec::new();
    for path in if paths.is_empty() { &here } else { paths } {
        if !is_stdin(path) && path.is_dir() {
            inputs.extend(in_folder(path, resolver, reporter));
        } else {
            inputs.push(Input::file(path));
        }
    }
    if inputs.len() > 1 {
        let mut seen = HashSet::new();
        inputs.retain(|input| input.path.as_ref().map_or(true, |path| seen.insert(std::path::absolute(path).ok())));
        // A link goes before the file that it points to, which is about to be renamed.
        inputs.sort_by_cached_key(|input| !input.path.as_ref().is_ok_and(|path| path.is_symlink()));
    }
    inputs
}

fn in_folder(root: &Path, resolver: &Resolver, reporter: &Reporter) -> Vec<Input> {
    let has_name = |path: &Path, name: &str| path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name));
    let (mut folders, mut inputs) = (BTreeMap::<PathBuf, Vec<PathBuf>>::new(), Vec::new());
    for found in walk::files(root, |path| Configuration::FILES.iter().any(|name| has_name(path, name))) {
        match found {
            // Faulty settings are reported when the file is planned.
            Ok(path) if matches!(resolver.excluded_by(&path, root), Ok(Some(_))) => {}
            Ok(path) => folders.entry(path.parent().unwrap_or(root).to_owned()).or_default().push(path),
            Err(failure) => inputs.push(Input::failed(root, failure)),
        }
    }

    let mut passed_over = Vec::new();
    for (folder, files) in &folders {
        // Of tox.ini and TOX.INI, the one in lower case sorts last.
        let named = |name| files.iter().rfind(|path| has_name(path, name));
        match Neighbours::read(folder, None).map(|neighbours| Configuration::find(&neighbours.folder)) {
            Ok(Some(Configuration::Ini(name))) => inputs.extend(named(name).map(|path| Input::file(path))),
            Ok(Some(Configuration::Toml(name))) => passed_over.extend(named(name).map(|path| is_toml_already(path))),
            Ok(Some(Configuration::Blank(name))) => {
                named(name).inspect(|path| reporter.message(&holds_no_settings(path)));
            }
            Ok(None) => {}
            Err(failure) => inputs.push(Input::failed(folder, failure)),
        }
    }
    if inputs.is_empty() && passed_over.is_empty() {
        let text = format!("there is no tox configuration to migrate in `{}`", display_path(root));
        let remedy =
            "go to the project's folder, or name its file; what git ignores or `exclude` covers is not searched";
        inputs.push(Input::failed(root, Failure::new(FailureKind::Io, text, remedy)));
    }
    // Among many projects, those that are done are not news.
    let level = if inputs.is_empty() { Level::Info } else { Level::Verbose };
    passed_over.into_iter().for_each(|message| reporter.message(&Message { level, ..message }));
    inputs
}

fn is_toml_already(path: &Path) -> Message {
    let name = display_path(path);
    Message::new(Level::Info, "already-toml", format!("nothing to migrate: tox reads {name}")).at(Place::file(name))
}

fn holds_no_settings(path: &Path) -> Message {
    let name = display_path(path);
    Message::new(Level::Warning, "no-tox-settings", format!("{name} is skipped: it has no settings for tox"))
        .with_remedy("it still hides any other tox configuration beside it; name the file to migrate it anyway")
        .at(Place::file(name))
}
