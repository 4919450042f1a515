//! Finds the build and CI files that name a source which is about to go.

use std::fs;
use std::path::{Path, PathBuf};

use toxfmt_convert::Plan;

use super::project::Project;
use crate::report::{Level, Message};
use crate::source::Source;

/// Folders of CI and helper scripts, which are searched to their depth.
const FOLDERS: [&str; 12] = [
    ".azure-pipelines",
    ".buildkite",
    ".ci",
    ".circleci",
    ".github",
    ".gitlab",
    ".vscode",
    ".woodpecker",
    "ci",
    "scripts",
    "tools",
    "zuul.d",
];
const DEPTH: usize = 3;
const EXTENSIONS: [&str; 15] =
    ["bash", "bat", "cfg", "cmd", "in", "ini", "json", "mk", "ps1", "py", "sh", "spec", "toml", "yaml", "yml"];
const NAMES: [&str; 7] =
    ["containerfile", "dockerfile", "gnumakefile", "jenkinsfile", "justfile", "makefile", ".envrc"];
/// Larger files are data.
const MAX_BYTES: u64 = 1 << 20;

pub(super) fn find(project: &Project, plan: &Plan) -> Vec<Message> {
    let source = project.source_path();
    let mut messages = Vec::new();
    for (root, is_own) in roots(&project.root) {
        let real_source = source.canonicalize().ok();
        for path in files(&root, 0).into_iter().filter(|path| *path != source) {
            let Ok(file) = Source::read(&path) else { continue };
            for mention in plan.mentions(file.text()) {
                // With folders before it, or at the repository's root, the name may be that of another project's file.
                let named = root.join(written_path(file.text(), &mention.span)).canonicalize().ok();
                if named.as_ref().map_or(is_own, |_| named == real_source) {
                    let message = Message::new(Level::Review, "mention", mention.message).with_remedy(mention.remedy);
                    messages.push(message.at(file.place(Some(&mention.span))));
                }
            }
        }
    }
    messages
}

/// The project's own folder (`true`), and the root of its repository if that is further up.
fn roots(folder: &Path) -> Vec<(PathBuf, bool)> {
    let absolute = folder.join(".").canonicalize().unwrap_or_default();
    let levels = absolute.ancestors().position(|up| up.join(".git").exists()).filter(|&levels| levels > 0);
    let repository = levels.map(|levels| {
        let is_plain = folder.components().all(|part| part.as_os_str() != "..");
        let typed = folder.ancestors().nth(levels).filter(|up| is_plain && up.join(".git").exists());
        typed.map_or_else(|| folder.join("../".repeat(levels)), Path::to_owned)
    });
    [(folder.to_owned(), true)].into_iter().chain(repository.map(|root| (root, false))).collect()
}

/// A folder that cannot be read is passed over: the search is a courtesy, and no reason to refuse a migration.
fn files(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let mut entries: Vec<_> = fs::read_dir(folder.join(".")).into_iter().flatten().flatten().collect();
    entries.sort_by_cached_key(fs::DirEntry::file_name);
    let mut found = Vec::new();
    for entry in entries {
        let (path, name) = (folder.join(entry.file_name()), entry.file_name().to_string_lossy().to_lowercase());
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
        let is_wanted = EXTENSIONS.contains(&extension) || NAMES.contains(&name.as_str()) || NAMES.contains(&stem);
        let is_script = depth > 0 && extension.is_empty();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            if (1..DEPTH).contains(&depth) || depth == 0 && FOLDERS.contains(&name.as_str()) {
                found.extend(files(&path, depth + 1));
            }
        } else if (is_wanted || is_script)
            && extension != "bak"
            && entry.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_BYTES)
        {
            found.push(path);
        }
    }
    found
}

/// The name at `span` with the folders that are written before it, from the first that is not a variable.
fn written_path<'a>(text: &'a str, span: &std::ops::Range<usize>) -> &'a str {
    let is_path = |character: char| character.is_alphanumeric() || "-_./".contains(character);
    let start = text[..span.start].trim_end_matches(is_path).len();
    text[start..span.end].trim_start_matches('/')
}
