//! Programs. What one does with the file is for its author to say, so it is reported and not changed.

use super::command::{self, Reader};
use super::occurrence::Occurrence;
use super::prose;
use super::scan::Scan;
use super::target::Meant;
use crate::text::{self, has_part};
use crate::{path, role};

pub(super) fn examine(scan: &mut Scan, occurrences: &[Occurrence]) {
    let (text, migration) = (scan.text, scan.migration);
    let is_own = |found: &&Occurrence| found.meant != Meant::Other || names_it_in_parts(scan, found);
    let (comments, code): (Vec<_>, Vec<_>) =
        occurrences.iter().filter(is_own).partition(|found| text::is_comment(found.before(text)));
    let is_test = role::is_test(scan.file);
    let is_for_tox = |found: &&Occurrence| {
        !is_test
            && found.meant == Meant::Source
            && command::reader(scan, found) == Some(Reader::Tox)
            && found.before(text).contains("-c")
    };
    let (options, others): (Vec<_>, Vec<_>) = code.into_iter().partition(is_for_tox);
    options.iter().for_each(|found| scan.edit(found.name.clone(), migration.target));
    if migration.source_stays {
        return;
    }
    // Where the code itself speaks of such files, so do its comments.
    if others.is_empty() && !is_product(scan.file) {
        return comments.iter().for_each(|found| prose::update_if_own(scan, found));
    }
    let knows_both = migration.target != "pyproject.toml" && text.contains(migration.target);
    // A product and its tests handle their users' files, unless they look for the checkout that they are in.
    let is_for_users = (is_test || is_product(scan.file)) && !has_part(text, &["__file__", "rootdir", "rootpath"]);
    let is_opened = |found: &Occurrence| {
        text::has_word(&text[text::line(text, found.name.start)], &["open", "read", "read_text", "path"])
    };
    let uses: Vec<_> = others
        .iter()
        .filter(|found| !knows_both && is_a_use(scan, found) && (!is_for_users || is_opened(found)))
        .collect();
    let Some(first) = uses.first() else {
        scan.has_left_alone |= !others.is_empty() || !comments.is_empty();
        return;
    };
    let more = if uses.len() > 1 { format!(" (the file names it {} times)", uses.len()) } else { String::new() };
    let message = format!("this code may need {}, which will be gone{more}", migration.name());
    let remedy = format!("if it means this project's file, make it work with the TOML of {}", migration.target);
    scan.review("opens-file", &first.name, message, remedy);
}

fn is_product(file: &str) -> bool {
    path::folder(file).split('/').any(|name| name == "src")
}

/// As in `ROOT / "lib" / "tox.ini"`.
fn names_it_in_parts(scan: &Scan, found: &Occurrence) -> bool {
    let folder = path::name(scan.migration.folder());
    found.folders(scan.text).is_empty() && !folder.is_empty() && text::has_word(found.before(scan.text), &[folder])
}

/// A path in a string, and not a docstring's word, one of several names to look for, or a test's scratch file.
fn is_a_use(scan: &Scan, found: &Occurrence) -> bool {
    let line = &scan.text[text::line(scan.text, found.name.start)];
    let before = found.before(scan.text);
    let after = &scan.text[found.name.end..];
    let is_path = before.ends_with(['"', '\'']) && after.starts_with(['"', '\''])
        || after.starts_with(['"', '\'']) && !after.starts_with("\"\"\"") && !found.folders(scan.text).is_empty()
        || before.contains(['"', '\'']) && command::reader(scan, found).is_some()
        || matches!(role::extension(scan.file), "patch" | "diff");
    let is_scratch = role::is_test(scan.file) && has_part(line, &["tmp", "temp"]);
    is_path && !is_scratch && !line.trim_start().starts_with(">>>") && !prose::lists_alternatives(line)
}
