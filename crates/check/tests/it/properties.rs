//! Whatever is typed, nothing panics, every place is in the text, and fixes leave TOML.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use toxfmt_check::FileKind;
use toxfmt_check::editor::{complete, definition, hover, outline};

use crate::fixtures::{Case, cases};

static CASES: LazyLock<Vec<Case>> = LazyLock::new(cases);
const SLIPS: &[&str] = &[
    "", "é", "🐍", "{", "}", "[", "]", "\"", "'", "\\", "\n", "\r\n", ".", ",", ":", " ", "-", "=", "#", "!", "{[",
    "'''", "3", "\u{a0}", "\u{200b}", ";", "\n ",
];

proptest! {
    #[test]
    fn a_slip_in_typing_breaks_nothing(case: Index, slips in prop::collection::vec((any::<Index>(), 0..3_usize, select(SLIPS)), 1..4)) {
        let case = case.get(&CASES);
        let kind = &if case.file_name == "pyproject.toml" { FileKind::Pyproject } else { FileKind::ToxToml };
        let (mut text, mut offset) = (case.text.clone(), 0);
        for (place, length, slip) in slips {
            let starts: Vec<_> = text.char_indices().map(|(at, _)| at).chain([text.len(); 3]).collect();
            let first = place.index(starts.len() - 2);
            text.replace_range(starts[first]..starts[first + length], slip);
            offset = starts[first] + slip.len();
        }
        let mut spans: Vec<_> = complete(&text, *kind, offset).into_iter().map(|offer| offer.span).collect();
        prop_assert!(spans.iter().all(|span| span.start <= offset && offset <= span.end));
        spans.extend(hover(&text, *kind, offset).map(|hover| hover.span));
        spans.extend(definition(&text, *kind, offset));
        spans.extend(outline(&text, *kind).into_iter().map(|symbol| symbol.span));
        if let Ok(findings) = case.check(&text) {
            spans.extend(findings.into_iter().map(|finding| finding.span));
            let fixed = case.fix(&text, true).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?;
            prop_assert!(fixed.remaining.iter().all(|finding| finding.fix.is_none()), "{text}");
        }
        prop_assert!(spans.into_iter().all(|span| text.get(span).is_some()), "{text}");
    }
}
