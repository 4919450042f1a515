//! `tox -x testenv:docs.deps=…` and `TOX_OVERRIDE`. tox ignores an override whose section it does not know.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::override_word::Override;
use super::reach::Tables;
use crate::claim::{Claim, Scene};
use crate::facts::{self, Reading, ToxCall, Word};
use crate::finding::Edit;
use crate::notice::{OverrideTrouble, Problem};
use crate::role::{self, Role};
use crate::{Span, path, text};

impl Override {
    /// Each piece of the word that has to change, with its new text.
    fn changes(&self, tables: &Tables) -> Vec<(Span, String)> {
        let (prefix, mut changes) = (tables.prefix(), Vec::new());
        if let Some(old) = tables.old_prefix() {
            // From one TOML file to the other, only the start changes. An edit needs some text to stand on.
            let is_of_table = self.section.strip_prefix(old).is_some_and(|table| table.starts_with("env"));
            return Vec::from_iter(
                (is_of_table && old != prefix).then(|| (0..old.len() + "env".len(), format!("{prefix}env"))),
            );
        }
        match self.table().as_deref() {
            // The keys of the root have no prefix, even in pyproject.toml.
            Some([]) => changes.push((0..self.section.len() + 1, String::new())),
            Some([base]) => changes.push((0..self.section.len(), format!("{prefix}{base}"))),
            Some(_) => changes.push((0.."testenv:".len(), format!("{prefix}env."))),
            None => return changes,
        }
        // The migration spells each key in today's way, and not every tox matches an override to another spelling.
        match self.known_key() {
            _ if tables.has_replaced_use_develop(self) => {
                changes.push((self.key_span.start..self.word.len(), "package=sdist".to_owned()))
            }
            Some(key) if key.name != self.key => changes.push((self.key_span.clone(), key.name.to_owned())),
            _ => {}
        }
        changes
    }

    /// `None` unless each piece is written in `file` as it is.
    fn edits(&self, tables: &Tables, file: &str) -> Option<Vec<Edit>> {
        let problem = "tox will ignore this override under its old name".to_owned();
        let edit = |(span, new): (Span, String)| {
            let place = self.word.slice(span).exact_place().filter(|place| *place.file == *file)?;
            Some(Edit::new(place.span, new, problem.clone()))
        };
        self.changes(tables).into_iter().map(edit).collect()
    }

    /// Its name, as far as that is written in one piece.
    fn span_in(&self, file: &str) -> Option<Span> {
        self.word.slice(0..self.key_span.end).place().filter(|place| *place.file == *file).map(|place| place.span)
    }
}

/// What the calls that share one written override ask of it.
#[derive(Default)]
struct Wishes {
    /// Without repeats. `None` stands for an edit that cannot be made.
    edits: Vec<Option<Vec<Edit>>>,
    troubles: Vec<OverrideTrouble>,
    is_certain: bool,
    /// Whether a call that may not read the source has it too.
    is_shared: bool,
}

pub(super) fn claims(scene: &Scene, file: &str, readings: &[&Reading]) -> Vec<Claim> {
    of_calls(scene, file, readings.iter().flat_map(|reading| &reading.tox_calls))
}

fn of_calls<'a>(scene: &Scene, file: &str, calls: impl Iterator<Item = &'a ToxCall>) -> Vec<Claim> {
    let (tables, mut places) = (LazyCell::new(|| Tables::new(scene.migration)), BTreeMap::<_, Wishes>::new());
    for tox in calls.filter(|tox| !tox.overrides.is_empty()) {
        let is_meant = tox.reads(scene.repository, scene.migration.source);
        for found in tox.overrides.iter().filter_map(Override::parse) {
            let Some(span) = found.span_in(file) else { continue };
            let wishes = places.entry((span.start, span.end)).or_default();
            wishes.is_shared |= is_meant != Some(true);
            wishes.is_certain |= is_meant == Some(true);
            if is_meant != Some(false) {
                let (edits, trouble) = (found.edits(&tables, file), tables.trouble(&found));
                wishes.troubles.extend(trouble.filter(|trouble| !wishes.troubles.contains(trouble)));
                wishes.edits.extend((!wishes.edits.contains(&edits)).then_some(edits));
            }
        }
    }

    let mut claims = Vec::new();
    for ((start, end), wishes) in places {
        let report = |trouble, suggestion| Claim::report(start..end, Problem::Override(trouble), suggestion);
        match (&wishes.edits[..], wishes.is_shared) {
            ([], _) => {}
            ([Some(edits)], _) if edits.is_empty() => {}
            ([Some(edits)], false) => claims.push(Claim::edit(start..end, edits.clone())),
            ([Some(edits)], true) if !wishes.is_certain => {
                claims.push(report(OverrideTrouble::MayBeMeant, edits.clone()))
            }
            (_, true) => claims.push(report(OverrideTrouble::Shared, Vec::new())),
            (_, false) => claims.push(report(OverrideTrouble::Computed, Vec::new())),
        }
        claims.extend(
            wishes.troubles.into_iter().filter(|_| wishes.is_certain).map(|trouble| report(trouble, Vec::new())),
        );
    }
    claims
}

/// Overrides that no call was found to use. The commands that a guide shows are edited, and the rest are reported.
pub(super) fn outside_calls(scene: &Scene, file: &str, text: &str, readings: &[&Reading]) -> Vec<Claim> {
    let (repository, folder) = (scene.repository, scene.migration.folder());
    let (role, project) = (repository.role(file), repository.project_at(path::folder(file), folder));
    let is_from_toml = scene.migration.name() == "tox.toml";
    if is_from_toml
        || role == Role::Other
        || role == Role::Code && role::is_test(file)
        || !["testenv", "-x", "OVERRIDE"].iter().any(|sign| text.contains(sign))
    {
        return Vec::new();
    }
    let used =
        readings.iter().flat_map(|reading| &reading.tox_calls).flat_map(|tox| &tox.overrides).flat_map(Word::places);
    let used: Vec<_> = used.filter(|place| *place.file == *file).map(|place| place.span).collect();
    let starts = ["testenv", "pkgenv.", "tox.", "tox:tox."].into_iter().flat_map(|word| text.match_indices(word));
    let written = starts.filter_map(|(at, _)| written_at(file, text, at)).take(200);
    let (tables, mut claims) = (LazyCell::new(|| Tables::new(scene.migration)), Vec::new());
    for (span, found) in written.filter(|(span, _)| !used.iter().any(|used| used.contains(&span.start))) {
        if project.map_or(!text.contains(folder) && !repository.has_only(folder), |project| project != folder) {
            break;
        }
        let shown = role::is_document(file)
            .then(|| facts::read_snippet(repository, (file, text), snippet_around(text, span.start), folder));
        let mut own = of_calls(scene, file, shown.iter().flat_map(|reading| &reading.tox_calls));
        own.retain(|claim| claim.span.start == span.start);
        if shown.is_none_or(|reading| reading.tox_calls.is_empty()) {
            let suggestion = found.edits(&tables, file).unwrap_or_default();
            let is_prose =
                role::is_document(file) || text::is_comment(&text[text::line(text, span.start).start..span.start]);
            own.push(Claim::report(
                span,
                if is_prose { Problem::Prose } else { Problem::Override(OverrideTrouble::MayBeMeant) },
                suggestion,
            ));
        }
        claims.extend(own.into_iter().map(|claim| if role::is_document(file) { as_prose(claim) } else { claim }));
    }
    claims
}

fn as_prose(mut claim: Claim) -> Claim {
    if let crate::claim::Verdict::Edit(edits) = &mut claim.verdict {
        edits.iter_mut().for_each(|edit| edit.is_prose = true);
    }
    claim
}

/// The text at `start` as an override, with the span of its name, if it can hardly be anything else.
fn written_at(file: &str, text: &str, start: usize) -> Option<(Span, Override)> {
    let line = text::line(text, start);
    let (before, rest) = (&text[line.start..start], text.get(start..line.end)?);
    let end = start + rest.find([' ', '"', '\'', '`', ';']).unwrap_or(rest.len());
    let found = Override::parse(&Word::written(file, text, start..end)).filter(|found| found.known_key().is_some())?;
    let option = before.trim_end_matches([' ', '"', '\'', '=', ',']);
    let is_given = option.ends_with("-x") || option.ends_with("--override") || before.contains("TOX_OVERRIDE");
    let starts_word =
        before.is_empty() || before.ends_with([' ', '\t', '"', '\'', '=', ';', '`']) || before.ends_with("-x");
    (starts_word && (is_given || found.section.starts_with("testenv")))
        .then(|| (start..start + found.key_span.end, found))
}

/// The code span that holds `at`, or else its line without a prompt.
fn snippet_around(text: &str, at: usize) -> Span {
    let line = text::logical_line(text, at);
    let start = text[line.start..at].rfind('`').map_or(line.start, |tick| line.start + tick + 1);
    let end = text[at..line.end].find('`').map_or(line.end, |tick| at + tick);
    text::span_of(text, text[start..end].trim_start().trim_start_matches("$ "))
}
