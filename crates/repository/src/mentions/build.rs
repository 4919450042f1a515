//! CI, Makefiles, Dockerfiles, scripts and other tools' settings.

use super::command::{self, Reader};
use super::occurrence::{Occurrence, Spelling};
use super::scan::Scan;
use super::target::Meant;
use super::{dependents, files, prose};
use crate::role::{self, Role};
use crate::{path, text};

pub(super) fn examine(scan: &mut Scan, occurrences: &[Occurrence]) {
    let mut copied = None;
    for found in occurrences {
        let line = text::logical_line(scan.text, found.name.start);
        if scan.edits.last().is_some_and(|edit| edit.span.contains(&found.name.start)) {
            continue;
        }
        // The destination of a copy follows its source, wherever it is.
        if copied.take() == Some(line.clone()) && found.spelling == Spelling::Plain {
            scan.edit(found.name.clone(), scan.migration.target);
        } else if found.meant != Meant::Other && !is_exempt(scan, found) {
            let edits = scan.edits.len();
            examine_one(scan, found);
            let is_alone = scan.edits.get(edits).is_some_and(|edit| edit.span == found.name);
            copied = (is_alone && files::keeps_its_name(scan.text, found)).then_some(line);
        }
    }
}

/// Places where the new name would do harm, or where the old one does none.
fn is_exempt(scan: &Scan, found: &Occurrence) -> bool {
    let name = path::name(scan.file);
    let is_ini_hook = || dependents::is_for_ini(&scan.text[text::yaml_block(scan.text, found.name.start)]);
    let before = found.before(scan.text);
    matches!(name, ".gitignore" | ".hgignore") && before != "!" && !text::is_comment(before)
        || name == ".editorconfig"
|| prose::labels_an_address(scan.text, found)
        || name.starts_with(".pre-commit") && (name.starts_with(".pre-commit-hooks") || is_ini_hook())
        // Inside a tox configuration, the name is that project's business.
        || name.starts_with("tox.") && found.folders(scan.text).is_empty()
}

fn examine_one(scan: &mut Scan, found: &Occurrence) {
    let (migration, before) = (scan.migration, found.before(scan.text));
    let (name, target) = (migration.name(), migration.target);
    if is_prose(scan, before) {
        return prose::update_if_own(scan, found);
    }
    let reader = command::reader(scan, found).filter(|_| found.spelling == Spelling::Plain);
    let is_listed = reader.is_none() && !command::opens(scan, found) && files::is_listed(scan, found);
    if migration.source_stays && reader != Some(Reader::Tox) {
        // Only a copy or a filter that took in tox's settings with it needs the target too.
        if is_listed && found.meant != Meant::Unknown && files::selects_for_tox(scan, found) {
            files::update(scan, found);
        }
        return;
    }
    match reader {
        _ if found.spelling == Spelling::Wildcard && !is_listed => {}
        _ if scan.role == Role::Bot || before.contains("bumpversion") => {
            let message = format!("a bot keeps {name} up to date, and its patterns were written for INI");
            scan.review("bot", &found.name, message, format!("point it at {target}, and check that it still matches"));
        }
        _ if found.meant == Meant::Unknown => {
            let message = format!("this may be {}, which {}", migration.source, &migration.problem()[name.len() + 1..]);
            scan.review("mention", &found.name, message, format!("if it is, name {target} instead"));
        }
        Some(Reader::Tox) => scan.edit(found.name.clone(), target),
        Some(Reader::Tool(tool)) => match migration.home_of(tool) {
            Some(home) => scan.edit(found.name.clone(), home),
            None => {
                let remedy = format!("drop the option, or name the file that has the settings of {tool}");
                scan.review("mention", &found.name, migration.problem(), remedy);
            }
        },
        None if is_listed => files::update(scan, found),
        None if command::opens(scan, found) => {
            let message = format!("this command reads or writes {name}, which will be gone");
            scan.review("opens-file", &found.name, message, format!("make it work with the TOML of {target}"));
        }
        Some(Reader::Unknown) | None => {
            let remedy = format!("name {target} instead, if tox's settings are meant and this program reads TOML");
            scan.review("mention", &found.name, migration.problem(), remedy);
        }
    }
}

/// A comment, a message, or the title of a step.
fn is_prose(scan: &Scan, before: &str) -> bool {
    let first = before.trim_start_matches([' ', '\t', '-', '@']).split_whitespace().next().unwrap_or_default();
    let is_title = role::is_yaml(scan.file) && matches!(first, "name:" | "description:" | "displayName:" | "title:");
    text::is_comment(before) || is_title || first == "echo" && !before.contains(['>', '|', '(', '&', '=', ';'])
}
