//! A path among others: in a filter, a cache key, a copy. The source's successors take its place there.

use super::command::command_before;
use super::occurrence::{Occurrence, Spelling};
use super::scan::Scan;
use super::target::Meant;
use crate::list::Item;
use crate::migration::is_metadata;
use crate::text::{self, has_part, has_word};
use crate::{Span, path, role};

const COPIERS: [&str; 5] = ["ADD", "COPY", "cp", "rsync", "scp"];
/// Programs that take any number of files, whatever is in them.
const COLLECTORS: [&str; 4] = ["%doc", "git", "tar", "zip"];
const INDIFFERENT: [&str; 9] = ["cat", "chmod", "ls", "md5sum", "rm", "sha1sum", "sha256sum", "shasum", "test"];

/// Whether the path stands where any file could.
pub(super) fn is_listed(scan: &Scan, found: &Occurrence) -> bool {
    let command = command_before(scan.text, found);
    let is_setting = !command.contains("run:") && !command.contains(" --");
    let is_tested =
        text::words(command).next_back().is_some_and(|word| has_word(word, &["-e", "-s", "exist", "fileExists"]))
            || command.contains("[ ") && command.trim_end_matches([' ', '"']).ends_with("-f");
    !is_renamed(scan.text, found)
        && (item(scan, found).is_some()
            || found.spelling != Spelling::Plain
            || is_tested
            || is_cache_key(scan.text, found)
            || is_mount(scan.text, found)
            || INDIFFERENT.contains(&program(command))
            || is_setting && has_word(command, &["exclude", "files", "paths"])
            || is_setting && command.trim_end_matches([' ', '"', '\'']).ends_with([':', '=']))
}

/// The word that starts a command.
fn program(command: &str) -> &str {
    let words = command.split_whitespace().map(|word| word.trim_start_matches(['@', '"', '\'', '(']));
    let is_lead = |word: &&str| matches!(*word, "-" | "RUN" | "run:" | "script:" | "command:" | "sh" | "sudo" | "then");
    words.into_iter().find(|word| !is_lead(word)).unwrap_or_default()
}

/// The words of the command that follow the path.
fn words_after<'a>(text: &'a str, found: &Occurrence) -> Vec<&'a str> {
    let rest = &text[found.name.end..text::logical_line(text, found.name.start).end];
    let words = rest.split(['&', ';', '|', '#']).next().unwrap_or(rest).split_whitespace();
    words.map(|word| word.trim_matches(['"', '\'', ',', ']', '\\'])).filter(|word| !word.is_empty()).collect()
}

/// Whether a copy makes the source, or gives it another name. Either way INI is expected.
fn is_renamed(text: &str, found: &Occurrence) -> bool {
    is_mount(text, found)
        && match words_after(text, found)[..] {
            [] => true,
            [destination] => {
                !role::extension(destination).is_empty() && !destination.contains('$') && !keeps_its_name(text, found)
            }
            _ => false,
        }
}

pub(super) fn update(scan: &mut Scan, found: &Occurrence) {
    let (text, migration) = (scan.text, scan.migration);
    let keeps_old =
        found.meant == Meant::SourceAndOthers || found.spelling == Spelling::Wildcard || migration.source_stays;
    let mut names = if is_cache_key(text, found) { vec![migration.target] } else { migration.successors() };
    if leaves_out(scan, found) {
        names.retain(|name| !is_metadata(name));
    }
    let Some(item) = item(scan, found) else { return update_alone(scan, found, &names, keeps_old) };
    let folders = found.folders(text);
    let folders =
        if found.spelling == Spelling::Wildcard { wildcard_folders(scan, folders) } else { folders.to_owned() };
    let spelt = |name: &&str| format!("{folders}{}", found.spell(name));
    let missing = names.iter().map(spelt).filter(|file| !lists(&text[item.list.clone()], file));
    let write =
        |file: String| match item.span == text::line(text, found.name.start) && found.spelling == Spelling::Plain {
            // The line may name it twice, as a copy does.
            true => text[item.span.clone()].replace(&text[found.name.clone()], &file[folders.len()..]),
            false => item.with(text, &found.path, &file),
        };
    let items: Vec<_> =
        keeps_old.then(|| text[item.span.clone()].to_owned()).into_iter().chain(missing.map(write)).collect();
    match item.replaced_by(&items) {
        Some(_) if keeps_old && items.len() == 1 => {}
        Some((span, new)) => scan.edit(span, new),
        None => update_alone(scan, found, &names[..names.len().min(1)], keeps_old),
    }
}

/// Where there is room for one name only.
fn update_alone(scan: &mut Scan, found: &Occurrence, names: &[&str], keeps_old: bool) {
    let migration = scan.migration;
    let (old, target) = (migration.name(), migration.target);
    match found.spelling {
        _ if names.first() != Some(&target) || migration.source_stays => {}
        Spelling::Wildcard => {}
        Spelling::Escaped(_) if keeps_old => {
            scan.edit(found.name.clone(), format!("({}|{})", found.spell(old), found.spell(target)));
        }
        Spelling::Plain if keeps_old => {
            let message = format!("this covers {} among others, but not {target}", migration.source);
            scan.review("mention", &found.name, message, format!("add {target}"));
        }
        Spelling::Plain | Spelling::Escaped(_) => {
            scan.edit(found.name.clone(), found.spell(target));
            if names.len() > 1 && is_mount(scan.text, found) {
                let message = format!("settings from {old} are now in {} too", names[1..].join(" and "));
                scan.review("mention", &found.name, message, "pass them on as well, if they are needed there");
            }
        }
    }
}

fn item(scan: &Scan, found: &Occurrence) -> Option<Item> {
    let (text, name) = (scan.text, path::name(scan.file));
    let (command, line) = (command_before(text, found), text::logical_line(text, found.name.start));
    let is_one_line = line == text::line(text, found.name.start);
    let first = text[line.clone()].split_whitespace().next().unwrap_or_default();
    if matches!(name, "CODEOWNERS" | ".gitattributes") || name.ends_with("ignore") && found.spelling == Spelling::Plain
    {
        return Some(Item::line(text, &found.path));
    }
    if found.spelling != Spelling::Plain && found.spelling != Spelling::Wildcard
        || text[found.path.end..].starts_with('|')
    {
        return Item::alternative(text, &found.path);
    }
    // A copy that names its destination takes one file, and so does Docker's unless that ends in a slash.

    let is_single = matches!(first, "COPY" | "ADD")
        && command.split_whitespace().filter(|word| !word.starts_with("--")).count() == 1
        && matches!(words_after(text, found)[..], [destination] if !destination.ends_with('/'));
    if keeps_its_name(text, found) || is_single && found.spelling == Spelling::Plain {
        let stands_alone = is_one_line
            && matches!(first, "COPY" | "ADD" | "cp" | "-")
            && !text[line.clone()].contains(['&', ';'])
            && !command.contains(": ");
        return stands_alone.then(|| Item::line(text, &line));
    }
    let with_mark =
        if text[..found.path.start].ends_with('!') { found.path.start - 1..found.path.end } else { found.path.clone() };
    let is_call = command.trim_end_matches(text::QUOTES).ends_with('(') && !command.contains("hashFiles");
    let listed =
        Item::between_commas(text, &with_mark).filter(|_| !is_call).or_else(|| Item::on_its_own_line(text, &with_mark));
    listed.or_else(|| is_among_words(scan, command, &found.path).then(|| Item::word(text, &found.path)))
}

/// The sources of a copy, the prerequisites of a rule, a variable with several files.
fn is_among_words(scan: &Scan, command: &str, path: &Span) -> bool {
    let rest = scan.text[path.end..text::logical_line(scan.text, path.start).end].trim_start_matches(text::QUOTES);
    let is_word = command.trim_end_matches(text::QUOTES).ends_with([' ', '\t'])
        && (rest.is_empty() || rest.starts_with([' ', '\t']));
    let is_rule = role::is_makefile(scan.file) && !command.starts_with(['\t', ' ']) && command.contains([':', '=']);
    let is_one_value = command.trim_end().ends_with('=') && rest.trim().is_empty();
    is_word
        && (is_rule && !is_one_value || COPIERS.contains(&program(command)) || COLLECTORS.contains(&program(command)))
}

/// A copy or a volume whose destination is a file of the same name.
pub(super) fn keeps_its_name(text: &str, found: &Occurrence) -> bool {
    let names_it = |word: &str| word.trim_end_matches(":ro").ends_with(&text[found.name.clone()]);
    is_mount(text, found)
        && match words_after(text, found)[..] {
            [destination] => names_it(destination),
            [destination, ..] => destination.starts_with(':') && names_it(destination),
            [] => false,
        }
}

/// A copy, or a container's volume.
fn is_mount(text: &str, found: &Occurrence) -> bool {
    text[found.path.end..].starts_with(":/") || COPIERS.contains(&program(command_before(text, found)))
}

/// What is cached does not depend on the other tools' settings, and GitLab takes at most two files for a key.
fn is_cache_key(text: &str, found: &Occurrence) -> bool {
    let line = &text[text::line(text, found.name.start)];
    let headings = std::iter::successors(text::heading(text, found.name.start), |line| text::heading(text, line.start));
    let is_key = |line: &str| {
        matches!(
            line.trim_start_matches([' ', '-']).split(':').next(),
            Some("key" | "keys" | "restore-keys" | "restoreKeys")
        )
    };
    is_key(line)
        || has_part(governing(text, found), &["hashfiles", "cache-", "cache_", "checksum", "fingerprint"])
        || headings.take(2).any(|line| is_key(&text[line]))
}

/// Whether the list says what to leave out.
fn leaves_out(scan: &Scan, found: &Occurrence) -> bool {
    let line = &scan.text[text::line(scan.text, found.name.start)];
    let is_negated = scan.text[..found.path.start].ends_with('!');
    let says_so = scan.file.ends_with("ignore")
        || line.contains("export-ignore")
        || has_part(governing(scan.text, found), &["exclude", "ignore", "skip", "omit", "rm ", "mv "]);
    says_so != is_negated
}

/// The line up to the path, and for an item on its own line the heading of the list too.
fn governing<'a>(text: &'a str, found: &Occurrence) -> &'a str {
    let is_item = found.before(text).trim_matches([' ', '\t', '-', '"', '\'', '!', '|']).is_empty();
    let heading = text::heading(text, found.name.start).filter(|_| is_item);
    heading.map_or_else(|| command_before(text, found), |line| &text[line])
}

/// The folders to write before a successor's name, beside a pattern that starts with `written`.
fn wildcard_folders(scan: &Scan, written: &str) -> String {
    let own = path::below(path::folder(scan.file), scan.migration.source).unwrap_or(scan.migration.source);
    if written.ends_with('*') { own[..own.len() - path::name(own).len()].to_owned() } else { written.to_owned() }
}

/// Whether `file` is in the list already, by name or by a pattern.
fn lists(list: &str, file: &str) -> bool {
    let items = list.split(|character: char| character.is_whitespace() || "\"',[]()|!".contains(character));
    let file = file.trim_start_matches("./").trim_start_matches('/');
    let is_specific = |item: &&str| item.contains(char::is_alphanumeric);
    items.filter(is_specific).any(|item| item == file || path::matches(item, file))
}

/// For a source that stays: whether this is a filter, a key or a copy in a file that runs tox.
pub(super) fn selects_for_tox(scan: &Scan, found: &Occurrence) -> bool {
    let context = governing(scan.text, found);
    let selects = has_word(context, &["paths", "changes", "hashFiles", "COPY", "sparse-checkout"]);
    selects && scan.runs_tox()
}
