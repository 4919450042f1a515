//! What the page shows for one input.

use std::ops::Range;

use serde::Serialize;
use toxfmt_convert::Remedy;

use crate::remedy::{self, Action};

/// More messages or questions than this would only slow the page down.
const MOST_SHOWN: usize = 200;

/// Bytes of the input, until [`Report::for_editor`].
pub(crate) type Span = Range<usize>;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Report {
    /// tox's own file comes first. Empty if the input is refused.
    pub files: Vec<File>,
    /// The changes that give no new text, in words.
    pub other_changes: Vec<String>,
    pub min_tox: Option<String>,
    pub messages: Vec<Message>,
    pub questions: Vec<Question>,
    /// How many messages and questions are left out.
    pub left_out: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct File {
    pub name: String,
    pub text: String,
    /// Whether the text is to be added to a file of that name, which the page has not seen.
    pub is_part: bool,
}

#[derive(Serialize)]
pub(crate) struct Message {
    pub level: Level,
    pub code: &'static str,
    pub text: String,
    pub remedy: String,
    pub span: Option<Span>,
    pub fix: Option<Fix>,
    pub action: Option<Action>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Level {
    Error,
    Review,
    Warning,
    Info,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Fix {
    pub title: String,
    pub is_safe: bool,
    pub edits: Vec<(Span, String)>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Question {
    pub kind: &'static str,
    pub subject: String,
    pub why: String,
    /// Names with their descriptions. The first is the default.
    pub choices: Vec<(String, String)>,
    pub takes_text: bool,
    pub answer: Option<String>,
    pub span: Option<Span>,
}

impl Message {
    pub(crate) fn new(level: Level, code: &'static str, text: String, remedy: &str, span: Option<Span>) -> Self {
        Self { level, code, text, remedy: remedy.to_owned(), span, fix: None, action: None }
    }

    pub(crate) fn with_remedy(self, remedy: Option<&Remedy>) -> Self {
        let (remedy, action) = remedy.map(remedy::on_the_page).unwrap_or_default();
        Self { remedy, action, ..self }
    }
}

impl Report {
    pub(crate) fn refusal(message: Message) -> Self {
        Self { messages: vec![message], ..Self::default() }
    }

    /// Cuts the lists short, and counts places in UTF-16 units, as JavaScript does. `text` starts at unit `start`.
    pub(crate) fn for_editor(mut self, text: &str, start: usize) -> Self {
        self.left_out = [self.messages.len(), self.questions.len()].map(|n| n.saturating_sub(MOST_SHOWN)).iter().sum();
        self.messages.truncate(MOST_SHOWN);
        self.questions.truncate(MOST_SHOWN);

        let of_messages = self.messages.iter_mut().flat_map(|Message { span, fix, .. }| {
            span.iter_mut().chain(fix.iter_mut().flat_map(|fix| &mut fix.edits).map(|(span, _)| span))
        });
        let spans = of_messages.chain(self.questions.iter_mut().filter_map(|question| question.span.as_mut()));
        let mut offsets: Vec<&mut usize> = spans.flat_map(|span| [&mut span.start, &mut span.end]).collect();
        offsets.sort_unstable();
        let (mut chars, mut units) = (text.char_indices().peekable(), start);
        for offset in offsets {
            while let Some((_, char)) = chars.next_if(|&(at, _)| at < *offset) {
                units += char.len_utf16();
            }
            *offset = units;
        }
        self
    }
}
