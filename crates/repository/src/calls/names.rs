//! The source's name in commands: one verdict for each place, from all its uses.

use super::check::only_suggest;
use super::flow;
use super::uses::{Finder, Need, Use};
use crate::Span;
use crate::claim::{Claim, Scene};
use crate::facts::Reading;
use crate::finding::Edit;
use crate::notice::Problem;

pub(super) fn claims(scene: &Scene, file: &str, text: &str, readings: &[&Reading]) -> Vec<Claim> {
    if scene.migration.is_in_place() || readings.is_empty() || !text.contains(scene.migration.name()) {
        return Vec::new();
    }
    let (finder, mut uses) = (Finder { scene, file, text }, Vec::new());
    for reading in readings {
        reading.tox_calls.iter().for_each(|tox| finder.in_call(&tox.call, Some(tox), &mut uses));
        reading.calls.iter().for_each(|call| finder.in_call(call, None, &mut uses));
        reading.prerequisites.iter().for_each(|prerequisite| finder.in_prerequisite(prerequisite, &mut uses));
    }
    uses.sort_by_key(|one| one.span.start);
    let is_followed =
        |span: &Span| readings.iter().all(|reading| flow::is_followed(scene.repository, reading, (file, text), span));
    let mut claims: Vec<_> =
        uses.chunk_by(|a, b| a.span == b.span).filter_map(|uses| claim(scene, text, uses, is_followed)).collect();
    // After `cp other.ini tox.ini`, the name no longer means the source.
    if uses.iter().any(|one| one.need == Need::Replaced) {
        only_suggest(&mut claims, &Problem::UnknownPath);
    }
    claims
}

/// `None` leaves the place to be reported as one that nobody understands.
fn claim(scene: &Scene, text: &str, uses: &[Use], is_followed: impl Fn(&Span) -> bool) -> Option<Claim> {
    let span = uses.first()?.span.clone();
    // A value that is printed on its way is not changed for that.
    let mut needs: Vec<_> = uses.iter().map(|one| &one.need).filter(|need| **need != Need::Prose).collect();
    // The name that a program needs will do for a prerequisite too.
    if needs.iter().any(|need| matches!(need, Need::Name(_))) {
        needs.retain(|need| !matches!(need, Need::Successors(_)));
    }
    let is_direct = uses.iter().all(|one| one.is_direct);
    let Some(first) = needs.first() else { return is_direct.then(|| Claim::prose(span)) };
    let is_certain = is_direct || is_followed(&span);
    let rename = |name: &str| vec![scene.edit(span.clone(), name)];
    if needs.contains(&&Need::Replaced) {
        return Some(Claim::report(span, Problem::OpensFile, Vec::new()));
    }

    if let Some(Need::Person(problem, name)) = needs.iter().find(|need| matches!(need, Need::Person(..))) {
        return Some(Claim::report(span.clone(), problem.clone(), name.map(rename).unwrap_or_default()));
    }
    let agree =
        needs.iter().all(|need| need == first || matches!((need, first), (Need::Successors(_), Need::Successors(_))));
    let edits = match first {
        _ if !agree => return Some(Claim::report(span, Problem::SeveralReaders, Vec::new())),
        Need::Name(name) => rename(name),
        Need::Successors(siblings) => vec![successors(scene, text, &span, if is_direct { siblings } else { &[] })],
        _ => return (is_certain || scene.migration.source_stays).then(|| Claim::fine(span)),
    };
    Some(if is_certain { Claim::edit(span, edits) } else { Claim::report(span, Problem::InVariable, edits) })
}

/// Puts the files that take the source's place among the prerequisites of a rule, unless they are there.
fn successors(scene: &Scene, text: &str, name: &Span, siblings: &[String]) -> Edit {
    let before = text[..name.start].trim_end_matches(|last: char| !last.is_whitespace() && !":=".contains(last));
    let folders = &text[before.len()..name.start];
    let is_missing = |file: &&str| !siblings.contains(&format!("{folders}{file}"));
    let missing: Vec<_> = scene.migration.successors().into_iter().filter(is_missing).collect();
    match missing[..] {
        [] => scene.edit(before.trim_end_matches([' ', '\t']).len()..name.end, ""),
        _ => scene.edit(name.clone(), missing.join(&format!(" {folders}"))),
    }
}
