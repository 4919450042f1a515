//! The self-check of edits to calls: the file is read again, and each call must be as it was but for the edits.

use std::collections::HashSet;

use crate::claim::{Claim, Scene, Verdict};
use crate::facts::{Call, Obstacle, Reading, Word};
use crate::finding::{Edit, edited};
use crate::notice::Problem;

pub(super) fn passes(scene: &Scene, (file, text): (&str, &str), claims: &[Claim], before: &[&Reading]) -> bool {
    let own =
        claims.iter().filter_map(|claim| if let Verdict::Edit(edits) = &claim.verdict { Some(edits) } else { None });
    let mut edits: Vec<Edit> = own.flatten().cloned().collect();
    if edits.is_empty() {
        return true;
    }
    edits.sort_by_key(|edit| edit.span.start);
    // A reading that stopped early may have missed a use.
    let is_cut_short =
        before.iter().flat_map(|reading| &reading.unread).any(|unread| unread.reason != Obstacle::Syntax);
    if is_cut_short || edits.windows(2).any(|pair| pair[1].span.start < pair[0].span.end) {
        return false;
    }
    let after = scene.repository.facts().readings_with(scene.repository, file, &edited(text, &edits));
    before.iter().zip(&after).all(|(old, new)| {
        let found: HashSet<_> = calls(new).map(|call| outline(call, Word::to_string)).collect();
        let expected = |word: &Word| with_edits(word, file, &edits);
        old.unread.len() == new.unread.len()
            && old.tox_calls.len() == new.tox_calls.len()
            && calls(old).all(|call| found.contains(&outline(call, expected)))
    })
}

/// Turns each edit into a report that suggests it.
pub(super) fn only_suggest(claims: &mut [Claim], problem: &Problem) {
    for claim in claims {
        if let Verdict::Edit(edits) = &claim.verdict {
            claim.verdict = Verdict::Report { problem: problem.clone(), suggestion: edits.clone() };
        }
    }
}

fn calls(reading: &Reading) -> impl Iterator<Item = &Call> {
    reading.tox_calls.iter().map(|tox| &tox.call).chain(&reading.calls)
}

/// All that a program is given. A word that is not known holds no text to compare.
fn outline(call: &Call, text_of: impl Fn(&Word) -> String) -> (Vec<String>, Option<&str>) {
    let words = call.lead.iter().chain(&call.words).chain(&call.redirections).chain(call.variables.values());
    (words.map(|word| text_of(&word.known_parts())).collect(), call.folder.as_deref())
}

/// `edits` are in order of position.
fn with_edits(word: &Word, file: &str, edits: &[Edit]) -> String {
    let mut inside = Vec::new();
    for (offset, text, _, start) in word.offsets().filter(|(_, _, other, _)| ***other == *file) {
        let from = edits.partition_point(|edit| edit.span.start < start);
        let shifted = |edit: &Edit| Edit {
            span: edit.span.start - start + offset..edit.span.end - start + offset,
            ..edit.clone()
        };
        inside.extend(edits[from..].iter().take_while(|edit| edit.span.end <= start + text.len()).map(shifted));
    }
    edited(&word.to_string(), &inside)
}
