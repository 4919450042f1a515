//! What a command or a setting does with a file that it names.

use super::occurrence::Occurrence;
use super::scan::Scan;
use crate::role;
use crate::text::{self, has_part, has_word};

/// Who is given the file as its configuration.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    Tox,
    Tool(&'static str),
    Unknown,
}

/// Programs that look inside a file, and the functions with which an inline script does.
const OPENERS: [&str; 24] = [
    "awk",
    "cat",
    "cog",
    "configparser",
    "crudini",
    "curl",
    "cut",
    "egrep",
    "envsubst",
    "findstr",
    "get-content",
    "grep",
    "head",
    "open",
    "patch",
    "perl",
    "read",
    "read_text",
    "readfile",
    "rg",
    "sed",
    "tail",
    "tee",
    "wget",
];

/// The command that holds the path, up to it.
pub(super) fn command_before<'a>(text: &'a str, found: &Occurrence) -> &'a str {
    let line = &text[text::logical_line(text, found.name.start).start..found.path.start];
    ["&&", "||", "; ", " | "].iter().fold(line, |rest, operator| rest.rsplit(operator).next().unwrap_or(rest))
}

/// `None` unless the path is the value of an option or a setting that takes a configuration.
pub(super) fn reader(scan: &Scan, found: &Occurrence) -> Option<Reader> {
    let (text, at) = (scan.text, found.name.start);
    let command = command_before(text, found);
    let start = match role::is_yaml(scan.file) {
        true => Some(text::yaml_block(text, at).start),
        false => text::heading(text, at).map(|line| line.start),
    };
    let block = &text[start.unwrap_or(at).min(text::logical_line(text, at).start)..found.path.start];
    let option = configuration_option(block)?;
    let is_toxs = matches!(option, "-c" | "--conf" | "--configfile" | "--config-file");
    let in_text = |text: &str| match tox_arguments(text) {
        Some(arguments) if is_toxs && !arguments.split_whitespace().any(|word| word == "--") => Some(Reader::Tox),
        _ => (scan.migration.tool_in)(text).map(Reader::Tool),
    };
    if !option.starts_with('-') && has_part(option, &["tox"]) {
        return Some(Reader::Tox);
    }
    // A line that starts with an option or a key goes on from those above it.
    let first = command.trim_start().trim_start_matches("- ").split_whitespace().next().unwrap_or("-");
    let goes_on = first.trim_start_matches(text::QUOTES).starts_with('-') || first.ends_with(':') && first != "run:";
    Some(in_text(command).or_else(|| in_text(block).filter(|_| goes_on)).unwrap_or(Reader::Unknown))
}

/// The option or key that `before` ends with, if it takes a configuration.
fn configuration_option(before: &str) -> Option<&str> {
    let is_filler = |character: char| character.is_whitespace() || "\"',\\".contains(character);
    let rest = before.trim_end_matches(is_filler);
    let rest = rest.strip_suffix(" -").unwrap_or(rest).trim_end_matches(is_filler);
    let is_assigned = rest.ends_with(['=', ':']) && !before[rest.len()..].contains('\n');
    let rest = rest.trim_end_matches(['=', ':', '?', ' ', '"', '\'']);
    let word = &rest[rest.trim_end_matches(text::is_word_character).len()..];
    let takes_configuration = has_part(word, &["conf", "rcfile", "rc_file", "settings"])
        || word.split(['-', '_']).any(|part| part.eq_ignore_ascii_case("ini") || part.eq_ignore_ascii_case("toxini"))
        || matches!(word, "-c" | "--sp" | "--ini" | "--cfg");
    (takes_configuration && (word.starts_with('-') || is_assigned)).then_some(word)
}

/// What follows the last word of `command` that starts tox.
pub(super) fn tox_arguments(command: &str) -> Option<&str> {
    let is_tox = |word: &&str| {
        let end = text::span_of(command, word).end;
        word.eq_ignore_ascii_case("tox") && !command[end..].starts_with(['.', '/'])
            || word.eq_ignore_ascii_case("-mtox")
    };
    text::words(command).rfind(is_tox).map(|word| &command[text::span_of(command, word).end..])
}

/// Whether the command reads or writes the file's text, which it takes to be INI.
pub(super) fn opens(scan: &Scan, found: &Occurrence) -> bool {
    let (text, at) = (scan.text, found.name.start);
    let line = text::logical_line(text, at);
    let before = text[line.start..found.path.start].trim_end_matches([' ', '"', '\'']);
    let is_hashed =
        has_part(&text[line.clone()], &["hashfiles", "checksum", "md5", "sha1", "sha256", "shasum", "cksum"]);
    let is_folded =
        before.trim().is_empty() && text::heading(text, at).is_some_and(|line| has_word(&text[line], &["run"]));
    let start =
        if is_folded { text::lines_above(text, at).nth(2).map_or(line.start, |line| line.start) } else { line.start };
    let command =
        if is_folded || before.contains(['\'', '"']) { &text[start..at] } else { command_before(text, found) };
    !is_hashed && (before.ends_with(['>', '<']) || has_word(command, &OPENERS))
}
