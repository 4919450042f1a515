//! Whether a folder belongs to a template of cookiecutter or copier, by where it lies.

use std::fs;
use std::path::Path;

/// Whether every file of `folder` is rendered, though its name does not say so.
pub(crate) fn is_rendered(folder: &Path) -> bool {
    let Ok(folder) = std::path::absolute(folder.join(".")) else { return false };
    for above in folder.ancestors() {
        // cookiecutter renders the one folder whose name is an expression.
        if above.file_name().is_some_and(|name| name.to_string_lossy().contains("{{")) {
            return true;
        }
        if let Some(settings) =
            ["copier.yml", "copier.yaml"].iter().find_map(|name| fs::read_to_string(above.join(name)).ok())
        {
            // A subdirectory may hold expressions itself. The part before the first is enough to go by.
            let subdirectory = setting(&settings, "_subdirectory").and_then(|path| path.split('{').next());
            let is_inside = folder.starts_with(above.join(subdirectory.unwrap_or_default()));
            return is_inside && setting(&settings, "_templates_suffix") == Some("");
        }
        if above.join(".git").exists() {
            break;
        }
    }
    false
}

/// The value of a key at the top of copier's settings.
fn setting<'a>(settings: &'a str, key: &str) -> Option<&'a str> {
    let value = settings.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(':'))?;
    Some(value.split(" #").next()?.trim().trim_matches(['"', '\'']))
}
