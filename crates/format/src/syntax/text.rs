//! Keys and strings.

use std::borrow::Cow;

use crate::diagnostic::Span;

/// A key or a string. It dereferences to its value.
#[derive(Debug, Clone)]
pub(crate) struct Text<'a> {
    pub value: Cow<'a, str>,
    /// The source text with its quotes; empty once a pass has changed the value.
    pub raw: &'a str,
    pub span: Span,
}

impl<'a> Text<'a> {
    pub(crate) fn new(value: impl Into<Cow<'a, str>>, span: Span) -> Self {
        Self { value: value.into(), raw: "", span }
    }

    pub(crate) fn set(&mut self, value: impl Into<Cow<'a, str>>) {
        // The delimiter alone remembers that the string was written on several lines.
        self.raw = if self.has_real_line_break() { &self.raw[..3] } else { "" };
        self.value = value.into();
    }

    /// Whether the source has a line break that is part of the value.
    pub(crate) fn has_real_line_break(&self) -> bool {
        let is_literal = self.raw.starts_with("'''");
        if !(is_literal || self.raw.starts_with(r#"""""#)) || !self.value.contains('\n') {
            return false;
        }
        // Without escapes, or with only the delimiter left, a line break in the value is one in the source.
        if is_literal || self.raw.len() == 3 {
            return true;
        }
        // A line break directly after the delimiter, or after a backslash, is not a part of the value.
        let body = &self.raw[3..];
        let mut bytes = body.strip_prefix('\n').or(body.strip_prefix("\r\n")).unwrap_or(body).bytes().peekable();
        while let Some(byte) = bytes.next() {
            match byte {
                b'\n' => return true,
                b'\\' if bytes.next().is_some_and(|escaped| escaped.is_ascii_whitespace()) => {
                    while bytes.next_if(u8::is_ascii_whitespace).is_some() {}
                }
                _ => {}
            }
        }
        false
    }
}

impl std::ops::Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.value
    }
}

impl PartialEq for Text<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Text<'_> {}

impl std::hash::Hash for Text<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl std::borrow::Borrow<str> for Text<'_> {
    fn borrow(&self) -> &str {
        self
    }
}
