//! Programs. What one does with the file is for its author to say, so a mention there is never edited. This only
//! decides how loudly it is told.

use super::occurrence::Spelling;
use super::page::{Meant, Mention, Page};
use crate::notice::Problem;
use crate::text::{self, has_part};
use crate::{path, role};

/// Programs at a project's root that work on the project itself.
const BUILD_SCRIPTS: [&str; 8] =
    ["setup.py", "noxfile.py", "tasks.py", "fabfile.py", "dodo.py", "conftest.py", "duties.py", "pavement.py"];

pub(super) fn problem(page: &Page, Mention { found, meant }: &Mention) -> Problem {
    let (text, migration) = (page.text, page.scene.migration);
    let (before, after) = (found.before(text), found.after(text));
    if matches!(role::extension(page.file), "patch" | "diff") {
        return Problem::OpensFile;
    }
    let is_in_string =
        ['"', '\''].iter().any(|quote| before.matches(*quote).count() % 2 == 1 && after.contains(*quote));
    let is_path = before.ends_with(['"', '\'', '=']) || before.contains(" -") || !found.folders(text).is_empty();
    let is_example = before.trim_start().starts_with(">>>") || before.contains("\"\"\"");
    if !is_in_string || !is_path || is_example || found.spelling == Spelling::Wildcard {
        return Problem::General;
    }
    // Code that looks for the checkout that it is in, or opens the name as it stands, means that checkout's file.
    let looks_for_checkout = text.contains("__file__")
        || ["ROOT", "REPO", "rootdir", "rootpath"].iter().any(|root| before.contains(root))
        || *meant == Meant::Source && found.folders(text).starts_with("..");
    let is_opened =
        ["open(", ".read(", "Path("].iter().any(|call| before.trim_end_matches(['"', '\'']).ends_with(call));
    let line = [before, after].join(" ");
    let is_scratch = role::is_test(page.file) && has_part(&line, &["tmp", "temp", "write", "make"]);
    // The names that a tool looks for often have a line each.
    let start = text::lines_above(text, found.name.start).take(3).last().map_or(found.path.start, |line| line.start);
    let end = text::lines_below(text, found.name.start).take(3).last().map_or(found.name.end, |line| line.end);
    let is_one_of_several =
        has_part(&[&line, &text[start..end]].concat(), &["setup.cfg", "pytest.ini", ".flake8", migration.target]);
    match serves_users(page) {
        true if is_scratch || is_one_of_several || !(looks_for_checkout || is_opened) => Problem::General,
        // As in `run("tox", "-c", "tox.ini")`, where the new name is likely to be all that it takes.
        _ if text::has_word(before, &["tox"]) && text::words(before).next_back() == Some("-c") => {
            Problem::UnknownReader
        }
        _ => Problem::OpensFile,
    }
}

/// Whether the file is part of the product or of its tests, which handle their users' files.
pub(super) fn serves_users(page: &Page) -> bool {
    let (folder, name) = (path::folder(page.file), path::name(page.file));
    let is_in_package = path::join(folder, "__init__.py").is_some_and(|file| page.scene.repository.has(&file));
    let is_lone_module = folder == page.scene.migration.folder() && !BUILD_SCRIPTS.contains(&name) && {
        let names_it = |metadata| {
            let text = path::join(folder, metadata).and_then(|file| page.scene.repository.text(&file));
            text.is_some_and(|text| text::has_word(text, &[name.trim_end_matches(".py")]))
        };
        ["setup.py", "setup.cfg", "pyproject.toml"].into_iter().any(names_it)
    };
    is_in_package
        || is_lone_module
        || role::is_test(page.file)
        || folder.split('/').any(|part| matches!(part, "src" | "testing"))
}
