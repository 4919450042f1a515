//! What an INI text holds. Every part borrows from that text.

use std::borrow::Cow;

/// A range of bytes in the text that was read.
pub type Span = std::ops::Range<usize>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ini<'a> {
    pub text: &'a str,
    /// Comments above the first section that a blank line parts from it.
    pub opening: Vec<Comment<'a>>,
    /// In file order. `[DEFAULT]` is among them, and is the only name that may repeat.
    pub sections: Vec<Section<'a>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Section<'a> {
    pub name: &'a str,
    /// From `[` to `]`.
    pub header: Span,
    /// Whole lines, from the first leading comment up to the next section. Sections tile the text after the opening.
    pub span: Span,
    pub leading: Vec<Comment<'a>>,
    /// Text after the header's `]`, which Python ignores.
    pub after_header: Option<Comment<'a>>,
    pub entries: Vec<Entry<'a>>,
    /// Comments after the last entry that do not lead the next section.
    pub trailing: Vec<Comment<'a>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry<'a> {
    /// In lower case, as Python has it.
    pub key: Cow<'a, str>,
    pub key_span: Span,
    /// From the key to the end of the last line of text.
    pub span: Span,
    pub leading: Vec<Comment<'a>>,
    /// Never empty: the first is the rest of the key's own line, even if that is blank.
    pub lines: Vec<ValueLine<'a>>,
    /// Indented comments after the last line of the value.
    pub trailing: Vec<Comment<'a>>,
}

/// One line of a value, without the white space around it. Blank lines inside a value are kept.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ValueLine<'a> {
    pub text: &'a str,
    pub span: Span,
    pub leading: Vec<Comment<'a>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Comment<'a> {
    /// With its `#` or `;`.
    pub text: &'a str,
    pub span: Span,
    pub blank_line_before: bool,
    pub blank_line_after: bool,
}

impl<'a> Ini<'a> {
    pub fn section(&self, name: &str) -> Option<&Section<'a>> {
        self.sections.iter().find(|section| section.name == name)
    }

    /// The entries of `[DEFAULT]`, which Python lends to every other section.
    pub fn defaults(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.sections.iter().filter(|section| section.is_default()).flat_map(|section| &section.entries)
    }
}

impl<'a> Section<'a> {
    pub fn is_default(&self) -> bool {
        self.name == "DEFAULT"
    }

    /// The section's own entry for a lower-case `key`.
    pub fn entry(&self, key: &str) -> Option<&Entry<'a>> {
        self.entries.iter().find(|entry| entry.key == key)
    }
}

impl Entry<'_> {
    /// The value as Python returns it.
    pub fn value(&self) -> String {
        self.lines.iter().map(|line| line.text).collect::<Vec<_>>().join("\n")
    }
}
