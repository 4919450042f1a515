//! Which files `format` and `check` take.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use toxfmt_repository::Origin;

use crate::failure::{Failure, FailureKind};
use crate::message::{Level, Message, Place, display_path};
use crate::report::Reporter;
use crate::settings::Resolver;
use crate::source::{Source, is_stdin};
use crate::walk;

pub(crate) struct Input {
    /// For standard input, the file that it stands for.
    pub(crate) path: PathBuf,
    pub(crate) is_stdin: bool,
    pub(crate) verdict: Verdict,
    /// It was named, or its folder has no TOML for tox, so that `check` reads INI in it too.
    pub(crate) reads_ini: bool,
}

pub(crate) enum Verdict {
    Take,
    /// A pyproject.toml that nobody named.
    TakeIfItHasToolTox,
    /// With the place of the `exclude`.
    Excluded(String),
    Failed(Failure),
}

impl Input {
    /// Whether this is a pyproject.toml that was named, but neither parses nor mentions tox, as in a project template.
    /// pre-commit names every one that git tracks.
    pub(crate) fn is_broken_stranger(&self, text: &str) -> bool {
        !self.is_stdin
            && has_name(&self.path, "pyproject.toml")
            && !text.contains("tool.tox")
            && !toxfmt_format::has_tool_tox(text)
            && toxfmt_format::syntax_tree(text).is_err()
    }
}

/// In the order of the arguments, and by path within a folder. No file comes twice.
pub(crate) fn find(
    paths: &[PathBuf],
    stdin_filename: Option<&Path>,
    force_exclude: bool,
    resolver: &Resolver,
    reporter: &Reporter,
) -> Result<Vec<Input>, Failure> {
    gather(paths, stdin_filename, force_exclude, false, resolver, reporter)
}

/// As [`find`], but from a folder that has no TOML for tox at all, it takes tox's INI files.
pub(crate) fn find_with_ini(
    paths: &[PathBuf],
    stdin_filename: Option<&Path>,
    force_exclude: bool,
    resolver: &Resolver,
    reporter: &Reporter,
) -> Result<Vec<Input>, Failure> {
    gather(paths, stdin_filename, force_exclude, true, resolver, reporter)
}

fn gather(
    paths: &[PathBuf],
    stdin_filename: Option<&Path>,
    force_exclude: bool,
    with_ini: bool,
    resolver: &Resolver,
    reporter: &Reporter,
) -> Result<Vec<Input>, Failure> {
    let default = [PathBuf::from(if stdin_filename.is_some() { "-" } else { "." })];
    let paths = if paths.is_empty() { &default } else { paths };
    if stdin_filename.is_some() && !paths.iter().any(|path| is_stdin(path)) {
        let text = "--stdin-filename names standard input, which is not among the paths";
        return Err(Failure::new(FailureKind::Usage, text, "add `-`, or drop --stdin-filename"));
    }

    let mut inputs = Vec::new();
    for path in paths {
        if is_stdin(path) || !path.is_dir() {
            inputs.push(named(path, stdin_filename, force_exclude, resolver));
            continue;
        }
        let mut found = in_folder(path, with_ini, resolver);
        if with_ini {
            choose_syntax(path, &mut found);
        }
        if found.is_empty() {
            reporter.message(&nothing_found(path));
        }
        inputs.extend(found);
    }
    let mut seen = HashSet::new();
    inputs.retain(|input| match input.verdict {
        Verdict::Take | Verdict::TakeIfItHasToolTox => seen.insert((input.is_stdin, resolver.absolute(&input.path))),
        Verdict::Excluded(_) | Verdict::Failed(_) => true,
    });
    Ok(inputs)
}

fn named(path: &Path, stdin_filename: Option<&Path>, force_exclude: bool, resolver: &Resolver) -> Input {
    let is_stdin = is_stdin(path);
    let path = if is_stdin { stdin_filename.unwrap_or(Path::new("tox.toml")) } else { path };
    let excluded_by = if force_exclude { resolver.excluded_by(path, Path::new(".")) } else { Ok(None) };
    let verdict = excluded_by.map_or_else(Verdict::Failed, |origin| origin.map_or(Verdict::Take, Verdict::Excluded));
    Input { path: path.to_owned(), is_stdin, verdict, reads_ini: true }
}

fn in_folder(folder: &Path, with_ini: bool, resolver: &Resolver) -> Vec<Input> {
    // Faulty settings may have been meant to include any TOML file, so they are reported for each.
    let is_toml = |path: &Path| path.extension().is_some_and(|extension| extension == "toml");
    let wanted = |path: &Path| {
        has_name(path, "tox.toml")
            || has_name(path, "pyproject.toml")
            || (with_ini && is_ini_for_tox(path))
            || resolver.is_included(path).unwrap_or_else(|_| is_toml(path))
    };
    let verdict = |path: &Path| match resolver.excluded_by(path, folder) {
        Ok(Some(origin)) => Verdict::Excluded(origin),
        Ok(None) if has_name(path, "pyproject.toml") && resolver.is_included(path) != Ok(true) => {
            Verdict::TakeIfItHasToolTox
        }
        Ok(None) => Verdict::Take,
        Err(failure) => Verdict::Failed(failure),
    };
    let input = |found: Result<PathBuf, Failure>| match found {
        Ok(path) => Input { verdict: verdict(&path), path, is_stdin: false, reads_ini: false },
        Err(failure) => {
            Input { path: folder.to_owned(), is_stdin: false, verdict: Verdict::Failed(failure), reads_ini: false }
        }
    };
    walk::files(folder, wanted).into_iter().map(input).collect()
}

/// Keeps the INI files of a folder only if none of the project's own files there is TOML for tox.
fn choose_syntax(folder: &Path, inputs: &mut Vec<Input>) {
    // Test data and templates may be wrong on purpose.
    let is_own = |input: &Input| {
        let between = input.path.strip_prefix(folder).ok().and_then(Path::parent).unwrap_or(Path::new(""));
        Origin::of_project(&between.to_string_lossy().replace('\\', "/")).is_none()
    };
    let is_native = |text: &str| toxfmt_check::configures_tox(text) && !toxfmt_check::holds_ini(text);
    let is_toml_for_tox = |input: &Input| match input.verdict {
        Verdict::Excluded(_) | Verdict::Failed(_) => false,
        _ if has_name(&input.path, "pyproject.toml") => Source::read(&input.path).is_ok_and(|it| is_native(it.text())),
        _ => has_name(&input.path, "tox.toml"),
    };
    let has_toml = inputs.iter().any(|input| is_own(input) && is_toml_for_tox(input));
    inputs.iter_mut().for_each(|input| input.reads_ini = !has_toml && is_own(input));
    inputs.retain(|input| input.reads_ini || !is_ini_for_tox(&input.path));
}

fn is_ini_for_tox(path: &Path) -> bool {
    has_name(path, "tox.ini") || has_name(path, "setup.cfg")
}

fn has_name(path: &Path, name: &str) -> bool {
    path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name))
}

fn nothing_found(folder: &Path) -> Message {
    let remedy = if folder.join("tox.ini").exists() {
        "`toxfmt migrate` turns its tox.ini into a tox.toml"
    } else {
        "name a file, or list other TOML files under `include` in toxfmt.toml"
    };
    let name = display_path(folder);
    let message = Message::new(Level::Warning, "no-files", format!("no tox.toml or pyproject.toml found in `{name}`"));
    message.with_remedy(remedy).at(Place::file(name))
}
