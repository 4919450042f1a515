//! Keeps a commented-out setting in its table when the next header follows it without a blank line.

use super::context::Context;
use crate::syntax::{Comment, Document};

pub(super) fn keep_in_their_tables(document: &mut Document, context: &mut Context) {
    for index in 1..document.sections.len() {
        let [previous, section] = &mut document.sections[index - 1..=index] else { continue };
        let above_header = &mut section.comments.leading;
        // Where the settings put no blank line before a header, touching the entry above says nothing.
        let touches_entry = above_header.first().is_some_and(|first| !first.blank_above)
            && !previous.entries.is_empty()
            && context.options.spacing(&previous.path, &section.path) > 0;
        if touches_entry && let Some(last) = above_header.iter().rposition(Comment::is_parked_setting) {
            // The further lines of a commented-out array or table go with its key.
            let is_continued = |comment: &&Comment| comment.words().starts_with(['"', '\'', '[', ']', '{', '}']);
            let count = last + 1 + above_header[last + 1..].iter().take_while(is_continued).count();
            // A commented-out header, or a directive, belongs to what follows.
            let starts_next = |comment: &Comment| comment.directive().is_some() || comment.words().starts_with("[env");
            let count = above_header[..count].iter().position(starts_next).unwrap_or(count);
            previous.dangling.extend(above_header.drain(..count));
        }
    }
}
