//! Runs the rules over a text of TOML or INI.

use toml_parser::Source;
use toml_parser::lexer::TokenKind;
use toxfmt_model::Config;
use toxfmt_syntax::limits::MOST_BYTES;
use toxfmt_syntax::{Document, Node, StringOffsets};
use toxfmt_tox::ini::{Dialect, SectionKind};

use crate::directive::Silenced;
use crate::finding::{Edit, Error, ErrorKind, Finding, Span};
use crate::ini::{self, IniFile};
use crate::options::{FileKind, IniKind, Options};
use crate::report::Report;
use crate::rules;

/// The mistakes in a text of TOML, in the order of their places.
pub fn check(text: &str, kind: FileKind, options: &Options) -> Result<Vec<Finding>, Error> {
    let pyproject = if kind == FileKind::Pyproject { Some(text) } else { options.pyproject.as_deref() };
    Ok(in_toml(&toxfmt_syntax::parse(text)?, kind, pyproject, options))
}

/// As [`check`], for the formatter, which may be told to pass over what does not parse.
pub fn check_what_can_be(text: &str, kind: FileKind, options: &Options) -> Vec<Finding> {
    in_toml(&toxfmt_syntax::parse_what_can_be(text), kind, None, options)
}

/// The mistakes in tox's INI, in the order of their places.
pub fn check_ini(text: &str, kind: IniKind, options: &Options) -> Result<Vec<Finding>, Error> {
    let pyproject = options.pyproject.as_deref();
    match kind {
        IniKind::ToxIni => in_ini(text, Dialect::ToxIni, pyproject, options),
        IniKind::SetupCfg => in_ini(text, Dialect::SetupCfg, pyproject, options),
        IniKind::Pyproject => in_pyproject(text, options),
    }
}

/// Whether tox takes its settings from this pyproject.toml, and so looks no further.
pub fn configures_tox(pyproject: &str) -> bool {
    let has_settings = |document: Document| tool_tox(&document).is_some_and(|tox| !tox.entries().is_empty());
    let may_be_key =
        |(at, _)| pyproject[at + "tox".len()..].trim_start_matches([' ', '"', '\'']).starts_with(['.', ']', '=']);
    pyproject.match_indices("tox").any(may_be_key) && toxfmt_syntax::parse(pyproject).is_ok_and(has_settings)
}

/// Whether the settings that tox takes from this pyproject.toml are those of `legacy_tox_ini`.
pub fn holds_ini(pyproject: &str) -> bool {
    pyproject.contains("legacy_tox_ini") && toxfmt_syntax::parse(pyproject).is_ok_and(|it| legacy_ini(&it).is_some())
}

/// Whether a text that has no telling name is tox's INI, and not TOML with a slip in it.
pub fn is_ini(text: &str) -> bool {
    let Ok(ini) = toxfmt_ini_reader::parse(text) else { return false };
    let is_tox_s = |name: &str| matches!(name, "tox" | "tox:tox" | "testenv") || name.starts_with("testenv:");
    let entries = ini.sections.iter().filter(|section| is_tox_s(section.name)).flat_map(|section| &section.entries);
    let is_bare = |value: &str| !value.starts_with(['"', '\'', '[', '{']) && !matches!(value, "true" | "false");
    entries.into_iter().any(|entry| is_bare(entry.lines[0].text)) && toxfmt_syntax::parse(text).is_err()
}

fn tool_tox<'d, 'a>(document: &'d Document<'a>) -> Option<&'d Node<'a>> {
    document.root.get("tool")?.get("tox")
}

/// Any other key beside it makes tox pass over the INI.
fn legacy_ini<'d, 'a>(document: &'d Document<'a>) -> Option<&'d Node<'a>> {
    let alone = tool_tox(document).filter(|tox| tox.entries().len() == 1)?;
    alone.get("legacy_tox_ini").filter(|ini| ini.as_str().is_some())
}

fn in_toml(document: &Document, kind: FileKind, pyproject: Option<&str>, options: &Options) -> Vec<Finding> {
    let Some(config) = Config::new(document, kind) else { return Vec::new() };
    let mut findings = apply_rules(&config, None, pyproject, options);
    for finding in &mut findings {
        finding.fix.take_if(|fix| fix.edits.iter().any(|edit| loses_a_comment(document.text, edit)));
    }
    findings
}

fn in_ini(text: &str, dialect: Dialect, pyproject: Option<&str>, options: &Options) -> Result<Vec<Finding>, Error> {
    if text.len() > MOST_BYTES {
        let message = format!("the file is past the limit of {} MiB", MOST_BYTES >> 20);
        return Err(Error::new(ErrorKind::Limit, message, "split it, or exclude it", None));
    }
    let ini = toxfmt_ini_reader::parse(text)
        .map_err(|error| Error::new(ErrorKind::Invalid, error.to_string(), error.remedy(), Some(error.span.clone())))?;
    let file = IniFile::new(&ini, dialect)?;
    let document = ini::tree(&file)?;
    let Some(config) = Config::new(&document, FileKind::ToxToml) else { return Ok(Vec::new()) };
    let mut findings = apply_rules(&config, Some(&file), pyproject, options);
    // A key that tox ignores where it stands has its use if a reference takes it, or if `[DEFAULT]` lends it to others.
    let in_use = file.sections.iter().flat_map(|section| {
        section.entries.iter().filter(|entry| entry.is_referenced || section.kind == SectionKind::Defaults)
    });
    let in_use: foldhash::HashSet<&Span> = in_use.map(|entry| &entry.key_span).collect();
    findings.retain(|finding| !in_use.contains(&finding.span) || !rules::is_about_unread_keys(finding.rule));
    Ok(findings)
}

fn in_pyproject(text: &str, options: &Options) -> Result<Vec<Finding>, Error> {
    let (document, pyproject) = (toxfmt_syntax::parse(text)?, Some(text));
    let mut findings = in_toml(&document, FileKind::Pyproject, pyproject, options);
    let Some((node, ini)) = legacy_ini(&document).and_then(|node| Some((node, node.as_str()?))) else {
        return Ok(findings);
    };
    let literal = document.source(node);
    let offsets = StringOffsets::new(literal, node.span.start, ini);
    let in_file = |span: &Span| offsets.in_file(span.start)..offsets.in_file(span.end);
    // An edit is kept only if neither the old text nor the new needs an escape in this string.
    let is_multiline = literal.starts_with("\"\"\"") || literal.starts_with("'''");
    let fits = |edit: &Edit| {
        text[in_file(&edit.span)] == ini[edit.span.clone()]
            && !edit.replacement.contains(['\\', '"', '\''])
            && (is_multiline || !edit.replacement.contains('\n'))
    };
    let placed = |error: Error| Error::new(error.kind, error.message, error.remedy, error.span.as_ref().map(in_file));
    for mut finding in in_ini(ini, Dialect::ToxIni, pyproject, options).map_err(placed)? {
        finding.span = in_file(&finding.span);
        finding.fix.take_if(|fix| !fix.edits.iter().all(fits));
        finding.fix.iter_mut().flat_map(|fix| &mut fix.edits).for_each(|edit| edit.span = in_file(&edit.span));
        findings.push(finding);
    }
    findings.sort_by_cached_key(|finding| finding.span.start);
    Ok(findings)
}

fn apply_rules(config: &Config, ini: Option<&IniFile>, pyproject: Option<&str>, options: &Options) -> Vec<Finding> {
    let mut report = Report::new(config, ini, pyproject, options);
    let readers = rules::rules().filter(|rule| if ini.is_some() { rule.reads_ini } else { rule.reads_toml });
    readers.filter(|rule| options.wants(rule)).for_each(|rule| report.run(rule, config));

    let mut findings = report.into_findings();
    let silenced = Silenced::new(config.document);
    findings.retain(|finding| !silenced.covers(finding));
    findings.sort_by_cached_key(|finding| (finding.span.start, finding.span.end, finding.rule));
    // A value that several references lead to is checked for each of them.
    findings.dedup_by(|a, b| a.span == b.span && a.rule == b.rule);
    findings
}

/// Whether an edit of TOML takes a comment away. One that lies inside a string holds no line break, and so no comment.
fn loses_a_comment(text: &str, edit: &Edit) -> bool {
    let comments = |text: &str| Source::new(text).lex().filter(|token| token.kind() == TokenKind::Comment).count();
    let old = &text[edit.span.clone()];
    old.contains('\n') && old.contains('#') && comments(old) > comments(&edit.replacement)
}
