//! What a file is for, as far as its path tells.

use crate::path;
use crate::text::has_part;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// CI, a Makefile, a Dockerfile, a shell script, a tool's settings.
    Build,
    /// A program, which may do anything with a file.
    Code,
    /// The settings of a bot that edits files.
    Bot,
    /// A document for those who work on the project.
    Guide,
    Readme,
    /// A document for the project's users, or data.
    Other,
    /// A changelog, a lock file, a backup: it says what was.
    Record,
}

const CODE: &str = "c cc cpp cs diff go h ipynb java js kt lua mjs patch php pl py pyi pyx rb rs ts";
const DOCUMENTS: &str = "adoc asciidoc markdown md mdc mdx org rst txt";
const SCRIPTS: &str = "bash bat bazel bzl cmake cmd dockerfile fish gradle groovy hcl in jenkinsfile \
    just mak mk nix pip ps1 sh spec zsh";
const SETTINGS: &str = "cfg conf env ini json json5 jsonc jsonnet properties toml xml yaml yml";
const RECORDS: &str = "bak cast lock log orig po pot rej svg";
const BINARY: &str = "a bin bmp bz2 class db dll dylib egg eot exe gif gz h5 ico jar \
    jpeg jpg mo mp3 mp4 npy npz o otf parquet pdf pickle pkl png pyc pyd so sqlite tar tgz tif \
    tiff ttf wasm wav webp whl woff woff2 xz zip";

const HISTORY: &[&str] = &["changelog", "changes", "history", "news", "releasenotes", "relnotes", "whatsnew"];
const GUIDES: &[&str] = &[
    "agents",
    "claude",
    "contribut",
    "copilot",
    "develop",
    "devguide",
    "hacking",
    "install",
    "internal",
    "maintain",
    "maintenance",
    "packaging",
    "pull_request",
    "releas",
    "testing",
];

impl Role {
    pub(crate) fn of(file: &str) -> Self {
        let (is_document, file) = (is_document(file), file.to_ascii_lowercase());
        let (name, extension) = (path::name(&file), extension(&file));
        match () {
            () if is_among(RECORDS, extension) || file.contains(".egg-info/") => Self::Record,
            () if has_part(name, &["renovate", "pyup", "bumpversion", "tbump", "dependabot", "updatecli"])
                && (extension.is_empty() || is_among(SETTINGS, extension)) =>
            {
                Self::Bot
            }
            () if is_among(CODE, extension) => Self::Code,
            () if is_among(SCRIPTS, extension) || is_container_file(name) || is_requirements(&file) => Self::Build,
            () if is_history(&file) => Self::Record,
            () if is_document => Self::of_document(&file),
            () if extension.is_empty() || name.starts_with("makefile") || name.starts_with("jenkinsfile") => {
                Self::Build
            }
            () if is_among(SETTINGS, extension) && !is_among_data(&file) => Self::Build,
            () => Self::Other,
        }
    }

    fn of_document(file: &str) -> Self {
        let is_for_contributors = has_part(file, GUIDES) || file.split(['/', '.']).any(|part| part == "dev");
        match () {
            () if file.contains("issue_template") => Self::Other,
            () if is_for_contributors || file.starts_with('.') => Self::Guide,
            () if path::name(file).starts_with("readme") => Self::Readme,
            () => Self::Other,
        }
    }
}

/// Empty for a name such as `.dockerignore`.
pub(crate) fn extension(file: &str) -> &str {
    path::name(file).trim_start_matches('.').rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// Whether a file is all words for people.
pub(crate) fn is_document(file: &str) -> bool {
    let (name, extension) = (path::name(file), extension(file));
    // A .txt may as well be a list of files, or CMake's.
    let is_titled = || has_part(name, &["readme", "hacking", "contributing", "install", "develop", "releas", "todo"]);
    let is_in_manual = || file.split('/').any(|part| matches!(part, "doc" | "docs"));
    match extension {
        "txt" => !is_requirements(file) && (is_titled() || is_in_manual()),
        "" => is_titled() && name.starts_with(char::is_uppercase),
        _ => is_among(DOCUMENTS, extension),
    }
}

pub(crate) fn is_binary(file: &str) -> bool {
    is_among(BINARY, extension(file))
}

pub(crate) fn is_yaml(file: &str) -> bool {
    matches!(extension(file), "yml" | "yaml")
}

pub(crate) fn is_container_file(file: &str) -> bool {
    let name = path::name(file);
    has_part(name, &["dockerfile", "containerfile"]) && !is_among(DOCUMENTS, extension(name))
        || is_yaml(name) && name.contains("compose")
}

/// A file in pip's format.
pub(crate) fn is_requirements(file: &str) -> bool {
    matches!(extension(file), "txt" | "in" | "pip")
        && has_part(file, &["require", "constraint", "reqs", "deps", "dependencies", "pins"])
}

pub(crate) fn is_test(file: &str) -> bool {
    file.split('/').any(|part| matches!(part, "test" | "tests") || part.starts_with("test_"))
}

fn is_among(list: &str, extension: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(extension))
}

fn is_history(file: &str) -> bool {
    let names_history = |part: &str| {
        let part = part.replace(['-', '_'], "");
        HISTORY.iter().any(|word| part.trim_start_matches('.').starts_with(word))
            || part.split('.').next() == Some("releases")
    };
    // A workflow may well be called changelog.yml.
    let is_workflow = is_yaml(file) && file.starts_with('.') && !file.starts_with(".change");
    !is_workflow && file.split('/').any(names_history)
}

/// Settings among sources, documents or tests are data, unless they are those of a package.
pub(crate) fn is_among_data(file: &str) -> bool {
    let is_data_folder =
        |name| matches!(name, "data" | "doc" | "docs" | "resources" | "src" | "static" | "test" | "tests");
    let name = path::name(file);
    !matches!(name, "pyproject.toml" | "setup.cfg")
        && !name.starts_with('.')
        && path::folder(file).split('/').any(is_data_folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_tells_the_role() {
        for (role, files) in [
            (Role::Build, "Makefile docker/Dockerfile.dev .github/workflows/changelog.yml docs/requirements.txt"),
            (Role::Record, "CHANGES NEWS.rst docs/release-notes/2.6.rst releasenotes/notes/a.yaml tox.ini.bak"),
            (Role::Guide, "CONTRIBUTING.md HACKING docs/development/index.rst RELEASING.md"),
            (Role::Other, "docs/usage.md src/a/defaults.toml .github/ISSUE_TEMPLATE/bug.md"),
            (Role::Bot, ".github/renovate.json5 .pyup.yml"),
            (Role::Code, "scripts/changelog.py"),
        ] {
            files.split(' ').for_each(|file| assert_eq!(Role::of(file), role, "{file}"));
        }
    }
}
