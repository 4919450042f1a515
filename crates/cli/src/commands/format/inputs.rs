//! Which files `format` takes.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Args;
use crate::failure::{Failure, FailureKind};
use crate::report::{Level, Message, Place, Reporter};
use crate::settings::Resolver;
use crate::source::{display_path, is_stdin};
use crate::walk;

pub(super) struct Input {
    /// For standard input, the file that it stands for.
    pub(super) path: PathBuf,
    pub(super) is_stdin: bool,
    pub(super) verdict: Verdict,
}

pub(super) enum Verdict {
    Take,
    /// A pyproject.toml that nobody named.
    TakeIfItHasToolTox,
    /// With the place of the `exclude`.
    Excluded(String),
    Failed(Failure),
}

/// In the order of the arguments, and by path within a folder. No file comes twice.
pub(super) fn find(args: &Args, resolver: &Resolver, reporter: &Reporter) -> Result<Vec<Input>, Failure> {
    let default = [PathBuf::from(if args.stdin_filename.is_some() { "-" } else { "." })];
    let paths = if args.paths.is_empty() { &default } else { args.paths.as_slice() };
    if args.stdin_filename.is_some() && !paths.iter().any(|path| is_stdin(path)) {
        let text = "--stdin-filename names standard input, which is not among the paths";
        return Err(Failure::new(FailureKind::Usage, text, "add `-`, or drop --stdin-filename"));
    }

    let mut inputs = Vec::new();
    for path in paths {
        if is_stdin(path) || !path.is_dir() {
            inputs.push(named(path, args, resolver));
            continue;
        }
        let found = in_folder(path, resolver);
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

fn named(path: &Path, args: &Args, resolver: &Resolver) -> Input {
    let is_stdin = is_stdin(path);
    let path = if is_stdin { args.stdin_filename.as_deref().unwrap_or(Path::new("tox.toml")) } else { path };
    let excluded_by = if args.force_exclude { resolver.excluded_by(path, Path::new(".")) } else { Ok(None) };
    let verdict = excluded_by.map_or_else(Verdict::Failed, |origin| origin.map_or(Verdict::Take, Verdict::Excluded));
    Input { path: path.to_owned(), is_stdin, verdict }
}

fn in_folder(folder: &Path, resolver: &Resolver) -> Vec<Input> {
    let has_name = |path: &Path, name: &str| path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name));
    // Faulty settings may have been meant to include any TOML file, so they are reported for each.
    let is_toml = |path: &Path| path.extension().is_some_and(|extension| extension == "toml");
    let wanted = |path: &Path| {
        has_name(path, "tox.toml")
            || has_name(path, "pyproject.toml")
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
        Ok(path) => Input { verdict: verdict(&path), path, is_stdin: false },
        Err(failure) => Input { path: folder.to_owned(), is_stdin: false, verdict: Verdict::Failed(failure) },
    };
    walk::files(folder, wanted).into_iter().map(input).collect()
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
