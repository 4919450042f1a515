//! Some conditions are not the author's, and nobody would guess why they are there. The file says why, once.

use toxfmt_tox::condition::Guard;

use crate::read::line::{Comment, Remark};
use crate::resolve::view::Resolved;
use crate::resolve::windows::WINDOWS;
use crate::tree::document::Document;
use crate::tree::value::Value;

pub(super) fn explain_conditions(document: &mut Document, file: &Resolved<'_>) {
    let is_windows_ours = !file.config.ini.text.contains(WINDOWS);
    for row in document.tables.iter_mut().flat_map(|table| &mut table.rows) {
        let (mut has_optional_word, mut has_backslash) = (false, false);
        row.value.each_item(&mut |item| {
            if let Value::If { guard, .. } = &item.value {
                has_optional_word |= *guard == Guard::Always;
                has_backslash |= is_windows_ours && guard.factors().any(|factor| factor == WINDOWS);
            }
        });
        // The writer leaves out every copy of a comment but the first.
        let remarks = [has_optional_word.then_some(Remark::OptionalWord), has_backslash.then_some(Remark::Backslash)];
        row.comments.above.extend(remarks.into_iter().flatten().map(Comment::of_toxfmt));
    }
}
