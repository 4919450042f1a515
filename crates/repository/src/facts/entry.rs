//! Which reader a file gets.

use toxfmt_shell::Dialect;

use super::packages;
use super::reader::{Cache, Reader, Reading};
use super::script::Shell;
use super::source::Source;
use super::{ci, tasks};
use crate::repository::Repository;
use crate::role::{self, Role};
use crate::{Span, path};

/// `None` if the file runs nothing and pins nothing.
pub(super) fn read(
    repository: &Repository,
    overlay: Option<(&str, &str)>,
    cache: &Cache,
    file: &str,
) -> Option<Reading> {
    let mut reader = Reader::new(repository, overlay, cache, file);
    let text = reader.text(file)?;
    let (name, extension) = (path::name(file), role::extension(file));
    let is_listing = packages::is_listing(file);
    if is_listing && (text.contains("tox") || text.contains("Tox")) {
        reader.reading.pins = reader.listing(file)?.pins(None);
    }
    let lower_name = name.to_ascii_lowercase();
    match () {
        () if matches!(name, "pyproject.toml" | "pixi.toml" | "hatch.toml") => tasks::read_toml(&mut reader, file),
        () if matches!(name, "setup.cfg" | "pytest.ini") => tasks::read_ini(&mut reader, file),
        () if name == "package.json" => tasks::read_package_json(&mut reader, file),
        () if is_listing || repository.role(file) != Role::Build => {}
        () if role::is_yaml(file) => ci::read(&mut reader, file),
        () if lower_name.contains("dockerfile") && extension != "dockerignore"
            || lower_name.contains("containerfile") =>
        {
            tasks::read_dockerfile(&mut reader, file);
        }
        () if lower_name.ends_with("justfile") || extension == "just" => tasks::read_justfile(&mut reader, file),
        () if lower_name.contains("makefile") || matches!(extension, "mk" | "mak") => {
            tasks::read_makefile(&mut reader, file)
        }
        () if lower_name.contains("jenkinsfile") || extension == "groovy" => ci::read_jenkinsfile(&mut reader, file),
        () => {
            let (dialect, source) = (dialect_of(file, text)?, reader.source(file)?);
            reader.run_alone(&source, dialect);
        }
    }
    Some(reader.reading)
}

/// A command that a document shows, as it would run in `folder`.
pub(crate) fn read_snippet(repository: &Repository, (file, text): (&str, &str), span: Span, folder: &str) -> Reading {
    let cache = Cache::default();
    let mut reader = Reader::new(repository, None, &cache, file);
    let mut source = Source::empty(&file.into());
    source.append_written(text, span);
    reader.run(&source, Dialect::Posix, &mut Shell::assumed_in(folder));
    reader.reading
}

/// `None` if the file is no script of a shell.
pub(super) fn dialect_of(file: &str, text: &str) -> Option<Dialect> {
    let interpreter = text.lines().next().and_then(|line| line.strip_prefix("#!"));
    let is_shell = |word: &str| matches!(path::name(word), "sh" | "bash" | "dash" | "zsh" | "ksh");
    match role::extension(file) {
        _ if interpreter.is_some() => interpreter?.split_whitespace().any(is_shell).then_some(Dialect::Posix),
        "sh" | "bash" | "zsh" => Some(Dialect::Posix),
        "bat" | "cmd" | "ps1" => Some(Dialect::Windows),
        _ => (path::name(file) == ".envrc").then_some(Dialect::Posix),
    }
}
