//! Which configurations `migrate` takes.

use std::collections::{BTreeMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;
use toxfmt_convert::Configuration;
use toxfmt_repository::Origin;

use super::again;
use super::args::Args;
use crate::failure::{Failure, FailureKind};
use crate::message::{Level, Message, Place, display_path};
use crate::neighbours::Neighbours;
use crate::settings::Resolver;
use crate::source::is_stdin;
use crate::survey::{Listings, slashed};
use crate::version_control::repository_root;

pub(super) struct Input {
    pub(super) name: String,
    pub(super) path: Result<PathBuf, Failure>,
    /// The folder in which it was found, if it was not named.
    pub(super) searched: Option<PathBuf>,
}

/// A configuration that is not the project's own.
#[derive(Serialize)]
pub(super) struct Skipped {
    source: String,
    reason: &'static str,
}

#[derive(Default)]
pub(super) struct Found {
    pub(super) inputs: Vec<Input>,
    pub(super) skipped: Vec<Skipped>,
    /// What was passed over, and why.
    pub(super) messages: Vec<Message>,
}

impl Input {
    fn file(path: &Path, searched: Option<&Path>) -> Self {
        let name = if is_stdin(path) { "<stdin>".to_owned() } else { display_path(path) };
        Self { name, path: Ok(path.to_owned()), searched: searched.map(Path::to_owned) }
    }

    pub(super) fn exists(&self) -> bool {
        self.path.as_ref().is_ok_and(|path| is_stdin(path) || path.exists())
    }

    fn failed(folder: &Path, failure: Failure) -> Self {
        Self { name: display_path(folder), path: Err(failure), searched: None }
    }
}

/// In the order of the arguments, and by path within a folder. No file comes twice.
pub(super) fn find(args: &Args, listings: &mut Listings, resolver: &Resolver) -> Found {
    let Found { mut inputs, mut skipped, mut messages } = Found::default();
    for path in &args.paths_or_here() {
        if !is_stdin(path) && path.is_dir() {
            let found = in_folder(path, args, listings, resolver);
            inputs.extend(found.inputs);
            skipped.extend(found.skipped);
            messages.extend(found.messages);
        } else if let Some(remedy) = (!is_stdin(path) && !path.exists()).then(|| again::remedy(args, path)).flatten() {
            let text = format!("{} is migrated already", display_path(path));
            inputs.push(Input::failed(path, Failure::new(FailureKind::Io, text, remedy)));
        } else {
            inputs.push(Input::file(&as_on_disk(path), None));
        }
    }
    if inputs.len() > 1 {
        let mut seen = HashSet::new();
        inputs.retain(|input| input.path.as_ref().map_or(true, |path| seen.insert(std::path::absolute(path).ok())));
        // A link goes before the file that it points to, which is about to be renamed.
        inputs.sort_by_cached_key(|input| !input.path.as_ref().is_ok_and(|path| path.is_symlink()));
    }
    skipped.retain(|skipped| inputs.iter().all(|input| input.name != skipped.source));
    for Skipped { source, reason } in &skipped {
        let text = format!("{source} is left alone: it looks like {reason}; name it to migrate it");
        messages.push(Message::new(Level::Info, "not-own", text));
    }
    Found { inputs, skipped, messages }
}

fn in_folder(root: &Path, args: &Args, listings: &mut Listings, resolver: &Resolver) -> Found {
    let (folders, failures) = candidates(root, listings, resolver);
    let mut inputs: Vec<_> = failures.into_iter().map(|failure| Input::failed(root, failure)).collect();
    let (mut passed_over, mut skipped, mut messages) = (Vec::new(), Vec::new(), Vec::new());
    for (folder, files) in &folders {
        // Of tox.ini and TOX.INI, the one in lower case sorts last.
        let named = |name| files.iter().rfind(|path| has_name(path, name));
        let configuration = Neighbours::read(folder, None).map(|neighbours| Configuration::find(&neighbours.folder));
        match (configuration, origin(root, folder)) {
            (Ok(Some(Configuration::Ini(name))), Some(origin)) => {
                skipped.extend(
                    named(name).map(|path| Skipped { source: display_path(path), reason: origin.description() }),
                );
            }
            (Ok(None), _) | (_, Some(_)) => {}
            (Ok(Some(Configuration::Ini(name))), None) => {
                inputs.extend(named(name).map(|path| Input::file(path, Some(root))))
            }
            (Ok(Some(Configuration::Toml(name))), None) => passed_over.extend(named(name).map(|path| (folder, path))),
            (Ok(Some(Configuration::Blank(name))), None) => {
                messages.extend(named(name).map(|path| holds_no_settings(path)));
            }
            (Err(failure), None) => inputs.push(Input::failed(folder, failure)),
        }
    }
    if inputs.is_empty() && passed_over.is_empty() && skipped.is_empty() {
        let text = format!("there is no tox configuration to migrate in `{}`", display_path(root));
        let remedy =
            "go to the project's folder, or name its file; what git ignores or `exclude` covers is not searched";
        inputs.push(Input::failed(root, Failure::new(FailureKind::Io, text, remedy)));
    }
    // Among many projects, those that are done are not news.
    let level = if inputs.is_empty() { Level::Info } else { Level::Verbose };
    for (folder, path) in passed_over {
        let remedy = inputs.is_empty().then(|| again::remedy(args, folder)).flatten();
        messages.push(Message { level, remedy, ..is_toml_already(path) });
    }
    Found { inputs, skipped, messages }
}

/// The files below `root` that tox might read, by folder.
fn candidates(
    root: &Path,
    listings: &mut Listings,
    resolver: &Resolver,
) -> (BTreeMap<PathBuf, Vec<PathBuf>>, Vec<Failure>) {
    let (files, failures) = listings.below(root);
    let mut folders = BTreeMap::<_, Vec<_>>::new();
    for file in files.iter().filter(|file| Configuration::FILES.iter().any(|name| has_name(file, name))) {
        let path = root.join(file);
        // Faulty settings are reported when the file is planned.
        if !matches!(resolver.excluded_by(&path, root), Ok(Some(_))) {
            folders.entry(path.parent().unwrap_or(root).to_owned()).or_default().push(path);
        }
    }
    (folders, failures)
}

/// Windows and macOS open tox.ini for `Tox.ini`, but the files that name it, and git, know it by one spelling.
fn as_on_disk(path: &Path) -> PathBuf {
    let Some(typed) = path.file_name().filter(|_| path.exists()) else { return path.to_owned() };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let names = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    spelling_among(names, typed).map_or_else(|| path.to_owned(), |name| path.with_file_name(name))
}

/// The name that `typed` opens: itself, or else the one that differs only in case.
fn spelling_among(names: impl Iterator<Item = OsString>, typed: &OsStr) -> Option<OsString> {
    let folded = |name: &OsStr| name.to_string_lossy().to_lowercase();
    names.filter(|name| folded(name) == folded(typed)).max_by_key(|name| name == typed)
}

fn has_name(path: &Path, name: &str) -> bool {
    path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name))
}

/// Why a configuration in `folder` is not one that a search of `root` is for.
fn origin(root: &Path, folder: &Path) -> Option<Origin> {
    // Whoever names a folder of test data means what is in it.
    let named = if root.is_relative() {
        slashed(root)
    } else {
        root.file_name().unwrap_or_default().to_string_lossy().into_owned()
    };
    if folder == root || Origin::of_project(&named).is_some() {
        return None;
    }
    let between = || folder.ancestors().take_while(|above| *above != root);
    let checkouts: Vec<_> = between().filter(|above| above.join(".git").exists()).collect();
    let is_in_repository = root.canonicalize().is_ok_and(|root| repository_root(&root).is_some());
    if checkouts.len() > usize::from(!is_in_repository) {
        return Some(Origin::Vendored);
    }
    // In a folder of many checkouts, each is judged from its own root.
    let top = checkouts.first().copied().unwrap_or(root);
    let is_packaged = |folder: &Path| ["pyproject.toml", "setup.py"].iter().any(|name| folder.join(name).exists());
    let is_in_module = || between().skip(1).any(|above| above.join("__init__.py").exists() && !is_packaged(above));
    Origin::of_project(&slashed(folder.strip_prefix(top).ok()?)).or_else(|| is_in_module().then_some(Origin::Vendored))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_means_the_file_on_disk_whatever_its_case() {
        let spelling = |names: &[&str]| spelling_among(names.iter().map(OsString::from), OsStr::new("Tox.ini"));
        assert_eq!(spelling(&["a", "tox.ini"]), Some("tox.ini".into()));
        assert_eq!(spelling(&["Tox.ini", "tox.ini"]), Some("Tox.ini".into()));
    }
}
