//! Upper bounds on tox: in requirements, project metadata, lock files and install commands.

use super::limit::{Cause, Limit};
use super::requirement::{newest_allowed, specifiers_at};
use crate::role::{self, Role};
use crate::text::{self, QUOTES, has_part, has_word};
use crate::{Span, path};

struct Pin<'a> {
    span: Span,
    specifiers: &'a str,
    /// The text that says what is installed with it.
    company: &'a str,
    /// Whether it holds only for some Pythons, so that another may allow more.
    is_conditional: bool,
}

pub(super) fn find(file: &str, text: &str) -> Vec<Limit> {
    let name = path::name(file);
    let is_lock = name.ends_with(".lock") || name.starts_with("pylock.");
    let is_listing =
        role::is_requirements(file) || matches!(name, "pyproject.toml" | "setup.cfg" | "setup.py" | "Pipfile");
    let mut pins = match () {
        () if is_lock => locked(text),
        () if is_listing || name.starts_with("environment") && role::is_yaml(name) => listed(text),
        () if Role::of(file) == Role::Build && !name.starts_with("tox") => installed(file, text),
        () => Vec::new(),
    };
    // The Python decides among these, and is looked at by itself.
    let bound = |pin: &Pin| newest_allowed(pin.specifiers).map_or((true, None), |newest| (false, Some(newest)));
    let loosest = pins.iter().map(bound).max();
    pins.retain(|pin| !pin.is_conditional || Some(bound(pin)) == loosest);

    let names_configuration = text.contains("TOX_CONFIG_FILE") || text.contains("-c tox.");
    let limit = |pin: Pin| {
        let specifiers = pin.specifiers.trim().replace(' ', "");
        let gap = if specifiers.starts_with(|character: char| character.is_ascii_digit()) { " " } else { "" };
        let newest = newest_allowed(pin.specifiers)
            .filter(|newest| newest.major < 4 || newest.minor != super::requirement::ANY)?;
        let cause = Cause::Pin { written: format!("tox{gap}{specifiers}"), is_lock, plugins: plugins(pin.company) };
        Some(Limit {
            file: file.to_owned(),
            span: pin.span,
            newest,
            cause,
            working_folders: Vec::new(),
            names_configuration,
        })
    };
    pins.into_iter().take(100).filter_map(limit).collect()
}

/// The TOML of uv, Poetry, PDM and pip, or the JSON of Pipenv.
fn locked(text: &str) -> Vec<Pin<'_>> {
    let names = text.match_indices("\nname = \"tox\"").chain(text.match_indices("\"tox\": {"));
    let pin = |(at, _): (usize, &str)| {
        let mut rest =
            text[at + 1..].lines().skip(1).take_while(|line| !line.trim().is_empty() && !line.trim().starts_with('}'));
        let line = rest.find(|line| line.trim_start_matches([' ', '"']).starts_with("version"))?;
        let version = line.trim_end_matches([',', '"']).rsplit('"').next()?;
        Some(Pin { span: text::span_of(text, version), specifiers: version, company: text, is_conditional: true })
    };
    names.take(20).filter_map(pin).collect()
}

/// Each place where the name `tox` stands by itself, outside a comment, with the rest of its line.
fn names(text: &str) -> impl Iterator<Item = (Span, &str, &str)> {
    text.match_indices("tox").filter_map(|(at, name)| {
        let line = text::line(text, at);
        let (before, after) = (&text[line.start..at], text.get(at + name.len()..line.end)?);
        let is_whole = !before.ends_with(|character| text::is_word_character(character) || "./[".contains(character))
            && !after.starts_with(|character| text::is_word_character(character) || "./".contains(character));
        (is_whole && !text::is_comment(before)).then_some((at..at + name.len(), before, after))
    })
}

fn listed(text: &str) -> Vec<Pin<'_>> {
    let headers: Vec<_> = text::lines(text).filter(|(_, line)| line.starts_with('[')).collect();
    let pin = |(name, before, after): (Span, &str, &'_ str)| {
        let header =
            headers[..headers.partition_point(|(start, _)| *start < name.start)].last().map_or("", |(_, line)| line);
        let is_item = before.trim_matches([' ', '\t', '-']).is_empty()
            || before.ends_with(['"', '\''])
            || before.trim_end().ends_with('=');
        if !is_item || has_part(header, &["[tox:", "[testenv", "[tool.tox"]) {
            return None;
        }
        // Poetry and Pipenv write `tox = "^3"`, or `tox = { version = "^3" }`.
        let as_key = after
            .trim_start()
            .strip_prefix('=')
            .map(str::trim_start)
            .filter(|value| value.starts_with(['"', '\'', '{']));
        let specifiers = match as_key {
            Some(_) if !has_part(header, &["dependencies", "packages"]) => return None,
            Some(value) => value.split_once("version").map_or(value, |(_, rest)| rest).split(['"', '\'']).nth(1)?,
            None => specifiers_at(after),
        };
        let specifiers = &text[text::span_of(text, specifiers)];
        let span = name.start..text::span_of(text, specifiers).end;
        Some(Pin { span, specifiers, company: text, is_conditional: after.contains("python") })
    };
    names(text).filter_map(pin).collect()
}

fn installed<'a>(file: &str, text: &'a str) -> Vec<Pin<'a>> {
    let pin = |(name, _, after): (Span, &str, &'a str)| {
        let specifiers = Some(specifiers_at(after))
            .filter(|specifiers| !specifiers.is_empty())
            .or_else(|| through_variable(text, after))?;
        let command =
            if role::is_yaml(file) { text::yaml_block(text, name.start) } else { text::logical_line(text, name.start) };
        let installs =
            has_word(&text[command.start..name.start], &["install", "uvx", "pipx", "--with", "--from", "add", "tool"]);
        let span = text::span_of(text, specifiers);
        let span = if after.starts_with(specifiers) { name.start..span.end } else { span };
        installs.then(|| Pin {
            span,
            specifiers,
            company: &text[command],
            is_conditional: after.contains("python_version"),
        })
    };
    names(text).take(2000).filter_map(pin).collect()
}

/// The version in `tox==$TOX_VERSION`, if the same file sets that variable.
fn through_variable<'a>(text: &'a str, after: &str) -> Option<&'a str> {
    let reference =
        after.strip_prefix("==").or_else(|| after.strip_prefix('@'))?.trim_start_matches(QUOTES).strip_prefix('$')?;
    let variable = text::words(reference.trim_start_matches(['{', '(', ' ']).trim_start_matches("env.")).next()?;
    text.match_indices(variable).take(50).find_map(|(at, _)| {
        let rest = text.get(at + variable.len()..text::line(text, at).end)?;
        let value =
            rest.trim_start_matches([' ', '?']).strip_prefix([':', '='])?.trim_start_matches([' ', '=', '"', '\'']);
        value
            .split([' ', '"', '\''])
            .next()
            .filter(|value| value.starts_with(|character: char| character.is_ascii_digit()))
    })
}

fn plugins(company: &str) -> Vec<String> {
    let lines =
        company.lines().filter(|line| line.contains("tox-") && !line.contains("://") && !line.contains("name:"));
    let code = lines.map(|line| line.split('#').next().unwrap_or(line));
    let is_name = |word: &&str| {
        word.starts_with("tox-") && !word.contains(['.', '$', '/']) && !word.ends_with("-fmt") && word.len() > 4
    };
    let words = code.flat_map(|line| line.split([' ', '\t', '"', '\'', '=', '<', '>', '~', '!', ',', ';', '[', '@']));
    let mut names: Vec<_> = words.filter(is_name).map(str::to_owned).collect();
    names.sort_unstable();
    names.dedup();
    names
}
