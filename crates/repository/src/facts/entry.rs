//! Which reader a file gets.

use toxfmt_shell::Dialect;

use super::listing;
use super::reader::{Cache, Reader, Reading};
use super::shell::{Shell, dialect_of};
use super::source::Source;
use super::{ci, tasks};
use crate::files::Files;
use crate::role::{self, Role};
use crate::{Span, path};

/// `None` if the file runs nothing and pins nothing.
pub(super) fn read(repository: &Files, overlay: Option<(&str, &str)>, cache: &Cache, file: &str) -> Option<Reading> {
    let mut reader = Reader::new(repository, overlay, cache, file);
    let text = reader.text(file)?;
    let (name, extension) = (path::name(file), role::extension(file));
    let is_listing = listing::is_listing(file);
    if is_listing && (text.contains("tox") || text.contains("Tox")) {
        reader.reading.pins = reader.listing(file)?.pins(None);
    }
    let lower_name = name.to_ascii_lowercase();
    match () {
        () if matches!(name, "pyproject.toml" | "pixi.toml" | "hatch.toml") => tasks::read_toml(&mut reader, file),
        () if matches!(name, "setup.cfg" | "pytest.ini") => tasks::read_ini(&mut reader, file),
        () if name == "package.json" => tasks::read_package_json(&mut reader, file),
        () if is_listing || Role::of(file) != Role::Build => {}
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
pub(crate) fn read_snippet(repository: &Files, (file, text): (&str, &str), span: Span, folder: &str) -> Reading {
    let cache = Cache::default();
    let mut reader = Reader::new(repository, None, &cache, file);
    let mut source = Source::empty(&file.into());
    source.append_written(text, span);
    reader.run(&source, Dialect::Posix, &mut Shell::assumed_in(folder));
    reader.reading
}
