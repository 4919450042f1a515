//! Documents and comments. They are updated where they speak of this project's file, and not of such files in general.

use super::command::{self, Reader};
use super::occurrence::{Occurrence, Spelling};
use super::scan::Scan;
use super::target::Meant;
use crate::finding::Report;
use crate::path;
use crate::role::Role;
use crate::text::{self, has_part, has_word};

/// A README that names the file more often than this is the manual of a tool that reads such files.
const MOST_IN_A_README: usize = 5;
const DEVELOPMENT: [&str; 9] = ["test", "tox ", "tox`", "tox]", "env", "lint", "config", "──", "|--"];

pub(super) fn examine(scan: &mut Scan, occurrences: &[Occurrence]) {
    let text = scan.text;
    let is_manual = match scan.role {
        Role::Guide => false,
        Role::Readme => occurrences.len() > MOST_IN_A_README || occurrences.iter().any(|found| is_general(scan, found)),
        _ => true,
    };
    for found in occurrences {
        let context = text::neighbourhood(text, found.name.start).replace(&text[found.name.clone()], "");
        let is_link = found.before(text).ends_with("](") || found.folders(text).starts_with("../");
        let is_about_development = scan.role == Role::Guide
            || !is_listing(text, found) && (has_part(&context, &DEVELOPMENT) || context.trim().len() < 80);
        match found.meant {
            Meant::Other => report_own_address(scan, found),
            Meant::Source if is_link && !scan.migration.source_stays => update(scan, found),
            _ if !is_manual && is_about_development => update_if_own(scan, found),
            _ => scan.has_left_alone |= !scan.migration.source_stays,
        }
    }
}

pub(super) fn update_if_own(scan: &mut Scan, found: &Occurrence) {
    let stays = scan.migration.source_stays;
    if found.spelling != Spelling::Plain || stays && command::reader(scan, found) != Some(Reader::Tox) {
        return;
    }
    if found.meant == Meant::Source && !is_general(scan, found) && !labels_an_address(scan.text, found) {
        update(scan, found);
    } else {
        scan.has_left_alone = true;
    }
}

fn update(scan: &mut Scan, found: &Occurrence) {
    let (text, migration) = (scan.text, scan.migration);
    let line = text::line(text, found.name.start);
    let sentence = found.before(text).rsplit(". ").next().unwrap_or_default();
    let sentence = [sentence, text[found.name.end..line.end].split(". ").next().unwrap_or_default()].join(" ");
    let is_about_settings =
        has_part(&sentence, &["config", "setting", "section", "option", "rules"]) && !has_word(&sentence, &["tox"]);
    let tool = match command::reader(scan, found) {
        Some(Reader::Tool(tool)) if found.before(text).contains(" -") => Some(tool),
        Some(Reader::Tox) => None,
        _ => (migration.tool_in)(&sentence).filter(|_| is_about_settings && !has_part(&sentence, &["env"])),
    };
    let home = tool.and_then(|tool| migration.home_of(tool));
    scan.edit_prose(found.name.clone(), home.unwrap_or(migration.target));

    // The headers that the same line names.
    let prefix = if migration.target == "pyproject.toml" { "tool.tox." } else { "" };
    for (at, _) in text[line.clone()].match_indices("[testenv") {
        let start = line.start + at + 1;
        let Some((header, _)) = text[start..line.end].split_once(']') else { continue };
        let table = match header.strip_prefix("testenv:") {
            Some(name) if name.chars().all(text::is_word_character) => format!("{prefix}env.{name}"),
            None if header == "testenv" => format!("{prefix}env_run_base"),
            _ => continue,
        };
        scan.edit_prose(start..start + header.len(), table);
    }
}

/// "In your tox.ini", or "in setup.cfg or tox.ini".
fn is_general(scan: &Scan, found: &Occurrence) -> bool {
    let text = scan.text;
    let start = text::lines_above(text, found.name.start)
        .next()
        .map_or(found.path.start - found.before(text).len(), |line| line.start);
    let mut nearest = text::words(&text[start..found.path.start]).rev().take(2);
    let line = &text[text::line(text, found.name.start)];
    nearest.any(|word| has_word(word, &["your", "their", "any", "user"]) || word == "a" && scan.role == Role::Code)
        || line.contains("tox.toml")
        || lists_alternatives(line) && has_word(line, &["or"])
}

/// What `ls` printed, in whichever folder.
fn is_listing(text: &str, found: &Occurrence) -> bool {
    text[text::line(text, found.name.start)]
        .split("  ")
        .filter(|word| word.contains('.') && !word.trim().contains(' '))
        .count()
        > 2
}

/// Whether a line names other files that hold settings as tox.ini does.
pub(super) fn lists_alternatives(line: &str) -> bool {
    has_part(line, &["setup.cfg", "pytest.ini", ".flake8", ".coveragerc"])
}

/// The text of a link to a URL, which is not changed either.
pub(super) fn labels_an_address(text: &str, found: &Occurrence) -> bool {
    let after = text[found.name.end..].trim_start_matches('`');
    ["](http", " <http", "_", "]: http"].iter().any(|start| after.starts_with(start))
}

/// A link to the file on the project's own main branch breaks once the migration is merged.
fn report_own_address(scan: &mut Scan, found: &Occurrence) {
    let migration = scan.migration;
    let address = &scan.text[found.path.clone()];
    let Some((home, rest)) = address.split_once("/blob/").filter(|_| !migration.source_stays) else { return };
    let is_current = rest.split_once('/').is_some_and(|(branch, file)| {
        matches!(branch, "main" | "master" | "develop" | "devel" | "HEAD") && file == migration.source
    });
    let metadata = |name| scan.repository.text(&path::join(migration.folder(), name)?);
    let mut metadata = ["pyproject.toml", "setup.cfg", "setup.py"].into_iter().filter_map(metadata);
    let home = home.trim_end_matches("/-");
    let named = format!("\nname = \"{}\"", path::name(home));
    if is_current && metadata.any(|text| text.contains(home) || text.contains(&named)) {
        let message = format!("this link to {} will break once the migration is merged", migration.name());
        let remedy = format!("link to {} then; a link checker would not find it sooner", migration.target);
        scan.reports.push(Report::review("link", (scan.file, found.name.clone()), message, remedy).into_warning());
    }
}
